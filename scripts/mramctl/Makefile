# SPDX-License-Identifier: GPL-2.0
#
# make O=DIR [CROSS_COMPILE=PREFIX] [STATIC=1]

O ?= ../../build/mramctl
CFLAGS ?= -O2 -g

ifeq ($(origin CC),default)
CC := $(CROSS_COMPILE)gcc
endif

sources := $(wildcard *.c)
command := $(CC) -std=gnu11 -Wall -Wextra -Wno-missing-field-initializers -D_GNU_SOURCE \
	-D_FILE_OFFSET_BITS=64 -I../../include/uapi $(CPPFLAGS) $(CFLAGS) $(sources) \
	$(if $(STATIC),-static) $(LDFLAGS)

$(O)/mramctl: ../../include/linux/mtd/spi-mram-version.h
$(O)/mramctl: $(sources) $(wildcard *.h) ../../include/uapi/mtd/spi-mram.h $(O)/.command
	$(command) -o $@

# Build anew for another compiler or other flags.
$(O)/.command: FORCE
	@mkdir -p $(O)
	@echo '$(command)' | cmp -s - $@ || echo '$(command)' >$@

.PHONY: FORCE
