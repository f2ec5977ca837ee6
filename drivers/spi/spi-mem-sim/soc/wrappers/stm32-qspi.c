// SPDX-License-Identifier: GPL-2.0
/* The kernel's spi-stm32-qspi, on the emulator's model of its controller. */

#include "shim.h"

#define SIM_DEVICE	(qspi->dev)

#include "kernel/spi-stm32-qspi.c"
