# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Sourced first by every test script. scripts/test has already built everything that the tests run.

# shellcheck source=scripts/lib/common.sh
. "$(dirname "$0")/../scripts/lib/common.sh"
# shellcheck source=scripts/lib/debian.sh
. "$top/scripts/lib/debian.sh"
# shellcheck source=scripts/lib/uml.sh
. "$top/scripts/lib/uml.sh"
# shellcheck source=scripts/lib/pi.sh
. "$top/scripts/lib/pi.sh"
# shellcheck source=scripts/lib/sandbox.sh
. "$top/scripts/lib/sandbox.sh"

cd "$top" || exit
make_scratch

# "set -e" ends the subshell of a $(...) or <(...) when a command fails there. But if the subshell's
# output is only an argument to another command, the caller carries on. Record every such failure in
# a file, so that check() can fail the test.
set -o errtrace
trap 'echo "${BASH_SOURCE[0]:-$0}:$LINENO failed: $BASH_COMMAND" >>"$scratch/failures"' ERR

# check NAME COMMAND...: runs one test, and prints "ok NAME" or "not ok NAME". The test fails if any
# command fails inside COMMAND, or inside a substitution in COMMAND's arguments.
check() {
	local status began=$SECONDS

	set +e
	(set -e; "${@:2}") >"$scratch/check.log" 2>&1
	status=$?
	set -e

	if [ "$status" = 0 ] && [ ! -e "$scratch/failures" ]; then
		echo "ok $1 ($((SECONDS - began)) s)"
	else
		echo "not ok $1"
		{ tail -n 60 "$scratch/check.log"; head -n 1 "$scratch/failures"; } | sed 's/^/# /'
		rm "$scratch/failures"
	fi
}

# lacks GREP-ARGUMENT...: succeeds if grep finds no match. Unlike "! grep", it fails if grep cannot
# read its input.
lacks() {
	local status=0

	grep "$@" || status=$?
	[ "$status" = 1 ]
}

# same FOUND WANTED: succeeds if the two strings are equal, and otherwise prints a diff.
same() { diff <(printf '%s\n' "$1") <(printf '%s\n' "$2"); }

# quiet COMMAND...: checks that COMMAND succeeds and prints nothing.
quiet() {
	local output

	output=$("$@" 2>&1) || die "$* failed: $output"
	same "$output" ''
}

# refuses TEXT COMMAND...: checks that COMMAND fails, and that its output contains TEXT.
refuses() {
	local output

	! output=$("${@:2}" 2>&1) || die "${*:2} succeeded: $output"
	grep -F -- "$1" <<<"$output" || die "no '$1' in: $output"
}

# healthy LOG: checks that the guest's script succeeded, and that its kernel logged no warning.
healthy() {
	no_complaint "$1" || return
	grep -qa '^guest: exit 0' "$1" || { tail -n 40 "$1"; return 1; }
}

# kunit_results RUN: turns KUnit's log into a line for each case, or for each parameter of a case:
# "ok RUN: SUITE.CASE [PARAMETER]". make test SUITE=SUITE.CASE runs that case again.
kunit_results() {
	awk -v run="$1" '
		function report(name) {
			print (/^ *ok / && !/# SKIP/ ? "ok " : "not ok ") run ": " suite "." name
			tests++
		}
		function title(line) { sub(/^ *(not )?ok [0-9]+ /, "", line); return line }

		/EXPECTATION FAILED|ASSERTION FAILED/ { context = 5 }
		context-- > 0 { print "#" $0 }
		/^    # Subtest: / { suite = $3 }
		/^        # Subtest: / { with_parameters = $3 }
		/^        (not )?ok / { report(with_parameters " [" title($0) "]"); reported = 1 }
		/^    (not )?ok / { if (!reported) report(title($0)); reported = 0 }
		END { if (!tests) print "not ok " run " ran a test" }'
}

# suites kernel|standin SUITES MODULE-PARAMETERS [KERNEL-ARGUMENT]: runs the KUnit suites in UML,
# with that linedisp core, and prints a result for each case.
suites() {
	local name="$1 linedisp, $2${3:+, $3}${4:+, $4}"
	local log

	log=$build/logs/${LINUX:+$LINUX/}$(tr -cs 'a-z0-9\n' - <<<"$name").console
	uml_kunit "$1" "$2" "linedisp=$1 $3" "${@:4}" >"$log" 2>/dev/null || true # checked below

	kunit_results "$name" <"$log"
	check "$name: the module unloads, and the kernel has no complaint" healthy "$log"
}

# guest PART SCRIPT ["PART CLK DIO STB"]...: runs SCRIPT in UML with the device tree $scratch/tree,
# and prints the script's output. A virtual PART is connected to the GPIOs in $pins, which default
# to the overlays' 17 27 22. Each further argument connects another chip.
# SCRIPT starts in the sysfs folder of the panel $name (default led-panel), with $chip set to the
# first virtual chip's debugfs folder.
guest() {
	local pins=${pins:-17 27 22}

	uml_run "$scratch/tree" "set -e
		for wiring in '$1 $pins' $([ $# = 2 ] || printf "'%s' " "${@:3}"); do
			echo \$wiring >/sys/kernel/debug/virtual-gpio/connect
		done
		$(uml_insmod standin) || exit
		chip=/sys/kernel/debug/virtual-gpio/${pins%% *} top='$top'
		sleep 0.1
		cd /sys/class/leds/${name:-led-panel}/device/
		{ $2
		} >/run/output
		sed 's/^/output: /' /run/output
		violations=\$(cat /sys/kernel/debug/virtual-gpio/*/violations)
		echo \"\$violations\"
		[ -z \"\$violations\" ]" >"$scratch/guest.log" || return
	healthy "$scratch/guest.log" >&2 && sed -n 's/^output: //p' "$scratch/guest.log"
}

# with OVERLAY [PARAMETER]...: applies the overlay, as a line of config.txt would, and writes
# $scratch/tree. The base tree is $base, or by default the tree for UML.
with() {
	"${DTMERGE:-build/dtparams}" "${base:-build/fixtures/board.dtb}" "$scratch/tree" \
		"${overlays:-build/overlays}/$1.dtbo" "${@:2}"
}

# and OVERLAY [PARAMETER]...: applies one more overlay to $scratch/tree.
and() { base=$scratch/tree with "$@"; }

# code_blocks LANGUAGE PAGE: prints the code blocks in that language from a Markdown page.
code_blocks() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/^\`\`\`/!p}" "$2"; }

# make_dtbo NAME.dts: compiles the file to NAME.dtbo with make dtbo, which must find a panel in it
# and give no warning. Its output is left in $scratch/dtbo.log. All test scripts share the folder
# build, so the file goes through there under a name with this script's process ID.
make_dtbo() {
	local name

	name=$(basename "$1" .dts)-$$
	cp "$1" "$scratch/$name.dts"
	make dtbo DTS="$scratch/$name.dts" 2>&1 | sed "s/-$$\.dts/.dts/" | tee "$scratch/dtbo.log" || return
	mv "build/$name.dtbo" "${1%.dts}.dtbo"
	lacks -i warning "$scratch/dtbo.log"
}

# on_the_manuals_panel: makes $scratch/my-panel.dtbo and $scratch/tree from the overlay in
# device-tree.md.
on_the_manuals_panel() {
	code_blocks dts Documentation/device-tree.md >"$scratch/my-panel.dts"
	make_dtbo "$scratch/my-panel.dts"
	fdtoverlay -i build/fixtures/board.dtb -o "$scratch/tree" "$scratch/my-panel.dtbo"
}

# on_another_board: makes $scratch/tree from the manual's overlay for boards that are not a Pi.
on_another_board() {
	code_blocks dts Documentation/other-boards.md >"$scratch/my-panel.dts"
	make_dtbo "$scratch/my-panel.dts"
	fdtoverlay -i build/fixtures/other-board.dtb -o "$scratch/tree" "$scratch/my-panel.dtbo"
}

# shows PART PARAMETERS TEXT RAM [K KS KEY-CODE]: checks that writing TEXT leaves RAM in the chip,
# and that the key at K and KS reports KEY-CODE. Without those three arguments, the panel must have
# no input device. PARAMETERS are for the overlay $overlay (default vk16xx).
shows() {
	local keys='ls input 2>/dev/null || true'

	[ $# = 4 ] || keys="evtest /dev/input/event0 >/run/events & sleep 0.1
		echo $5 $6 1 >\$chip/key; sleep 0.2; kill \$!
		sed -n 's/.*EV_KEY), code \([0-9]*\).*value 1/\1/p' /run/events"
	# shellcheck disable=SC2086
	with "${overlay:-vk16xx}" $2
	same "$(guest "$1" "echo '$3' >display/message; sleep 0.1; cat \$chip/ram
		$keys")" "$4${7:+$'\n'$7}"
}

# turns_away TEXT COMMAND...: checks that COMMAND fails, and prints just one line, which contains
# TEXT. A single line shows that COMMAND stopped before it announced any step.
turns_away() {
	local said

	! said=$("${@:2}" 2>&1) || die "${*:2} succeeded: $said"
	[[ $said == *"$1"* && $said != *$'\n'* ]] || die "not one line with '$1': $said"
}

# copy_checkout FOLDER: copies the source to FOLDER, without .git or anything that has been built.
copy_checkout() {
	mkdir -p "$1"
	tar -c --anchored --exclude=./build --exclude=./.git --no-anchored --exclude='*.o' \
		--exclude='*.ko' --exclude='*.mod*' --exclude='.*.cmd' . | tar -x -C "$1"
}

# demo_tour FOLDER-OF-MODULES OVERLAY: runs the demo's tour on the Pi that pi_prepare set up, and
# checks that the tour shows 12.34 and a key press.
demo_tour() {
	# shellcheck source=scripts/lib/board.sh
	. "$top/scripts/lib/board.sh"
	rm -rf "$scratch/tour"
	fdtoverlay -i build/fixtures/board.dtb -o "$scratch/small.dtb" "$2"
	fdtoverlay -i "$pi_built/virtual.dtb" -o "$scratch/tree" "$2"
	pi_root "$scratch/tour" "$1"
	describe_panel /led-panel vk1q68d >"$scratch/tour/board"
	echo 'uname -rm; exec demo' >"$scratch/tour/main"
	pi_boot "$scratch/tour" "$scratch/tree" 900
	grep -F '  | |_ . _|   |' "$scratch/tour.log"
	grep -F '(KEY_F1), value 1' "$scratch/tour.log"
}

# Saves each of the manual's sh code blocks that uses the panel as a file in $scratch/recipes, named
# after the heading above the block.
extract_recipes() {
	mkdir -p "$scratch/recipes"
	awk -v to="$scratch/recipes/" '
		/^## / && !inside { name = tolower(substr($0, 4)); gsub(/[^a-z0-9]+/, "-", name) }
		/^```$/ && block ~ /led-panel|\/dev\/input/ { printf "%s", block >(to name) }
		/^```/ { block = ""; inside = /^```sh$/; next }
		inside { block = block $0 "\n" }' README.md Documentation/recipes.md
}
