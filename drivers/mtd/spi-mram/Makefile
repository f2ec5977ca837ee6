# SPDX-License-Identifier: GPL-2.0

families := avalanche
families += everspin

# The layers, from the top down; see Documentation/architecture.rst.
spi-mram-y := core.o
spi-mram-y += $(addprefix interface/,device.o ioctl.o mtd.o mtd-otp.o pm.o sysfs.o)
spi-mram-y += interface/partitions.o
spi-mram-y += $(addprefix feature/,array.o crc.o identity.o info.o otp.o protect.o reset.o)
spi-mram-y += $(addprefix feature/,selftest.o settings.o)
spi-mram-y += $(addprefix access/,access.o bind.o power.o)
spi-mram-y += $(addprefix link/,connect.o find.o io.o latch.o link.o negotiate.o piece.o)
spi-mram-y += $(addprefix link/,plan.o readback.o reconfigure.o reference.o report.o restore.o)
spi-mram-y += $(addprefix link/,sleep.o switch.o trial.o window.o wire-test.o write.o)
spi-mram-y += family/chip.o family/mode.o
include $(families:%=$(src)/family/%/Makefile)
spi-mram-y += $(addprefix bus/,bus.o clock.o command.o frame.o pins.o)
spi-mram-y += trace.o

ifdef spi_mram_drivers
include $(spi_mram_drivers)/libraries.mk
spi-mram-y += $(libraries)
endif

# The ID tables name each family, which its own folder declares.
CFLAGS_core.o := -I$(src) $(families:%=-include family/%/entry.h)
CFLAGS_trace.o := -I$(src)

obj-$(CONFIG_MTD_SPI_MRAM) += spi-mram.o

GCOV_PROFILE := $(SPI_MRAM_GCOV)
