# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# An emulated Raspberry Pi on Debian's stock kernel. Sourced after common.sh and debian.sh.

# pi_unpack ROOT PACKAGE...: unpacks the packages, and the libraries that they need, into ROOT.
pi_unpack() {
	# shellcheck disable=SC2034 # debian_find sets the first two
	local package from debs=$1/debs deb

	# Depending on the Debian release, a package has its files in /bin and /lib, or below /usr.
	mkdir -p "$1"/usr/{bin,sbin,lib}
	ln -s usr/bin usr/sbin usr/lib "$1"
	debian_find "${*:2} for $pi_arch" "$pi_arch" "$2" "download_with_libraries ${*:2}" || return
	for deb in "$debs"/*.deb; do
		unpack_deb "$deb" "$1" --exclude=./usr/share --exclude='*/gconv' --exclude='*/hwdb.d' || return
	done
	rm -r "$debs"
}

# pi_fetch DTB MODULE-PATTERN...: fills $pi with the guest's programs, and with the kernel, the
# device tree and the matching modules from the package $image.
pi_fetch() {
	pi_unpack "$pi/root" busybox-static evtest udev &&
		unpack_deb "$image" "$pi/kernel" '*/vmlinuz-*' "*/$1" "${@:2}" || return

	mkdir -p "$pi/root/lib/modules/$release"
	find "$pi/kernel" -name '*.ko*' -exec cp -t "$pi/root/lib/modules/$release" {} + &&
		find "$pi/root/lib/modules" -name '*.xz' -exec xz -d {} + &&
		find "$pi/kernel" -name '*.dtb' -exec cp {} "$pi/base.dtb" \; &&
		cp "$pi"/kernel/boot/vmlinuz-* "$pi/vmlinuz"
}

pi_build() {
	kbuild "${pi_built##*/}" "$driver" -C "$kdir" "${target[@]}" &&
		kbuild "${pi_built##*/}" kunit/vchip -C "$kdir" "${target[@]}" &&
		make -s -C "$top" BUILD="$pi_built" CC="${target[1]#*=}gcc" "$pi_built"/{vk16xx-clock,vk16xx-wiring,countdown} &&
		make -s -C "$top" overlays build/{dtparams,vk16xx-check} build/fixtures/virtual-header.dtbo &&
		fdtoverlay -i "$pi/base.dtb" -o "$pi_built/virtual.$$" \
			"$build/fixtures/virtual-header.dtbo" &&
		mv "$pi_built/virtual.$$" "$pi_built/virtual.dtb" # another test may be reading it
}

# pi_need_compiler arm64|armhf: installs a compiler for that architecture's modules and programs.
pi_need_compiler() {
	if [ "$1" = armhf ]; then
		need gcc-arm-linux-gnueabihf libc6-dev-armhf-cross qemu-user
	elif [ "$host" != arm64 ]; then
		need gcc-aarch64-linux-gnu libc6-dev-arm64-cross
	fi
}

# pi_prepare 6.12|6.1 arm64|armhf: prepares a Pi 3, or for armhf a Pi 2. Sets $pi to the folder of
# its cached files, and builds the modules in $pi_built. $pi_built/virtual.dtb is the Pi's device
# tree with &gpio pointing to the virtual GPIO controller.
pi_prepare() {
	local series=$1 wanted=(bcm2837-rpi-3-b.dtb '*/bcm2835_thermal.ko*'
		'*/'{usbcore,usb-common,dwc2,udc-core,phy-generic,i2c-gpio,i2c-algo-bit}'.ko*')

	pi_arch=$2
	pi_built=$build/pi-$1-$2
	debian_archive
	need build-essential libelf-dev qemu-system-arm device-tree-compiler libfdt-dev cpio \
		xz-utils kmod
	pi_need_compiler "$pi_arch"
	[ "$pi_arch" != armhf ] || wanted=(bcm2836-rpi-2-b.dtb)
	debian_headers "$series" "$pi_arch"
	pi=$cache/pi-$release

	once "$pi" "Unpacking Linux $release, and fetching busybox and evtest" \
		pi_fetch "${wanted[@]}" '*/evdev.ko*' '*/ledtrig-*'
	step "Building the driver and the virtual chip for Linux $release" pi_build
}

# Call after pi_prepare. Sets $pi_systemd to a folder with the files that a guest needs for systemd.
pi_prepare_systemd() {
	pi_systemd=$pi-systemd
	once "$pi_systemd" "Fetching systemd" pi_unpack "$pi_systemd" systemd
}

# pi_root FOLDER [FOLDER-OF-MODULES]: makes the guest's root file system in FOLDER. The caller must
# add FOLDER/main, the script that the guest runs.
pi_root() {
	local modules=$1/lib/modules/$release

	cp -a "$pi/root" "$1"
	install -t "$1/bin" "$top"/scripts/guest/* "$build/vk16xx-check" \
		"$pi_built"/{vk16xx-clock,vk16xx-wiring,countdown}
	mv "$1/bin/init" "$1/init"
	mv "$1/bin/wait.sh" "$1/lib"
	cp "${2:-$pi_built/$driver}"/vk16xx{,-spi,-i2c}.ko "$pi_built/kunit/vchip/vchip.ko" "$modules"
	depmod -b "$1" "$release" 2>/dev/null
}

# pi_boot FOLDER TREE SECONDS [KERNEL-ARGUMENT]: boots the guest, with its console on this terminal
# and in FOLDER.log. Fails if /main fails, or if the kernel logs a warning. SECONDS is the timeout,
# or 0 for none; at the timeout the status is 124. The emulated board cannot power itself off, so
# QEMU is killed once the guest prints its last line.
# The caller may set $pi_serial to a QEMU character device for a Pi 3's /dev/ttyAMA0, and the array
# pi_options to more options for QEMU.
pi_boot() {
	local log=$1.log qemu status=0 options=console=ttyS1
	local board=(qemu-system-aarch64 -M raspi3b -serial "${pi_serial:-null}" "${pi_options[@]}")

	if [ "$pi_arch" = armhf ]; then
		board=(qemu-system-arm -M raspi2b)
		# Without the last four options, the kernel hangs before it starts init.
		options='console=ttyAMA0 maxcpus=1 initramfs_async=0 pd_ignore_unused clk_ignore_unused'
	fi

	chmod -R a+rX "$1"
	(cd "$1" && find . | cpio -o -H newc -R 0:0 --quiet) >"$1.cpio"
	: >"$log"

	# Use one thread: with a thread for each CPU, booting takes ten times as long on a small
	# host.
	# USB also slows the boot, so dwc2 is blacklisted, and a guest that needs USB loads it
	# itself.
	timeout --foreground "$3" "${board[@]}" -accel tcg,thread=single \
		-display none -monitor none -nic none -device usb-hub -serial chardev:console \
		-chardev stdio,id=console,logfile="$log" -kernel "$pi/vmlinuz" \
		-dtb "$2" -initrd "$1.cpio" -append "$options loglevel=1 oops=panic modprobe.blacklist=dwc2 ${4:-}" \
		<&0 2>"$1.errors" &
	qemu=$!
	# After Ctrl-C, QEMU must be gone before the user's shell takes the terminal back.
	trap 'kill "$qemu" 2>/dev/null || true; wait "$qemu" || true; exit 130' INT

	while kill -0 "$qemu" 2>/dev/null && ! grep -qa 'guest: exit [0-9]\|Kernel panic' "$log"; do
		sleep 0.2
	done
	kill "$qemu" 2>/dev/null || cat "$1.errors" >&2
	wait "$qemu" || status=$?
	trap - INT

	# Only the kernel's lines have a time stamp. A program in the guest may print "WARNING:" too.
	sed -nE '/^kernel: |\[ *[0-9]+\.[0-9]{6}\]/p' "$log" >"$1.kernel"
	no_complaint "$1.kernel" || return
	[ "$status" != 124 ] || return 124
	grep -qa 'guest: exit 0' "$log"
}

# Fails if the emulated Pi cannot start on this host, and quotes the guest's or QEMU's error.
pi_must_start() (
	make_scratch
	pi_root "$scratch/root"
	: >"$scratch/root/main"
	pi_boot "$scratch/root" "$pi/base.dtb" 900 </dev/null 2>&1 | tr -d '\r' >"$build/start.log" || true
	guest_started 'the emulated Raspberry Pi' "$build/start.log"
)
