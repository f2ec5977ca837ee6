# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# Build a kernel from $source in $dir/build.

kmake_options=()

kmake()
{
	# The caller's make variables are meant for our modules, not for this.
	quietly env -i PATH="$PATH" make -s -C "$source" O="$dir/build" -j"$(nproc)" \
		"${kmake_options[@]}" "$@"
}

# configure OPTIONS: allnoconfig, plus the CONFIG_ lines in OPTIONS.
configure()
{
	local dropped

	echo "$1" >"$dir/options"
	kmake KCONFIG_ALLCONFIG="$dir/options" allnoconfig

	# Kconfig silently drops an option whose dependencies are not met.
	dropped=$(grep -v '=n$' "$dir/options" | grep -vxFf "$dir/build/.config" || true)
	[[ -z $dropped ]] || die "the kernel in $source did not take:" "$dropped"
}

# Build an x86 kernel, and put it and its modules where scripts/vm looks for them.
build_for_vm()
{
	kmake bzImage modules
	kmake INSTALL_MOD_PATH="$dir" modules_install
	cp "$dir/build/arch/x86/boot/bzImage" "$dir/vmlinuz"
}
