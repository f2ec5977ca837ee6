#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# "git am" takes the series of "make patches", which builds and passes checkpatch, on 6.1, 6.12
# and the newest kernel. $SERIES names other kernels. With SELFTEST_LEVEL=quick, only 6.12 is
# built after each patch, and the others after the last.

# shellcheck source=scripts/rig/lib.sh
. "${0%/*}/../../rig/lib.sh"
# shellcheck source=scripts/selftests/lib/ktap.sh
. "${0%/*}/../lib/ktap.sh"

"$rig/install-packages" vm debug test || exit
kernels=${SERIES:-6.1 6.12 $("$rig/newest-series")} || exit

# Beside the sources, so that a copy can be made of hard links. Git replaces the files it changes.
tmp=$(mktemp -d -p "$cache")
trap 'rm -rf "$tmp"' EXIT
tree=$tmp/linux obj=$tmp/obj patches=$tmp/spi-nor

base=(64BIT SPI OF GPIOLIB NVMEM DEBUG_FS PM SUSPEND FTRACE ENABLE_DEFAULT_TRACERS MTD MTD_SPI_NOR)
parts=(MTD_SPI_NOR_EMXXLX MTD_SPI_NOR_XM25LU64C)

tree_git()
{
	env -i PATH="$PATH" GIT_CONFIG_NOSYSTEM=1 \
		git -C "$tree" -c user.name=test -c user.email=test@example.org "$@"
}

# Any output is a warning.
tree_make()
{
	local output

	output=$(env -i PATH="$PATH" make -s -C "$tree" O="$obj" -j"$(nproc)" "$@" 2>&1) ||
		output+=$'\nthe build failed'
	equal "$output" ""
}

# configure OPTION...: allnoconfig, plus those of the options that exist so far.
configure()
{
	printf 'CONFIG_%s=y\n' "$@" >"$tmp/options"
	tree_make KCONFIG_ALLCONFIG="$tmp/options" allnoconfig
}

# No kernel is linked, so look for calls to functions that only a later patch adds.
compile()
{
	tree_make W=1 drivers/mtd/ drivers/spi/
	equal "$(nm -g -P "$obj"/drivers/{mtd,spi}/built-in.a | awk '
		$2 == "U" { wanted[$1]; next }
		{ defined[$1] }
		END {
			for (name in wanted)
				if (!(name in defined) && name ~ /spi_(nor|mem)|mtd_|emxxlx|xm25|xmc/)
					print name, "is not defined"
		}')" ""
}

# The repository has only the files that the series changes, which saves reading the others.
applies()
{
	local file files=()

	rm -rf "$tree" "$obj"
	"$top/scripts/make-patches" "$source" "$tmp"
	cp -al "$source" "$tree"
	while read -r file; do
		[[ ! -e $tree/$file ]] || files+=("$file")
	done < <(sed -n 's|^--- a/||p' "$patches"/*.patch)

	tree_git init --quiet
	tree_git add --force "${files[@]}"
	tree_git commit --quiet --message base
	tree_git tag base
	tree_git am --quiet --whitespace=error "$patches"/*.patch
	tree_git tag series
	equal "$(grep -E '^\+.*(HAVE_|spi-mem-compat)' "$patches"/*.patch)" ""
}

# The kernel would like its bindings under the BSD licence too, and this project is GPL-2.0.
passes_checkpatch()
{
	local output

	cd "$tree"
	output=$(printf '%s\0' "$patches"/*.patch |
		GIT_DIR=/nonexistent xargs -0 -n 1 -P "$(nproc)" scripts/checkpatch.pl --strict \
			--quiet --terse --no-summary --show-types 2>&1) || true
	equal "$(grep -v 'DT binding documents should be licensed' <<<"$output")" ""
}

each_patch_builds()
{
	local commit

	configure "${base[@]}" "${parts[@]}"
	for commit in $(tree_git rev-list --reverse base..series -- drivers include); do
		tree_git checkout --quiet "$commit"
		tree_git log -1 --format=%s
		tree_git diff --quiet HEAD^ -- '*Kconfig' || configure "${base[@]}" "${parts[@]}"
		compile
	done
}

# builds_with OPTION...
builds_with()
{
	local option

	tree_git checkout --quiet series
	configure "$@"
	for option; do
		grep -qx "CONFIG_$option=y" "$obj/.config" || equal "$option is off" ""
	done
	compile
}

for series in $kernels; do
	source=$("$rig/kernel-source" "$series") || exit
	check "$series: git am takes the series" applies
	check "$series: checkpatch --strict" passes_checkpatch
	if [[ ${SELFTEST_LEVEL-} != quick || $series == 6.12 ]]; then
		check "$series: each patch builds" each_patch_builds
	fi
	check "$series: the series builds with both parts" builds_with "${base[@]}" "${parts[@]}"
	check "$series: the series builds with neither part" builds_with "${base[@]}"
done
finish
