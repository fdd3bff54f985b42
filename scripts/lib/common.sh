# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# Settings and functions shared by the scripts that make runs, and by the tests. Sourced, not run.

set -euo pipefail
shopt -s inherit_errexit # otherwise a command that fails inside $(...) would go unnoticed

top=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
cache=$(realpath -m "${VK16XX_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/vk16xx}")
build=$top/build
driver=drivers/auxdisplay/vk16xx
host=$(dpkg --print-architecture 2>/dev/null || uname -m | sed s/x86_64/amd64/)

# Do not pass the variables of the make that started this script on to the makes that it starts.
unset MAKEFLAGS MFLAGS MAKELEVEL ARCH CROSS_COMPILE KDIR LINEDISP
PATH=$PATH:/usr/sbin:/sbin
umask 022

say() { echo "== $*" >&2; }
die() { echo "error: $*" >&2; exit 1; }

# Prints the version of the newest entry in the changelog.
project_version() { sed -n '1s/.*(\(.*\)).*/\1/p' "$top/debian/changelog"; }

# For the demo, the tests and the benchmark: drops the user's locale, time zone, PATH and other
# environment variables. Exits if Kbuild or a guest could not use the path of the checkout or of the
# cache.
isolate() {
	local name folder

	for name in $(compgen -e); do
		case $name in
		HOME | TERM | APT_CONFIG | SUDO_ASKPASS | *_proxy | *_PROXY) ;;
		CHIP | DTMERGE | DTOVERLAY | LEAN | LINUX | PROGRAM | SUITE | TEXT) ;;
		*) unset "$name" 2>/dev/null || export -n "${name?}" ;;
		esac
	done
	export PATH=/usr/sbin:/usr/bin:/sbin:/bin LC_ALL=C.UTF-8 TZ=UTC0 VK16XX_CACHE=$cache

	for folder in "$top" "$cache"; do
		[[ $folder != *[[:space:]]* ]] ||
			die "there is a space in '$folder', and the kernel's build cannot work there"
		[[ ! ${folder//[-+@~._\/]/} =~ [[:punct:]] ]] ||
			die "there is a '${BASH_REMATCH[0]}' in '$folder', and the kernel's build cannot work there"
		[[ $folder != /run/* && $folder != /dev/* ]] ||
			die "'$folder' is below /run or /dev, where a guest has its own files"
	done

	# Avoid /tmp, which may be small or mounted noexec.
	export TMPDIR=$build/tmp
	mkdir -p "$TMPDIR"
}

# expand_home PATH: prints PATH with a leading ~/ expanded, which not every shell does after NAME=.
expand_home() { printf '%s\n' "${1/#\~\//"$HOME"/}"; }

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

# step TITLE COMMAND...: runs COMMAND, and prints TITLE and then a dot every 5 s. The end of
# COMMAND's output is shown only if it fails.
step() {
	local log dots status=0

	log=$(mktemp)
	printf '== %s ' "$1" >&2
	shift
	(while sleep 5; do printf . >&3; done) 3>&2 >/dev/null 2>&1 &
	dots=$!
	"$@" >"$log" 2>&1 </dev/null || status=$?
	kill "$dots"
	wait "$dots" || true # otherwise a later "wait -n" would return this job's status
	echo >&2
	[ "$status" = 0 ] || tail -n 60 "$log" >&2
	rm -f "$log"
	return "$status"
}

# once FOLDER TITLE FUNCTION [ARGUMENT]...: runs FUNCTION as a step, to fill FOLDER in the cache.
# Does nothing if FOLDER was already made by the same function text with the same arguments. If
# FUNCTION fails, the earlier contents of FOLDER are restored.
once() {
	local recipe

	recipe=$({ declare -f "$3"; echo "${@:4}"; } | sha256sum)
	[ "$(cat "$1/.recipe" 2>/dev/null)" != "$recipe" ] || return 0

	[ ! -e "$1/.recipe" ] || { rm -rf "$1.old" && mv "$1" "$1.old"; }
	rm -rf "$1"
	if step "${@:2}"; then
		echo "$recipe" >"$1/.recipe"
		rm -rf "$1.old"
	else
		rm -rf "$1"
		[ ! -d "$1.old" ] || mv "$1.old" "$1"
		return 1
	fi
}

# edit FILE SED-SCRIPT...: applies each script in turn, and fails if one changes nothing.
edit() {
	local script before

	for script in "${@:2}"; do
		before=$(sha256sum <"$1") && sed -i "$script" "$1" || return
		if [ "$(sha256sum <"$1")" = "$before" ]; then
			echo "error: this edit no longer applies to $1: $script" >&2
			return 1
		fi
	done
}

# version_is_at_least VERSION OLDEST
version_is_at_least() { printf '%s\n' "$2" "$1" | sort -CV; }

installed() { [ "$(dpkg-query -Wf '${db:Status-Status}' "$1" 2>/dev/null)" = installed ]; }

# need PACKAGE...: installs any of the Debian packages that are missing.
need() {
	local package missing=()

	command -v apt-get >/dev/null || die "there is no apt here: install the equivalents of $*"
	for package; do
		installed "$package" || missing+=("$package")
	done
	[ ${#missing[@]} != 0 ] || return 0

	as_root true 2>/dev/null || die "install these as root, then try again: ${missing[*]}"
	step "Updating the package lists" as_root apt-get update
	step "Installing ${missing[*]}" as_root env DEBIAN_FRONTEND=noninteractive \
		apt-get install -y --no-install-recommends "${missing[@]}"
}

# link_sources FROM TO FOLDER...: fills TO with symlinks to the source files in each FOLDER of FROM.
# Old links are removed first, since otherwise a deleted file would still be built.
link_sources() (
	mkdir -p "$2"
	find "$2" \( -type l -o -name '*.[ch]' ! -name '*.mod.c' \) -delete
	cd "$1"
	find "${@:3}" -type d -printf "$2/%p\0" | xargs -0 mkdir -p
	find "${@:3}" \( -name '*.[ch]' -o -name '*.dts*' -o -name Makefile -o -name Kconfig \) \
		! -name '*.mod.c' -printf "$1/%p\0$2/%p\0" | xargs -0n2 ln -sf
)

# kbuild NAME FOLDER MAKE-ARGUMENT...: builds FOLDER's modules in build/NAME. Kbuild writes its
# objects beside the source, so each kernel gets its own tree of symlinks to the source.
kbuild() (
	local copy=$build/$1 folder=$2

	shift 2
	mkdir -p "$copy"
	exec 8>"$copy/.lock"
	flock 8
	link_sources "$top" "$copy" drivers kunit dts
	make -s -j"$(nproc)" "$@" M="$copy/$folder" modules
)

# copy_driver FOLDER: copies the driver's source to FOLDER, without the files that Kbuild generates.
copy_driver() {
	(cd "$top/$driver" && find . \( -name '*.[ch]' -o -name Makefile -o -name Kconfig \) \
		! -name '*.mod.c' -exec install -CDm 644 {} "$1/{}" \;)
}

# no_complaint LOG: fails if LOG has a kernel warning, oops or similar report, and quotes the first.
# Every guest's log is checked with this function. The "memory leak" warning is ignored, because the
# kernel prints it for any overlay that changes a property.
no_complaint() {
	awk '/^OF: overlay: WARNING: memory leak/ { next }
		/BUG[: ]|WARNING:|UBSAN:|Oops[: ]|Kernel panic|Call [Tt]race|INFO: (task|rcu|trying)/ { found = 1 }
		found && quoted++ < 40
		END { if (found) print "error: the kernel has complained"; exit found }' "$1" >&2
}

# guest_started NAME LOG: exits with an error unless the guest ran its script successfully. The
# error quotes the guest's last error message, if there is one just before a panic or the end of
# LOG. Otherwise it quotes the panic or the last line.
guest_started() {
	! grep -qa '^guest: exit 0' "$2" || return 0

	die "$1 cannot start here: \"$(awk '/Kernel panic/ { last = $0; exit } NF { last = $0 }
		/errno|[Ff]ail(ed)?|denied|permitted|Cannot/ { cause = $0; at = NR }
		END { print at && NR - at < 4 ? cause : last }' "$2")\" (all that it said is in $2)"
}

# Sets $scratch to a folder that is removed when the script ends.
make_scratch() {
	scratch=$(mktemp -d)
	trap 'rm -rf "$scratch"' EXIT
}
