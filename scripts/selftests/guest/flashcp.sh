#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# flashcp replaces the contents of each family's chip, through each of the kernel's own
# controller drivers. The node has all the controller's lanes, and the chip's fastest clock.

# shellcheck source=scripts/selftests/lib/nor.sh
. "${0%/*}/../lib/nor.sh"

hush
# Its length is odd, and it differs from the noise in every byte.
head -c 150001 "$noise" | tr '\0-\377' '\1-\377\0' >/tmp/flashcp-image

# copies DRIVER PART BUS
copies()
{
	managed "$@"
	scribble
	flashcp /tmp/flashcp-image /dev/mtd0
	cmp -n 150001 /tmp/flashcp-image "$chip/array"
	cmp -n 256K -i 256K "$noise" "$chip/array"
	clean
}

# The emulator cannot run the controller drivers of 6.1. On any other kernel, it has to.
kernel_is 6.1 && finish

for bus in spi-cadence-quadspi spi-fsl-qspi spi-nxp-fspi spi-stm32-qspi; do
	check "flashcp on em128lx, on $bus" copies spi-mram em128lx $bus
	check "flashcp on as3016204, on $bus" copies spi-mram as3016204 $bus
	check "flashcp on xm25lu64c, on $bus" copies spi-nor xm25lu64c $bus
	check "flashcp on em128lx as NOR, on $bus" copies spi-nor em128lx $bus
done
finish
