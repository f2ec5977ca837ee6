#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The oops logs of Documentation/recipes.rst store a real oops on a chip of each family.
# scripts/vm fails on that, so this runs itself in VMs of its own.

if [[ ${1-} == guest ]]; then
	# shellcheck source=scripts/selftests/lib/recipes.sh
	. "${0%/*}/../lib/recipes.sh"

	oops()
	{
		sleep 1
		cat /sys/kernel/debug/provoke-oops || true
		sleep 1
	}

	mtdoops()
	{
		chip "$@"
		partition 0x10000 0x20000 oops
		follow mtdoops-start
		oops
		rmmod mtdoops
		restart
		contains "$(follow mtdoops-read | tr -d '\0')" provoke_oops
		clean
	}

	stop_pstore()
	{
		umount /sys/fs/pstore
		rmmod mtdpstore pstore_blk
	}

	mtdpstore()
	{
		chip "$@"
		partition 0x10000 0x20000 oops
		follow mtdpstore-start
		oops
		stop_pstore
		restart
		follow mtdpstore-start
		contains "$(follow mtdpstore-read)" provoke_oops
		stop_pstore
		blank 0x10000 0x20000
		clean
	}

	default_record_size()
	{
		chip em004lx quad
		partition 0x10000 0x20000 oops
		modprobe pstore_blk blkdev=oops
		modprobe mtdpstore
		contains "$(dmesg)" "eraseblock size of MTD partition 1 too small"

		# mtdpstore crashes as it leaves, unless it has found a partition that it can use.
		echo "em032lx quad" >"$sim/new"
		echo emxxlx >"$sim/1/device"
		mtdpart add /dev/mtd2 oops 0 0x20000
		equal "$(</sys/module/pstore/parameters/backend)" pstore_blk
		rmmod mtdpstore pstore_blk
	}

	echo 0 >/proc/sys/kernel/panic_on_oops
	modprobe provoke-oops
	for each in "${chips[@]}"; do
		# shellcheck disable=SC2086
		check "$2 on ${each% *}" "$2" $each
	done
	[[ $2 != mtdpstore ]] || check "mtdpstore's default record is too large" default_record_size
	finish
fi

log=$(mktemp)
trap 'rm "$log"' EXIT

# run KERNEL WAY: three oopses are asked for, and nothing else.
run()
{
	scripts/vm --kernel "$1" --driver none --part em004lx --log "$log" -- "$0" guest "$2" \
		2>/dev/null
	[[ $(grep -c ' Oops: ' "$log") == 3 ]] &&
		! grep -E 'WARNING: |BUG: |UBSAN: |violation' "$log"
}

run debug mtdoops && run stock mtdpstore
