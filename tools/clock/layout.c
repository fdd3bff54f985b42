// SPDX-License-Identifier: GPL-2.0-only
/* Follows the driver's rules for text far enough to know if it fits, and where its colons are */
#include <stdio.h>
#include <string.h>

#include "clock.h"

/*
 * Lays a text out after @at blanks, and returns where it ends. @colons gets the LEDs of each
 * digit that show a ':', and @without a text that leaves them out and moves nothing else.
 */
static int lay_out(const struct panel *panel, const char *text, int at, unsigned int *colons,
		   char *without)
{
	bool point_is_free = at, in_sequence = false;

	for (without += sprintf(without, "%*s", at, ""); *text; text++) {
		bool mark = strchr(".,:", *text);
		bool rides = mark && point_is_free && at <= panel->digits &&
			     panel->points >> (at - 1) & 1;

		/* A character's further bytes take no cell. Celsius and Fahrenheit take two. */
		if (!rides && !(in_sequence && (*text & 0xc0) == 0x80))
			at += strncmp(text, "\u2103", 3) && strncmp(text, "\u2109", 3) ? 1 : 2;
		in_sequence = *text & 0x80;
		point_is_free = !mark;

		if (*text == ':' && at <= panel->digits)
			colons[at - 1] = rides ? panel->point : ~0U;
		if (*text != ':' || !rides)
			*without++ = *text == ':' ? ' ' : *text;
	}
	*without = '\0';

	return at;
}

/* The driver pads a text on the left, if that brings its ':' to a colon. */
bool text_fits(const struct panel *panel, const char *text)
{
	unsigned int colons[MAX_DIGITS];
	struct blink unused;

	for (int pad = 0; pad < panel->digits; pad++)
		if (lay_out(panel, text, pad, colons, unused.off) <= panel->digits)
			return true;

	return false;
}

/* @text fits, and is on show as @glyphs. */
void plan_blink(const struct panel *panel, const char *text, const unsigned int *glyphs,
		struct blink *blink)
{
	int blanks = 0, typed = strspn(text, " ");
	unsigned int colons[MAX_DIGITS] = { 0 };
	char *on = blink->on, *off = blink->off;

	while (blanks < panel->digits && !(glyphs[blanks] & ~panel->point))
		blanks++;
	lay_out(panel, text, blanks > typed ? blanks - typed : 0, colons, off);

	/* A colon LED beside a point is not in segments: only a text can put it out. */
	for (int at = 0; at < panel->digits; at++) {
		if (colons[at] && !(glyphs[at] & colons[at])) {
			blink->file = MESSAGE;
			strcpy(on, text);
			return;
		}
	}

	blink->file = SEGMENTS;
	for (int at = 0; at < panel->digits; at++) {
		on += sprintf(on, colons[at] ? "%x " : "- ", glyphs[at]);
		off += sprintf(off, colons[at] ? "%x " : "- ", glyphs[at] & ~colons[at]);
	}
}
