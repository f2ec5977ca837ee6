# SPDX-License-Identifier: GPL-2.0
#
# Modules that the selftests load in the project's own VM. They are not suites.

obj-m += keep-root.o provoke-oops.o
