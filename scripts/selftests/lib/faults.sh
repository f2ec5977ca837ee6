# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# Helpers for the suites that run programs/bus-faults.c, on top of those in board.sh.

# shellcheck source=scripts/selftests/lib/board.sh
. "${BASH_SOURCE[0]%/*}/board.sh"

# The scenarios that take only a few operations
short=(read short-read write short-write erase crc doze)

: >/tmp/fault-counts

# sweep FAULT STRIDE "SCENARIO..." PART BUS [PROPERTY...]
sweep()
{
	chip "${@:4}"
	# No driver can help addressing a chip that has just been reset in the wrong way.
	[[ $1 == fail_op ]] || echo 1 >"$chip/quiet"
	# shellcheck disable=SC2086
	bus-faults "$1" "$2" "$seed" $3 | sed "s/^/$1 $4 /" >>/tmp/fault-counts
}

# Say how many faults of each kind this suite has injected.
print_fault_counts()
{
	awk '{ n[$1] += $4 } END { for (k in n) print "# count:", k, n[k] }' /tmp/fault-counts
}
