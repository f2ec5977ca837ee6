// SPDX-License-Identifier: GPL-2.0
/* The kernel's spi-fsl-qspi, on the emulator's model of its controller. */

#include "shim.h"

#define SIM_DEVICE	(q->dev)

#include "kernel/spi-fsl-qspi.c"
