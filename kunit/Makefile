# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_MTD_SPI_MRAM_KUNIT_TEST) += drivers/ emulator/
obj-m += helpers/
