# SPDX-License-Identifier: GPL-2.0-only
# Finds the panels in an overlay, and the names in them that the binding does not know.
#
#   awk -f check-names.awk parts.h binding-names OVERLAY
#
# OVERLAY is the output of dtc -O dts, which has one property or brace on each line. This prints
# "panel PATH" for each panel, and "mistake TEXT" for each mistake.

FILENAME == ARGV[1] && /^VK16XX_PART/ {
	split($0, quoted, "\"")
	ours[quoted[4] "," quoted[2]]
}

FILENAME == ARGV[2] && /^[a-z]/ {
	for (k = split($1, kinds, ","); k; k--)
		for (i = 2; i <= NF; i++)
			known[kinds[k], $i]
}

FILENAME != ARGV[3] { next }

# Nodes are numbered from 1, each after its parent.
/ [{]$/ {
	parent[++nodes] = node
	node = nodes
	name[node] = $1
	path[node] = node == 1 ? "" : path[parent[node]] "/" $1
	if ($1 == "digits")
		has_panel_contents[parent[node]] = 1
	if (path[node] ~ /\/leds\/led@[0-9a-f]+,[0-9a-f]+$/)
		has_panel_contents[parent[parent[node]]] = 1
	next
}

$1 == "};" {
	node = parent[node]
	next
}

node && NF {
	sub(/;$/, "", $1)
	properties[node] = properties[node] " " $1
	if ($1 == "linux,keymap")
		has_panel_contents[node] = 1
	if ($1 == "compatible")
		compatible[node] = $0
}

# A node without a compatible may add digits, icons or keys to a panel that is already in the tree.
function is_panel(node,  names, i) {
	if (!(node in compatible))
		return has_panel_contents[node]

	# Depending on its version, dtc writes a list as "a\0b" or as "a", "b".
	for (i = split(compatible[node], names, /"|\\0/); i; i--)
		if (names[i] in ours)
			return 1
	return 0
}

# Returns the node's kind, as in binding-names; "unknown" for a node that a panel should not have;
# or "" for a node that is left alone.
function kind_of(node,  above) {
	above = kind[parent[node]]
	if (path[node] ~ /^\/__/) # __local_fixups__ and the like, which mirror the real nodes
		return ""
	if (above == "")
		return is_panel(node) ? "panel" : ""
	if (above == "unknown" || (above, name[node]) in known)
		return ""
	if (above == "panel" && name[node] ~ /^(digits|leds)$/)
		return "group"
	if (above == "group")
		return name[parent[node]] == "digits" ? "digit" : "icon"
	return "unknown"
}

# The node's path without the fragment that dtc has made up, unless that leaves nothing.
function place(node,  short) {
	short = path[node]
	sub(/^\/[^\/]*\/__overlay__\//, "", short)
	return short == "" ? "/" : short
}

function check_properties(node,  names, count, i, general) {
	count = split(properties[node], names)
	for (i = 1; i <= count; i++) {
		general = names[i]
		sub(/^pinctrl-[0-9]+$/, "pinctrl-0", general)
		if (!((kind[node], general) in known) && !(("any", general) in known))
			print "mistake", place(node) ": the binding has no property '" names[i] "' here"
	}
}

END {
	for (node = 1; node <= nodes; node++) {
		kind[node] = kind_of(node)
		if (kind[node] == "panel")
			print "panel", place(node)
		if (kind[node] == "panel" && path[node] !~ /^\/[^\/]*\/__(overlay|dormant)__/)
			print "mistake", place(node) ": an overlay ignores this node: after /plugin/;, put it in &{/} { }"
		if (kind[node] == "unknown")
			print "mistake", place(parent[node]) ": the binding has no node '" name[node] "' here"
		else if (kind[node] != "")
			check_properties(node)
	}
}
