#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The mode that each board gets, and that it moves data correctly.

# shellcheck source=scripts/selftests/lib/board.sh
. "${0%/*}/../lib/board.sh"

# gets PART BUS TX-LANES RX-LANES MHZ MODE [PROPERTY...]
gets()
{
	board "$1" "$2"
	scribble
	attach "spi-tx-bus-width=$3 spi-rx-bus-width=$4 spi-max-frequency=${5}000000" "${@:7}"
	equal "$(mode)" "$6"
	random_io 25
	clean
}

row()
{
	check "$1 on $2, $3/$4 lanes, $5 MHz${7:+, $7}: $6" gets "$@"
}

row em008lx spi       1 1  30 "1S-1S-1S@30 1S-1S-1S@30 0"
row em008lx spi       1 1 200 "1S-1S-1S@133 1S-1S-1S@133 8"
row em008lx quad      1 2 133 "1S-1S-2S@133 1S-1S-1S@133 8"
row em128lx quad      2 2 133 "1S-1S-2S@133 1S-2S-2S@133 8"
row em008lx quad      2 2 133 "2S-2S-2S@133 2S-2S-2S@133 12"
row em008lx quad      2 2 100 "2S-2S-2S@100 2S-2S-2S@100 8"
row em008lx quad      1 4 133 "1S-1S-4S@133 1S-1S-1S@133 8"
row em008lx quad      4 4 200 "4S-4S-4S@133 4S-4S-4S@133 10"
row em008lx quad      4 4  50 "4S-4S-4S@50 4S-4S-4S@50 4"
row em008lx octal     1 8 200 "1S-1S-8S@133 1S-1S-1S@133 8"
row em008lx octal     8 8 200 "8S-8S-8S@200 8S-8S-8S@200 13"
row em008lx octal-dtr 8 8 200 "8D-8D-8D@200 8D-8D-8D@200 13"
row em008lx octal-dtr 8 8 166 "8D-8D-8D@166 8D-8D-8D@166 11"
row em008lx any       8 8 300 "8D-8D-8D@200 8D-8D-8D@200 13"
row em008lx any       8 8  20 "8D-8D-8D@20 8D-8D-8D@20 3"
row em008lx spi       1 1 133 "1S-1S-1S@133 1S-1S-1S@133 16" broken-flash-reset
row em128lx spi       1 1 133 "1S-1S-1S@90 1S-1S-1S@90 16" broken-flash-reset
row em004lx quad      4 4 133 "1S-4S-4S@90 1S-4S-4S@90 16" broken-flash-reset
row em256lx octal-dtr 8 8 200 "1S-8S-8S@133 1S-8S-8S@133 16" broken-flash-reset

# 6.1 takes no DTR operation with a one-byte opcode, and has one clock a device.
if ! kernel_is 6.1; then
	row em008lx any 1 1 133 "1S-1D-1D@90 1S-1S-1S@133 8"
	row em008lx any 1 2 133 "1S-1D-2D@90 1S-1S-1S@133 8"
	row em008lx any 1 4 133 "1S-1D-4D@90 1S-1S-1S@133 8"
	row em008lx any 1 8 133 "1S-1D-8D@90 1S-1S-1S@133 8"
	row em008lx any 2 2 133 "2S-2D-2D@90 2S-2S-2S@133 8"
	row em008lx any 4 4 133 "4S-4D-4D@90 4S-4D-4D@90 7"
	row em256lx any 4 4  66 "4S-4D-4D@66 4S-4D-4D@66 5"
	row em008lx any 2 2 133 "1S-2D-2D@90 1S-2S-2S@133 16" broken-flash-reset
	row em008lx any 4 4 133 "1S-4D-4D@90 1S-4S-4S@133 16" broken-flash-reset
	row em008lx any 8 8 200 "1S-8D-8D@133 1S-8S-8S@133 16" broken-flash-reset
fi
finish
