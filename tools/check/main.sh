# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# vk16xx-check [PANEL]: says why a panel does not work, or that it does, and changes nothing.
# It is for systems that are broken or small, so it needs only a POSIX shell and busybox.

debugfs=/sys/kernel/debug
PATH=$PATH:/usr/sbin:/sbin:/usr/bin:/bin
export LC_ALL=C

usage() {
	cat <<-EOT
		usage: vk16xx-check [PANEL]
		Says why an LED panel does not work, or that it does. Changes nothing, and needs root.
		PANEL is a panel's name, such as led-panel. Without it, every panel is checked.
		Exit status: 0 if no fault was found, 1 if one was, 2 if a panel could not be tested.
	EOT
}

give_up() {
	printf 'vk16xx-check: %s' "$*" | tr '\n' '?' | printable >&2
	echo >&2
	exit 2
}

# Prints the end of a remedy that the installer's script can carry out, if that script is installed.
by_refresh() { [ ! -x "$share/refresh" ] || printf ', by running sudo %s' "$share/refresh"; }

# choose_panel PANEL: leaves in $nodes only those with that name, device name or sysfs folder.
choose_panel() {
	chosen='' names=''
	for node in $nodes; do
		find_panel "$node"
		names="${names:+$names, }$name"
		# shellcheck disable=SC3013 # -ef is in POSIX since 2024, and in dash and busybox
		if [ "$1" = "$name" ] || [ "$1" = "${id:-$name}" ] || [ "$1" -ef "$device" ]; then
			chosen="$chosen $node"
		fi
	done

	[ -n "$names" ] || give_up "there is no panel '$1', and no other: leave out the name, to see why"
	[ -n "$chosen" ] || give_up "there is no panel '$1': the device tree has $names"
	nodes=$chosen
}

# A board's tree may describe a panel that it does not use. Unless no panel is enabled, this takes the
# disabled ones out of $nodes, and puts them in $spares.
set_spares_aside() {
	used=''
	for node in $nodes; do
		if enabled "$node"; then used="$used $node"; else spares="$spares $node"; fi
	done
	if [ -n "$used" ]; then nodes=$used; else spares=''; fi
}

print_facts() {
	value_of $tree/model
	printf '%s\n' "vk16xx-check $version" "Kernel: $(uname -srvm)" "Board: ${value:-unknown}" 'The log:'
	quote_or_say "$(dmesg | grep vk16xx | tail -n 30)" 'It has no line about vk16xx.'
	[ -f "$config" ] || return 0

	printf '%s:\n' "$config"
	quote_or_say "$lines" 'It has no line about overlays.'
	check_lines
	# With a panel in the tree, a line for a further panel may still have come to nothing.
	[ -z "$nodes" ] || named_overlays | grep '^vk16xx' | warn_of_overlays
}

# Prints a request if any panel is about to be watched.
ask_for_hands_off() {
	for node in $nodes; do
		if find_device "$node" && has_our_driver; then
			printf '\nWatching for %s s. Keep your hands off any keys.\n' $watch_seconds
			return
		fi
	done
}

check_panel() {
	node=$1
	find_panel "$node"
	part=$(tr '\0\n' '  ' <"$node/compatible")
	printf '\nPanel %s (%s), at %s in the device tree:\n' "$name" "${part% }" "${node#"$tree"}"
	if has_our_driver; then check_chip; else explain_unbound "$node"; fi
}

# check_panels NODE...: checks all the panels at the same time, and prints their reports in order.
# Each later report waits in a pipe until the reports before it have been printed.
check_panels() {
	[ $# != 0 ] || return 0
	(shift && check_panels "$@") | { check_panel "$1"; cat; }
}

check_all() {
	if [ -z "$nodes" ]; then
		printf '\nNo panel:\n'
		explain_missing_panel
	fi

	# shellcheck disable=SC2086 # a node's name has no blank and no wildcard
	check_panels $nodes
	for node in $spares; do
		printf '\nNot checked: the panel at %s, since %s.\n' "${node#"$tree"}" "$(explain_disabled "$node")"
	done
}

case ${1:-} in
-h | --help) usage && exit ;;
-*) give_up "there is no option '$1': see vk16xx-check --help" ;;
esac
[ $# -le 1 ] || give_up 'name one panel at most: see vk16xx-check --help'
[ "$(id -u)" = 0 ] || give_up 'this needs root, to read the log and the counters: run it with sudo'

nodes=$(panel_nodes "$compatibles") spares=
if [ $# = 1 ]; then choose_panel "$1"; else set_spares_aside; fi
read_config
print_facts | printable
ask_for_hands_off

report=$(check_all | printable)
printf '%s\n' "$report"
case $report in
*"$newline  FAILED: "*) exit 1 ;;
*"$newline  NOT TESTED: "*) exit 2 ;;
esac
