# SPDX-License-Identifier: GPL-2.0

spi-mram-y := access.o bus.o clock.o config.o connect.o core.o crc.o frame.o io.o ioctl.o link.o
spi-mram-y += linktest.o mode.o mtd.o negotiate.o otp.o pins.o plan.o power.o protect.o put-back.o
spi-mram-y += readback.o reference.o request.o sysfs.o trial.o
spi-mram-y += $(addprefix avalanche/,commands.o family.o link.o otp.o registers.o)
spi-mram-y += $(addprefix avalanche/,ping.o settings.o write.o)
spi-mram-y += $(addprefix everspin/,commands.o crc.o factory.o family.o find.o link.o)
spi-mram-y += $(addprefix everspin/,otp.o ping.o protect.o registers.o settings.o setup.o)
spi-mram-y += $(addprefix everspin/,tune.o write.o)

# For the tracepoints
CFLAGS_request.o := -I$(src)

obj-$(CONFIG_MTD_SPI_MRAM) += spi-mram.o

GCOV_PROFILE := $(SPI_MRAM_GCOV)
