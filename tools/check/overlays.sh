# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The first steps of vk16xx-check: why the device tree has no panel, and mistakes in config.txt.
# The firmware's filters and includes decide which lines count, and are not interpreted here. So a
# line is only ever blamed for a panel that is missing, and otherwise gets a warning.

# Sets $overlays and $config to a Pi's overlay folder and its config.txt, and $lines to the lines of
# that file that concern overlays. On another board all three are empty.
read_config() {
	overlays='' config='' lines=''
	is_a_pi || return 0

	overlays=$(overlay_folder "$share")
	config=$(firmware_config "$overlays")
	[ -f "$config" ] || return 0
	lines=$(sed 's/^[[:space:]]*//; s/[[:space:]]*$//' "$config" |
		grep -E '^(dtoverlay=|dtparam=|\[|include[[:space:]])')
}

# Prints the name of each overlay that config.txt asks for.
named_overlays() { printf '%s\n' "$lines" | sed -n 's/^dtoverlay=\([^,:][^,:]*\).*/\1/p'; }

# offers PARAMETER: whether config.txt names one of our overlays that has PARAMETER.
offers() {
	named_overlays | {
		while IFS= read -r overlay; do
			! is_one_of "$1" "$(parameters_of "$overlay")" || exit 0
		done
		exit 1
	}
}

# check_parameters OVERLAY PARAMETERS: warns of each that is neither in $known nor in the base tree.
check_parameters() {
	printf '%s\n' "$2" | tr , '\n' | while IFS='=' read -r parameter _; do
		if [ -z "$parameter" ] || is_one_of "$parameter" "$known" ||
			[ -f "$tree/__overrides__/$parameter" ]; then
			continue
		fi
		warn "the overlay $1 has no parameter '$parameter', so the firmware skips that one." \
			"dts/README lists the parameters."
	done
}

# A dtparam= line belongs to the overlay of the last dtoverlay= line.
check_lines() {
	known=
	printf '%s\n' "$lines" | while IFS= read -r line; do
		case $line in
		dtoverlay=*)
			given=${line#dtoverlay=}
			overlay=${given%%[,:]*}
			given=${given#"$overlay"}
			given=${given#[,:]}
			known=$(parameters_of "$overlay")
			;;
		dtparam=*) given=${line#dtparam=} ;;
		*) continue ;;
		esac
		[ -n "$known" ] || continue

		[ ${#line} -le 98 ] ||
			warn "a line for $overlay is over 98 characters long, and the firmware ignores the rest." \
				"Move parameters to a dtparam= line below it."
		check_parameters "$overlay" "$given"
	done
}

# The firmware's overlay_map.dtb gives some overlays a second name, which has no file.
has_overlay_file() { [ -f "$overlays/$1.dtbo" ] || grep -qsF -e "$1" "$overlays/overlay_map.dtb"; }

# cannot_apply OVERLAY: sets $cause and $cure if OVERLAY cannot apply here. Otherwise fails.
cannot_apply() {
	if ! has_overlay_file "$1"; then
		cause="config.txt names the overlay '$1', but there is no $overlays/$1.dtbo."
		cure="correct that name. This driver's overlays are: $our_overlays."
		! is_one_of "$1" "$our_overlays" || cure="copy it there$(by_refresh)."
		return 0
	fi

	for label in $(labels_of "$1"); do
		! has_label "$label" || continue
		cause="the overlay $1 needs the label '$label', which this kernel's device tree lacks."
		cure="$(how_to_get_labels)."
		[ "$1" != vk16xx-spi ] || ! has_label gpio ||
			cure="use Raspberry Pi's own kernel, or wire the chip to GPIOs and use dtoverlay=vk16xx."
		return 0
	done
	return 1
}

# Warns of each overlay named on standard input that cannot apply.
warn_of_overlays() {
	while IFS= read -r overlay; do
		! cannot_apply "$overlay" || warn "$cause"
	done
}

# Prints a verdict on the first overlay named on standard input that cannot apply. Fails if none.
blame_an_overlay() {
	while IFS= read -r overlay; do
		cannot_apply "$overlay" || continue
		failed "the device tree has no panel: $cause"
		remedy "$cure"
		return 0
	done
	return 1
}

explain_missing_panel_on_a_pi() {
	add_the_line="add a line such as dtoverlay=vk16xx to $(config_txt "$overlays"), $(how_to_apply "$overlays")."
	log_hint=
	! command -v vclog >/dev/null || log_hint=" sudo vclog -m shows the firmware's reason."

	if named_overlays | grep '^vk16xx' | blame_an_overlay; then
		return
	elif named_overlays | grep -q '^vk16xx'; then
		failed "the device tree has no panel, though $config has a line for one."
		remedy "reboot, if the line is new. Otherwise check that it is not below a [section] for" \
			"another model, and that its values are spelt as in dts/README, in lower case.$log_hint"
	elif ! has_label gpio; then
		failed "the device tree has no panel, and none of this driver's overlays can apply to it," \
			"since it lacks the label 'gpio'."
		remedy "$(how_to_get_labels)."
	elif [ ! -f "$config" ]; then
		failed "the device tree has no panel, and there is no $config."
		remedy "mount the boot partition, $add_the_line"
	else
		named_overlays | warn_of_overlays
		failed "the device tree has no panel, and $config has no dtoverlay= line for one of this driver's overlays."
		remedy "$add_the_line The overlays are: $our_overlays."
		say "If your line is in an included file, or names an overlay of your own," \
			"the firmware has not applied it.$log_hint"
	fi
}

explain_missing_panel() {
	if is_a_pi; then
		explain_missing_panel_on_a_pi
	elif [ -d $tree ]; then
		failed 'the device tree has no panel.'
		remedy "add one, as the manual's other-boards.md describes, and reboot."
	else
		failed 'this system has no device tree, and the driver needs one.'
		remedy 'run this on the board that the panel is wired to.'
	fi
}
