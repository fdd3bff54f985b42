# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# How vk16xx-check prints. Text from the device tree, the log or config.txt only ever reaches printf
# as an argument, and never starts a line, so it cannot pass for a verdict.

newline='
'

say() { printf '  %s\n' "$*"; }
warn() { say "warning: $*"; }
remedy() { say "What to do: $*"; }

# failed CAUSE: prints the verdict that makes the exit status 1. not_tested makes it 2.
failed() { say "FAILED: $*"; }
not_tested() { say "NOT TESTED: $*"; }

# Prints standard input as a quotation.
quote() { sed 's/^/    | /'; }

# quote_or_say TEXT OTHERWISE: quotes TEXT, or says OTHERWISE if TEXT is empty.
quote_or_say() {
	if [ -n "$1" ]; then
		printf '%s\n' "$1" | quote
	else
		say "$2"
	fi
}

# Replaces control characters, which could otherwise drive the user's terminal.
printable() { tr '\001-\011\013-\037\177' '?'; }

# log_of DEVICE: prints the lines that the kernel has logged for DEVICE, without their times.
log_of() { dmesg | sed 's/^\[[^]]*\] //' | grep -F " $1: " | uniq; }

# is_one_of WORD LIST: whether WORD is one of the words of LIST.
is_one_of() {
	for word in $2; do
		[ "$word" != "$1" ] || return 0
	done
	return 1
}

# value_of FILE: sets $value to the first line of a file in sysfs, or to nothing if there is none.
# This starts no process, which matters on a slow board with many panels.
value_of() {
	value=
	{ read -r value <"$1"; } 2>/dev/null
}
