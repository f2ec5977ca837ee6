# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# The steps that turn a kernel's spi-nor into ours, in drivers/mtd/spi-nor/patches:
#
#   NN-name.patch    A "Subject:" line, a blank line and a message. Then perhaps a line
#                    "Files: PATH...", which names files of ours that the step adds to the
#                    kernel. Then "---", and a diff against the kernel's files, if any.
#   NN-name.X.patch  Only a diff, for kernels that the other does not fit. Of a step's diffs,
#                    the first that applies without fuzz is used, in the order of their names.

nor=drivers/mtd/spi-nor
steps_dir=$top/$nor/patches

# The kernel has files of these names too. Ours hold only what is added to them.
extended_files=("$nor/everspin.c" "$nor/xmc.c")

# A step changes only the paths that match the first pattern, and do not match the second.
steps_only=.
steps_except='^$'

# Print the name of each step, in order.
steps()
{
	basename -s .patch "$steps_dir"/*.patch | cut -d. -f1 | LC_ALL=C sort -u
}

# step_message STEP: print its commit message.
step_message()
{
	sed -e '1s/^Subject: //' -e '/^---$/,$d' -e '/^Files:/d' "$steps_dir/$1.patch"
}

# step_files STEP: print the files of ours that it adds.
step_files()
{
	sed -n -e '/^---$/q' -e 's/^Files://p' "$steps_dir/$1.patch" |
		awk -v only="$steps_only" -v except="$steps_except" '{
			for (i = 1; i <= NF; i++)
				if ($i ~ only && $i !~ except)
					print $i
		}'
}

# wanted_diff PATCH: print its diff, without the paths that are to be left alone.
wanted_diff()
{
	awk -v only="$steps_only" -v except="$steps_except" '
		/^--- (a\/|\/dev\/null)/ {
			header = $0
			getline
			path = substr($2, 3)
			wanted = path ~ only && path !~ except
			if (wanted)
				print header
		}
		wanted && /^([-+ @\\]|$)/' "$1"
}

# step_targets STEP: print the files of the kernel that it may change.
step_targets()
{
	local patch

	for patch in "$steps_dir/$1".*; do
		wanted_diff "$patch" | awk '/^\+\+\+ b\// { print substr($2, 3) }'
	done
	step_files "$1" | grep -xF "${extended_files[@]/#/-e}" || true
}

# borrow_targets STEP SOURCE TREE: copy those from the kernel in SOURCE, unless TREE has them.
borrow_targets()
{
	local file

	for file in $(step_targets "$1"); do
		[[ -e $3/$file || ! -f $2/$file ]] || install -D -m 644 "$2/$file" "$3/$file"
	done
}

# apply_diff STEP TREE: fail, with nothing changed, if none of the step's diffs fits.
apply_diff()
{
	local LC_ALL=C patch diff
	local options=(-d "$2" -p1 --fuzz=0 --force --silent --no-backup-if-mismatch)

	for patch in "$steps_dir/$1".*; do
		diff=$(wanted_diff "$patch")
		[[ -n $diff ]] || return 0
		if patch "${options[@]}" --dry-run <<<"$diff" &>/dev/null; then
			patch "${options[@]}" <<<"$diff"
			return
		fi
	done
	return 1
}

# kernel_features SOURCE: print a -DHAVE_* for each feature of that kernel; fail if it is too old.
kernel_features()
{
	# shellcheck disable=SC2016
	sed -En 's/^(VERSION|PATCHLEVEL) = /\1=/p' "$1/Makefile" |
		xargs env -i PATH="$PATH" make -s -f "$top/include/linux/spi/spi-mem-compat.mk" \
			srctree="$1" --eval 'features:;@echo $(compat-flags)' features
}

# resolve_features FEATURES: of each "#ifdef HAVE_*" in the input, print the branch that applies.
# Such a block holds no other conditional.
resolve_features()
{
	awk -v features=" $1 " '
		/^#ifdef HAVE_/ { inside = 1; hidden = !index(features, " -D" $2 " "); next }
		inside && /^#else/ { hidden = !hidden; next }
		inside && /^#endif/ { inside = hidden = 0; next }
		!hidden'
}

# extend_file FILE TREE: put all but the first line of ours into the kernel's file.
extend_file()
{
	local anchor='^#include "core.h"$'

	grep -q "$anchor" "$2/$1" || die "this kernel's $1 does not include core.h"
	sed -e 1d -e '2s/^./\n&/' "$top/$1" | sed -i "/$anchor/r /dev/stdin" "$2/$1"
}

# add_file FILE SOURCE TREE
add_file()
{
	local features

	[[ -f $top/$1 ]] || die "a step adds $1, which does not exist"
	if [[ " ${extended_files[*]} " == *" $1 "* ]]; then
		extend_file "$1" "$3"
		return
	fi

	[[ ! -e $2/$1 ]] || die "$2 already has a $1"
	install -D -m 644 "$top/$1" "$3/$1"
	if grep -q '^#ifdef HAVE_' "$top/$1"; then
		features=$(kernel_features "$2") || exit
		resolve_features "$features" <"$top/$1" >"$3/$1"
	fi
}

# try_step STEP SOURCE TREE: fail if the step does not fit the kernel in SOURCE, which is only
# read. TREE has the files that earlier steps have changed, and receives those of this step.
try_step()
{
	local file

	borrow_targets "$@" || exit
	apply_diff "$1" "$3" || return
	for file in $(step_files "$1"); do
		add_file "$file" "$2" "$3" || exit
	done
}

# apply_step STEP SOURCE TREE: the same, but a step that does not fit ends the script.
apply_step()
{
	try_step "$@" ||
		die "$nor/patches/$1.patch does not fit this kernel; see Documentation/kernels.rst"
}
