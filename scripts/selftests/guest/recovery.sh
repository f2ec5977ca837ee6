#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Everspin: probing a chip that others have left asleep, in XIP or in another protocol.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

# found BUS 'REGISTER=VALUE...' [PROPERTY...]: it was left so, with writes enabled.
found()
{
	local before state

	board em128lx "$1"
	scribble
	read -ra state <<<"$2"
	set_registers status=0x80 wel0=1 wel1=1 "${state[@]}"
	before=$(head -c 600K "$chip/state" | cksum)
	attach "${@:3}"
	equal "$(head -c 600K "$chip/state" | cksum)" "$before"
	equal "$(field stats bytes_written) $(grep -cE '^(20|52|d8|c7|60) erase' "$chip/trace")" "0 0"
	random_io 15
	clean
}

left()
{
	check "on $1, a chip left with $2${3:+, and $3}" found "$@"
}

odd="vcr7=0xfc vcr8=0x7e vcr5=0xfe vcr1=9 die=1"
modes=(spi:0xff quad:0xfd quad:0xfb octal:0xb7 octal-dtr:0xe7)
kernel_is 6.1 || modes+=(any:0xeb)
full && modes+=(any:0x{ff,fd,fb,b7,e7,df,c7} octal:0x{ff,fd,fb} octal-dtr:0x{ff,fb,b7})
for mode in "${modes[@]}"; do
	left "${mode%:*}" "vcr0=${mode#*:} vcr6=0xfe xip=1"
	left "${mode%:*}" "vcr0=${mode#*:} $odd asleep=1"
	if full; then
		left "${mode%:*}" "vcr0=${mode#*:}"
		left "${mode%:*}" "vcr0=${mode#*:} $odd vcr6=0xfe xip=1"
	fi
done
left octal-dtr "vcr0=0xe7 vcr4=0xf7 vcr5=0xfe addr4=0" spi-max-frequency=100000000
left spi "vcr0=0xe7" reset-gpios
left spi "nvcr0=0xe7 vcr0=0xe7 $odd" jedec-reset-gpios
finish
