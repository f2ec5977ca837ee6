#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The spi-nor fixups: the mode on each bus, I/O, and living beside other drivers.

# shellcheck source=scripts/selftests/nor.sh
. "${0%/*}/../nor.sh"

head -c 100001 "$noise" >/tmp/image

# io PART BUS MODE [PROPERTY...]
io()
{
	local powered_up

	nor_board "$1" "$2"
	[[ $1 != em* ]] || set_registers strict_dies=1
	scribble
	powered_up=$(<"$chip/registers")
	attach "${@:4}"
	equal "$(nor_mode)" "$3"

	flashcp /tmp/image /dev/mtd0
	stored 0 100001
	random_io "$(full && echo 300 || echo 16)"
	detach
	equal "$(<"$chip/registers")" "$powered_up"
	clean
}

# mode_with SR3 BUS MODE [PROPERTY...]: the stored dummy cycle bits are left alone.
mode_with()
{
	nor_board xm25lu64c "$2"
	set_registers nv_sr3="$1"
	echo 1 >"$chip/power_cycle"
	scribble
	attach "${@:4}"
	equal "$(nor_mode)" "$3"
	cmp -n 4099 -i 3 "$noise" /dev/mtd0
	clean
}

erase_mix()
{
	nor_board xm25lu64c quad
	scribble
	attach
	equal "$(</sys/class/mtd/mtd0/erasesize)" 4096
	mtd_debug erase /dev/mtd0 0x7000 0x33000
	equal "$(count 20) $(count 52) $(count d8)" "3 2 2"
	blank 0x7000 0x33000
	cmp -n $((0x7000)) "$noise" "$chip/array"
	cmp -n 4096 -i $((0x3a000)) "$noise" "$chip/array"
	fails "Invalid argument" mtd_debug erase /dev/mtd0 0x800 0x1000

	mtd_debug erase /dev/mtd0 0 0x800000
	equal "$(count c7)" 1
	blank 0 0x80000
	clean
}

read_while_erasing()
{
	local eraser

	nor_board xm25lu64c any
	set_registers time_percent=300
	scribble
	attach
	mtd_debug erase /dev/mtd0 0x40000 0x30000 &
	eraser=$!
	while kill -0 "$eraser" 2>/dev/null; do
		cmp -n $((0x40000)) "$noise" /dev/mtd0
	done
	wait "$eraser"
	(($(count 75) > 3))
	blank 0x40000 0x30000
	clean
}

# A read of the very block that is being erased waits for it.
read_what_is_erased()
{
	nor_board xm25lu64c quad
	set_registers time_percent=2000
	scribble
	attach
	mtd_debug erase /dev/mtd0 0x10000 0x10000 &
	until [[ $(field registers busy) == 0x01 ]]; do
		kill -0 $!
	done
	dd if=/dev/mtd0 of=/tmp/read bs=128K count=1 status=none
	wait $!
	cmp -n 65536 "$noise" /tmp/read
	cmp -n $((0x20000)) /tmp/read "$chip/array"
	clean
}

everspin_dies()
{
	nor_board em256lx octal-dtr
	set_registers strict_dies=1
	attach
	store 0x7ffffd 7
	stored 0x7ffffd 7
	store 0x1800000 9
	mtd_debug erase /dev/mtd0 0x800000 0x1800000
	equal "$(count c7)" 3
	stored 0x7ffffd 3
	blank 0x800000 4
	blank 0x1800000 9
	clean
}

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

# The rest of an odd edge is kept, and a write needs no erase.
everspin_replaces()
{
	nor_board em008lx octal-dtr
	scribble
	attach
	store 0x101 2
	stored 0x101 2
	cmp -n 257 "$noise" "$chip/array"
	cmp -n 9 -i $((0x103)) "$noise" "$chip/array"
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

	# 6.1 refuses an ID that it does not know. Ours first looks for SFDP, as later kernels do.
	if kernel_is 6.1 && (($(wc -l </tmp/stock) == 1)); then
		grep -i -m 1 '^5a' /tmp/ours >>/tmp/stock
	fi
	diff /tmp/stock /tmp/ours
}

stock_accepts()
{
	use_driver stock
	nor_board xm25lu64c quad
	attach
	equal "$(sha256sum <"$attrs/sfdp")" \
		"27ef209af54d6fef4f51f14300e50db95f13180024f3e1aa1c4202edb4914be5  -"
	flashcp /tmp/image /dev/mtd0
	stored 0 100001
	equal "$(<"$chip/violations")" ""
	detach
	use_driver ours
}

flashrom_accepts()
{
	local tool=(flashrom -p "linux_spi:dev=/dev/spidev0.0,spispeed=50000")

	nor_board xm25lu64c spi
	scribble
	modprobe spidev
	echo dh2228fv >"$chip/device"
	"${tool[@]}" -r /tmp/whole
	cmp /tmp/whole "$chip/array"
	"${tool[@]}" -E
	blank 0 0x800000
	"${tool[@]}" -w /tmp/whole
	"${tool[@]}" -v /tmp/whole
	cmp /tmp/whole "$chip/array"
	equal "$(<"$chip/violations")" ""
}

# 6.1 cannot send a command with mixed rates.
dtr="ED 32 80"
! kernel_is 6.1 || dtr="EB 32 133"

check "xm25lu64c on spi" io xm25lu64c spi "0B 02 133"
check "xm25lu64c on quad" io xm25lu64c quad "EB 32 133"
check "xm25lu64c on octal" io xm25lu64c octal "EB 32 133"
check "xm25lu64c on octal-dtr" io xm25lu64c octal-dtr "EB 32 133"
check "xm25lu64c on any" io xm25lu64c any "$dtr"
check "xm25qu64c has no DTR" io xm25qu64c any "EB 32 133"
check "em128lx on spi" io em128lx spi "0C 12 133"
check "em128lx on quad" io em128lx quad "EC 3E 133"
check "em128lx on octal" io em128lx octal "CC 8E 133"
check "em128lx on octal-dtr" io em128lx octal-dtr "0C 12 200"
check "em128lx on any" io em128lx any "0C 12 200"
check "a quad-only part on eight lanes" io em008lxq any "EC 3E 133"
check "em004lx with broken-flash-reset" io em004lx any "EC 3E 90" broken-flash-reset
if full; then
	for part in em008lx em016lx em032lx em064lx em256lx; do
		check "$part on octal-dtr" io "$part" octal-dtr "0C 12 200"
	done
fi

check "one lane at 80 MHz" mode_with 0x20 spi "03 02 80" spi-max-frequency=80000000
check "two lanes" mode_with 0x20 quad "3B 02 133" spi-rx-bus-width=2 spi-tx-bus-width=2
check "two lanes, DC 01" mode_with 0x21 octal "BB 02 133" spi-rx-bus-width=2 spi-tx-bus-width=2
check "four lanes in only" mode_with 0x20 quad "6B 02 133" spi-tx-bus-width=1
check "DC 01 is too few for EBh" mode_with 0x21 any "6B 32 133"
check "DC 10" mode_with 0x22 any "EB 32 133"
check "DC 11" mode_with 0x23 any "$dtr"
check "an erase takes the fastest mix" erase_mix
check "an erase ends under constant reads" read_while_erasing
check "a read waits for its block's erase" read_what_is_erased
check "Everspin dies are written and erased apart" everspin_dies
check "an Everspin write replaces just its bytes" everspin_replaces
check "spi-nor reads what spi-mram wrote" interchange emxxlx spi-nor
check "spi-mram reads what spi-nor wrote" interchange spi-nor emxxlx
check "JFFS2 from the stock driver mounts" jffs2_from_stock
check "another XMC flash gets the stock commands" other_flash 0x207017 quad
check "a Winbond flash gets the stock commands" other_flash 0xef4017 spi
check "an unknown flash gets the stock commands" other_flash 0x856017 any
kernel_is 6.1 || check "the stock driver accepts the emulated flash" stock_accepts
! full || check "flashrom accepts the emulated flash" flashrom_accepts
finish
