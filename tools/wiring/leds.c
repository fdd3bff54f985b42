// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the LEDs. On a regular panel each pin serves either one digit, or one stroke of every
 * digit. It is therefore enough to light each pin in turn, since an LED's two pins give its digit
 * and its stroke. The user is asked about single LEDs only where the pins do not fit that pattern.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "wiring.h"

/* What the user saw when one pin was lit */
struct pin {
	bool used;
	int digit;		/* from 1; 0 if the pin does not serve one digit */
	int stroke;		/* -1 if the pin does not serve one stroke */
};

static const char *const names7[] = { "a", "b", "c", "d", "e", "f", "g", "p", NULL };
static const char *const names14[] = {
	"a", "b", "c", "d", "e", "f", "g1", "g2", "h", "i", "j", "k", "l", "m", "p", "g", NULL
};

/* Indices into names14: the two halves of the middle bar, and a single LED that lights both */
enum { STROKE_G1 = 6, STROKE_G2, STROKE_G = 15 };

static const char *const *names;

/* The highest answer that valid_colon() accepts */
static int last_digit;

/* The number that is shown to check the wiring. Its first four numerals tell a to g apart. */
static const char proof[] = "23475690";
static const uint8_t proof_glyphs[] = { 0x5b, 0x4f, 0x66, 0x07, 0x6d, 0x7d, 0x6f, 0x3f };

static int parse_stroke(const char *word)
{
	for (int i = 0; names[i]; i++)
		if (!strcmp(word, names[i]))
			return i;

	return -1;
}

/* Returns the digit position that @word starts with, or 0. Points *@rest at the rest of @word. */
static int parse_digit(const char *word, const char **rest)
{
	long digit = strtol(word, (char **)rest, 10);

	return digit >= 1 && digit <= MAX_DIGITS ? digit : 0;
}

static struct pin parse_pin(const char *word)
{
	const char *rest;
	int digit = parse_digit(word, &rest);

	return (struct pin){ *word, *rest ? 0 : digit, parse_stroke(word) };
}

static bool valid_pin(const char *word)
{
	struct pin pin = parse_pin(word);

	return !pin.used || pin.digit || pin.stroke >= 0 || !strcmp(word, "?");
}

static bool is_icon(const char *word)
{
	return *word >= 'a' && strlen(word) > 1 && parse_stroke(word) < 0 &&
	       !word[strspn(word, "abcdefghijklmnopqrstuvwxyz0123456789-")];
}

static bool valid_led(const char *word)
{
	const char *rest;

	return !*word || is_icon(word) || (parse_digit(word, &rest) && parse_stroke(rest) >= 0);
}

static bool valid_yes_no(const char *word)
{
	return !strcmp(word, "y") || !strcmp(word, "n") || !strcmp(word, "yes") ||
	       !strcmp(word, "no");
}

static bool valid_colon(const char *word)
{
	const char *rest;
	int digit = parse_digit(word, &rest);

	return !*word || (digit && digit <= last_digit && !*rest);
}

static struct pin ask_pin(const struct picture *picture, const char *kind, int number)
{
	char question[80];

	snprintf(question, sizeof(question), "%s%d: which digit, which segment, ? or Enter",
		 kind, number + 1);

	return parse_pin(ask(picture, question, valid_pin));
}

static struct led ask_led(int grid, int segment)
{
	struct picture picture = { 0 };
	struct led led = { 0 };
	const char *word, *rest;
	char question[100];

	picture.grid[grid] = 1 << segment;
	snprintf(question, sizeof(question),
		 "One LED, GRID%d SEG%d: such as 2b, a name such as colon, or Enter",
		 grid + 1, segment + 1);
	word = ask(&picture, question, valid_led);

	if (is_icon(word)) {
		strcpy(led.icon, word);
	} else if (*word) {
		led.digit = parse_digit(word, &rest);
		led.stroke = parse_stroke(rest);
	}

	return led;
}

static void ask_pins(struct pin *grids, struct pin *segments)
{
	int last_grid = 0;

	for (int grid = 0; grid < panel_grids(); grid++) {
		struct picture picture = { 0 };

		picture.grid[grid] = UINT16_MAX;
		grids[grid] = ask_pin(&picture, "GRID", grid);
		if (grids[grid].used)
			last_grid = grid;
	}

	/* Some pins can be either a grid or a segment. Skip those that are in use as grids. */
	for (int segment = 0; segment < MAX_SEGMENTS; segment++) {
		struct picture picture = { 0 };

		for (int grid = 0; grid <= last_grid; grid++)
			picture.grid[grid] = 1 << segment;
		if (panel_has(last_grid, segment))
			segments[segment] = ask_pin(&picture, "SEG", segment);
	}
}

static void fill_in(struct wiring *wiring, const struct pin *grids, const struct pin *segments,
		    bool trust_pins)
{
	memset(wiring->leds, 0, sizeof(wiring->leds));
	wiring->digits = 0;

	for (int grid = 0; grid < MAX_GRIDS; grid++) {
		for (int segment = 0; segment < MAX_SEGMENTS; segment++) {
			const struct pin *g = &grids[grid], *s = &segments[segment];
			struct led *led = &wiring->leds[grid][segment];

			if (trust_pins && g->digit && s->used && s->stroke >= 0)
				*led = (struct led){ .digit = g->digit, .stroke = s->stroke };
			else if (trust_pins && s->digit && g->used && g->stroke >= 0)
				*led = (struct led){ .digit = s->digit, .stroke = g->stroke };
			else if (g->used && s->used)
				*led = ask_led(grid, segment);

			if (led->digit > wiring->digits)
				wiring->digits = led->digit;
		}
	}
}

static int count_leds(const struct wiring *wiring, int digit, int stroke, int *grid, int *segment)
{
	int count = 0;

	for (int g = 0; g < MAX_GRIDS; g++) {
		for (int s = 0; s < MAX_SEGMENTS; s++) {
			const struct led *led = &wiring->leds[g][s];
			bool tied = led->stroke == STROKE_G &&
				    (stroke == STROKE_G1 || stroke == STROKE_G2);

			if (led->digit != digit || (led->stroke != stroke && !tied))
				continue;
			*grid = g;
			*segment = s;
			count++;
		}
	}

	return count;
}

bool find_led(const struct wiring *wiring, int digit, int stroke, int *grid, int *segment)
{
	return count_leds(wiring, digit, stroke, grid, segment) == 1;
}

static bool in_proof(const struct wiring *wiring, int digit, int stroke)
{
	unsigned int glyph = proof_glyphs[(digit - 1) % sizeof(proof_glyphs)];

	/* On a 14-segment digit, the middle bar g is two strokes. */
	if (wiring->strokes == 14)
		glyph |= (glyph & 0x40) << 1;

	return stroke == wiring->strokes || glyph >> stroke & 1;
}

/*
 * Shows a number using the wiring found so far, and returns whether the user confirms it. If a
 * stroke has no LED or more than one, tells the user instead, and returns false.
 */
static bool confirm(const struct wiring *wiring)
{
	char question[160], number[2 * MAX_DIGITS + 1], *end = number;
	struct picture picture = { 0 };
	int grid, segment;

	for (int digit = 1; digit <= wiring->digits; digit++) {
		*end++ = proof[(digit - 1) % strlen(proof)];

		for (int stroke = 0; stroke <= wiring->strokes; stroke++) {
			int count = count_leds(wiring, digit, stroke, &grid, &segment);

			if (count > 1 || (!count && stroke < wiring->strokes)) {
				snprintf(question, sizeof(question),
					 "Digit %d has %d LEDs for %s. Type back, or y to go LED by LED",
					 digit, count, names[stroke]);
				ask(&picture, question, valid_yes_no);
				return false;
			}
			if (count && in_proof(wiring, digit, stroke))
				picture.grid[grid] |= 1 << segment;
			if (count && stroke == wiring->strokes)
				*end++ = '.';
		}
	}
	*end = '\0';

	snprintf(question, sizeof(question), "Does it show exactly %s (y or n)",
		 *number ? number : "nothing");

	return *ask(&picture, question, valid_yes_no) == 'y';
}

/* Returns the digit on the left of a colon's LED. The middle is the same as in the driver. */
static int ask_colon(int grid, int segment, int digits)
{
	int middle = digits / 2 ?: 1;
	struct picture picture = { 0 };
	char question[120];

	picture.grid[grid] = 1 << segment;
	last_digit = digits;
	snprintf(question, sizeof(question),
		 "Colon, GRID%d SEG%d: which digit is on its left (1 to %d), or Enter for %d",
		 grid + 1, segment + 1, digits, middle);

	return atoi(ask_optional(&picture, question, valid_colon)) ?: middle;
}

static void place_colons(struct wiring *wiring)
{
	for (int grid = 0; grid < MAX_GRIDS; grid++) {
		for (int segment = 0; segment < MAX_SEGMENTS; segment++) {
			struct led *led = &wiring->leds[grid][segment];

			if (wiring->digits && !strcmp(led->icon, "colon"))
				led->after_digit = ask_colon(grid, segment, wiring->digits);
		}
	}
}

static void explain(int strokes)
{
	fputs(strokes == 7 ?
	      "    aaa\n   f   b\n    ggg\n   e   c\n    ddd  p\n\n" :
	      "    aaaaa\n   fh i jb\n    g1 g2\n   ek l mc\n    ddddd  p\n\n"
	      "If g1 and g2 light together, say g.\n", stderr);
	fputs("Each of the chip's pins is lit in turn. Say what you see:\n"
	      "  2      one digit, or most of it; 1 is the leftmost\n"
	      "  b      the same segment on every digit\n"
	      "  ?      anything else, such as icons alone\n"
	      "  Enter  nothing\n"
	      "Ignore icons that light beside a digit or a segment. If you are asked to name\n"
	      "an LED, call every colon just colon: its place is asked for later.\n"
	      "Type back to change your last answer; Ctrl-C stops.\n\n", stderr);
}

void find_leds(struct wiring *wiring)
{
	names = wiring->strokes == 7 ? names7 : names14;
	explain(wiring->strokes);

	do {
		struct pin grids[MAX_GRIDS] = { 0 }, segments[MAX_SEGMENTS] = { 0 };

		ask_from_the_top();
		ask_pins(grids, segments);
		fill_in(wiring, grids, segments, true);
		while (!confirm(wiring) && !going_back())
			fill_in(wiring, grids, segments, false);
		place_colons(wiring);
	} while (going_back());
}
