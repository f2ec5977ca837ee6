/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The project's version: of the modules, mramctl and the packages. dkms.conf
 * reads it from here. Include this only from the file that reports it.
 */
#ifndef __LINUX_MTD_SPI_MRAM_VERSION_H
#define __LINUX_MTD_SPI_MRAM_VERSION_H

#define SPI_MRAM_VERSION "0.2.0"

#endif
