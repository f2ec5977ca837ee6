# SPDX-License-Identifier: GPL-2.0

spi-mem-sim-y := board.o bus.o chip.o controller.o debugfs.o device.o log.o pins.o
spi-mem-sim-y += faults.o pace.o state.o wire.o
spi-mem-sim-y += command.o fields.o jesd252.o transition.o wp.o
spi-mem-sim-y += $(patsubst $(src)/%.c,%.o,$(wildcard $(src)/avalanche/*.c $(src)/everspin/*.c))
spi-mem-sim-y += $(patsubst $(src)/%.c,%.o,$(wildcard $(src)/xmc/*.c))

obj-$(CONFIG_SPI_MEM_SIM) += spi-mem-sim.o
