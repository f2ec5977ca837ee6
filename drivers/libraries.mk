# SPDX-License-Identifier: GPL-2.0
#
# The libraries that spi-mram and spi-nor share, for a build outside the kernel's tree.
# Each module compiles a copy of its own and exports nothing, so neither needs the other.
# In a kernel's tree the libraries are part of the SPI and MTD cores, and this file is not used.

libraries := spi-mem-quirks.o spi-mem-clock.o spi-mem-levels.o emxxlx.o mtdlocks.o mtdnvmem.o

$(foreach object,$(libraries),$(eval CFLAGS_$(object) := -D__DISABLE_EXPORTS))

$(obj)/%.o: $(spi_mram_drivers)/spi/%.c FORCE
	$(call cmd,force_checksrc)
	$(call if_changed_rule,cc_o_c)

$(obj)/%.o: $(spi_mram_drivers)/mtd/%.c FORCE
	$(call cmd,force_checksrc)
	$(call if_changed_rule,cc_o_c)
