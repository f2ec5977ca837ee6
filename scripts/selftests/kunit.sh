#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# kunit.sh [MODULE...]: in a guest with the debug kernel, run the KUnit suites,
# all by default, and print the KTAP that they log.

set -u

if ((!$#)); then
	for file in /lib/modules/"$(uname -r)"/updates/*-test.ko; do
		set -- "$@" "$(basename "$file" .ko)"
	done
fi

status=0
for module; do
	dmesg --clear
	modprobe "$module" && rmmod "$module" || exit
	log=$(dmesg --notime)
	echo "$log"
	grep -q '^ok ' <<<"$log" && ! grep -q '^ *not ok ' <<<"$log" || status=1
done
exit $status
