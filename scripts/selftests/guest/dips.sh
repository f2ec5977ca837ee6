#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A dip in an MRAM's supply costs no request, and sends no write astray.

# shellcheck source=scripts/selftests/lib/recipes.sh
. "${0%/*}/../lib/recipes.sh"
modprobe -a spi-nor mtdblock
hush

# mram DRIVER PART BUS [PROPERTY...]: a chip whose mode is tested, and that may be misaddressed.
mram()
{
	board "$2" "$3"
	attrs=${attrs%/*}/$1
	[[ $1 != spi-nor ]] || device=spi-nor
	scribble
	attach "${@:4}"
	store 0x10001 0x400
	echo 1 >"$chip/quiet"
}

# mtdblock would hide an error, and drop the block.
while_idle()
{
	mram "$@"
	brown_out
	store 0x20000 0x1000 /dev/mtdblock0
	stored 0x20000 0x1000
	brown_out
	mtd_debug erase /dev/mtd0 0x20000 0x10000
	blank 0x20000 0x10000
}

# at_each_operation DRIVER PART BUS [PROPERTY...]
at_each_operation()
{
	mram "$@"
	bus-faults brown_out_op "$(scale 3 1)" "$seed" read write short-write erase
}

# The chip is away until the driver has been looking for it for a while.
long_dip()
{
	mram "$@"
	perl -e 'sub put { open(my $file, ">", "$ARGV[0]/$_[0]") or die; print $file $_[1] }
		 sub ops { open(my $file, "<", "$ARGV[0]/stats") or die; (split " ", <$file>)[1] }
		 open(my $mtd, "+<", "/dev/mtd0") or die;
		 put("faults/absent", 1);
		 $before = ops();
		 if (!fork) {
			1 until ops() > $before + 30;
			put("faults/absent", 0);
			exit;
		 }
		 syswrite($mtd, "long dip") or die "write: $!";' "$chip"
	equal "$(head -c 8 "$chip/array")" "long dip"
}

# The write waits for 100 ms before it gives up. A busy host can only make that longer.
stays_away()
{
	local start

	mram "$@"
	exec 3<>/dev/mtd0
	echo 1 >"$chip/faults/absent"
	start=${EPOCHREALTIME/./}
	if printf x 2>/dev/null >&3; then
		return 1
	fi
	((${EPOCHREALTIME/./} - start >= 100000))
	exec 3>&-
	fails "Input/output error" store 0x20000 16
	echo 0 >"$chip/faults/absent"
	store 0x20000 16
	stored 0x20000 16
}

# A bus error is no dip, and leaves the chip at work: until that ends, it takes only a status read.
bus_error()
{
	local nth

	mram "$@"
	set_registers write_busy_ns=500000
	for nth in {1..10}; do
		echo "$nth" >"$chip/faults/fail_op"
		store 0x20000 16 2>/dev/null || true
	done
	equal "$(grep 'while busy' "$chip/violations")" ""
}

# each_dip COMMAND...: run it with a dip before each of its operations in turn, counted in $nth.
each_dip()
{
	local nth=0 left=0

	while ((!left)); do
		echo $((++nth)) >"$chip/faults/brown_out_op"
		"$@"
		left=$(<"$chip/faults/brown_out_op")
	done
	((nth > 8))
}

# Print the OTP area's first line, and the line at C0h.
otp_lines()
{
	flash_otp_dump -u /dev/mtd0 | sed -n '/^0x00[0c]0:/ s/ *$//p'
}

write_otp()
{
	local left

	otp_write 0xc0 "$(printf %04d "$nth")"
	left=$(<"$chip/faults/brown_out_op")
	echo 0 >"$chip/faults/brown_out_op"
	equal "$(otp_lines)" "$(printf '0x0000:%s\n0x00c0:%s%s' "$(printf ' ff%.0s' {1..16})" \
		"$(printf %04d "$nth" | od -An -tx1)" "$(printf ' ff%.0s' {1..12})")"
	echo "$left" >"$chip/faults/brown_out_op"
}

# otp PART BUS [REGISTER=VALUE...]
otp()
{
	board "$1" "$2"
	set_registers "${@:3}"
	attach spi-tx-bus-width=1 spi-max-frequency=50000000
	echo 1 >"$chip/quiet"
	head -c 256 /dev/zero | tr '\0' '\377' | flash_otp_write -u /dev/mtd0 0
	each_dip write_otp
}

other_stored_settings()
{
	grep -E '^nvcr([0-8]|1[0-2]) ' "$chip/registers"
}

write_scratch()
{
	echo "0$((nth % 2))ffffff" >"$attrs/scratch" || true
	equal "$(other_stored_settings)" "$before"
}

# stored_setting [REGISTER=VALUE...]: with the wrong address length, a write names another register.
stored_setting()
{
	local before

	board em016lx spi-cadence-quadspi
	set_registers "$@"
	attach spi-tx-bus-width=1 spi-max-frequency=50000000
	echo 1 >"$chip/quiet"
	before=$(other_stored_settings)
	each_dip write_scratch
}

# file_system TYPE DRIVER PART BUS [PROPERTY...]
file_system()
{
	local dips

	dips=$(scale 12 200)
	mram "${@:2}"
	make_on "$1" 0x200000
	rm -rf /tmp/mirror
	mkdir /tmp/mirror
	fs-dips /mnt /tmp/mirror "$dips" "$seed"
	unmount

	# Not every dip needs one: an Avalanche chip that has been idle has nothing to lose.
	[[ $2 != spi-mram ]] || (($(<"$attrs/recoveries") > 0))
	equal "$(dmesg | grep -E 'I/O error|(UBIFS|ubi0|EXT4-fs) (error|warning)')" ""
	[[ $1 != ext4 ]] || e2fsck -fn /dev/mtdblock1
	restart
	follow "$1-mount"
	diff -r -x lost+found /mnt /tmp/mirror
}

latency=avalanche,read-latency-cycles=12
setups=("spi-mram em016lx octal-dtr" "spi-mram as3016204 quad $latency" "spi-nor em016lx quad")
real=()
if ! kernel_is 6.1; then
	for bus in spi-cadence-quadspi spi-nxp-fspi; do
		real+=("spi-mram em016lx $bus" "spi-mram as3016204 $bus $latency")
	done
	! full || real+=("spi-nor em016lx spi-cadence-quadspi" "spi-nor em016lx spi-nxp-fspi")
fi

for setup in "${setups[@]}"; do
	read -ra words <<<"$setup"
	check "a dip while the chip is idle: $setup" while_idle "${words[@]}"
	check "a chip that stays away fails the write: $setup" stays_away "${words[@]}"
	check "a long dip: $setup" long_dip "${words[@]}"
done
for setup in "${setups[2]}" "${real[@]}"; do
	read -ra words <<<"$setup"
	check "a dip at each operation: $setup" at_each_operation "${words[@]}"
	check "UBIFS through dips: $setup" file_system ubifs "${words[@]}"
	check_with ext4 "ext4 through dips: $setup" file_system ext4 "${words[@]}"
done
for driver in spi-mram spi-nor; do
	check "a chip that is busy is not asked about a dip: $driver" bus_error "$driver" em016lx spi
done
check "an OTP write is repeated: as3004204" otp as3004204 spi
if ! kernel_is 6.1; then
	for registers in addr4=1 nvcr5=0xfe; do
		check "an OTP write on Cadence stays in place: $registers" \
			otp em016lx spi-cadence-quadspi $registers
		check "a stored setting on Cadence stays in place: $registers" stored_setting $registers
	done
fi
finish
