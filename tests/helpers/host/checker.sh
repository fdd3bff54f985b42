# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# For the tests of vk16xx-check, which run it under UML on a system that has only busybox. Sourced
# after check.sh.

root=$scratch/root
config=$root/boot/firmware/config.txt

# Makes $root anew: a Pi's file system that has only busybox, the check and the overlays.
new_system() {
	local library

	rm -rf "$root"
	mkdir -p "$root"/{bin,dev,proc,sys,boot/firmware,lib/modules}
	cp /bin/busybox build/vk16xx-check "$root/bin"
	for library in $(ldd /bin/busybox | grep -o '/[^ ]*' || true); do
		install -D "$library" "$root$library"
	done
	"$root/bin/busybox" --install "$root/bin"
	cp -r build/overlays "$root/boot/firmware"
	: >"$config"
}

# boot_with LINE...: makes a new system whose config.txt has these lines, and whose tree has no panel.
boot_with() {
	new_system
	printf '%s\n' "$@" >"$config"
	cp build/fixtures/board.dtb "$scratch/tree"
}

# panel OVERLAY [PARAMETER]...: makes a new system with that line in config.txt, and applies the line.
panel() {
	boot_with "dtoverlay=$(tr ' ' , <<<"$*")"
	with "$@"
}

# run SCRIPT ["PART CLK DIO STB"]...: runs SCRIPT in a guest that has those chips, and leaves its
# output in $scratch/said. SCRIPT can use the commands in helpers/guest/checker.sh.
run() {
	uml_run "$scratch/tree" "set -e
		for wiring in $([ $# = 1 ] || printf "'%s' " "${@:2}"); do
			echo \$wiring >/sys/kernel/debug/virtual-gpio/connect
		done
		load() { (cd '$top'; $(uml_insmod standin)); sleep 0.3; }
		root=$root; . tests/helpers/guest/checker.sh
		{ $1
		} >/run/output 2>&1 || echo 'The script failed.' >>/run/output
		sed 's/^/output: /' /run/output" >"$scratch/guest.log"
	healthy "$scratch/guest.log"
	sed -n 's/^output: //p' "$scratch/guest.log" | tee "$scratch/said"
}

# verdicts WANTED: the last run's verdicts and exit statuses must be WANTED, such as "OK 0 FAILED 1".
verdicts() { same "$(sed -n 's/^  \([A-Z][A-Z ]*\): .*/\1/p; s/^exit status //p' "$scratch/said" | xargs)" "$1"; }

# said TEXT...: the last run must have printed each TEXT. never_said: it must have printed none.
said() {
	local text

	for text; do
		grep -qF -- "$text" "$scratch/said" || die "the check did not say: $text"
	done
}
never_said() { lacks -Ff <(printf '%s\n' "$@") "$scratch/said"; }

# fails_with TEXT...: runs the check once, with the driver loaded. It must fail, and say each TEXT.
fails_with() {
	run 'load; check'
	verdicts 'FAILED 1'
	said "$@"
}
