#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# kunit.sh [MODULE...]: in a guest with the debug kernel, run the KUnit suites,
# all by default, and print the KTAP that they log.

set -u

if ((!$#)); then
	files=(/lib/modules/"$(uname -r)"/updates/*-test.ko)
	files=("${files[@]##*/}")
	set -- "${files[@]%.ko}"
fi

# In an emulated guest, starting a program takes longer than most suites do. So the modules
# are loaded several at a time, but few enough for the kernel's log to hold their results.
status=0
dmesg --clear
while (($#)); do
	modules=("${@:1:10}")
	shift ${#modules[@]}
	modprobe --all "${modules[@]}" && rmmod "${modules[@]}" || exit
	log=$(dmesg --notime --read-clear)
	echo "$log"

	# Each module has one suite, whose result is not indented.
	(($(grep -c '^ok ' <<<"$log") == ${#modules[@]})) || status=1
done
exit $status
