# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Functions shared by make install, the Debian package's scripts, refresh and vk16xx-check. Sourced,
# not run. Those that vk16xx-check calls must also work with busybox alone.

tree=/sys/firmware/devicetree/base
# Where refresh records the builds that it has tried and the problems that it has reported
state=/var/lib/vk16xx

# lock: keeps any other refresh or make install out until the calling script exits. The hook and the
# package's scripts give up after waiting 300 s; other callers wait without a timeout.
lock() {
	(umask 077 && : >>/run/vk16xx.lock) && exec 9>>/run/vk16xx.lock || return 1
	flock -n 9 && return 0
	printf 'vk16xx: waiting for another refresh or make install... '
	limit=${VK16XX_HOOK:-}${DPKG_MAINTSCRIPT_PACKAGE:-}
	flock ${limit:+-w 300} 9 || { echo "gave up: when it has ended, ${retry:-try again}" && return 1; }
	echo 'it has ended'
}

is_a_pi() { grep -qsa 'raspberrypi,\|brcm,bcm2[78]' $tree/compatible; }

# Whether this board has a device tree but is not a Raspberry Pi. A Pi's image that is being built
# on another board counts as a Pi, and is recognised by the device trees in /boot.
other_board() {
	[ -e $tree/compatible ] && ! is_a_pi &&
		[ -z "$(find /boot -maxdepth 3 -name 'bcm27*.dtb' ! -path '/boot/dtb*' 2>/dev/null)" ]
}

# enabled NODE: whether the device tree node and all of its ancestors are enabled
enabled() {
	[ ! -e "$1/status" ] || grep -qa '^ok' "$1/status" || return
	[ "$1" = $tree ] || enabled "${1%/*}"
}

# has_label LABEL: whether an overlay can refer to a node of the running device tree as &LABEL
has_label() { [ -e "$tree/__symbols__/$1" ]; }

# Prints the remedy for a Pi whose device tree lacks a label that an overlay needs.
how_to_get_labels() {
	if [ -d $tree/__symbols__ ]; then
		echo "use Raspberry Pi's own kernel, or write an overlay for this tree's labels, as device-tree.md describes"
	else
		echo "use a kernel whose device tree has labels. On Debian 12 that is Linux 6.12, from bookworm-backports"
	fi
}

# compatibles_in SOURCE: prints the compatible strings of the driver in SOURCE.
compatibles_in() { awk -F '"' '/^VK16XX_PART/ { print $4 "," $2 }' "$1/chip/parts.h"; }

# panel_nodes COMPATIBLES: prints each node that has one of the COMPATIBLES, even if it is disabled.
# head prints "==> FILE <==" before each file, so a few processes can search a whole tree.
panel_nodes() {
	find $tree/ -name compatible -type f -exec head /dev/null {} + 2>/dev/null | tr '\0' '\n' |
		COMPATIBLES=$1 awk '
			BEGIN { for (i = split(ENVIRON["COMPATIBLES"], list); i; i--) ours[list[i]] }
			$1 == "==>" { node = $2; sub("/compatible$", "", node) }
			$0 in ours { print node }' | sort -u
}

# panel_in_tree SOURCE: prints the first enabled node that is compatible with the driver in SOURCE.
panel_in_tree() {
	panel_nodes "$(compatibles_in "$1")" | while read -r node; do
		! enabled "$node" || echo "$node"
	done | sed -n 1p
}

# foreign_property NODE: if the node has no enabled digit, prints a property that describes digits
# for another driver. The driver warns by the same rule, in dt.c.
foreign_property() {
	for digit in "$1"/digits/*/; do
		if [ -d "$digit" ] && enabled "${digit%/}"; then
			return
		fi
	done
	find "$1/" -maxdepth 1 -type f | sed 's|.*/||' | sed -nE '/digit|grid|segment/p' | sort | sed -n 1p
}

# claimants SOURCE: prints each module, built in or not, with an alias for a part of the driver in
# SOURCE. An alias is such as i2c:fd6551, or of:N*T*Ctitanmec,tm1637 with or without a final C*.
claimants() {
	parts=$(compatibles_in "$1" | cut -d , -f 2 | paste -sd '|')
	find /lib/modules/ -maxdepth 2 \( -name modules.alias -o -name modules.builtin.modinfo \) \
		-exec grep -ahzE "$parts" {} + 2>/dev/null | tr '\0' '\n' |
		sed 's/^\([^ .]*\)\.alias=\(.*\)/alias \2 \1/' | sed -nE "s/^alias .*[:C,]($parts)(C\*)? //p"
}

# rivals CLAIMANTS: reads module paths from standard input, and prints the names of other drivers for
# these chips. Some are known by name, since a driver that is built in may list no aliases.
rivals() {
	sed 's,.*/,,; s,\.ko.*,,' | CLAIMANTS=$1 awk '
		BEGIN { for (i = split(ENVIRON["CLAIMANTS"], list); i; i--) claims[list[i]] }
		{ module = $0; gsub(/-/, "_", module) }
		module ~ /^vk16xx(_spi|_i2c)?$/ { next }
		module in claims || module ~ /^(tm16xx.*|tm1628|fd6551|openvfd)$/' | sort -u
}

# is_blacklisted MODULE: modprobe takes a - and a _ in a module's name for the same.
is_blacklisted() { grep -qsx "blacklist $(echo "$1" | sed 's/[-_]/[-_]/g')" /etc/modprobe.d/*.conf; }

# warn_of_rivals SOURCE
warn_of_rivals() {
	claims=$(claimants "$1")
	names=$(find /lib/modules/ -name modules.builtin -exec cat {} + 2>/dev/null | rivals "$claims" | xargs)
	[ -z "$names" ] || echo "Another driver for these chips is built into the kernel ($names)," \
		"and may take the panel first."

	lines=$(find /lib/modules/ -name '*.ko*' 2>/dev/null | rivals "$claims" | while read -r name; do
		is_blacklisted "$name" || echo "    blacklist $name"
	done)
	[ -z "$lines" ] || printf '%s\n%s\n\n%s\n\n' \
		'Another driver for these chips is installed, and may take the panel first.' \
		'To keep it from loading, put this in /etc/modprobe.d/vk16xx.conf:' "$lines"
}

# firmware_overlays ROOT: prints the firmware's overlay folder in the system at ROOT, relative to ROOT.
firmware_overlays() {
	for folder in /boot/firmware/current/overlays /boot/firmware/overlays /boot/overlays; do
		[ ! -d "$1$folder" ] || { echo $folder && return; }
	done
	echo /boot/firmware/overlays
}

# overlay_folder SHARE: prints the folder that the overlays are installed in. The overlays are only
# for the Raspberry Pi, so on another board this prints nothing, unless OVERLAY_DIR was given.
overlay_folder() { cat "$1/overlay-folder" 2>/dev/null || other_board || firmware_overlays ''; }

# firmware_config FOLDER: prints the path of the config.txt that belongs to the overlays in FOLDER.
firmware_config() { echo "$(dirname "${1%/}" | sed 's|/current$||; s|/$||')/config.txt"; }

# config_txt FOLDER: prints the file in which to put the dtoverlay= line for an overlay in FOLDER.
# Plain Debian regenerates config.txt at each update, and config.txt then names the file to edit.
config_txt() {
	set -- "$(firmware_config "$1")"
	grep -som 1 /etc/default/raspi-firmware-custom "$1" || echo "$1"
}

# how_to_apply FOLDER: prints what the user must do after editing the file that config_txt names.
how_to_apply() {
	config_txt "$1" | grep -q 'config.txt$' || printf 'run sudo update-initramfs -u -k all, '
	echo 'and reboot'
}

# remove_overlay NAME FOLDER: removes only the named overlay, so that the user's own overlays stay.
remove_overlay() { rm -f "$2/$1" "$2/../../new/overlays/$1" "$2/../../old/overlays/$1"; }

# Restarts the clock's service with the new version, if it is running. Enabling it is left to the user.
restart_clock() {
	[ -d /run/systemd/system ] || return 0
	systemctl daemon-reload || true
	systemctl try-restart vk16xx-clock.service || true
}

disable_clock() {
	[ ! -d /run/systemd/system ] || systemctl stop vk16xx-clock.service 2>/dev/null || true
	rm -f /etc/systemd/system/multi-user.target.wants/vk16xx-clock.service
}

# Whether a kernel is installed. A removed kernel may leave its folder and its headers behind.
is_kernel() { [ -e "/lib/modules/$1/modules.order" ]; }

# Armbian's headers have no modpost until their package is configured.
has_headers() { [ -e "/lib/modules/$1/build/Makefile" ] && [ -e "/lib/modules/$1/build/scripts/mod/modpost" ]; }

# other_headers KERNEL: succeeds, and prints a message, if KERNEL's headers belong to another kernel.
# That happens when the build link points to a source tree that has since been updated.
other_headers() {
	named=$(grep -sw UTS_RELEASE "/lib/modules/$1/build/include/generated/utsrelease.h" | cut -d '"' -f 2)
	[ "$named" != "$1" ] && echo "/lib/modules/$1/build is for ${named:-an unknown kernel}: put the right headers there"
}

# full_disk KERNEL: prints a folder that lacks the 30 MB for a build, if there is one. DKMS does not
# notice when a full disk truncates a file that it copies.
full_disk() {
	stat -fc '%f %S %n' /var/lib/dkms "/lib/modules/$1" 2>/dev/null | awk '$1 * $2 < 30e6 { print $3; exit }'
}

# module_file KERNEL: prints the installed module's path. dkms status is too slow for every run of dpkg.
module_file() { find "/lib/modules/$1/" -maxdepth 3 -name 'vk16xx.ko*'; }

# has_module VERSION [KERNEL]
has_module() { dkms status "vk16xx/$1" ${2:+-k "$2"} | grep ': installed' >/dev/null; }

# afresh COMMAND...: runs COMMAND with an empty environment apart from PATH, since the caller may be
# a kernel's make, whose variables would affect the build. The lock's file descriptor is closed too,
# since DKMS leaves processes behind that would keep the lock held.
afresh() { env -i PATH="$PATH" "$@" 9>&-; }

# compiles SOURCE KERNEL: whether SOURCE builds for KERNEL. The build is done in a temporary copy.
compiles() (
	trial=$(mktemp -d) || exit
	trap 'rm -rf "$trial"' EXIT
	cp -r "$1/." "$trial" && afresh make -j"$(nproc)" -C "/lib/modules/$2/build" M="$trial"
)

# remove_modules VERSION
remove_modules() { [ -z "$(dkms status "vk16xx/$1")" ] || afresh dkms remove "vk16xx/$1" --all; }

# kernel_package KERNEL: prints the kernel's package, with an architecture suffix if it is foreign.
kernel_package() { dpkg-query -S "*/lib/modules/$1/modules.order" 2>/dev/null | sed 's/[:,] .*//'; }

# is_foreign_arm64 KERNEL: whether KERNEL is an arm64 package on a system of another architecture.
# 32-bit Raspberry Pi OS installs such a kernel on every Pi, even on models that cannot boot it.
is_foreign_arm64() { kernel_package "$1" | grep -q ':arm64$'; }

# headers_packages KERNEL: prints the headers packages to install. One name is derived from the
# kernel's package, because Armbian's package names have no version in them. The others are derived
# from any metapackage that depends on the kernel, so that future kernels get headers too.
headers_packages() {
	{ kernel_package "$1"; dpkg-query -Wf '${Package} ${Depends},\n' 'linux-image-*' 2>/dev/null |
		tr , ' ' | grep -F "linux-image-$1 "; } |
		sed -nE 's/ .*//; s/-unsigned//; s/^linux-(image|modules|base)-/linux-headers-/p' | sort -u | xargs
}

# Whether a 32-bit system runs a 64-bit kernel that it has no headers for, as 32-bit Raspberry Pi OS
# does on a Pi 4 or 5. In a chroot the running kernel is the host's, and does not count.
kernel_too_wide() {
	[ "$(uname -m)" = aarch64 ] && [ "$(dpkg --print-architecture 2>/dev/null)" = armhf ] &&
		is_kernel "$(uname -r)" && ! has_headers "$(uname -r)"
}

# why_not KERNEL: prints why no build can be tried for KERNEL, and the remedy.
# Fails if a build can be tried.
why_not() {
	if ! printf '%s\n' 6.1 "$1" | sort -CV; then
		echo "Linux $1 is older than 6.1"
	elif has_headers "$1" && [ -n "$(full_disk "$1")" ]; then
		echo "the disk is too full to build for Linux $1: free 30 MB in $(full_disk "$1"), then ${retry:-try again}"
	elif has_headers "$1"; then
		# With CONFIG_MODVERSIONS, a similar kernel's headers can give a module that loads. Such
		# headers are therefore refused only if there is an installed module to lose.
		[ -n "$(module_file "$1")" ] && other_headers "$1"
	elif { [ "$1" = "$(uname -r)" ] && kernel_too_wide; } || is_foreign_arm64 "$1"; then
		echo "Linux $1 is 64-bit, and this 32-bit system has no headers for it: use a 64-bit system"
	else
		echo "Linux $1 has no usable headers: install $(headers_packages "$1" | sed 's/^$/them/')"
	fi
}

# what_is_left VERSION MANUAL: prints the user's next step on a board that is not a Raspberry Pi.
what_is_left() {
	node=$(panel_in_tree "/usr/src/vk16xx-$1")

	if [ -z "$node" ]; then
		echo "Installed. The device tree has no panel yet: $2/other-boards.md says how to add one."
	elif [ -n "$(foreign_property "$node")" ]; then
		echo "Installed. The panel ${node#"$tree"} will have no digits, since $(foreign_property "$node")" \
			"is from another driver's binding: $2/from-tm16xx.md says what to do."
	else
		echo "Installed. The device tree has a panel, ${node#"$tree"}, so only loading is left:" \
			"reboot, and the modules load by themselves."
	fi
}

# report VERSION OVERLAY-FOLDER MANUAL: prints the installer's closing message, after refresh has
# reported any problems. OVERLAY-FOLDER is an empty string on a board that is not a Raspberry Pi.
report() {
	# In a chroot the running kernel is the host's, so a module for any kernel counts. The running
	# device tree is the host's too, so its labels do not count.
	running=$(! is_kernel "$(uname -r)" || uname -r)
	no_label=
	if [ -n "$running" ] && is_a_pi && ! has_label gpio; then
		no_label=yes
	fi

	if [ -s $state/trouble ]; then
		echo "The overlays are copied at the first run of apt after that is put right."
	elif ! has_module "$1" "$running"; then
		echo "There is no module yet${running:+ for the running kernel}. It is built as soon as it can be."
	elif [ -z "$2" ]; then
		what_is_left "$1" "$3"
	elif [ -n "$no_label" ]; then
		echo 'The driver is installed.'
	else
		echo "Installed. Add this line to $(config_txt "$2"), $(how_to_apply "$2"):"
		printf '\n    dtoverlay=vk16xx\n\n'
		echo "That is a VK1Q68D with CLK, DIO and STB on GPIO 17, 27 and 22; dts/README has the others."
	fi
	if [ -n "$no_label" ]; then
		echo "But no overlay can apply here, since the device tree lacks the label gpio."
		echo "To get a panel, $(how_to_get_labels)."
	fi
	warn_of_rivals "/usr/src/vk16xx-$1"
	echo 'To see whether a panel works, or why it does not, run: sudo vk16xx-check'
}
