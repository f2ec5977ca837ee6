# SPDX-License-Identifier: GPL-2.0

ifneq ($(CONFIG_SPI_MEM),y)
$(error the target kernel lacks CONFIG_SPI_MEM)
endif
ifeq ($(CONFIG_MTD),)
$(error the target kernel lacks CONFIG_MTD)
endif

export CONFIG_MTD_SPI_MRAM := m
export CONFIG_SPI_MEM_SIM := m

# The features that include/linux/spi/spi-mem-compat.h asks about:
# $(call have,NAME,WORD,HEADER) defines HAVE_NAME if HEADER has WORD.
have = $(shell grep -qw $(2) $(srctree)/include/$(3) && echo -DHAVE_$(1))

subdir-ccflags-y += -I$(src)/include
subdir-ccflags-y += $(call have,SPI_MEM_OP_MAX_FREQ,max_freq,linux/spi/spi-mem.h)

obj-m += drivers/mtd/spi-mram/
obj-m += drivers/spi/spi-mem-sim/
obj-$(if $(CONFIG_KUNIT),m) += kunit/
