# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# User-mode Linux for KUnit and the benchmark. Sourced after common.sh.

# Stops, with nothing installed, on a system that cannot run it. Turns LINUX=newest into a number.
uml_check() {
	local package from

	[ "$host" = amd64 ] || die "user-mode Linux runs on x86-64 only, and this system is $host:" \
		"run this on a PC, or try make demo here"
	[[ ${LINUX:-newest} =~ ^(newest|[0-9]+\.[0-9]+)$ ]] ||
		die "LINUX=$LINUX is neither newest nor a series such as 6.12"
	debian_archive
	if [ "${LINUX:-}" = newest ]; then
		step "Looking for the newest kernel in Debian's backports" \
			debian_find "$host" 'linux-source-[0-9.]+' stable-backports
		export LINUX=${package#linux-source-}
	fi
}

uml_fetch() {
	local package from

	rm -rf "$linux"
	debian_find "$host" "linux-source-$series" ||
		debian_find "$host" "linux-source-$series" stable-backports || return
	debian_unpack "$from" "$linux" "$package" '*/linux-source-*.tar.xz' &&
		tar -xf "$linux"/usr/src/*.tar.xz -C "$linux" --strip-components=1 || return
	rm -r "$linux/usr/src"

	# ktime_get() moves in steps of 256 ns, too coarse for limits of
	# 100 ns. This clock is exact, so let the virtual chip read it.
	echo 'EXPORT_SYMBOL_GPL(read_persistent_clock64);' >>"$linux/arch/um/kernel/time.c"
	# Since 6.19 arm64 kernels put a proxy before a GPIO that two nodes name. Have UML do so too.
	sed -i '/^config HAVE_SHARED_GPIOS/,+1s/bool/def_bool y/
		/^config GPIO_SHARED_PROXY/,+2s/tristate.*/def_bool y/' "$linux/drivers/gpio/Kconfig"
	# A place for the driver, which stays switched off but for the in-tree test
	mkdir -p "$linux/$driver"
	touch "$linux/$driver/Kconfig" "$linux/$driver/Makefile"
	cat "$top/Kconfig" >>"$linux/drivers/auxdisplay/Kconfig"
	echo "obj-\$(CONFIG_VK16XX) += vk16xx/" >>"$linux/drivers/auxdisplay/Makefile"
	touch "$linux/.done"
}

# Sets $linux to the kernel source and $uml to its build, making them once; and $modules to
# where ours are built for it, below build.
uml_kernel() {
	local config=$top/kunit/.kunitconfig series=${LINUX:-6.12}

	need build-essential xz-utils flex bison bc libelf-dev device-tree-compiler libfdt-dev
	[ -x /bin/busybox ] || need busybox
	linux=$cache/linux-$series
	uml=$cache/uml-$series-$(grep ^CONFIG "$config" | sha256sum | cut -c1-8)
	modules=${uml##*/}

	[ -e "$linux/.done" ] || step "Fetching the source of Linux $series" uml_fetch
	if [ ! -e "$uml/.done" ]; then
		step "Configuring user-mode Linux" make -C "$linux" O="$uml" ARCH=um \
			KCONFIG_ALLCONFIG="$config" allnoconfig
		! grep ^CONFIG "$config" | grep -vxFf "$uml/.config" ||
			die "the kernel refused these options"
		step "Building user-mode Linux $series (once; minutes)" make -C "$uml" ARCH=um -j"$(nproc)"
		touch "$uml/.done"
	fi
}

# uml_driver kernel|standin: builds the driver with that linedisp.
uml_driver() {
	kbuild "$modules/$1" "$driver" -C "$uml" ARCH=um LINEDISP="$1" KCFLAGS=-Werror
}

# Builds the virtual chip and the KUnit module, and their trees.
uml_tests() {
	kbuild "$modules/tests" kunit -C "$uml" ARCH=um KCFLAGS=-Werror &&
		make -s -C "$top" overlays build/dtparams build/fixtures/{board.dtb,panels.dtbo,mistakes.dtbo}
}

# uml_run TREE SCRIPT [KERNEL-ARGUMENT]...: runs shell commands in a guest that sees
# the host's files read-only, has the virtual chip loaded, and is on simulated time.
uml_run() {
	local tree=$1 script=$2 scratch

	shift 2
	scratch=$(mktemp -d "$build/guest.XXXXXX")
	cat >"$scratch/init" <<-EOT
		#!/bin/busybox sh
		/bin/busybox mount -t proc proc /proc
		export PATH=/usr/bin:/bin:/usr/sbin:/sbin
		busybox mount -t sysfs sysfs /sys
		busybox mount -t debugfs debugfs /sys/kernel/debug
		busybox mount -t devtmpfs devtmpfs /dev
		busybox mount -t tmpfs tmpfs /run
		cd '$top'
		busybox insmod build/$modules/tests/kunit/vchip/vchip.ko
		($script)
		echo "guest: exit \$?"
		busybox poweroff -f
	EOT
	chmod +x "$scratch/init"
	TMPDIR=$scratch timeout 900 "$uml/vmlinux" mem=512M rootfstype=hostfs ro init="$scratch/init" \
		uml_dir="$scratch" dtb="$tree" time-travel=inf-cpu con=null con0=null,fd:1 \
		"$@" </dev/null 2>&1 | tr -d '\r' || true
	rm -rf "$scratch"
}

# uml_insmod BUILD: the guest's commands that load the driver's modules from that build
uml_insmod() { printf "busybox insmod 'build/$modules/$1/$driver/%s.ko' && " vk16xx{,-spi,-i2c}; echo :; }

# uml_kunit BUILD SUITES MODULE-PARAMETERS [KERNEL-ARGUMENT]...
# failslab is told to count, quietly, the allocations that may sleep too. kmemleak
# ignores what is younger than 5 s, and reports a leak when it sees it the second time.
# The short sleeps let RCU free what the long one held.
uml_kunit() {
	local leaks=/sys/kernel/debug/kmemleak

	uml_run "$build/fixtures/board.dtb" "busybox insmod build/$modules/tests/kunit/bench/blocks.ko &&
		echo 0 | tee /sys/kernel/debug/failslab/ignore-gfp-wait >/sys/kernel/debug/failslab/verbose &&
		$(uml_insmod "$1") &&
		busybox insmod build/$modules/tests/kunit/vk16xx-test.ko build='$build' $3 &&
		busybox rmmod vk16xx_spi vk16xx_i2c vk16xx && if grep -q kmemleak=on /proc/cmdline; then
			sleep 6; sleep 1; echo scan >$leaks && sleep 1 && echo scan >$leaks && ! grep . $leaks
		fi" kunit.enable=1 kunit.autorun=1 kunit.filter_glob="$2" "${@:4}"
}
