# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Stand-ins for Debian's kernel packages, which are too large for an emulated CPU.

# source_archive_of SOURCE FOLDER [SUBLEVEL]: pack the spi-nor of the kernel in SOURCE
# as linux-source-X.Y has it, perhaps posing as another point release.
source_archive_of()
{
	local name copy

	name=linux-source-$(sed -En 's/^(VERSION|PATCHLEVEL) = //p' "$1/Makefile" | paste -sd .)
	copy=$(mktemp -d)
	mkdir -p "$copy/$name" "$2"
	(cd "$1" && cp -r --parents Makefile drivers/mtd/spi-nor include/linux/mtd "$copy/$name")
	[[ -z ${3-} ]] || sed -i "s/^SUBLEVEL = .*/SUBLEVEL = $3/" "$copy/$name/Makefile"
	XZ_OPT=-0 tar -cJf "$2/$name.tar.xz" -C "$copy" --sort=name "$name"
	rm -r "$copy"
}

# make_package ROOT NAME VERSION: pack the folder ROOT as ROOT.deb.
make_package()
{
	mkdir -p "$1/DEBIAN"
	printf '%s\n' "Package: $2" "Version: $3" "Architecture: all" "Maintainer: none" \
		"Description: a stand-in for tests" >"$1/DEBIAN/control"
	dpkg-deb --root-owner-group -Znone --build "$1" "$1.deb" >/dev/null
	rm -r "$1"
}
