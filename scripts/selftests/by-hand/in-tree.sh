#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# scripts/add-to-kernel, on copies of Debian's sources. This builds a kernel, so
# it is run by hand. kunit.py's report goes to build/in-tree.log.

# shellcheck source=scripts/rig/lib.sh
. "${0%/*}/../../rig/lib.sh"
# shellcheck source=scripts/selftests/lib/ktap.sh
. "${0%/*}/../lib/ktap.sh"

unset MAKEFLAGS ARCH CROSS_COMPILE
"$rig/install-packages" vm debug test || exit
add=$top/scripts/add-to-kernel
mkdir -p "$cache" "$build"

# Beside the sources, so that a copy can be made of hard links.
tmp=$(mktemp -d -p "$cache")
trap 'rm -rf "$tmp"' EXIT
tree=$tmp/linux

# copy SERIES
copy()
{
	source=$("$rig/kernel-source" "$1")
	rm -rf "$tree" "$tmp/build"
	cp -al "$source" "$tree"
}

# A line for each file and folder that adding to the tree $1 could touch
listing()
{
	find "$1"/{Documentation,drivers/mtd,drivers/spi,include} -printf '%p %i %s %T@\n' | cksum
}

# refused MESSAGE
refused()
{
	local before

	before=$(listing "$tree")
	fails "$1" "$add" "$tree"
	equal "$(listing "$tree")" "$before"
}

bad_usage()
{
	fails "name one kernel source tree" "$add"
	fails "unknown option --force" "$add" --force "$tmp"
	fails "is not a kernel's source" "$add" "$tmp"
	equal "$(ls -A "$tmp")" ""
}

# sed -i replaces a file, and so leaves the cached source alone.
unfit_trees()
{
	local ours=include/linux/mtd/range.h

	copy 6.12
	mv "$tree/include/linux/cleanup.h" "$tmp"
	refused "too old: <linux/cleanup.h> lacks scoped_guard"
	mv "$tmp/cleanup.h" "$tree/include/linux"

	touch "$tree/$ours"
	refused "already has a $ours"
	rm "$tree/$ours"

	sed -i 's/^/ /' "$tree/drivers/mtd/spi-nor/core.c"
	refused "does not fit this kernel, so nothing was changed; --no-spi-nor adds the rest"

	"$add" --no-spi-nor "$tree"
	[[ -f $tree/drivers/mtd/spi-mram/core.c && -f $tree/drivers/mtd/mtdlocks.c ]]
	[[ -f $tree/drivers/mtd/emxxlx.c && ! -e $tree/drivers/mtd/spi-mram/patches ]]
	cmp {"$top","$tree"}/drivers/mtd/spi-mram/sysfs.c
	cmp {"$top","$tree"}/drivers/mtd/spi-mram/core.c
	cmp {"$source","$tree"}/drivers/mtd/spi-nor/Kconfig
	refused "already has spi-mram"
}

built_in()
{
	local before suites log=$build/in-tree.log
	# Warnings are errors; the rest only shortens the build.
	local options=({WERROR,CC_OPTIMIZE_FOR_SIZE,EXPERT,UNWINDER_FRAME_POINTER}"=y"
		       {AIO,BLOCK,CPU_MITIGATIONS,INPUT,IO_URING,SERIO,VT,X86_MCE}"=n"
		       {CPU_SUP_AMD,CPU_SUP_HYGON,FTRACE,X86_KERNEL_IBT,VIRTUALIZATION}"=n"
		       PROCESSOR_SELECT=y)

	copy 6.12
	before=$(listing "$source")
	"$add" "$tree"
	equal "$(listing "$source")" "$before"
	[[ -f $tree/Documentation/devicetree/bindings/mtd/everspin,emxxlx.yaml ]]
	[[ -f $tree/Documentation/driver-api/mtd/spi-mram/index.rst ]]
	grep -q '"^avalanche,' "$tree/Documentation/devicetree/bindings/vendor-prefixes.yaml"
	grep -q xmc,xm25lu64c "$tree/Documentation/devicetree/bindings/mtd/jedec,spi-nor.yaml"

	cd "$tree"
	tools/testing/kunit/kunit.py run --arch=x86_64 --kunitconfig=drivers/mtd/spi-mram/tests \
		--build_dir="$tmp/build" --timeout=900 "${options[@]/#/--kconfig_add=CONFIG_}" 2>&1 |
		tee "$log"

	suites=$(cat "$top"/kunit/*/*.c | grep -c '^kunit_test_suite(')
	equal "$(grep -c '^ok ' "$tmp/build/test.log")" "$suites"
	equal "$(grep -E 'WARNING: |BUG: |# SKIP' "$tmp/build/test.log")" ""
}

# On the older series, whose kbuild has other paths, and with no optional feature
# but those that the emulator needs.
as_modules()
{
	local make=(make -s -C "$tree" O="$tmp/build" -j"$(nproc)")

	copy 6.1
	"$add" "$tree"
	printf 'CONFIG_%s\n' {64BIT,MODULES,WERROR,SPI,DEBUG_FS,GPIOLIB,REGULATOR}=y \
		{MTD,MTD_SPI_MRAM,MTD_SPI_NOR,SPI_MEM_SIM}=m MTD_SPI_NOR_{EMXXLX,XM25LU64C}=y \
		>"$tmp/options"
	"${make[@]}" KCONFIG_ALLCONFIG="$tmp/options" allnoconfig
	"${make[@]}" modules_prepare
	"${make[@]}" KBUILD_MODPOST_WARN=1 drivers/mtd/{spi-mram/spi-mram,spi-nor/spi-nor}.ko \
		drivers/spi/spi-mem-sim/spi-mem-sim.ko

	cd "$tmp/build/drivers"
	contains "$(modinfo mtd/spi-mram/spi-mram.ko)" everspin,emxxlx
	contains "$(strings mtd/spi-nor/spi-nor.ko)" xm25lu64c
	contains "$(strings spi/spi-mem-sim/spi-mem-sim.ko)" em128lx
}

check "bad usage is explained" bad_usage
check "a tree that does not fit is left alone" unfit_trees
check "built into 6.12, the suites pass under kunit.py" built_in
check "in 6.1, the drivers build as modules" as_modules
finish
