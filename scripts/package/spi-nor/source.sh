# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Match a kernel with Debian's source. Versions here are upstream's, such as
# 6.1.140; a release such as 6.1.0-37-amd64 does not show that.

# kernel_version KDIR
kernel_version()
{
	sed -En 's,^# Linux/\S+ ([0-9]+\.[0-9]+\.[0-9]+).* Kernel Configuration$,\1,p' "$1/.config"
}

# source_package VERSION: Debian has one for each series, with one point release in it.
source_package()
{
	echo "linux-source-${1%.*}"
}

# source_archive VERSION
source_archive()
{
	echo "${LINUX_SOURCE_DIR:-/usr/src}/$(source_package "$1").tar.xz"
}

# makefile_version: read a kernel's top Makefile, and print its version.
makefile_version()
{
	sed -En 's/^(VERSION|PATCHLEVEL|SUBLEVEL) = //p' | paste -sd .
}

# archive_version VERSION: print the version of the source that is installed for that series.
archive_version()
{
	tar -xOf "$(source_archive "$1")" --occurrence "$(source_package "$1")/Makefile" |
		makefile_version
}
