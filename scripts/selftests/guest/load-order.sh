#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A chip with both compatibles goes to spi-mram, whichever module is loaded first.
# This needs the KUnit module mram-of-test, and has no tests on a kernel without it.

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

# load_order FIRST ours|stock: the devicetree test passes with that module loaded first.
load_order()
{
	local log

	nor_board em004lx spi
	rmmod spi-mram
	[[ $1 != spi-mram ]] || modprobe spi-mram
	use_driver "$2"
	modprobe spi-mram
	log=$("${0%/*}/../kunit.sh" mram-of-test || true)
	use_driver ours

	grep -E '^ *ok [0-9]+ fallback_goes_to_spi_mram' <<<"$log"
	[[ $2 == stock ]] || grep -E '^ *ok [0-9]+ spi_nor_declines_the_fallback' <<<"$log"
}

# Many of these provoke errors, and the guest's console is slow.
dmesg --console-level 3

if modinfo mram-of-test &>/dev/null; then
	check "spi-mram gets its chips if it is loaded first" load_order spi-mram ours
	check "also if spi-nor is" load_order spi-nor ours
	check "also if the stock spi-nor is" load_order spi-nor stock
fi
finish
