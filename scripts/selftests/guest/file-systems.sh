#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The file systems of Documentation/recipes.rst: its commands, its figures and its warnings.

# shellcheck source=scripts/selftests/lib/recipes.sh
. "${0%/*}/../lib/recipes.sh"

head -c 30001 "$noise" >/tmp/file
hush

# least_size ROW: print the page's least size for that file system, in bytes.
least_size()
{
	local unit=1024

	! grep -q "^$1  .* erase blocks " "$page" || unit=$(</sys/class/mtd/mtd0/erasesize)
	echo $(($(figure "$1" 3) * unit))
}

# survives TYPE ROW PART BUS [PROPERTY...]: at the least size, a file outlasts a power cycle.
survives()
{
	local length=30001

	chip "${@:3}"
	make_on "$1" "$(least_size "$2")"
	# These two keep most of their blocks for themselves.
	[[ $1 != jffs2 && $1 != ubifs ]] || length=2001
	head -c "$length" /tmp/file >/mnt/file
	unmount
	restart

	follow "$1-mount"
	head -c "$length" /tmp/file | cmp /mnt/file
	unmount
	clean
}

# update_cost TYPE ROW SIZE
update_cost()
{
	local cost=0 before written

	chip em016lx octal-dtr
	make_on "$1" "$3"
	head -c 64 "$noise" >/mnt/file
	sync -f /mnt

	# Work in the background can add to an update, so the least counts.
	for _ in 1 2 3; do
		before=$(field stats bytes_written)
		update-file pwrite /mnt/file 1
		written=$(($(field stats bytes_written) - before))
		cost=$((cost && cost < written ? cost : written))
	done
	echo "# $2: $cost bytes" >&3
	near "$cost" "$(figure "$2" 4)"

	if [[ $1 == jffs2 ]]; then
		fails "mmap: Invalid argument" update-file mmap /mnt/file 1
	else
		update-file mmap /mnt/file 1
	fi
}

# unmountable_after_cuts SIZE [SED-SCRIPT]: cut an unmount of ext4 at one point after another,
# and set $unmountable to how many of those left a file system that does not mount.
unmountable_after_cuts()
{
	local byte=300 left=0

	chip em016lx octal-dtr
	trap unmount EXIT
	partition 0 "$1"
	follow ext4-format "${2-}"
	follow ext4-mount
	cp /tmp/file /mnt
	unmount
	head -c "$(($1))" "$chip/array" >/tmp/image

	unmountable=0
	while ((!left)); do
		dd if=/tmp/image of="$chip/array" bs=2M conv=notrunc status=none
		follow ext4-mount
		sync -f /mnt
		echo "$byte" >"$chip/faults/power_cut_byte"
		unmount
		left=$(<"$chip/faults/power_cut_byte")
		echo 0 >"$chip/faults/power_cut_byte"
		restart

		dmesg --clear
		if follow ext4-mount; then
			cmp /tmp/file /mnt/file
			unmount
		else
			contains "$(dmesg)" "invalid superblock checksum"
			unmountable=$((unmountable + 1))
		fi
		byte=$((byte + 600))
	done
	((byte > 900))
}

# torn_superblock SIZE
torn_superblock()
{
	# The kernel has much to say about each cut.
	dmesg --console-level 1
	unmountable_after_cuts "$1"
	equal "$unmountable" 0
	unmountable_after_cuts "$1" 's/\^metadata_csum/metadata_csum/'
	((unmountable > 0))
	hush
}

write_sector()
{
	dd if=/dev/zero of=/dev/mtdblock1 bs=512 count=1 oflag=direct conv=fsync status=none
}

# sector_cost DRIVER
sector_cost()
{
	local before written read changed

	board em032lx quad
	if [[ $1 == spi-nor ]]; then
		modprobe spi-nor
		device=spi-nor attrs=${attrs%/*}/spi-nor
	fi
	scribble
	attach
	partition 0 0x20000
	modprobe mtdblock
	# The first write after a probe is read back, which would move the cut.
	store 0x10000 4096

	before=$(field stats bytes_written)
	write_sector
	written=$(($(field stats bytes_written) - before))
	equal "$written" "$(figure "$1" 2)"

	# Under spi-nor, mtdblock first reads the block that it is going to write.
	read=0
	[[ $1 != spi-nor ]] || read=$written
	scribble
	cut_during $((read + written / 16)) write_sector
	fails differ cmp -n 512 "$noise" "$chip/array"
	changed=$({ cmp -l -i 512 -n $((0x20000)) "$noise" "$chip/array" || true; } | wc -l)
	echo "# $1: $changed bytes" >&3
	near "$changed" "$(figure "$1" 3)"
}

# The figures are shown even if their tests pass.
exec 3>&1

check "JFFS2 on the smallest part" survives jffs2 JFFS2 as3001204 quad
check "UBIFS on the smallest Everspin part" survives ubifs UBIFS em004lx octal-dtr
check "FAT on the smallest part" survives vfat FAT as3001204 quad
check_with ext4 "ext4 on the smallest part" survives ext4 ext4 as3001204 quad
if full; then
	check "JFFS2 on Everspin" survives jffs2 JFFS2 em004lx octal-dtr
	check "JFFS2 on the flash" survives jffs2 JFFS2 xm25lu64c any
	check "UBIFS on Avalanche" survives ubifs UBIFS as3004204 quad
	check "UBIFS on the flash" survives ubifs UBIFS xm25lu64c any erase-size=65536
	check "FAT on Everspin" survives vfat FAT em004lx octal-dtr
	check_with ext4 "ext4 on Everspin" survives ext4 ext4 em004lx octal-dtr
fi

check "an update on JFFS2" update_cost jffs2 JFFS2 0x100000
check "an update on UBIFS" update_cost ubifs UBIFS 0x100000
check "an update on FAT" update_cost vfat FAT 0x100000
check_with ext4 "an update on ext4" update_cost ext4 ext4 0x100000
check_with ext4 "an update on ext4 with a journal" update_cost ext4 "ext4, journal" \
	$(($(figure "ext4, journal" 3) << 10))

check "mtdblock under spi-mram writes only its sector" sector_cost spi-mram
check "mtdblock under spi-nor loses a block in a cut" sector_cost spi-nor
if full; then
	check_with ext4 "a torn superblock mounts only without checksums" torn_superblock 0x80000
	check_with ext4 "a journal does not help a torn superblock" torn_superblock 0x200000
fi
finish
