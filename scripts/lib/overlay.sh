# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# For make dtbo and the demo: compiles a user's own overlay, and checks the names in it. Sourced
# after common.sh and debian.sh. The functions keep their files in $scratch.

has_includes() { grep -q '#[[:space:]]*include' "$1"; }

# Prints the include folder of Debian's Linux 6.12, and fetches the headers unless they are cached.
debians_includes() {
	debian_archive
	debian_headers 6.12 arm64
	echo "${kdir%-*}-common/include"
}

# compile_overlay FILE RESULT FINDER [DTC-OPTION]...: FINDER is a function that prints the folder
# with the kernel's dt-bindings. It may be slow, so it is called only if FILE has an #include.
compile_overlay() {
	local include=()

	[ -f "$1" ] || die "there is no file $1"
	if has_includes "$1"; then
		include=(-I "$($3)")
	fi

	cpp -undef -x assembler-with-cpp "${include[@]}" -o "$scratch/preprocessed.dts" "$1" ||
		die "$1 does not compile"
	dtc "${@:4}" -i "$(dirname "$1")" -i . -I dts -O dtb -o "$2" "$scratch/preprocessed.dts" ||
		die "$1 does not compile"
}

# check_names DTBO: sets $panels to the overlay's panels, one on each line, and $mistakes to a line
# for each name in them that the binding does not know.
# shellcheck disable=SC2034
check_names() {
	dtc -q -I dtb -O dts -o "$scratch/plain.dts" "$1"
	awk -f "$top/scripts/lib/check-names.awk" "$top/$driver/chip/parts.h" \
		"$top/scripts/lib/binding-names" "$scratch/plain.dts" >"$scratch/names"
	panels=$(sed -n 's/^panel //p' "$scratch/names")
	mistakes=$(sed -n 's/^mistake //p' "$scratch/names")
}
