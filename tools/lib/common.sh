# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# What the demo, the tests and the benchmark share. Sourced, not run.

set -euo pipefail

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
cache=${VK16XX_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/vk16xx}
build=$top/build
driver=drivers/auxdisplay/vk16xx
host=$(dpkg --print-architecture 2>/dev/null || uname -m)

# The variables of a make that called us are not for the makes that we call.
unset MAKEFLAGS MFLAGS MAKELEVEL ARCH CROSS_COMPILE KDIR LINEDISP
PATH=$PATH:/usr/sbin:/sbin

say() { echo "== $*" >&2; }
die() { echo "error: $*" >&2; exit 1; }

# step TITLE COMMAND...: prints a dot every 5 s, and the output only on failure.
step() {
	local log dots status=0

	log=$(mktemp)
	printf '== %s ' "$1" >&2
	shift
	(while sleep 5; do printf . >&3; done) 3>&2 >/dev/null 2>&1 &
	dots=$!
	"$@" >"$log" 2>&1 </dev/null || status=$?
	kill "$dots"
	wait "$dots" || true # or a later "wait -n" would get its status
	echo >&2
	[ "$status" = 0 ] || tail -n 60 "$log" >&2
	rm -f "$log"
	return "$status"
}

installed() { [ "$(dpkg-query -Wf '${db:Status-Status}' "$1" 2>/dev/null)" = installed ]; }

# need PACKAGE...: installs those that are missing.
need() {
	local package missing=() root=()

	command -v apt-get >/dev/null || die "there is no apt here: install the equivalents of $*"
	for package; do
		installed "$package" || missing+=("$package")
	done
	[ ${#missing[@]} != 0 ] || return 0

	if [ "$(id -u)" != 0 ]; then
		sudo true || die "install these as root, then try again: ${missing[*]}"
		root=(sudo)
	fi
	step "Updating the package lists" "${root[@]}" apt-get update
	step "Installing ${missing[*]}" "${root[@]}" env DEBIAN_FRONTEND=noninteractive \
		apt-get install -y --no-install-recommends "${missing[@]}"
}

# kbuild NAME FOLDER MAKE-ARGUMENT...: builds a folder's modules in build/NAME.
# Kbuild leaves its objects beside the source, so each kernel gets a copy.
kbuild() {
	local copy=$build/$1 folder=$2

	shift 2
	mkdir -p "$copy"
	(cd "$top" && find drivers kunit \( -name '*.[ch]' -o -name Makefile \) ! -name '*.mod.c' \
		-exec cp -u --parents -t "$copy" {} +)
	make -s -j"$(nproc)" "$@" M="$copy/$folder" modules
}

# Sets $scratch to a folder that is removed when the script ends.
make_scratch() {
	scratch=$(mktemp -d)
	trap 'rm -rf "$scratch"' EXIT
}
