# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Bash completion for mramctl.

_mramctl()
{
	local current=$2 previous=$3 words=() word offers

	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		[[ $word == -* || $word == /dev/m* ]] || words+=("$word")
	done

	case ${words[0]-}/${words[1]-}/$previous in
	reset/*/--method)
		offers="software pin jedec" ;;
	*/--method)
		offers="auto chip software" ;;
	*/--offset|*/--length|*/--expect)
		return ;;
	//*)
		offers="list info regs protect crc verify config tune reset otp-override"
		offers+=" selftest factory-init" ;;
	protect//*)
		offers="set clear guard" ;;
	protect/guard/guard)
		offers="on off" ;;
	protect/set/*|selftest/*)
		offers="--offset --length" ;;
	crc/*)
		offers="--offset --length --expect --lsb-first --method" ;;
	verify/*|config/save/*|config/restore/*)
		[[ ${words[0]} != verify ]] || offers="--offset --length --method"
		[[ $current == -* ]] || { compopt -o default 2>/dev/null; return; } ;;
	config//*)
		offers="get set save restore" ;;
	config/*)
		offers="--persistent $("$1" config get 2>/dev/null | sed '1d; s/ .*//')" ;;
	reset/*)
		offers="--method" ;;
	otp-override//*)
		offers="on off" ;;
	esac

	case $current in
	-*) offers+=" --device --json --yes --help --version" ;;
	/*) offers=$(compgen -G '/dev/mram[0-9]*'; compgen -G '/dev/mtd[0-9]*') ;;
	esac
	mapfile -t COMPREPLY < <(compgen -W "${offers-}" -- "$current")
}

complete -F _mramctl mramctl
