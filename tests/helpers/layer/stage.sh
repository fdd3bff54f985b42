# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Sourced inside the sandbox. These functions make the sandbox look like a user's system, and check
# what commands print there.

PATH=/usr/local/bin:$PATH
# Give the shell's trace its own file descriptor, so that it is not captured with a command's
# output.
exec {BASH_XTRACEFD}>&2
# To save time, empty the file lists of the host's large packages: dpkg reads every list at each
# run.
find /var/lib/dpkg/info -name '*.list' -size +12k -exec truncate -s 0 {} +

# headers_are_for RELEASE FOLDER: marks the headers in FOLDER as those of the kernel RELEASE.
headers_are_for() { echo "#define UTS_RELEASE \"$1\"" >"$2/include/generated/utsrelease.h"; }

# kernel RELEASE [HEADERS]: gives the system this kernel, without a package. HEADERS is a folder of
# stand-in headers, which is copied for that kernel.
kernel() {
	mkdir -p "/usr/lib/modules/$1"
	touch "/usr/lib/modules/$1/modules.order"
	echo CONFIG_MODULES=y >"/boot/config-$1"
	[ $# = 2 ] || return 0
	cp -r "$2" "/usr/src/linux-$1"
	headers_are_for "$1" "/usr/src/linux-$1"
	ln -s "/usr/src/linux-$1" "/usr/lib/modules/$1/build"
}

# answers COMMAND OPTION TEXT...: wraps COMMAND so that it prints TEXT when its only argument is
# OPTION. With any other arguments, the real command runs.
answers() {
	local command=$1

	{
		echo '#!/bin/sh'
		shift
		printf '[ "$*" != %s ] || exec echo %s\n' "$@"
		echo "exec /usr/bin/$command \"\$@\""
	} >"/usr/local/bin/$command"
	chmod +x "/usr/local/bin/$command"
}

# running RELEASE [MACHINE]: makes uname report this kernel and machine.
running() { answers uname -r "$1" -m "${2:-aarch64}"; }

# board COMPATIBLE...: gives the system a device tree. Unless the first COMPATIBLE is a Raspberry
# Pi's, /boot/firmware is removed.
board() {
	node '' "$@"
	[[ $1 == raspberrypi,* ]] || rm -rf /boot/firmware
}

# label NAME: adds a label to the system's device tree.
label() { install -D /dev/null "/sys/firmware/devicetree/base/__symbols__/$1"; }

# node PATH COMPATIBLE...: adds a node to the system's device tree.
node() {
	mkdir -p "/sys/firmware/devicetree/base$1"
	printf '%s\0' "${@:2}" >"/sys/firmware/devicetree/base$1/compatible"
}

# says TEXT COMMAND...: COMMAND must succeed, and print TEXT. All of its output is left in
# /tmp/said.
says() {
	{ "${@:2}" >/tmp/said 2>&1 && grep -F -- "$1" /tmp/said; } || fails cat /tmp/said
}

fails() { ! "$@"; }
no_word_of_a_pi() { fails grep -i 'config.txt\|dtoverlay\|raspberry\|/boot/firmware' /tmp/said; }
claims_nothing() { fails grep 'Installed\|reboot' /tmp/said; }

# only VERSION RELEASE...: DKMS must have VERSION installed for exactly these kernels, and no other
# version.
only() {
	local release status

	status=$(dkms status vk16xx)
	[ "$(grep -c "^vk16xx/$1, .*: installed" <<<"$status")" = $(($# - 1)) ]
	[ "$(wc -l <<<"$status") $(echo /usr/src/vk16xx-*)" = "$(($# - 1)) /usr/src/vk16xx-$1" ]
	for release in "${@:2}"; do
		ls "/lib/modules/$release"/updates/dkms/vk16xx.ko*
	done
}

# The tools must run, and the clock's unit must be installed but not enabled. The unit is then
# enabled, to test that removing vk16xx disables it.
has_tools() {
	local wanted=/etc/systemd/system/multi-user.target.wants/vk16xx-clock.service unit

	vk16xx-wiring --help
	vk16xx-check --help
	ls "$(dirname "$(type -p vk16xx-check)")"/../share/man/man1/vk16xx-check.1*
	unit=$(find /usr/lib/systemd /usr/local/lib -name vk16xx-clock.service)
	"$(sed -n 's/^ExecStart=\([^ ]*\).*/\1/p' "$unit")" --help
	[ ! -L $wanted ]
	mkdir -p "${wanted%/*}"
	ln -s "$unit" $wanted
}

# The two routes of installation. $1 is the folder "clone", or an old release's folder. The tools
# have been compiled already, so copy-tool stands in for the compiler.
by_make() { CC=$PWD/copy-tool CPP='cc -E' make -C "$1" install; }
by_package() { dpkg -i "$1"/build/*.deb; }
undo_by_make() { make -C clone uninstall; }
undo_by_package() { dpkg --purge vk16xx-dkms; }
