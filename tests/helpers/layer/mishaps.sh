# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# Sourced inside the sandbox by tests/upgrades: ordinary mishaps. Each mishap starts and ends with
# vk16xx $version installed only for the kernel $old, whose headers are in $tree.

tree=/lib/modules/$old/build
module=/lib/modules/$old/updates/dkms/vk16xx.ko

# Changes the headers' Module.symvers, as compiling a kernel tree again does.
compile_tree() { echo more >>"$tree/Module.symvers"; }

# Sets $advice to the command that vk16xx's last message told the user to run.
take_advice() { advice=$(grep -o 'run sudo /.*/refresh$' /tmp/said); advice=${advice#run sudo }; }

# stays COMMAND...: runs COMMAND, which must not touch the installed module.
stays() {
	local before

	before=$(stat -c '%i %z' "$module")
	"$@"
	[ "$(stat -c '%i %z' "$module")" = "$before" ]
}

# A package whose postinst fails makes every run of apt fail, through no fault of vk16xx.
a_stuck_package() {
	begin_package linux-firmware-stuck 1
	add_step postinst false
	repack stuck
	plain_package linux-stuck-meta linux-firmware-stuck
	fails dpkg -i /tmp/{stuck,linux-stuck-meta}.deb

	rm /boot/firmware/overlays/*
	one_line "$new... done" fails beside "$new" headers
	only "$version" "$old" "$new"
	has_overlays
	dpkg --purge linux-{stuck-meta,firmware-stuck} linux-{headers,image}-"$new"
}

# The kernel package's postinst fails. The headers package depends on the kernel package, as in
# Debian, and so stays unpacked.
a_kernel_that_found_boot_full() {
	image_package "$new"
	add_step postinst false
	repack image
	headers_package "$new" headers
	repack headers "linux-image-$new"
	one_line "$new... done" fails by_apt /tmp/{image,headers}.deb
	dpkg --purge linux-{headers,image}-"$new"
}

armbians_headers_stuck() {
	image_package "$new" current-bcm2711
	headers_package "$new" headers current-bcm2711
	sed -i '2a false' "$files/DEBIAN/postinst"
	repack headers
	one_line 'install linux-headers-current-bcm2711' fails by_apt /tmp/{image,headers}.deb
	dpkg --purge linux-{headers,image}-current-bcm2711
}

# During dpkg-reconfigure of a kernel, DKMS removes the module, and dpkg itself is not run.
a_reconfigured_kernel() {
	one_line "$old... done" dpkg-reconfigure -f noninteractive "linux-image-$old"
	ls "$module"
}

a_tree_that_has_moved_on() {
	headers_are_for 6.13.0 "$tree"
	compile_tree
	stays one_line "the old module stays, since $tree is for 6.13.0" dpkg --configure --pending
	stays nothing_more
	stays says 'is for 6.13.0' fails by_make clone

	rm "$module"
	one_line "done, but it may not load, since $tree is for 6.13.0" dpkg --configure --pending
	headers_are_for "$old" "$tree"
	compile_tree
	one_line "$old... done" dpkg --configure --pending
	fails grep 'may not load' /tmp/said
}

# The stand-in headers "build" by copying from the folder "modules", so the build fails while a
# tmpfs hides that folder's files.
a_build_that_fails_once() {
	mount -t tmpfs tmpfs modules
	compile_tree
	stays one_line 'keeps the module' dpkg --configure --pending
	one_line 'will have no panel' beside "$new" headers
	take_advice
	umount modules
	nothing_more

	says "$old... done" "$advice"
	only "$version" "$old" "$new"
	"$advice" >/tmp/said 2>&1
	diff /dev/null /tmp/said
	dpkg --purge linux-{headers,image}-"$new"
}

a_full_disk() {
	local folder

	for folder in /var/lib/{dkms,vk16xx}; do
		cp -a "$folder" /tmp/contents
		mount -t tmpfs -o size=1m tmpfs "$folder"
		cp -aT /tmp/contents "$folder"
		rm -r /tmp/contents
		fails cp /dev/zero "$folder/full"
	done
	compile_tree
	stays one_line 'the disk is too full' dpkg --configure --pending
	[ "$(wc -l </tmp/said)" = 1 ]
	take_advice
	stays says 'the disk is too full' fails by_make clone

	umount /var/lib/{dkms,vk16xx}
	one_line "$old... done" "$advice"
}

dpkg_for_an_image() {
	mkdir -p /tmp/image/var/{lib/dpkg,log}
	plain_package other
	rm /boot/firmware/overlays/vk16xx.dtbo
	dpkg --root=/tmp/image -i /tmp/other.deb
	[ ! -e /boot/firmware/overlays/vk16xx.dtbo ]
	dpkg --root=/ --configure --pending
	has_overlays
}

no_headers_and_a_metapackage() {
	local release=6.12.34+rpt-rpi-v8

	image_package $release
	plain_package linux-image-rpi-v8 "linux-image-$release (= 6.12.34+rpt)"
	one_line "install linux-headers-$release linux-headers-rpi-v8" by_apt /tmp/{image,linux-image-rpi-v8}.deb
	dpkg --purge linux-image-{rpi-v8,$release}
}

no_headers_and_split_packages() {
	local release=7.1.8+deb13-arm64

	begin_package linux-base-$release 1
	install -D /dev/null "$files/usr/lib/modules/$release/modules.order"
	repack base
	plain_package linux-image-$release linux-base-$release
	one_line "install linux-headers-$release" by_apt /tmp/{base,linux-image-$release}.deb
	dpkg --purge linux-{image,base}-$release
}

# start FILE TEXT COMMAND...: starts COMMAND in the background, with its output in FILE, and waits
# until COMMAND has printed TEXT or has ended.
start() {
	: >"$1"
	"${@:3}" >"$1" 2>&1 8>&- &
	until grep -q "$2" "$1" || ! kill -0 $!; do sleep 0.1; done 2>/dev/null
}

# The build of make install is held up until apt and refresh have both started.
# apt runs the hook twice: after unpacking a package, and after configuring it. The package's postinst
# waits until refresh has ended, since otherwise the second hook might have to wait too, and say so.
apt_during_make_install() {
	local first second third

	undo_by_make
	exec 8>/tmp/builds
	flock 8
	start /tmp/first 'vk16xx: building' by_make clone
	first=$!
	begin_package other 1
	add_step postinst 'flock /tmp/third.lock true'
	repack other
	start /tmp/second 'vk16xx: ' by_apt --reinstall /tmp/other.deb
	second=$!
	start /tmp/third 'vk16xx: ' flock /tmp/third.lock /usr/local/share/vk16xx/refresh
	third=$!
	exec 8>&-

	wait $first
	wait $second
	wait $third
	grep Installed. /tmp/first
	one_line 'waiting for another' cat /tmp/second
	one_line 'waiting for another' cat /tmp/third
	[ "$(wc -l </tmp/builds)" = 1 ]
}

# A stand-in for flock gives up at once instead of waiting, and prints an extra line if it was asked
# to wait without a time limit.
a_refresh_that_does_not_end() {
	install /dev/stdin /usr/local/bin/flock <<-'EOT'
		#!/bin/sh
		case $1 in -n | -w) exec /usr/bin/flock -n 9 ;; *) echo 'vk16xx: for ever'; exit 1 ;; esac
	EOT
	exec 8>/run/vk16xx.lock
	/usr/bin/flock 8
	compile_tree
	stays one_line 'gave up' dpkg --configure --pending
	stays says 'vk16xx: waiting' fails undo_by_make
	exec 8>&-
	rm /usr/local/bin/flock
	one_line "$old... done" dpkg --configure --pending
}
