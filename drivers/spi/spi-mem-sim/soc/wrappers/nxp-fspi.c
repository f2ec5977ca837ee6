// SPDX-License-Identifier: GPL-2.0
/* The kernel's spi-nxp-fspi, on the emulator's model of its controller. */

#include "shim.h"

#define SIM_DEVICE	(f->dev)

#include "kernel/spi-nxp-fspi.c"
