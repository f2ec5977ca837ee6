# SPDX-License-Identifier: GPL-2.0

KDIR ?= /lib/modules/$(shell uname -r)/build

.PHONY: modules demo lint test test-full clean help

modules:
	@scripts/rig/kbuild "$(KDIR)" build/modules modules
	@find build/modules/ -name '*.ko'

demo:
	@scripts/demo

lint:
	@scripts/lint

test:
	@scripts/selftests/run quick

test-full:
	@scripts/selftests/run full

clean:
	rm -rf build

help:
	@echo 'make            modules for the running kernel, in build/modules/;'
	@echo '                KDIR=, ARCH= and CROSS_COMPILE= for another'
	@echo 'make demo       store an image on an emulated chip, in a VM'
	@echo 'make lint       checkpatch, shellcheck, sparse and W=1'
	@echo 'make test       lint, KUnit and the selftests'
	@echo 'make test-full  the same over every part, bus and kernel'
	@echo 'make clean      remove build/; the kernels stay cached'
