# SPDX-License-Identifier: GPL-2.0

obj-m += mtd-bench.o
