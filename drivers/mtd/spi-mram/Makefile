# SPDX-License-Identifier: GPL-2.0

spi-mram-y := bus.o core.o io.o link.o mode.o mtd.o sysfs.o
spi-mram-y += $(addprefix everspin/,commands.o family.o link.o registers.o write.o)

obj-$(CONFIG_MTD_SPI_MRAM) += spi-mram.o
