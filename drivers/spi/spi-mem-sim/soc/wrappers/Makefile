# SPDX-License-Identifier: GPL-2.0

obj-m += spi-mem-sim-cadence-quadspi.o spi-mem-sim-fsl-qspi.o
obj-m += spi-mem-sim-nxp-fspi.o spi-mem-sim-stm32-qspi.o

spi-mem-sim-cadence-quadspi-y := cadence-quadspi.o
spi-mem-sim-fsl-qspi-y := fsl-qspi.o
spi-mem-sim-nxp-fspi-y := nxp-fspi.o
spi-mem-sim-stm32-qspi-y := stm32-qspi.o
