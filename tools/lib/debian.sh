# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# Debian's packages for any architecture, unpacked into the cache without touching
# the system's own package state. Sourced after common.sh.

# debian_apt ARCH apt-get|apt-cache ARGUMENT...
debian_apt() {
	local arch=$1 state=$cache/apt-$1

	mkdir -p "$state/lists/partial" "$state/archives/partial"
	"$2" -o APT::Architecture="$arch" -o APT::Architectures="$arch" \
		-o Dir::State::Lists="$state/lists" -o Dir::State::status=/dev/null \
		-o Dir::Cache="$state" "${@:3}"
}

# debian_depends ARCH PACKAGE PATTERN: the first dependency that matches
debian_depends() {
	debian_apt "$1" apt-cache depends "$2" | awk -v pattern="$3" \
		'/Depends:/ && $2 ~ pattern && !found++ { print $2 }' | grep .
}

# debian_unpack ARCH FOLDER PACKAGE [PATTERN]...: all of the package, or the files that match
debian_unpack() {
	local scratch status=0

	scratch=$(mktemp -d)
	mkdir -p "$2"
	(cd "$scratch" && debian_apt "$1" apt-get download "$3") &&
		dpkg-deb --fsys-tarfile "$scratch"/*.deb |
		tar -x -C "$2" --keep-directory-symlink --wildcards "${@:4}" || status=$?
	rm -rf "$scratch"
	return "$status"
}

debian_fetch_headers() {
	local arch=$1 meta=$2 root=$3 host headers common kbuild

	host=$(dpkg --print-architecture)
	rm -rf "$root"
	debian_apt "$arch" apt-get update && debian_apt "$host" apt-get update &&
		headers=$(debian_depends "$arch" "$meta" ^linux-headers) &&
		common=$(debian_depends "$arch" "$headers" common$) &&
		kbuild=$(debian_depends "$arch" "$headers" ^linux-kbuild) &&
		debian_unpack "$arch" "$root" "$headers" &&
		debian_unpack "$arch" "$root" "$common" &&
		debian_unpack "$host" "$root" "$kbuild" || return

	# Make them work from here, and without pahole.
	sed -i "s| /usr/src| $root/usr/src|" "$root/usr/src/$headers/Makefile"
	sed -i /BTF_MODULES/d "$root/usr/src/$headers/include/config/auto.conf"

	# The host's modpost has the wrong size for a pointer of a 32-bit module: emulate Arm's own.
	if [ "$arch" = armhf ]; then
		debian_unpack armhf "$root/arm" "$kbuild" '*/modpost.real-lsb-32' || return
		printf '#!/bin/sh\nexec qemu-arm -L /usr/arm-linux-gnueabihf %q "$@"\n' \
			"$root/arm/usr/lib/$kbuild/scripts/mod/modpost.real-lsb-32" \
			>"$root/usr/lib/$kbuild/scripts/mod/modpost.real-lsb-32"
	fi
	echo "${headers#linux-headers-}" >"$root/release"
}

# debian_headers 6.1|6.12 arm64|armhf|amd64: sets $release and $kdir, and $target to
# the arguments that make needs for that architecture.
# shellcheck disable=SC2034
debian_headers() {
	local root=$cache/headers-$1-$2 flavour=${2/armhf/armmp} series=

	case $2 in
	arm64) target=(ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-) ;;
	armhf) target=(ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf-) ;;
	amd64) target=(ARCH=x86) ;;
	esac

	# 6.1 is Debian 12's own kernel, so its packages have no version in their names.
	[ "$1" = 6.1 ] || series=$1-
	[ -e "$root/release" ] || step "Fetching the headers of Debian's Linux $1 for $2" \
		debian_fetch_headers "$2" "linux-headers-$series$flavour" "$root"

	release=$(cat "$root/release")
	kdir=$root/usr/src/linux-headers-$release
}
