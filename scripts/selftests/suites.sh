#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# suites.sh SUITE...: in a guest, run several of guest/*.sh, which saves booting for each.

status=0
for suite; do
	echo "# $suite"
	SECONDS=0
	"${0%/*}/guest/$suite.sh" || status=1
	echo "# $suite took $SECONDS s"

	# Each expects the modules as they are after booting.
	for board in /sys/kernel/debug/spi-mem-sim/[0-9]*; do
		[[ ! -d $board ]] || echo "${board##*/}" >"${board%/*}/delete"
	done
	rmmod cmdlinepart mtdblock spi-nor 2>/dev/null
done
exit $status
