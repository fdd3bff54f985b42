# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# For the demo: turns the files in PROGRAM into commands for the guest. Sourced after common.sh and
# pi.sh.

# command_name FILE
command_name() { basename -- "${1%.c}"; }

# check_program FILE: exits with an error unless FILE can become one of the guest's commands. Only
# the guest can list busybox's commands, so scripts/guest/add-programs checks the name again.
check_program() {
	local name

	[ -f "$1" ] || die "there is no file $1"
	[[ $1 == *.c || -x $1 ]] || die "$1 is neither a .c file nor executable: if it is a program, run chmod +x on it"
	name=$(command_name "$1")
	[ ! -e "$top/scripts/guest/$name" ] || die "the demo has its own command '$name': rename $1"
}

# check_cpu FILE: exits with an error if FILE is a compiled program for another CPU.
check_cpu() {
	readelf -h "$1" >"$scratch/elf" 2>/dev/null || return 0
	grep -q 'Machine: *AArch64' "$scratch/elf" ||
		die "$1 is not built for the demo's arm64 CPU: give its .c file, or use aarch64-linux-gnu-gcc"
}

# read_programs TEXT: sets $programs to the files that TEXT lists, and checks them. Wildcards work.
read_programs() {
	local word file name
	local -A named=()

	programs=()
	for word in $1; do
		file=$(expand_home "$word")
		check_program "$file"
		name=$(command_name "$file")
		[ -z "${named[$name]:-}" ] || die "two programs would be named '$name': ${named[$name]} and $file"
		named[$name]=$file
		programs+=("$file")
	done
}

# build_programs FOLDER: compiles or copies $programs into FOLDER/bin, and lists their names, in
# order, in FOLDER/names. The compiler's options are those of the example in the Makefile.
build_programs() {
	local file name

	mkdir -p "$1/bin"
	: >"$1/names"
	for file in "${programs[@]}"; do
		name=$(command_name "$file")
		echo "$name" >>"$1/names"
		if [[ $file == *.c ]]; then
			pi_need_compiler arm64
			aarch64-linux-gnu-gcc -Wall -Wextra -Wno-unused-parameter -O2 -g -o "$1/bin/$name" "$file" -lm ||
				die "$file does not compile"
		else
			check_cpu "$file"
			install "$file" "$1/bin/$name"
		fi
	done
}
