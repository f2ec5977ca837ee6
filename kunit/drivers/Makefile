# SPDX-License-Identifier: GPL-2.0
#
# The suites of spi-mram and of the spi-nor fixups. Each *-test.c is a module.

here := $(dir $(lastword $(MAKEFILE_LIST)))
suites := $(patsubst $(here)%.c,%.o,$(wildcard $(here)*-test.c))

ifndef CONFIG_PM_SLEEP
suites := $(filter-out mram-power-test.o nor-power-test.o,$(suites))
endif

obj-$(CONFIG_MTD_SPI_MRAM_KUNIT_TEST) += $(suites)

obj-$(CONFIG_MTD_SPI_MRAM_KUNIT_TEST) += controller-test.o
controller-test-y := controller.o
ifdef spi_mram_drivers
include $(spi_mram_drivers)/libraries.mk
controller-test-y += spi-mem-clock.o
endif

# Older kernels have no devicetree on x86 to put an overlay on.
ifneq ($(wildcard $(srctree)/include/kunit/of.h),)
ifeq ($(CONFIG_OF_OVERLAY)$(CONFIG_NVMEM),yy)
obj-$(CONFIG_MTD_SPI_MRAM_KUNIT_TEST) += mram-of-test.o
mram-of-test-y := mram-of.o mram-board.dtbo.o
obj-$(CONFIG_MTD_SPI_MRAM_KUNIT_TEST) += nvmem-of-test.o
nvmem-of-test-y := nvmem-of.o nvmem-board.dtbo.o
ifdef CONFIG_NET
obj-$(CONFIG_MTD_SPI_MRAM_KUNIT_TEST) += mac-address-test.o
mac-address-test-y := mac-address.o mac-board.dtbo.o
endif
endif
endif
