# SPDX-License-Identifier: GPL-2.0

KDIR ?= /lib/modules/$(shell uname -r)/build
KSRC ?= $(firstword $(patsubst %/drivers/mtd/spi-nor/core.c,%,\
	$(wildcard $(addsuffix /drivers/mtd/spi-nor/core.c,$(KDIR) $(KDIR)/source))))

.PHONY: all modules mramctl demo bench lint test test-ports test-full clean help
.PHONY: install modules_install mramctl_install uninstall deb

all: modules mramctl

modules:
	@KSRC="$(KSRC)" scripts/rig/kbuild "$(KDIR)" build/modules modules
	@find build/modules/ -name '*.ko'
	@$(if $(KSRC),,echo "skipped spi-nor.ko, which needs the kernel's source: name it with KSRC=")

mramctl:
	@$(MAKE) -s -C scripts/mramctl O="$(CURDIR)/build/mramctl"
	@echo build/mramctl/mramctl

# Variables from the command line reach the script through the environment.
install:
	@KDIR="$(KDIR)" scripts/package/install add modules mramctl

modules_install mramctl_install:
	@KDIR="$(KDIR)" scripts/package/install add $(@:_install=)

uninstall:
	@KDIR="$(KDIR)" scripts/package/install remove modules mramctl

deb:
	@scripts/package/deb

demo:
	@scripts/demo "$(PART)" "$(BUS)"

bench:
	@scripts/rig/install-packages vm bench
	@scripts/rig/kernel-source 6.12 >/dev/null
	@scripts/bench/bench.py

lint:
	@scripts/lint

test:
	@scripts/selftests/run quick

test-ports:
	@scripts/selftests/run ports

test-full:
	@scripts/selftests/run full

clean:
	rm -rf build

help:
	@echo 'make            modules for the running kernel and mramctl, in build/;'
	@echo '                KDIR=, ARCH= and CROSS_COMPILE= for another;'
	@echo '                KSRC=, its source, to get spi-nor.ko too'
	@echo 'make mramctl    only the tool; STATIC=1 links it statically'
	@echo 'make install    install spi-mram.ko and mramctl, after "make"; takes'
	@echo '                KDIR=, DESTDIR=, PREFIX= and INSTALL_MOD_PATH=;'
	@echo '                MODULES="spi-mram spi-nor spi-mem-sim" for the others;'
	@echo '                modules_install and mramctl_install each do their half'
	@echo 'make uninstall  remove all of those; takes the same paths'
	@echo 'make deb        Debian packages of the driver (DKMS) and mramctl, in build/'
	@echo 'make demo       store an image on an emulated chip, in a VM;'
	@echo '                PART=as3016204 for another; BUS=spi-cadence-quadspi, or any'
	@echo '                bus of "scripts/vm --help", for another controller'
	@echo 'make bench      the performance table, on emulated chips'
	@echo 'make lint       checkpatch, shellcheck, sparse and W=1'
	@echo 'make test       lint, KUnit and a slice of the selftests'
	@echo 'make test-ports the selftests on the stock kernels, and other builds'
	@echo 'make test-full  all selftests, with power cuts, planted bugs and coverage'
	@echo 'make clean      remove build/; the kernels stay cached'
