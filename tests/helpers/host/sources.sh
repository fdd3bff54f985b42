# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# Functions that prepare files in $scratch for the installation tests, which run in the sandbox.
# Sourced after check.sh.

# this_release: copies the source to $scratch/clone, and builds the Debian package there. Also makes
# $scratch/copy-tool, a fake compiler that copies a tool from that package instead of compiling it.
this_release() {
	copy_checkout "$scratch/clone"
	make -sC "$scratch/clone" deb
	dpkg-deb -x "$scratch"/clone/build/*.deb "$scratch/packaged"
	install /dev/stdin "$scratch/copy-tool" <<-EOT
		#!/bin/sh
		until [ "\$1" = -o ]; do shift; done
		cp "$scratch/packaged/usr/bin/\${2##*/}" "\$2"
	EOT
}

# Prints the releases whose packaging is frozen in tests/releases, oldest first.
packaged_releases() {
	find tests/releases -mindepth 2 -maxdepth 2 -name debian -o -name packaging | cut -d / -f 3 | sort -uV
}

# old_release VERSION: recreates that release in $scratch/VERSION, and builds its Debian package.
# The packaging is real, from tests/releases, but the other files that it installs are empty.
old_release() (
	mkdir "$scratch/$1"
	for folder in $(printf '%s\n' tests/releases/*/ | sort -V); do
		cp -r "$folder". "$scratch/$1"
		[[ $folder != */$1/ ]] || break
	done
	cp tests/releases/stub.mk "$scratch/$1/Makefile"
	cp debian/control "$scratch/$1/debian"
	sed -n "/^vk16xx ($1)/,\$p" debian/changelog >"$scratch/$1/debian/changelog"
	cd "$scratch/$1" || exit
	mkdir build dts Documentation
	touch README.md dts/README
	dpkg-buildpackage -b -nc -us -uc && mv ../vk16xx-dkms_"$1"_*.deb build
)

# quick_headers: makes two sets of fake kernel headers in $scratch.
# A build against "headers" only copies the modules that pi_prepare has compiled, and adds a line to
# /tmp/builds. A test can lock that file to stall the build. These headers enable neither SPI nor
# I2C, since each further module would cost DKMS as much time as the first. As with real headers, a
# build fails if modpost is missing.
# A build against "hostile" always fails.
quick_headers() {
	mkdir -p "$scratch"/{modules,headers/{include/generated,scripts/mod}}
	cp "$pi_built/$driver"/*.ko "$scratch/modules"
	aarch64-linux-gnu-strip -g "$scratch"/modules/*.ko

	touch "$scratch"/headers/{Module.symvers,scripts/mod/modpost}
	echo CONFIG_MODULES=y >"$scratch/headers/.config"
	cat >"$scratch/headers/Makefile" <<-EOT
		all:; echo \$(CURDIR) >>/tmp/builds && ls scripts/mod/modpost && flock /tmp/builds cp /scratch/modules/*.ko \$(M)
		clean Makefile:;
		%: all;
	EOT

	cp -r "$scratch/headers" "$scratch/hostile"
	edit "$scratch/hostile/Makefile" 's/&& ls.*/\&\& echo error: a function has gone \&\& false/'
	echo other symbols >"$scratch/hostile/Module.symvers"
}
