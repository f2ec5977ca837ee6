# SPDX-License-Identifier: GPL-2.0

obj-m += spi-mem-raw-op.o
