#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# refresh [KERNEL]: builds the module for each kernel that lacks it, and restores missing overlays.
# Each problem is reported in one line. The hook reports a problem only once; a run by hand retries
# and reports it again. KERNEL is built for even if only its headers are installed.

share='#PREFIX#/share/vk16xx'
# shellcheck source=packaging/system.sh
. "$share/system.sh"
version='#MODULE_VERSION#'
source=/usr/src/vk16xx-$version
built=/var/lib/dkms/vk16xx/$version
retry="run sudo $share/refresh"
hook=${VK16XX_HOOK:-}
PATH=$PATH:/usr/sbin:/sbin
umask 022

# kernels_that_are STATUS: prints the kernels whose image or headers package has that dpkg status.
kernels_that_are() {
	dpkg-query -Wf '${db:Status-Status} ${binary:Package}\n' 2>/dev/null | sed -n "s/^$1 //p" |
		xargs -r dpkg-query -L | sed -nE 's,.*/lib/modules/([^/]+)/(build|modules.order)$,\1,p'
}

# Prints the kernels that the hook should skip for now. apt runs dpkg several times, so a kernel may
# be unpacked in one run and configured in a later one. A kernel with a half-configured package is
# not skipped: its installation has failed, and its other packages may stay unpacked for weeks.
halfway() { [ -n "$hook" ] && kernels_that_are unpacked | grep -vxF "$(kernels_that_are half-configured)"; }

# facts KERNEL: prints what a build depends on. A kernel is not tried again until this output changes.
# Without headers the output includes the machine type, since an SD card may move to a 64-bit board.
facts() {
	echo "$driver"
	module_file "$1"
	if has_headers "$1"; then stat -Lc '%s %Y' "/lib/modules/$1/build/Module.symvers" 2>&1; else uname -m; fi
}

# build KERNEL: an installed module is removed only after a trial build of the source has succeeded.
build() {
	[ -z "$(module_file "$1")" ] || compiles "$source" "$1" || return
	[ ! -d "$built/$1" ] || afresh dkms remove "vk16xx/$version" -k "$1"
	afresh dkms install "vk16xx/$version" -k "$1" && return
	cat "$built/build/make.log"
	return 1
}

serve() {
	if ! why=$(why_not "$1"); then
		printf 'vk16xx: building for Linux %s... ' "$1"
		if ! build "$1" >"$state/$1/log" 2>&1; then
			loss='will have no panel'
			[ -z "$(module_file "$1")" ] || loss='keeps the module that it had'
			echo "failed, so it $loss: see $state/$1/log, then $retry"
		elif other=$(other_headers "$1"); then
			echo "done, but it may not load, since $other"
		else
			echo 'done' && touch "$state/$1/done"
		fi
	elif [ -n "$(module_file "$1")" ]; then
		! has_headers "$1" || echo "vk16xx: the old module stays, since $why"
	elif [ "$(uname -m)" = aarch64 ] || ! is_foreign_arm64 "$1"; then
		echo "vk16xx: no panel, since $why"
	fi
}

# put_overlays FOLDER: copies all overlays the first time, and later only the missing ones. No file
# mode is set, because the boot partition is FAT. Each overlay is copied under a temporary name, so
# that a full partition does not destroy the existing file.
put_overlays() {
	for overlay in "$share"/overlays/*.dtbo; do
		copy=$1/${overlay##*/}
		[ ! -s "$copy" ] || [ ! -e "$state/copied" ] || continue
		cmp -s "$overlay" "$copy" && continue
		error=$(cp "$overlay" "$copy.new" 2>&1 && mv "$copy.new" "$copy" 2>&1) && continue
		rm -f "$copy.new" 2>/dev/null
		echo "vk16xx: cannot copy the overlays to $1: ${error##*: }"
		return 1
	done
}

# Ubuntu keeps the boot files of an update that has not been booted yet in the folder "new", beside
# "current", so the overlays are copied to both.
overlays() {
	folder=$(overlay_folder "$share")
	[ -n "$folder" ] || return 0

	if [ -d "$folder" ]; then
		put_overlays "$folder" && { [ ! -d "$folder/../../new/overlays" ] ||
			put_overlays "$(realpath "$folder/../../new/overlays")"; } && touch "$state/copied"
	else
		echo "vk16xx: cannot copy the overlays, since there is no $folder: is the boot partition mounted?"
	fi
}

lock || exit
[ -d "$source" ] && mkdir -p "$state" || exit 0

trouble=$(overlays)
if [ -z "$trouble" ]; then
	rm -f "$state/trouble"
elif [ -z "$hook" ] || [ "$trouble" != "$(cat "$state/trouble" 2>/dev/null)" ] && [ -z "$(halfway)" ]; then
	echo "$trouble" | tee "$state/trouble"
fi

for record in "$state"/*/; do
	record=${record%/}
	is_kernel "${record##*/}" || rm -rf "$record"
done

driver=$(find "$source" -type f -exec cksum {} + | sort | cksum)
for kernel in /lib/modules/*; do
	kernel=${kernel##*/}
	record=$state/$kernel
	is_kernel "$kernel" || { [ "$kernel" = "${1:-}" ] && has_headers "$kernel"; } || continue
	[ -n "$hook" ] || [ -e "$record/done" ] || rm -f "$record/facts"
	[ "$(facts "$kernel")" != "$(cat "$record/facts" 2>/dev/null)" ] || continue
	halfway | grep -qxF "$kernel" && continue
	rm -f "$record/done" && mkdir -p "$record" 2>/dev/null # serve() reports a full disk
	serve "$kernel"
	facts "$kernel" 2>/dev/null >"$record/facts"
done
exit 0
