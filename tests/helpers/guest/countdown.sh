# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2154
# Functions for the tests of the example program. Sourced inside UML, in the panel's sysfs folder.

led=/sys/class/leds/led-panel

# Starts the example as user 1000, and sets $countdown to its process ID.
run() {
	setpriv --reuid=1000 --regid=1000 --clear-groups /run/countdown $led /dev/input/event0 >/run/said &
	countdown=$!
	sleep 0.5
}

# Gives user 1000 the panel's files, and starts the example. The LED trigger's files change owner
# only 0.2 s after they appear, to imitate udev's delay.
start() {
	cp "$top/build/countdown" /run
	echo 2 >brightness
	chown 1000 $led/trigger $led/brightness display/message /dev/input/event0
	(sleep 0.2 && chown 1000 $led/pattern $led/repeat) &
	run
}

# press SECONDS: holds the key at K1 and KS1 down for that long.
press() {
	echo 1 1 1 >"$chip/key"
	sleep "$1"
	echo 1 1 0 >"$chip/key"
	sleep 0.1
}

# hold and release move the same key, and then wait for longer than any test's debounce.
hold() {
	echo 1 1 1 >"$chip/key"
	sleep 0.3
}

release() {
	echo 1 1 0 >"$chip/key"
	sleep 0.3
}

# outage SECONDS: unplugs the chip for that long.
outage() {
	echo 0 >"$chip/plugged"
	sleep "$1"
	echo 1 >"$chip/plugged"
}

# Prints the bytes of the four digits in the virtual chip's RAM.
digits() { cut -d ' ' -f 1,3,5,7 "$chip/ram"; }
