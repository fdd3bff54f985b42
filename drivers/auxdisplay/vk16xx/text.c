// SPDX-License-Identifier: GPL-2.0-only
/*
 * linedisp counts bytes and knows nothing of points, colons or UTF-8, so the
 * message is laid out here. Nothing below reads further than one panel's worth
 * of cells: the cost of a scroll step does not depend on the message's length.
 */
#include <linux/bits.h>
#include <linux/string.h>

#include "text.h"

#define VK16XX_UTF8_BOM		"\xef\xbb\xbf"

static u8 vk16xx_text_substitute(u32 code)
{
	switch (code) {
	case 0x00b0:
		return VK16XX_DEGREE;
	case 0x2010 ... 0x2015:	/* hyphens and dashes */
	case 0x2212:		/* minus sign */
	case 0xfe58:		/* their small and full-width forms */
	case 0xfe63:
	case 0xff0d:
		return '-';
	default:
		return ' ';
	}
}

/*
 * Takes the character at *pos. A broken sequence ends before the first byte
 * that cannot continue it, so that it never swallows a good character.
 */
static u8 vk16xx_text_take(const struct vk16xx_text *text, size_t *pos)
{
	u8 lead = text->bytes[(*pos)++];
	unsigned int more;
	u32 code;

	if (lead < 0x80 || lead == VK16XX_DEGREE)
		return lead;
	if (lead < 0xc2 || lead > 0xf4)
		return ' ';

	more = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
	for (code = lead & (0x3f >> more); more; more--) {
		if (*pos == text->len || (text->bytes[*pos] & 0xc0) != 0x80)
			return ' ';
		code = code << 6 | (text->bytes[(*pos)++] & 0x3f);
	}

	/* Four bytes are either beyond all that we show, or an overlong form. */
	if (lead >= 0xf0 || (lead >= 0xe0 && code < 0x800))
		return ' ';

	return vk16xx_text_substitute(code);
}

static bool vk16xx_text_is_point(u8 c)
{
	return c == '.' || c == ',' || c == ':';
}

static void vk16xx_text_clear(struct vk16xx_line *line)
{
	memset(line->chars, ' ', sizeof(line->chars));
	line->points = 0;
	line->colons = 0;
}

/* Gives @c a cell. On a digit without a point, the character map draws one. */
static void vk16xx_text_put(const struct vk16xx_face *face, struct vk16xx_line *line,
			    unsigned int at, u8 c)
{
	if (!vk16xx_text_is_point(c))
		line->chars[at] = c;
	else if (face->points & BIT(at))
		line->points |= BIT(at);
	else
		line->chars[at] = '.';
}

/*
 * Lays the whole message out after @pad blanks. Fails if it does not fit or,
 * with @align, if its first ':' misses the colon LEDs.
 */
static bool vk16xx_text_fit(const struct vk16xx_text *text, const struct vk16xx_face *face,
			    unsigned int pad, bool align, struct vk16xx_line *line)
{
	unsigned int at = pad;
	size_t pos = 0;

	vk16xx_text_clear(line);

	while (pos < text->len) {
		u16 before = at ? BIT(at - 1) : 0;
		u8 c = vk16xx_text_take(text, &pos);

		if (c == ':' && (before & face->colons & ~line->colons))
			line->colons |= before;
		else if (c == ':' && align && !line->colons)
			return false;
		else if (vk16xx_text_is_point(c) && (before & face->points & ~line->points))
			line->points |= before;
		else if (at < face->digits)
			vk16xx_text_put(face, line, at++, c);
		else
			return false;
	}

	return !align || line->colons;
}

/*
 * Takes one cell of a scrolling message. A cell passes over every digit, so it
 * can bring a point along only if all of them have one.
 */
static u8 vk16xx_text_take_cell(const struct vk16xx_text *text, const struct vk16xx_face *face,
				size_t *pos, bool *point)
{
	u8 c = vk16xx_text_take(text, pos);

	*point = face->points == GENMASK(face->digits - 1, 0) && !vk16xx_text_is_point(c) &&
		 *pos < text->len && vk16xx_text_is_point(text->bytes[*pos]);
	*pos += *point;
	if (*pos == text->len)
		*pos = 0;

	return c;
}

static void vk16xx_text_window(const struct vk16xx_text *text, const struct vk16xx_face *face,
			       struct vk16xx_line *line)
{
	size_t pos = text->pos;
	unsigned int at;
	bool point;

	vk16xx_text_clear(line);

	for (at = 0; at < face->digits; at++) {
		vk16xx_text_put(face, line, at, vk16xx_text_take_cell(text, face, &pos, &point));
		if (point)
			line->points |= BIT(at);
	}
}

/**
 * vk16xx_text_start() - lay out a new message
 * @text: filled in, for vk16xx_text_step()
 * @face: the panel
 * @message: any bytes; they must stay in place while steps are made
 * @len: their number
 * @line: what to show first
 */
void vk16xx_text_start(struct vk16xx_text *text, const struct vk16xx_face *face,
		       const char *message, size_t len, struct vk16xx_line *line)
{
	const size_t bom = strlen(VK16XX_UTF8_BOM);
	unsigned int pad;

	if (len >= bom && !memcmp(message, VK16XX_UTF8_BOM, bom)) {
		message += bom;
		len -= bom;
	}
	while (len && (message[len - 1] == '\r' || message[len - 1] == '\n'))
		len--;

	*text = (struct vk16xx_text){ .bytes = (const u8 *)message, .len = len };

	for (pad = 0; face->colons && pad <= face->digits; pad++)
		if (vk16xx_text_fit(text, face, pad, true, line))
			return;

	text->scrolls = !vk16xx_text_fit(text, face, 0, false, line);
	if (text->scrolls)
		vk16xx_text_window(text, face, line);
}

/**
 * vk16xx_text_step() - scroll by one cell
 * @text: the message
 * @face: the panel
 * @line: what to show now
 *
 * Return: false, with @line untouched, if the message stands still.
 */
bool vk16xx_text_step(struct vk16xx_text *text, const struct vk16xx_face *face,
		      struct vk16xx_line *line)
{
	bool point;

	if (!text->scrolls)
		return false;

	vk16xx_text_take_cell(text, face, &text->pos, &point);
	vk16xx_text_window(text, face, line);

	return true;
}
