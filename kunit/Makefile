# SPDX-License-Identifier: GPL-2.0

obj-m += $(patsubst $(src)/%.c,%.o,$(wildcard $(src)/*-test.c))
