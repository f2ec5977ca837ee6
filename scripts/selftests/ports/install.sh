#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# "make install" and "make uninstall", from a copy of the tree: into folders on
# the host, and then for real in a VM, where udev has to load the modules.
# shellcheck disable=SC2154

# shellcheck source=scripts/selftests/lib/installed.sh
. "${0%/*}/../lib/installed.sh"

opted_in()
{
	make -C "$work/tree" install MODULES="spi-mram spi-nor"
	echo 0 >"${chip%/*}/delete"
	echo xm25lu64c quad >"${chip%/*}/new"

	# Without a devicetree the name loads the module, but only "spi-nor" binds.
	[[ ! -e /sys/module/spi_nor ]]
	plug xm25lu64c
	[[ -e /sys/module/spi_nor ]]
	plug spi-nor
	equal "$(</sys/bus/spi/devices/spi0.0/spi-nor/partname)" xm25lu64c
	[[ -e /sys/bus/spi/devices/spi0.0/spi-nor/status_register_protection ]]
}

# One boot serves all of these; the host reports them as one test.
if [[ ${1-} == --guest ]]; then
	# shellcheck source=scripts/selftests/lib/ktap.sh
	. "${0%/*}/../lib/ktap.sh"
	fresh_system "$2"
	before=$(system_state)
	check "install" make -C "$work/tree" install
	check "only the driver" only_the_driver
	check "udev loads it, and the chip works" use_chip
	check "udev loads the replacement spi-nor" opted_in
	check "uninstall" make -C "$work/tree" uninstall
	check "the stock state is back" equal "$(system_state)" "$before"
	finish
fi

# shellcheck source=scripts/rig/lib.sh
. "${0%/*}/../../rig/lib.sh"
# shellcheck source=scripts/selftests/lib/ktap.sh
. "${0%/*}/../lib/ktap.sh"

unset MAKEFLAGS ARCH CROSS_COMPILE KSRC DESTDIR PREFIX UDEVDIR INSTALL_MOD_PATH MODULES
"$rig/install-packages" vm packaging || exit
kernel=$("$rig/kernel-stock" 6.12) || exit
"$rig/kernel-source" 6.12 >/dev/null || exit
stage=$("$rig/stage" "$kernel") || exit
release=$(ls "$kernel/lib/modules")
ours=lib/modules/$release/updates/spi-mram

tmp=$(mktemp -d)
trap 'rm -rf "$tmp"' EXIT
mkdir "$tmp/tree"
cp -r "$top"/{.gitignore,Kbuild,Makefile,drivers,include,kunit,scripts} "$tmp/tree"

run_make()
{
	make -s -C "$tmp/tree" KDIR="$kernel/build" "$@"
}

files()
{
	find "$1" -type f -printf '%P\n' | LC_ALL=C sort | xargs
}

not_built()
{
	fails 'spi-mram.ko is not built; run "make" first' run_make install DESTDIR="$tmp/none"
	fails 'mramctl is not built' run_make mramctl_install DESTDIR="$tmp/none"
	[[ ! -e $tmp/none ]]
}

clean_build()
{
	git -C "$tmp/tree" init -q
	git -C "$tmp/tree" add .
	run_make CONFIG_SPI_MEM_SIM=n KCFLAGS=-g0
	equal "$(git -C "$tmp/tree" ls-files --modified --others --exclude-standard)" ""

	fails "spi-nor.ko is not built" run_make install DESTDIR="$tmp/none" MODULES=spi-nor
	# The rig has built the other two already.
	cd "$stage/obj" || return
	cp --parents drivers/{mtd/spi-nor/spi-nor,spi/spi-mem-sim/spi-mem-sim}.ko \
		"$tmp/tree/build/modules"
}

default_files()
{
	local expected=(
		"$ours/spi-mram.ko"
		usr/local/{include/mtd/spi-mram.h,lib/udev/rules.d/60-spi-mram.rules,sbin/mramctl}
		usr/local/share/{bash-completion/completions/mramctl,man/man8/mramctl.8}
	)

	umask 077
	run_make install DESTDIR="$tmp/a root"
	equal "$(files "$tmp/a root")" "${expected[*]}"
	equal "$(find "$tmp/a root" ! -perm -444)" ""
	contains "$("$tmp/a root/usr/local/sbin/mramctl" --help)" factory-init
	run_make uninstall DESTDIR="$tmp/a root"
	equal "$(files "$tmp/a root")" ""
}

other_paths()
{
	local paths=(DESTDIR="$tmp/b" PREFIX=/opt UDEVDIR=/lib/udev INSTALL_MOD_PATH="$tmp/c")

	run_make install "${paths[@]}" MODULES="spi-mram spi-nor spi-mem-sim"
	equal "$(files "$tmp/c")" "$ours/spi-mem-sim.ko $ours/spi-mram.ko $ours/spi-nor.ko"
	[[ -x $tmp/b/opt/sbin/mramctl && -f $tmp/b/lib/udev/rules.d/60-spi-mram.rules ]]

	echo theirs >"$tmp/c/$ours/../spi-nor.ko"
	run_make uninstall "${paths[@]}" KDIR="$tmp/gone/lib/modules/$release/build"
	equal "$(files "$tmp/b")" ""
	equal "$(files "$tmp/c")" "lib/modules/$release/updates/spi-nor.ko"
}

aliases()
{
	local tree=$tmp/d/lib/modules/$release alias

	mkdir -p "$tree"
	touch "$tree"/modules.{dep,order,builtin,builtin.modinfo}
	run_make modules_install INSTALL_MOD_PATH="$tmp/d"
	for alias in spi:{emxxlx,asxxxx204} \
		'of:NflashT(null)C'{everspin\,emxxlx,avalanche\,asxxxx204}; do
		equal "$(modprobe -C /dev/null -d "$tmp/d" -S "$release" -R "$alias")" spi_mram
	done
}

bad_input()
{
	local install=(run_make install DESTDIR="$tmp/none")

	fails 'MODULES cannot have "nand"' "${install[@]}" MODULES="spi-mram nand"
	fails "PREFIX must be an absolute path" "${install[@]}" PREFIX=usr
	fails "no kernel headers in $tmp" "${install[@]}" KDIR="$tmp"
	fails "is built for $release, not 6.0.0" "${install[@]}" KDIR="$tmp/lib/modules/6.0.0/build"
	fails "is not a folder" run_make install INSTALL_MOD_PATH="$tmp/none" \
		DESTDIR="$tmp/tree/Makefile"

	# The tool as if for arm64, with paths that would do no harm if it went in.
	cp -r "$tmp/tree" "$tmp/cross"
	printf '\267' | dd of="$tmp/cross/build/mramctl/mramctl" bs=1 seek=18 conv=notrunc
	fails "built for another machine" run_make -C "$tmp/cross" install \
		PREFIX="$tmp/none" INSTALL_MOD_PATH="$tmp/none"
	[[ ! -e $tmp/none ]]
}

check "install asks for a build first" not_built
check "a build leaves git status clean" clean_build
check "install takes only spi-mram.ko and the tool; uninstall takes them away" default_files
check "PREFIX, UDEVDIR, INSTALL_MOD_PATH and MODULES" other_paths
check "each compatible and SPI ID resolves to the module" aliases
check "bad input is explained, and changes nothing" bad_input
check "in a VM, the modules load by themselves, and uninstall restores all" in_vm "$tmp" 600
finish
