// SPDX-License-Identifier: GPL-2.0-only
/*
 * Prints an overlay that dtc compiles without a preprocessor. For a panel on GPIOs, the overlay has
 * a complete node, with the part and the pins of the running panel. On SPI and I2C, the overlay
 * only adds to the running panel's node, and leaves the bus alone.
 */
#include <arpa/inet.h>
#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "wiring.h"

#define MAX_CELLS	8

/* Reads the cells of a property of the panel's node, and returns how many. */
static int read_cells(const char *name, uint32_t cells[MAX_CELLS])
{
	char path[64];
	long len;

	snprintf(path, sizeof(path), "of_node/%s", name);
	len = read_file(panel_folder, path, cells, MAX_CELLS * sizeof(*cells));
	for (int i = 0; i < len / 4; i++)
		cells[i] = ntohl(cells[i]);

	return len / 4;
}

static bool label_means(const char *label, uint32_t phandle)
{
	char path[PATH_MAX], node[256];
	uint32_t found[2];

	snprintf(path, sizeof(path), TREE "/__symbols__/%s", label);
	if (read_file(AT_FDCWD, path, node, sizeof(node)) <= 0)
		return false;

	snprintf(path, sizeof(path), TREE "%s/phandle", node);

	return read_file(AT_FDCWD, path, found, sizeof(found)) == 4 && ntohl(*found) == phandle;
}

/* Prints a reference to a GPIO controller. Prefers the label gpio, which every Raspberry Pi has. */
static void print_label(uint32_t phandle)
{
	const char *label = label_means("gpio", phandle) ? "gpio" : NULL;
	glob_t all = { 0 };

	if (!label && !glob(TREE "/__symbols__/*", 0, NULL, &all))
		for (size_t i = 0; i < all.gl_pathc; i++)
			if (label_means(basename(all.gl_pathv[i]), phandle))
				label = basename(all.gl_pathv[i]);

	if (label)
		printf("&%s", label);
	else
		printf("%u /* it has no label, so this holds only for this very tree */", phandle);
	globfree(&all);
}

static void print_settings(void)
{
	static const char *const pins[] = { "clk-gpios", "dio-gpios", "stb-gpios" };
	static const char *const numbers[] = {
		"clock-frequency", "max-brightness", "default-brightness", "poll-interval",
		"debounce-delay-ms",
	};
	char names[256];
	uint32_t cells[MAX_CELLS];
	long len = read_file(panel_folder, "of_node/compatible", names, sizeof(names));

	for (long at = 0; at < len; at += strlen(names + at) + 1)
		printf("%s\"%s\"", at ? ", " : "\t\tcompatible = ", names + at);
	puts(";");

	if (read_file(panel_folder, "of_node/label", names, sizeof(names)) > 0)
		printf("\t\tlabel = \"%s\";\n", names);

	for (size_t i = 0; i < ARRAY_SIZE(pins); i++) {
		int count = read_cells(pins[i], cells);

		if (count < 1)
			continue;
		printf("\t\t%s = <", pins[i]);
		print_label(cells[0]);
		for (int cell = 1; cell < count; cell++)
			printf(" %u", cells[cell]);
		puts(">;");
	}

	if (read_file(panel_folder, "of_node/vinka,write-only", names, sizeof(names)) >= 0)
		puts("\t\tvinka,write-only;");

	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
		if (read_cells(numbers[i], cells) == 1)
			printf("\t\t%s = <%u>;\n", numbers[i], cells[0]);
}

static void print_keymap(const struct wiring *wiring)
{
	if (!wiring->num_keys)
		return;

	puts("\n\t\t/* Row, column, then four hex digits of key code */\n\t\tlinux,keymap = <");
	for (int i = 0; i < wiring->num_keys; i++)
		printf("\t\t\t0x%02x%02x%04x\t/* KEY_%s */\n", wiring->keys[i].row,
		       wiring->keys[i].column, key_code(i), key_name(i));
	puts("\t\t>;");
}

static void open_group(const char *name, int address_cells)
{
	printf("\n\t\t%s {\n\t\t\t#address-cells = <%d>;\n\t\t\t#size-cells = <0>;\n", name,
	       address_cells);
}

/* If the overlay adds to an existing node (!@whole), that node's surplus digits are disabled. */
static void print_digits(const struct wiring *wiring, bool whole)
{
	char had[WORD_SIZE] = "0";
	int grid, segment;

	if (!whole)
		read_file(panel_folder, "num_digits", had, sizeof(had));
	if (!wiring->digits && !atoi(had))
		return;

	open_group("digits", 1);
	for (int digit = 0; digit < wiring->digits; digit++) {
		printf("\n\t\t\tdigit@%x {\n\t\t\t\treg = <%d>;\n\t\t\t\tsegments =", digit, digit);
		for (int stroke = 0; stroke <= wiring->strokes; stroke++)
			if (find_led(wiring, digit + 1, stroke, &grid, &segment))
				printf("%s <%d %d>", stroke ? "," : "", grid, segment);
		puts(";\n\t\t\t\tstatus = \"okay\";\n\t\t\t};");
	}
	for (int digit = wiring->digits; digit < atoi(had); digit++)
		printf("\n\t\t\tdigit@%x { reg = <%d>; status = \"disabled\"; };\n", digit, digit);
	puts("\t\t};");
}

/* How many of the first @count LEDs are named @icon */
static int namesakes(const struct wiring *wiring, const char *icon, int count)
{
	int found = 0;

	for (int i = 0; i < count; i++)
		found += !strcmp(wiring->leds[i / MAX_SEGMENTS][i % MAX_SEGMENTS].icon, icon);

	return found;
}

static void print_icons(const struct wiring *wiring)
{
	const int all = MAX_GRIDS * MAX_SEGMENTS;

	if (namesakes(wiring, "", all) == all)
		return;

	open_group("leds", 2);
	for (int i = 0; i < all; i++) {
		int grid = i / MAX_SEGMENTS, segment = i % MAX_SEGMENTS;
		const struct led *led = &wiring->leds[grid][segment];
		const char *icon = led->icon;

		if (!*icon)
			continue;

		printf("\n\t\t\tled@%x,%x {\n\t\t\t\treg = <%d %d>;\n\t\t\t\tfunction = \"%s\";\n",
		       grid, segment, grid, segment, icon);
		if (namesakes(wiring, icon, all) > 1)
			printf("\t\t\t\tfunction-enumerator = <%d>;\n",
			       namesakes(wiring, icon, i + 1));
		if (led->after_digit)
			printf("\t\t\t\tvinka,after-digit = <%d>;\n", led->after_digit - 1);
		puts("\t\t\t};");
	}
	puts("\t\t};");
}

/* Must search the same folders as firmware_overlays() in packaging/system.sh. */
static const char *overlay_folder(void)
{
	static const char *const folders[] = {
		"/boot/firmware/current/overlays", "/boot/firmware/overlays", "/boot/overlays",
	};

	for (size_t i = 0; i < ARRAY_SIZE(folders); i++)
		if (!access(folders[i], F_OK))
			return folders[i];

	return "/boot/firmware/overlays";
}

static void print_head(bool whole)
{
	const char *place = whole ? "in place of" : "after";

	puts("/*\n * Made by vk16xx-wiring. Save it as my-panel.dts, and in vk16xx's source run\n"
	     " *   make dtbo DTS=my-panel.dts");
	if (on_raspberry_pi())
		printf(" *   sudo cp build/my-panel.dtbo %s\n"
		       " * Then add the line dtoverlay=my-panel, %s the vk16xx line.\n"
		       " * On Armbian and Ubuntu, copy it again after a kernel upgrade.\n",
		       overlay_folder(), place);
	else
		printf(" * other-boards.md in the manual says how to load it, and how to go back.\n"
		       " * If an overlay has made the panel, load this one %s it.\n", place);
	puts(" *\n * Without the source, this compiles it too, but checks no names:\n"
	     " *   dtc -O dtb -o my-panel.dtbo my-panel.dts\n */\n/dts-v1/;\n/plugin/;\n");

	if (on_raspberry_pi())
		puts("/ { compatible = \"brcm,bcm2835\"; };\n");
}

void print_overlay(const struct wiring *wiring)
{
	char link[48], node[PATH_MAX];
	uint32_t cells[MAX_CELLS];
	bool on_gpios = read_cells("reg", cells) < 1;

	snprintf(link, sizeof(link), "/proc/self/fd/%d/of_node", panel_folder);
	if (!realpath(link, node))
		err(1, "cannot find the panel's node");

	print_head(on_gpios);
	if (on_gpios) {
		char *name = strrchr(node, '/');

		*name++ = '\0';
		printf("&{%s} {\n\t%s {\n", strcmp(node, TREE) ? node + strlen(TREE) : "/", name);
		print_settings();
	} else {
		printf("&{%s} {", node + strlen(TREE));
		/* The user described the panel as it is mounted, so cancel any rotation. */
		if (read_cells("rotation", cells) == 1)
			puts("\n\t\trotation = <0>;");
	}
	print_keymap(wiring);
	print_digits(wiring, on_gpios);
	print_icons(wiring);
	puts(on_gpios ? "\t};\n};" : "};");

	if (fflush(stdout))
		err(1, "cannot write the overlay");
}
