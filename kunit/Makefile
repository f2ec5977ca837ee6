# SPDX-License-Identifier: GPL-2.0

obj-m += $(patsubst $(src)/%.c,%.o,$(wildcard $(src)/*-test.c))
obj-m += keep-root.o provoke-oops.o

# Older kernels have no devicetree on x86 to put an overlay on.
ifneq ($(wildcard $(srctree)/include/kunit/of.h),)
obj-$(if $(CONFIG_OF_OVERLAY),m) += mram-of-test.o
mram-of-test-y := mram-of.o mram-board.dtbo.o
endif
