# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# KTAP output for shell tests.

ktap_count=0
# Each suite starts its slices elsewhere, so that short suites get their share of a thin one.
ktap_suite=${0##*/}
ktap_offered=${#ktap_suite}
ktap_failed=0
echo "KTAP version 1"

# check NAME COMMAND...: run one test, which fails at its first failing
# command. Its output is shown only then. $SELFTEST_ONLY is a pattern for NAME,
# and with $SELFTEST_SLICE only one test in so many is run, chosen by $SEED.
check()
{
	local name=$1 output status

	shift
	[[ $name =~ ${SELFTEST_ONLY-} ]] || return 0
	(((++ktap_offered + ${SEED:-1}) % ${SELFTEST_SLICE:-1} == 0)) || return 0

	# Not in a condition, where the shell would ignore "set -e".
	output=$(
		exec 2>&1
		set -eEo pipefail
		trap 'echo "failed at ${BASH_SOURCE[0]##*/}:$LINENO: $BASH_COMMAND" >&2' ERR
		"$@"
	)
	status=$?

	ktap_count=$((ktap_count + 1))
	if ((status)); then
		ktap_failed=1
		echo "# ${output//$'\n'/$'\n'# }"
		echo "# SEED=${SEED:-1}"
		echo -n "not "
	fi
	echo "ok $ktap_count $name"
}

finish()
{
	echo "1..$ktap_count"
	exit $ktap_failed
}

# equal ACTUAL EXPECTED
equal()
{
	[[ $1 == "$2" ]] && return
	echo "got \"$1\", expected \"$2\""
	return 1
}

# contains TEXT PART
contains()
{
	[[ $1 == *"$2"* ]] && return
	echo "\"$2\" is not in \"$1\""
	return 1
}

# eventually SECONDS COMMAND...: repeat COMMAND until it succeeds; only its last status counts.
# The pauses add up to SECONDS, so that a host which stops the guest does not use them up.
eventually()
{
	local pauses

	for ((pauses = $1 * 50; pauses; pauses--)); do
		! "${@:2}" >/dev/null 2>&1 || return 0
		sleep 0.02
	done
	"${@:2}"
}

# fails MESSAGE COMMAND...: COMMAND fails, and says MESSAGE.
fails()
{
	local output

	if output=$("${@:2}" 2>&1); then
		echo "\"${*:2}\" succeeded"
		return 1
	fi
	contains "$output" "$1"
}
