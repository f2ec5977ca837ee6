# SPDX-License-Identifier: GPL-2.0
#
# The suites that hold the emulator to the datasheets. Each *-test.c is a module.

here := $(dir $(lastword $(MAKEFILE_LIST)))
suites := $(patsubst $(here)%.c,%.o,$(wildcard $(here)*-test.c))

obj-$(CONFIG_MTD_SPI_MRAM_KUNIT_TEST) += $(suites)
