# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The last steps of vk16xx-check, for a panel that our driver has: watching it, and the verdict.
# The functions use $node, and the variables that find_panel has set.

watch_seconds=5
marginal_errors=3

check_visible() {
	value_of "$device/num_digits"
	digits=$value
	if [ "$digits" = 0 ]; then
		foreign=$(foreign_property "$node")
		warn "the device tree describes no digits${foreign:+: $foreign is for another driver}." \
			'vk16xx-wiring can find them.'
	fi

	value_of "$device/brightness"
	if [ "$value" = 0 ]; then
		trigger=$(sed -n '/\[none\]/d; s/.*\[\(.*\)\].*/\1/p' "$device/leds/$name/trigger" 2>/dev/null)
		warn "the brightness is 0, so the panel is dark${trigger:+ just now: the LED trigger $trigger controls it}."
	fi
}

# Opens the input device on file descriptor 4, which makes the driver poll the keys, and sets $keys
# to its path. Every reader gets its own copy of the events, so no other program loses any.
hold_keys() {
	keys=
	[ -d "$device/input" ] || return 0

	for event in "$device"/input/input*/event*; do
		keys=/dev/input/${event##*/}
	done
	{ command exec 4<"$keys"; } 2>/dev/null && return
	warn 'its keys have no file in /dev/input. Load the module evdev.'
	keys=
}

# Reads the panel's counters. Sets $transfers and $errors to the totals, $answers to the number of
# transfers that the chip had to answer, and $key_bytes. Fails if there are no counters.
read_counters() {
	reads=0 frames=0 transfers=0 answers=0 errors=0 key_bytes=none
	{
		while read -r counter count; do
			case $counter in
			reads) reads=$count ;;
			frames) frames=$count ;;
			failed_reads | disagreed | failed_frames) errors=$((errors + count)) ;;
			key_bytes) key_bytes=$count ;;
			esac
		done <"$debugfs/vk16xx/$id"
	} 2>/dev/null || return
	transfers=$((reads + frames))

	# A frame succeeds even without a chip, unless it needs an ACK. It does on the 2-wire bus, and
	# on a part that is never read and yet has the status "ok".
	answers=$reads
	if [ "$key_bytes" = none ] || { [ "$bus" = platform ] && [ ! -e "$node/stb-gpios" ]; }; then
		answers=$transfers
	fi
}

warn_of_no_counters() {
	if ! grep -qw debugfs /proc/filesystems; then
		why='this kernel has no debugfs'
	elif [ ! -e $debugfs/devices_deferred ]; then
		why="debugfs is not mounted (sudo mount -t debugfs none $debugfs)"
	else
		why='debugfs is locked down, or the module that is loaded is older than this check'
	fi
	warn "errors cannot be counted, since $why. The verdict goes by the status alone."
}

# Watches the panel. Sets $transfers, $answers and $errors to the counts during the watch, and
# $old_errors to the count before it. $counted is empty if there are no counters, and $heard is empty
# if no key read was seen to have a bit set.
watch_panel() {
	counted=yes heard=
	read_counters || { counted= && warn_of_no_counters; }
	old_transfers=$transfers old_answers=$answers old_errors=$errors

	hold_keys
	second=0
	while [ $((second += 1)) -le $watch_seconds ]; do
		sleep 1
		read_counters
		case $key_bytes in none) ;; *[1-9a-f]*) heard=yes ;; esac
	done
	transfers=$((transfers - old_transfers)) answers=$((answers - old_answers)) errors=$((errors - old_errors))
}

# Prints the start of a remedy, which lowers this panel's clock, or nothing if that cannot be done.
slower_clock() {
	case $bus in
	platform) property=clock-frequency ;;
	spi) property=spi-max-frequency ;;
	i2c)
		# Our overlay for I2C has no parameter for the clock.
		[ -n "$config" ] || printf "lower the I2C adapter's clock, or "
		return
		;;
	esac

	# od -b prints an offset, and then each byte in octal.
	hz=$(od -b "$node/$property" 2>/dev/null | { read -r _ a b c d && echo $((0$a << 24 | 0$b << 16 | 0$c << 8 | 0$d)); })
	if [ "${hz:-100000}" -gt 4000 ]; then
		hz=4000
	elif [ "$bus" = platform ] && [ "$hz" -gt 1000 ]; then
		hz=1000
	else
		return
	fi

	if offers clock; then
		printf 'put clock=%s on the dtoverlay= line, or ' "$hz"
	else
		printf "set %s = <%s> in the panel's node, or " "$property" "$hz"
	fi
}

# The last fault in the log is the present one. The warning about STB is logged at the probe, so it
# may come just before that line or just after it.
explain_fault() {
	failed 'the chip does not answer.'
	logged=$(log_of "$id" | grep -E 'not answer|too slowly|MISO does not|stays low|fails: |ACTIVE_LOW' | tail -n 2)

	if printf '%s\n' "$logged" | grep -q GPIO_ACTIVE_LOW; then
		printf '%s\n' "$logged" | quote
		remedy 'add GPIO_ACTIVE_LOW to stb-gpios, unless the board inverts STB.'
		return
	fi

	logged=${logged##*"$newline"}
	quote_or_say "$logged" 'The log no longer has a line for this fault.'
	case $logged in
	*'too slowly'* | *'MISO does not'*)
		remedy "$(slower_clock)check the chip's power, and DIO's wires and resistor."
		;;
	*'stays low'*) remedy "look for a short from DIO to ground, and check the chip's power and DIO's pull-up." ;;
	*'fails: '*) remedy "check the controller that the panel is on, and the panel's wires." ;;
	*)
		remedy "measure the supply between the chip's own VDD and GND pins, then check each wire" \
			"and the part's name.${config:+ GPIO numbers are not header pins: GPIO 17, for example, is pin 11.}"
		[ "$bus" != i2c ] || say 'If the text shows all the same, the chip may only be unable to answer:' \
			'see troubleshooting.md.'
		;;
	esac
}

# Whether a refresh was due during the watch. Sets $refresh_ms.
refresh_was_due() {
	value_of "$device/refresh_ms"
	refresh_ms=${value:-0}
	[ "$refresh_ms" != 0 ] && [ "$refresh_ms" -lt $((watch_seconds * 1000)) ]
}

# Whether the driver asked the chip for an answer during the watch. If not, the status is old news.
was_asked() {
	if [ -n "$counted" ]; then
		[ "$answers" != 0 ]
	else
		[ -n "$keys" ] || refresh_was_due
	fi
}

explain_not_tested() {
	if refresh_was_due; then
		not_tested "no transfer ended in $watch_seconds s, though a refresh was due."
		remedy 'look in the log for a controller that is stuck.'
	else
		not_tested "the chip was asked for no answer in $watch_seconds s, since refresh_ms is $refresh_ms" \
			'and no keys were polled.'
		remedy "write 1000 to $device/refresh_ms, and check again."
	fi
}

report_sound() {
	[ "$old_errors" = 0 ] || warn "transfers that failed or disagreed before this check: $old_errors."
	[ "$errors" = 0 ] ||
		warn "transfers that failed or disagreed during this check: $errors. A finger on a key can cause that."

	if [ -z "$heard" ] && { [ "$bus" = i2c ] || [ -e "$node/spi-3wire" ]; }; then
		say "OK: the status is ok${counted:+ after $answers transfers}, but that proves little. No answer was" \
			'seen to differ from zero, and on this bus a data line that is stuck low gives zeros too.'
	elif [ -n "$counted" ]; then
		say "OK: the chip answers, and the bus is sound. That rests on $answers transfers."
	else
		say 'OK: the status is ok, so the chip answers.'
	fi
}

ask_for_eyes() {
	say 'Only you can check the rest:'
	if command -v vk16xx-wiring >/dev/null; then
		say "  Every LED should light: sudo vk16xx-wiring --lamp-test '$name'"
	elif [ "$digits" != 0 ]; then
		say "  Each digit should show an 8: echo 8888888888888888 | sudo tee $device/display/message"
	else
		say "  The first grid should light: printf '\\377' | sudo tee $device/ram >/dev/null"
	fi
	[ -z "$keys" ] || say "  Each key should give an event: sudo evtest $keys (from the package evtest)"
}

# Reads the status from file descriptor 3, which was opened before the watch. That read fails if the
# panel has been unbound since, even if it has been bound again and its counters have started anew.
give_verdict() {
	if ! read -r status <&3 2>/dev/null; then
		not_tested 'the panel was unbound from the driver during the check.'
	elif [ "$status" = fault ]; then
		explain_fault
	elif [ "$status" = unknown ]; then
		say 'UNCHECKED: this part cannot be read, or has never answered, so its wires are unchecked.'
		log_of "$id" | grep -F -e 'no ACK' -e GPIO_ACTIVE_LOW | quote
		ask_for_eyes
	elif [ "$errors" -ge $marginal_errors ]; then
		failed "the bus is marginal: $errors of $transfers transfers failed or disagreed in $watch_seconds s."
		remedy "$(slower_clock)check the wires and the pull-up."
	elif ! was_asked; then
		explain_not_tested
	else
		report_sound
		ask_for_eyes
	fi
}

check_chip() {
	{ command exec 3<"$device/status"; } 2>/dev/null || exec 3</dev/null
	check_visible
	watch_panel
	give_verdict
}
