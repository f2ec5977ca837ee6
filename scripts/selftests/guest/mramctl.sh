#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# mramctl's command line: devices, sizes, output and exit status.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

set_up()
{
	board em008lx any
	scribble
	attach
	mtdpart add /dev/mtd0 "my data" $((0xc0000)) $((0x40000))
}

devices()
{
	local crc name

	set_up
	store 0x1000 4096 /dev/mtd1
	crc=$(mramctl crc --offset 0xc1000 --length 4096)
	for name in /dev/mtd1 /dev/mtd1ro "mtd:my data"; do
		equal "$(mramctl crc "$name" --offset 4K --length 4KiB)" "$crc"
	done
	mramctl verify "$noise" /dev/mtd1 --offset 04096 --length 0x1000
	fails "first at offset 0x2000 " mramctl verify /dev/mtd1 "$noise" --offset 4k --length 8k
	fails "larger than the 262144 bytes" mramctl verify /dev/mtd1 "$noise"
	fails "no MTD device is called" mramctl info mtd:other
	fails "not on a chip" mramctl info --device /dev/null

	echo "em004lx spi" >"$sim/new"
	echo emxxlx >"$sim/1/device"
	fails "several chips" mramctl info
	contains "$(mramctl info /dev/mram1)" em004lx
	contains "$(mramctl list)" $'0x000c0000-0x000fffff  mtd:my data\n/dev/mram1  everspin em004lx'
}

protect()
{
	set_up
	fails "--offset 0x30000 --length 0x10000" mramctl protect set /dev/mtd1 --length 64K --yes
	fails "add --yes" mramctl protect set /dev/mtd1
	mramctl protect set /dev/mtd1 --offset 128K --yes
	equal "$(mramctl protect --json)" \
		'{"offset": 917504, "length": 131072, "hardware_write_protect": false}'
	[[ $(mramctl protect /dev/mtd1) =~ \[\.{32}#{32}\] ]]
	contains "$(mramctl regs)" "0x08 busy=0 write-enabled=0 block-protect=2 protect-from=top"
	mramctl protect clear --yes
	equal "$(field registers status)" 0x00
}

json()
{
	local command

	set_up
	for command in list info regs "config get" "config save" tune reset; do
		# shellcheck disable=SC2086
		mramctl $command --json
	done >/tmp/json
	equal "$(jq -cs '[.[0].chips[0].mtds[1].name, .[1].size, .[1].read_protocol,
		(.[2].registers[] | select(.name == "io-mode") | .fields.protocol),
		.[3].settings["dummy-cycles"], .[4].saved.wrap, .[5].delay_ps]' /tmp/json)" \
		'["my data",1048576,"8D-8D-8D","8D-8D-8D","1S-1S-1S",{"current":"13","persistent":"16"},"off",300]'
}

bad_usage()
{
	local size

	set_up
	for size in -1 4KB 1e3 0x "" 18446744073709551616 18014398509481984K; do
		contains "$(status_of mramctl crc --length "$size")" $'4K or 4KiB\nexit 2'
	done
	fails "past the end" mramctl crc --offset 1M --length 1
	fails "no command \"erase\"" mramctl erase
	fails "info does not take --offset" mramctl info --offset 1
	fails "cannot open /none" mramctl verify /none
	contains "$(mramctl verify --help)" "verify FILE"
	detach
	contains "$(status_of mramctl info)" $'spi-mram is loaded, and see dmesg\nexit 2'
}

# on_terminal COMMAND: with our standard input as what the user types.
on_terminal()
{
	script -qec "$1" /dev/null
}

terminal()
{
	board em016lx any
	attach
	contains "$(on_terminal "mramctl crc" </dev/null)" "]  50%"
	fails "nothing was changed" on_terminal "mramctl protect set" <<<n
	equal "$(<"$attrs/protected_range")" "0x0 0x0"
	on_terminal "mramctl protect set" <<<y
	equal "$(<"$attrs/protected_range")" "0x0 0x200000"
}

# offers LINE: print the completions of its last word.
offers()
{
	read -ra COMP_WORDS <<<"$1"
	COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
	_mramctl mramctl "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
	echo "${COMPREPLY[*]}"
}

completion()
{
	set_up
	# shellcheck source=scripts/mramctl/mramctl.bash
	. "${0%/*}/../../mramctl/mramctl.bash"
	equal "$(offers "mramctl re")" "regs reset"
	equal "$(offers "mramctl config /dev/mram0 set wr")" "wrap write-mode"
	equal "$(offers "mramctl reset --method j")" jedec
	equal "$(offers "mramctl info /dev/mr")" /dev/mram0
}

check "devices and partitions" devices
check "protect" protect
check "JSON" json
check "bad usage" bad_usage
check "the progress bar and the question" terminal
check "bash completion" completion
finish
