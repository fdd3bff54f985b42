# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# For the demo: turns DTOVERLAY into a device tree, and describes that tree's panel to the guest.
# Sourced after common.sh, debian.sh and overlay.sh. The functions keep their files in $scratch.

# read_overlay TEXT: TEXT is what follows "dtoverlay=" in config.txt, or the path of a .dts file.
# Sets $overlay to the path of the compiled overlay, and $parameters to the overlay's parameters.
read_overlay() {
	local text=${1#dtoverlay=} name

	[[ $text != *$'\n'* ]] || die "DTOVERLAY must be one line"
	IFS=, read -ra parameters <<<"$text"
	name=${parameters[0]:-}
	parameters=("${parameters[@]:1}")

	if [[ $name == *.dts || $name == *.dtso ]]; then
		[ ${#parameters[@]} = 0 ] || die "$name takes no parameters: only the shipped overlays do"
		overlay=$scratch/own.dtbo
		compile_overlay "$(expand_home "$name")" "$overlay" debians_includes -q
		warn_of_names
	elif [[ $name != */* && -e $top/dts/$name-overlay.dts ]]; then
		overlay=$build/overlays/$name.dtbo
		[ "$(printf 'dtoverlay=%s' "$text" | wc -c)" -le 98 ] ||
			say "WARNING: a Pi ignores whatever follows the 98th character of a line of config.txt"
	else
		die "'$name' is not a .dts file, or one of these overlays:" \
			"$(basename -s -overlay.dts "$top"/dts/*-overlay.dts | xargs)"
	fi
}

# The driver ignores a name that it does not know, so the demo runs the overlay all the same.
warn_of_names() {
	local mistake

	check_names "$overlay"
	[ -n "$mistakes" ] || return 0
	while read -r mistake; do
		say "WARNING: $mistake"
	done <<<"$mistakes"
}

# apply_overlay BASE RESULT: applies $overlay to the device tree BASE, and writes the tree RESULT.
apply_overlay() {
	if [ "$overlay" = "$scratch/own.dtbo" ]; then
		fdtoverlay -i "$1" -o "$2" "$overlay" 2>/dev/null || not_a_whole_panel
	elif ! "$build/dtparams" "$1" "$2" "$overlay" "${parameters[@]}" 2>"$scratch/errors"; then
		die "$(basename "$overlay" .dtbo): $(sed 's/^dtparams: //' "$scratch/errors")$(case_hint "$@")"
	fi
}

# case_hint BASE RESULT: prints a hint if the overlay takes its parameters in lower case.
case_hint() {
	if "$build/dtparams" "$1" "$2" "$overlay" "${parameters[@],,}" 2>/dev/null; then
		echo ": names are in lower case, as the Pi's firmware wants them"
	fi
}

not_a_whole_panel() { die "$DTOVERLAY does not describe one whole panel on &gpio 0 to 27"; }

# The functions below read $scratch/small.dtb, which is the overlay applied to a device tree that
# has only the virtual controllers.
# "cells NODE PROPERTY" and "string NODE PROPERTY" print the value, or nothing if it is missing.
cells() { fdtget -tu -d '' "$scratch/small.dtb" "$@" 2>/dev/null || true; }
string() { fdtget -ts -d '' "$scratch/small.dtb" "$@" 2>/dev/null || true; }
has_property() { fdtget "$scratch/small.dtb" "$@" &>/dev/null; }

# children NODE: prints the paths of NODE's enabled children.
children() {
	local name

	for name in $(fdtget -l "$scratch/small.dtb" "$1" 2>/dev/null || true); do
		[[ ! $(string "${1%/}/$name" status) =~ ^(ok|okay|)$ ]] || echo "${1%/}/$name"
	done
}

# find_panels NODE: prints "PATH PART" for each node below NODE that is compatible with the driver.
find_panels() {
	local node name

	for node in $(children "$1"); do
		for name in $(string "$node" compatible); do
			if grep -qF "VK16XX_PART(\"${name#*,}\", \"${name%,*}\"" "$top/$driver/chip/parts.h"; then
				echo "$node ${name#*,}"
				continue 2
			fi
		done
		find_panels "$node"
	done
}

# pin NODE PROPERTY [INDEX]: prints the number of the GPIO that the property refers to.
pin() {
	local gpios at=$((3 * ${3:-0}))

	read -ra gpios < <(cells "$1" "$2")
	[ "${gpios[at]:-}" = "$(cells /virtual-gpio phandle)" ] || not_a_whole_panel
	[ "${gpios[at + 1]:-28}" -le 27 ] || die "$2 is GPIO ${gpios[at + 1]:-?}, and the demo has only &gpio 0 to 27"
	echo "${gpios[at + 1]}"
}

# wires NODE: prints the GPIO numbers of CLK, DIO and STB. STB is 0 for a chip without that pin.
wires() {
	local bus=${1%/*} clk dio stb=0

	if has_property "$1" clk-gpios; then
		clk=$(pin "$1" clk-gpios)
		dio=$(pin "$1" dio-gpios)
		! has_property "$1" stb-gpios || stb=$(pin "$1" stb-gpios)
	elif [ "$overlay" = "$scratch/own.dtbo" ] && [ "$(string "$bus" compatible)" != i2c-gpio ]; then
		not_a_whole_panel
	elif has_property "$bus" scl-gpios; then
		clk=$(pin "$bus" scl-gpios)
		dio=$(pin "$bus" sda-gpios)
	else
		clk=$(pin "$bus" sck-gpios)
		dio=$(pin "$bus" mosi-gpios)
		stb=$(pin "$bus" cs-gpios "$(cells "$1" reg)")
	fi
	echo "$clk $dio $stb"
}

# icon_name NODE: prints the name that the LED core gives the icon, without the leading "PANEL:".
icon_name() {
	local colors=(white red green blue amber violet yellow ir multicolor rgb purple orange pink cyan lime)
	local color function number

	color=$(cells "$1" color) function=$(string "$1" function) number=$(cells "$1" function-enumerator)
	if has_property "$1" label; then
		string "$1" label
	elif [ -n "$color$function" ]; then
		echo "${color:+${colors[${color%% *}]:-}}:$function${number:+-$number}"
	else
		echo ":led-$(cells "$1" reg | tr ' ' -)"
	fi
}

# key_name CODE: prints the key's name, as evtest shows it.
key_name() {
	awk -v code="$1" '$2 ~ /^(KEY|BTN)_/ && ($3 == code || $3 == sprintf("0x%x", code)) { name = $2 }
		END { print name ? name : code }' /usr/include/linux/input-event-codes.h
}

# describe_panel NODE PART: prints the lines below, which become the guest's file /board. Each LED
# stands for two numbers, a grid and a segment, as the device tree gives them.
#
#   chip PART CLK DIO STB
#   rotation DEGREES
#   boot-message              if the tree has one
#   digit POSITION LED...     from stroke a to the decimal point
#   colon AFTER-DIGIT LED
#   icon LED NAME
#   key K KS NAME
describe_panel() {
	local node digits entry after wiring

	wiring=$(wires "$1")
	echo "chip $2 $wiring"
	echo "rotation $(cells "$1" rotation)"
	! has_property "$1" vinka,boot-message || echo boot-message

	digits=$(children "$1/digits" | wc -l)
	for node in $(children "$1/digits"); do
		echo "digit $(cells "$node" reg) $(cells "$node" segments)"
	done

	for node in $(children "$1/leds"); do
		if [ "$(string "$node" function)" = colon ] && [ "$digits" != 0 ]; then
			after=$(cells "$node" vinka,after-digit)
			echo "colon ${after:-$((digits > 1 ? digits / 2 - 1 : 0))} $(cells "$node" reg)"
		else
			echo "icon $(cells "$node" reg) $(icon_name "$node")"
		fi
	done | sort -V -k 4

	! has_property "$1" vinka,write-only || return 0
	for entry in $(cells "$1" linux,keymap); do
		[ $((entry & 0xffff)) = 0 ] ||
			echo "key $(((entry >> 24) + 1)) $(((entry >> 16 & 0xff) + 1)) $(key_name $((entry & 0xffff)))"
	done
}
