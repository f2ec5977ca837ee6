#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The spi-nor fixups beside other drivers: data passes between them, and other flashes get
# the commands that the stock spi-nor sends.

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

head -c 100001 "$noise" >/tmp/image

# interchange FIRST SECOND: what one driver writes, the other reads.
interchange()
{
	nor_board em128lx octal-dtr
	device=$1 declare_device
	store 0x7f0001 0x20002
	device=$2 declare_device
	equal "$(</sys/class/mtd/mtd0/erasesize)" 65536
	cmp -n $((0x20002)) -i 0:$((0x7f0001)) "$noise" /dev/mtd0
	clean
}

jffs2_from_stock()
{
	mkdir -p /tmp/jffs2 /tmp/files
	cp /tmp/image "$0" /tmp/files
	modprobe jffs2
	nor_board xm25lu64c spi

	use_driver stock
	kernel_is 6.1 && set_registers id=0x207017
	attach
	mount -t jffs2 mtd0 /tmp/jffs2
	cp /tmp/files/* /tmp/jffs2
	umount /tmp/jffs2

	detach
	use_driver ours
	set_registers id=0x204117
	attach
	equal "$(<"$attrs/partname")" xm25lu64c
	mount -t jffs2 mtd0 /tmp/jffs2
	diff -r /tmp/files /tmp/jffs2
	umount /tmp/jffs2
	equal "$(dmesg | grep 'jffs2:' | grep -v notice || true)" ""
}

# short_life DRIVER ID BUS: print the commands of a short life, without repeated polls.
short_life()
{
	use_driver "$1"
	nor_board xm25lu64c "$3"
	set_registers id="$2"
	declare_device spi-max-frequency=50000000
	if [[ -e /dev/mtd0 ]]; then
		ls "$attrs"
		head -c 5000 "$noise" >/tmp/small
		flashcp /tmp/small /dev/mtd0
		flash_lock -i /dev/mtd0 2>&1 || true
		if can_suspend; then
			suspend_system
		fi
	fi
	detach
	sed '/^05/s/ data.*//' "$chip/trace" | uniq
}

# other_flash ID BUS
other_flash()
{
	short_life stock "$@" >/tmp/stock
	short_life ours "$@" >/tmp/ours
	grep -qi '^9f' /tmp/ours

	# 6.1 refuses an ID that it does not know. Ours first wakes the flash, and asks again.
	if kernel_is 6.1 && (($(wc -l </tmp/stock) == 1)); then
		equal "$(field stats nonvolatile_register_writes) $(field stats bytes_written)" "0 0"
		tail -n 1 /tmp/ours | diff /tmp/stock -
		return
	fi
	diff /tmp/stock /tmp/ours
}

check "spi-nor reads what spi-mram wrote" interchange emxxlx spi-nor
check "spi-mram reads what spi-nor wrote" interchange spi-nor emxxlx
check "JFFS2 from the stock driver mounts" jffs2_from_stock
check "another XMC flash gets the stock commands" other_flash 0x207017 quad
check "a Winbond flash gets the stock commands" other_flash 0xef4017 spi
check "an unknown flash gets the stock commands" other_flash 0x856017 any
finish
