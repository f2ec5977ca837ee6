#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# From "git clone" of the last commit to "make uninstall", in a VM with the stock
# kernel. It compiles on the emulated CPU, which takes many minutes.
# shellcheck disable=SC2154

# shellcheck source=scripts/selftests/lib/installed.sh
. "${0%/*}/../lib/installed.sh"

if [[ ${1-} != --guest ]]; then
	set -euo pipefail
	# shellcheck source=scripts/rig/lib.sh
	. "${0%/*}/../../rig/lib.sh"
	"$rig/install-packages" vm packaging
	tmp=$(mktemp -d)
	trap 'rm -rf "$tmp"' EXIT
	git clone -q --bare --depth 1 "file://$top" "$tmp/spi-mram.git"
	in_vm "$tmp" 7200
	exit
fi

# shellcheck source=scripts/selftests/lib/ktap.sh
. "${0%/*}/../lib/ktap.sh"
fresh_system "$2"
before=$(system_state)

build_and_install()
{
	# The host's user owns the repository.
	git config --global safe.directory "$work/spi-mram.git"
	git clone -q "file://$work/spi-mram.git" "$work/clone"
	cd "$work/clone" || return
	# The emulator is loaded already, and would triple the time.
	{ make CONFIG_SPI_MEM_SIM=n && make install; } 2>&1 | tee /tmp/log
	equal "$(git status --porcelain)" ""
}

uninstall()
{
	make -C "$work/clone" uninstall
	equal "$(system_state)" "$before"
	fails "not found" modprobe spi-mram
}

check "a clone builds and installs, and stays clean" build_and_install
comment /tmp/log
check "the kernel keeps its own spi-nor.ko" only_the_driver
check "the driver loads by itself, and flashcp and mramctl work" use_chip
comment /tmp/info
check "make uninstall restores the stock state" uninstall
finish
