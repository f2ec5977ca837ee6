# SPDX-License-Identifier: GPL-2.0

ifneq ($(CONFIG_SPI_MEM),y)
$(error the target kernel lacks CONFIG_SPI_MEM)
endif
$(foreach option,MTD BITREVERSE,\
	$(if $(CONFIG_$(option)),,$(error the target kernel lacks CONFIG_$(option))))

export CONFIG_MTD_SPI_MRAM := m

# The emulator is left out where the kernel lacks what it needs.
ifeq ($(CONFIG_DEBUG_FS)$(CONFIG_GPIOLIB)$(CONFIG_REGULATOR),yyy)
export CONFIG_SPI_MEM_SIM := m
endif

# The features that include/linux/spi/spi-mem-compat.h asks about:
# $(call have,NAME,WORD,HEADER) defines HAVE_NAME if HEADER has WORD.
have = $(shell grep -sqw $(2) $(srctree)/include/$(3) && echo -DHAVE_$(1))

subdir-ccflags-y += -I$(src)/include -I$(src)/include/uapi
subdir-ccflags-y += $(call have,SPI_MEM_OP_MAX_FREQ,max_freq,linux/spi/spi-mem.h)
subdir-ccflags-y += $(call have,LINUX_UNALIGNED_H,get_unaligned_le64,linux/unaligned.h)

obj-m += drivers/mtd/spi-mram/
obj-$(CONFIG_SPI_MEM_SIM) += drivers/spi/spi-mem-sim/
obj-$(and $(CONFIG_KUNIT),$(CONFIG_SPI_MEM_SIM)) += kunit/
