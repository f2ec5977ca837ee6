#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Tools that unlock what they write: libubootenv's fw_setenv, and SWUpdate.

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

hush
options=(-c /tmp/env.config -f /tmp/env.default)
echo bootdelay=3 >/tmp/env.default

# environment SIZE SECTOR OFFSET...: describe one or two copies to fw_setenv.
environment()
{
	local offset

	for offset in "${@:3}"; do
		printf '/dev/mtd0 0x%x 0x%x 0x%x\n' "$offset" "$1" "$2"
	done | tee /tmp/env.config
}

# save COUNT: leave in /tmp/ranges each range that the chip has protected on the way.
save()
{
	local n

	for ((n = 1; n <= $1; n++)); do
		between-ioctls "$attrs/protected_range" fw_setenv "${options[@]}" count "$n" 2>&1 |
			sed -n '/^0x/p'
	done >/tmp/ranges
	equal "$(fw_printenv "${options[@]}" -n count | tail -n 1)" "$1"
}

# always_protected OFFSET LENGTH
always_protected()
{
	local start length

	while read -r start length; do
		((start <= $1 && start + length >= $1 + $2))
	done </tmp/ranges
}

# at_the_end DRIVER PART SECTOR OFFSET PROTECTED: the chip could not free the top copy alone.
at_the_end()
{
	managed "$1" "$2" spi
	set_registers wp_low=1
	environment "$3" "$3" $(($4 - $3)) "$4"
	save 5
	equal "$(<"$attrs/protected_range")" "$5"
	contains "$(dmesg)" "to lock on purpose, use flash_lock"
}

# The sectors are smaller than the erase size, which an MRAM has only for file systems.
small_sectors()
{
	managed spi-nor em008lx "$1"
	scribble
	environment 0x800 0x800 0x4800 0x5000
	save 3
	cmp -n $((0x4800)) "$noise" "$chip/array"
	cmp -n 64K -i $((0x5800)) "$noise" "$chip/array"
}

# update_after_save DRIVER PART OFFSET: a slot of 512 KiB ends with the chip and an environment.
update_after_save()
{
	managed "$1" "$2" quad
	mtdpart add /dev/mtd0 slot "$3" 0x80000
	environment 0x8000 0x8000 $(($3 + 0x78000))
	save 1
	flash_erase -q /dev/mtd1 0 0
	head -c 512K "$noise" >/tmp/slot
	flashcp /tmp/slot /dev/mtd1
	stored "$3" 0x80000
}

# Another process unlocks something between the write of a save and its lock.
beside_another_unlock()
{
	managed "$1" em008lx spi
	flash_lock /dev/mtd0 0 $((0x30000 / $(</sys/class/mtd/mtd0/erasesize)))
	perl -e 'open(my $mtd, "+<", "/dev/mtd0") or die;
		 ($lock, $unlock, $sector) = (0x40084d05, 0x40084d06, pack("LL", 0x30000, 0x10000));
		 ioctl($mtd, $unlock, $sector) and sysseek($mtd, 0x30000, 0) or die;
		 syswrite($mtd, "env") and !system(qw(flash_unlock /dev/mtd0 0x80000 1)) or die;
		 ioctl($mtd, $lock, $sector)'
	equal "$(<"$attrs/protected_range")" "0x0 0x30000"
}

# locked_on_purpose DRIVER PART BUS: a save puts the lock back, and the guard with it.
locked_on_purpose()
{
	local start

	managed "$1" "$2" spi
	start=$(($(<"$chip/size") - 0x20000))
	flash_lock /dev/mtd0 "$start" $((0x20000 / $(</sys/class/mtd/mtd0/erasesize)))
	environment 0x20000 0x20000 "$start"
	save 2
	equal "$(<"$attrs/protected_range")" "$(printf '0x%x 0x20000' "$start")"
	set_registers wp_low=1
	fails "Operation not permitted" flash_unlock /dev/mtd0
}

# layout NUMBER DRIVER PART BUS: the number and the seed choose the copies, their place and size.
layout()
{
	local copies=$((1 + ($1 + seed) % 2)) place=$((($1 + seed) / 2 % 4))
	local size sector length room start boot_start=0 boot=0 rows offsets=()

	RANDOM=$((seed * 1000 + $1))
	managed "${@:2}"
	size=$(<"$chip/size")
	sector=$(</sys/class/mtd/mtd0/erasesize)

	# Places 0 and 1 are the chip's ends, and 2 and 3 beside a boot loader at one of them.
	if ((place >= 2)); then
		mapfile -t rows < <(while read -r start length; do
			((length + copies * sector > size || (start == 0) != (place == 2))) ||
				((length % sector)) || echo "$start $length"
		done <"$attrs/protectable_ranges")
		pick "${rows[@]}"
		read -r boot_start boot <<<"$picked"
		flash_lock /dev/mtd0 "$boot_start" $((boot / sector))
	fi

	# Sectors of the size that the table steps in make most locks succeed.
	while ((RANDOM % 4 && sector < 0x10000 && boot + 2 * copies * sector <= size)); do
		((sector *= 2))
	done
	room=$(((size - boot) / copies / sector))
	room=$((sector * (1 + RANDOM % (room < 3 ? room : 3))))
	length=$((room - RANDOM % 2 * (RANDOM % (sector - 256))))

	start=$((place % 2 ? size - boot - copies * room : boot))
	offsets=("$start" $((start + room)))
	environment "$length" "$sector" "${offsets[@]::copies}"
	save 20
	((!boot)) || always_protected "$boot_start" "$boot"

	echo 1 >"$chip/power_cycle"
	cat "$attrs/protected_range" >/tmp/ranges
	((!boot)) || always_protected "$boot_start" "$boot"
	equal "$(fw_printenv "${options[@]}" -n count)" 20
	equal "$(<"$chip/violations")" ""
}

# The copies reach from the boot loader to the chip's end, and each is larger than it.
fills_the_chip()
{
	managed "$1" em004lx quad
	echo "0 0x20000" >"$attrs/protected_range"
	environment 0x30000 0x10000 0x20000 0x50000
	save 4
	equal "$(<"$attrs/protected_range")" "0x0 0x20000"
	always_protected 0 0x20000
}

stores_nothing()
{
	local size

	managed "$@" volatile-locks
	size=$(<"$chip/size")
	environment 0x10000 0x10000 $((size - 0x20000)) $((size - 0x10000))
	save 3
	fails "Read-only file system" store $((size - 0x20000)) 1
	clean
}

# Debian's SWUpdate takes only signed updates.
make_update()
{
	[[ ! -e update.swu ]] || return 0
	head -c 100000 "$noise" >image
	cat >sw-description <<-END
		software = {
			version = "1";
			hardware-compatibility = [ "1" ];
			bootloader_transaction_marker = false;
			bootloader_state_marker = false;
			images = ({ filename = "image"; type = "flash"; mtdname = "firmware";
				    sha256 = "$(sha256sum <image | cut -c1-64)"; });
		}
	END
	openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test \
		-addext keyUsage=digitalSignature -addext extendedKeyUsage=emailProtection \
		-keyout key -out certificate
	openssl cms -sign -in sw-description -out sw-description.sig -signer certificate -inkey key \
		-outform DER -nosmimecap -binary
	printf '%s\n' sw-description{,.sig} image | cpio --quiet -o -H crc >update.swu
}

# is_asleep PID: all of its threads are.
is_asleep()
{
	equal "$(cut -d' ' -f3 /proc/"$1"/task/*/stat | sort -u)" S
}

# logged TEXT
logged()
{
	contains "$(<log)" "$1"
}

# In SWUpdate 2022.12, one thread sends the file and another installs it. A request is lost if the
# installer is not yet waiting for it. And at the file's end, the sender exits if the installer is
# idle, as it also is before it has woken. So send through a FIFO: not too early, and held open.
install_update()
{
	local updater

	rm -f fifo
	mkfifo fifo
	: >log
	swupdate -v -H board:1 -k certificate -i fifo >>log 2>&1 &
	updater=$!

	eventually 60 logged "Started chunks_downloader"
	eventually 60 is_asleep "$updater"
	{
		cat update.swu
		eventually 60 logged "Waiting for requests" >&2
	} >fifo
	logged "SWUPDATE successful"
	wait "$updater"
}

# The partition lies within a locked range, after a boot loader. SWUpdate unlocks it block by block.
update()
{
	command -v swupdate || { echo "run scripts/rig/swupdate on the host first"; return 1; }
	mkdir -p /tmp/update
	cd /tmp/update
	make_update

	managed "$@" volatile-locks
	dd if="$noise" of="$chip/array" bs=256K count=1 skip=1 conv=notrunc status=none
	mtdpart add /dev/mtd0 firmware 0x20000 0x20000
	echo "0 0x40000" >"$attrs/protected_range"
	install_update

	stored 0x20000 100000
	cmp -n 128K -i 256K:0 "$noise" "$chip/array"
	equal "$(<"$attrs/protected_range")" "0x0 0x20000"
}

check "two copies at the end, with WP# low: spi-mram" \
	at_the_end spi-mram em008lx 0x10000 0xf0000 "0xf0000 0x10000"
check "two copies at the end, with WP# low: spi-nor" \
	at_the_end spi-nor xm25lu64c 0x1000 0x7ff000 "0x0 0x0"
check "a save beside another's unlock: spi-mram" beside_another_unlock spi-mram
check "a save beside another's unlock: spi-nor" beside_another_unlock spi-nor
check "a save does not lock an update out: spi-mram" update_after_save spi-mram as3008204 0x80000
check "a save does not lock an update out: spi-nor" update_after_save spi-nor xm25lu64c 0x780000
number=0
for setup in "${managed[@]}"; do
	read -ra words <<<"$setup"
	for ((n = 0; n < $(scale 1 16); n++)); do
		((number += 3))
		check "fw_setenv saves 20 times in layout $number: $setup" layout "$number" "${words[@]}"
	done
	check "an environment stays locked on purpose: $setup" locked_on_purpose "${words[@]}"
	check "with volatile-locks, fw_setenv stores no lock: $setup" stores_nothing "${words[@]}"
	check "SWUpdate writes a locked partition: $setup" update "${words[@]}"
done
check "an environment that fills the chip: spi-mram" fills_the_chip spi-mram
check "an environment that fills the chip: spi-nor" fills_the_chip spi-nor
check "sectors of 2 KiB on Everspin as NOR" small_sectors octal-dtr
finish
