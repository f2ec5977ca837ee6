#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The Debian packages, from installation to removal, in a VM with the stock
# kernel. DKMS compiles on the emulated CPU, which takes many minutes.
# shellcheck disable=SC2154

# shellcheck source=scripts/selftests/lib/installed.sh
. "${0%/*}/../lib/installed.sh"

if [[ ${1-} != --guest ]]; then
	set -euo pipefail
	# shellcheck source=scripts/rig/lib.sh
	. "${0%/*}/../../rig/lib.sh"
	"$rig/install-packages" vm deb packaging
	tmp=$(mktemp -d)
	trap 'rm -rf "$tmp"' EXIT
	"$top/scripts/package/deb" "$tmp" >/dev/null
	in_vm "$tmp" 7200
	exit
fi

# shellcheck source=scripts/selftests/lib/ktap.sh
. "${0%/*}/../lib/ktap.sh"
fresh_system "$2"
# Indexing the host's manual pages would take longer than all the rest.
rm -f /var/lib/man-db/auto-update
before=$(system_state)

install_packages()
{
	dpkg -i "$tools"/dkms_*.deb "$work"/{mramctl,spi-mram-dkms}_*.deb 2>&1 | tee /tmp/log
	dkms status | tee -a /tmp/log
	contains "$(tail -n 1 /tmp/log)" "$release, x86_64: installed"
}

remove_packages()
{
	dpkg --remove spi-mram-dkms mramctl
	equal "$(system_state)" "$before"
	fails "not found" modprobe spi-mram
}

check "the packages install, and DKMS builds the driver" install_packages
comment /tmp/log
check "neither spi-nor.ko nor the emulator comes with them" only_the_driver
check "the driver loads by itself, and flashcp and mramctl work" use_chip
comment /tmp/info
check "removing them restores the stock state" remove_packages
finish
