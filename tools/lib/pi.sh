# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# An emulated Raspberry Pi 3 on Debian's stock kernel. Sourced after common.sh and debian.sh.

pi_fetch() {
	local package from

	rm -rf "$pi"
	debian_find arm64 "linux-image-${release/+/\\+}" &&
		debian_unpack "$from" "$pi/kernel" "$package" '*/vmlinuz-*' '*/bcm2837-rpi-3-b.dtb' \
			'*/evdev.ko*' '*/ledtrig-*' '*/bcm2835_thermal.ko*' '*/i2c-gpio.ko*' \
			'*/i2c-algo-bit.ko*' || return

	# Packages have their files in /bin and /lib, or below /usr, by release.
	mkdir -p "$pi"/root/usr/{bin,sbin,lib}
	ln -s usr/bin usr/sbin usr/lib "$pi/root"
	for package in $(debian_with_libraries own/arm64 busybox-static evtest udev); do
		debian_unpack own/arm64 "$pi/root" "$package" --exclude=./usr/share \
			--exclude='*/gconv' --exclude='*/hwdb.d' || return
	done

	mkdir -p "$pi/root/lib/modules/$release"
	find "$pi/kernel" -name '*.ko*' -exec cp -t "$pi/root/lib/modules/$release" {} + &&
		find "$pi/root/lib/modules" -name '*.xz' -exec xz -d {} + &&
		find "$pi/kernel" -name '*.dtb' -exec cp {} "$pi/base.dtb" \; &&
		cp "$pi"/kernel/boot/vmlinuz-* "$pi/vmlinuz" && touch "$pi/.done"
}

pi_build() {
	kbuild pi "$driver" -C "$kdir" "${target[@]}" &&
		kbuild pi kunit/vchip -C "$kdir" "${target[@]}" &&
		make -s -C "$top" overlays build/dtparams build/fixtures/virtual-header.dtbo &&
		fdtoverlay -i "$pi/base.dtb" -o "$build/pi/virtual.$$" \
			"$build/fixtures/virtual-header.dtbo" &&
		mv "$build/pi/virtual.$$" "$build/pi/virtual.dtb" # another test may be reading it
}

# Sets $pi, and builds the modules. In build/pi/virtual.dtb, &gpio has the virtual chip.
pi_prepare() {
	debian_archive
	need build-essential libelf-dev qemu-system-arm device-tree-compiler libfdt-dev cpio \
		xz-utils kmod
	command -v aarch64-linux-gnu-gcc >/dev/null || need gcc-aarch64-linux-gnu
	debian_headers 6.12 arm64
	pi=$cache/pi-$release

	[ -e "$pi/.done" ] || step "Fetching Debian's Linux $release, busybox and evtest" pi_fetch ||
		die "if Debian no longer has $release, remove $cache/headers-6.12-arm64 and try again"
	step "Building the driver and the virtual chip for it" pi_build
}

# pi_root FOLDER [FOLDER-OF-MODULES]: makes the guest's files. Add /main to them, the script to run.
pi_root() {
	local modules=$1/lib/modules/$release

	cp -a "$pi/root" "$1"
	cp "$top"/tools/guest/* "$1/bin"
	mv "$1/bin/init" "$1/init"
	cp "${2:-$build/pi/$driver}"/vk16xx{,-spi,-i2c}.ko "$build/pi/kunit/vchip/vchip.ko" "$modules"
	depmod -b "$1" "$release" 2>/dev/null
}

# pi_boot FOLDER TREE SECONDS: runs the guest on this terminal, and returns /main's status.
# A limit of 0 is none. The board cannot power itself off, so we watch for its last line.
pi_boot() {
	local log=$1.log qemu

	(cd "$1" && find . | cpio -o -H newc -R 0:0 --quiet) >"$1.cpio"
	: >"$log"

	# With a thread for each CPU, booting takes ten times as long on a small host.
	timeout --foreground "$3" qemu-system-aarch64 -M raspi3b -accel tcg,thread=single \
		-display none -monitor none -nic none -serial null -serial chardev:console \
		-chardev stdio,id=console,signal=off,logfile="$log" -kernel "$pi/vmlinuz" \
		-dtb "$2" -initrd "$1.cpio" -append 'console=ttyS1 loglevel=1 oops=panic' \
		<&0 2>"$1.errors" &
	qemu=$!

	while kill -0 "$qemu" 2>/dev/null && ! grep -qa 'guest: exit [0-9]\|Kernel panic' "$log"; do
		sleep 0.2
	done
	kill "$qemu" 2>/dev/null || cat "$1.errors" >&2
	wait "$qemu" || true
	grep -qa 'guest: exit 0' "$log"
}
