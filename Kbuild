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

# spi-nor is here only if scripts/rig/kbuild has copied it from the kernel's source.
nor := drivers/mtd/spi-nor
with_nor := $(wildcard $(src)/$(nor)/.sum)
ifneq ($(with_nor),)
ifeq ($(CONFIG_MTD_SPI_NOR),y)
$(error the target kernel has spi-nor built in, so a module cannot replace it; build with KSRC= empty, or in the kernel's tree)
endif
ifneq ($(shell cmp -s $(src)/$(nor)/.spi-nor.h $(srctree)/include/linux/mtd/spi-nor.h && echo same),same)
$(error KSRC is not the source of the kernel in KDIR: their spi-nor.h differ)
endif
export CONFIG_MTD_SPI_NOR := m
endif

# The features that include/linux/spi/spi-mem-compat.h asks about:
# $(call have,NAME,WORD,HEADER) defines HAVE_NAME if HEADER has WORD.
have = $(shell grep -sqw $(2) $(srctree)/include/$(3) && echo -DHAVE_$(1))

subdir-ccflags-y += -I$(src)/include -I$(src)/include/uapi
subdir-ccflags-y += $(call have,SPI_MEM_OP_MAX_FREQ,max_freq,linux/spi/spi-mem.h)
subdir-ccflags-y += $(call have,LINUX_UNALIGNED_H,get_unaligned_le64,linux/unaligned.h)
subdir-ccflags-y += $(shell grep -sqw SNOR_ID $(src)/$(nor)/core.h && echo -DHAVE_SNOR_ID)

obj-m += drivers/mtd/spi-mram/
obj-$(if $(with_nor),m) += $(nor)/
obj-$(CONFIG_SPI_MEM_SIM) += drivers/spi/spi-mem-sim/
obj-$(if $(BENCH),m) += scripts/bench/
obj-$(and $(CONFIG_KUNIT),$(CONFIG_SPI_MEM_SIM)) += kunit/
