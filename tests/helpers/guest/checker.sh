# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2154
# Sourced in the guests that test vk16xx-check. $root is a file system that has only busybox.

chips=/sys/kernel/debug/virtual-gpio
panel=/sys/class/leds/led-panel/device
counters=/sys/kernel/debug/vk16xx

for folder in /dev /proc /sys; do
	busybox mount --rbind $folder "$root$folder"
done
busybox mount -t tmpfs tmpfs "$root/lib/modules"

# with_status COMMAND...: runs COMMAND, and prints its exit status.
with_status() { if "$@"; then echo 'exit status 0'; else echo "exit status $?"; fi; }

# check [ARGUMENT]...: runs vk16xx-check with busybox alone.
check() { with_status env -i PATH=/bin /usr/sbin/chroot "$root" vk16xx-check "$@"; }

# Runs vk16xx-check with Debian's own shell and tools.
check_on_debian() {
	busybox mount --bind "$root/boot" /boot
	with_status "$root/bin/vk16xx-check"
}

# corrupt_reads CHIP COUNT BITS: corrupts COUNT reads, one at a time, a tenth of a second apart.
corrupt_reads() {
	for _ in $(seq "$2"); do
		echo "1 $3" >"$chips/$1/corrupt"
		sleep 0.1
	done
}

# to_every_chip FILE TEXT...: writes TEXT to that file of each virtual chip.
to_every_chip() { file=$1 && shift && echo "$*" | tee "$chips"/*/"$file" >/dev/null; }

# to_every_panel FILE TEXT: writes TEXT to that sysfs file of each panel.
to_every_panel() { echo "$2" | tee /sys/bus/*/drivers/vk16xx*/*/"$1" >/dev/null; }
