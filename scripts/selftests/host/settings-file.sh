#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Fuzz mramctl's parser of settings files, under the sanitizers.

# shellcheck source=scripts/selftests/lib/ktap.sh
. "${0%/*}/../lib/ktap.sh"

fuzz_parser()
{
	local count=300

	[[ ${SELFTEST_LEVEL-} != full ]] || count=10000
	mkdir -p build/fuzz
	gcc -g -fsanitize=address,undefined -fno-sanitize-recover=all -D_GNU_SOURCE -Iinclude/uapi \
		-o build/fuzz/settings-file scripts/selftests/programs/host/settings-file.c \
		scripts/mramctl/{console,parse,settings,settings-file}.c
	ASAN_OPTIONS=detect_leaks=0 build/fuzz/settings-file build/fuzz/input "$count" "${SEED:-1}"
}

check "mutated settings files" fuzz_parser
finish
