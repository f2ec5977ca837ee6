#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# From Linux 7.2, the spi-nor core reads two status registers at probe and on resume.
# Those commands must not reach a chip that cannot take them.

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

hush

no_second_register()
{
	managed spi-nor em008lx spi
	(($(count 9f) > 0))
	equal "$(count 35)" 0
}

# left_asleep PART
left_asleep()
{
	managed spi-nor "$1" quad
	echo 0 >"$attrs/../power/autosuspend_delay_ms"
	echo auto >"$attrs/../power/control"
	eventually 2 is_suspended

	echo >"$chip/trace"
	suspend_system
	equal "$(tail -n 1 "$chip/trace" | cut -c1-2 | tr B b)" b9
}

check "an EMxxLX gets no 35h" no_second_register
if can_suspend; then
	check "after a resume, nothing is sent to a sleeping em008lx" left_asleep em008lx
	check "after a resume, nothing is sent to a sleeping xm25lu64c" left_asleep xm25lu64c
fi
finish
