// SPDX-License-Identifier: GPL-2.0-only
/*
 * Text, through linedisp. The core keeps the message, the character map and the
 * scroll timer. Its own window on the message counts bytes, so we leave that
 * aside and take each call for the same message as one step of ours.
 */
#include <linux/container_of.h>

#include "vk16xx.h"

#define VK16XX_SEG7_DEGREE	(BIT(BIT_SEG7_A) | BIT(BIT_SEG7_B) | BIT(BIT_SEG7_F) | \
				 BIT(BIT_SEG7_G))
#define VK16XX_SEG14_DEGREE	(BIT(BIT_SEG14_A) | BIT(BIT_SEG14_B) | BIT(BIT_SEG14_F) | \
				 BIT(BIT_SEG14_G1) | BIT(BIT_SEG14_G2))

static struct vk16xx *vk16xx_from_linedisp(struct linedisp *linedisp)
{
	return container_of(linedisp, struct vk16xx, display.linedisp);
}

static u16 vk16xx_display_glyph(struct linedisp_map *map, u8 c)
{
	if (map->type == LINEDISP_MAP_SEG7)
		return c == VK16XX_DEGREE ? VK16XX_SEG7_DEGREE : map_to_seg7(&map->map.seg7, c);

	return c == VK16XX_DEGREE ? VK16XX_SEG14_DEGREE : map_to_seg14(&map->map.seg14, c);
}

/*
 * The core allocates a message before it frees the last one, and calls us for
 * each: a write always changes the pointer, or makes it NULL.
 */
static bool vk16xx_display_next(struct vk16xx *vk, struct vk16xx_line *line)
{
	struct vk16xx_display *display = &vk->display;
	const char *message = display->linedisp.message;
	unsigned int len = message ? display->linedisp.message_len : 0;

	if (message && message == display->message && len == display->message_len)
		return vk16xx_text_step(&display->text, &vk->layout.face, line);

	display->message = message;
	display->message_len = len;
	display->boot_message = !READ_ONCE(display->registered);
	vk16xx_text_start(&display->text, &vk->layout.face, message, len, line);

	return true;
}

/* Runs in timer context too. */
static void vk16xx_display_update(struct linedisp *linedisp)
{
	struct vk16xx *vk = vk16xx_from_linedisp(linedisp);
	u16 glyphs[VK16XX_MAX_DIGITS];
	struct vk16xx_line line;
	unsigned long flags;
	unsigned int at;
	bool changed;

	flags = vk16xx_state_lock(vk);
	changed = vk16xx_display_next(vk, &line);
	if (changed) {
		for (at = 0; at < vk->layout.face.digits; at++) {
			glyphs[at] = vk16xx_display_glyph(linedisp->map, line.chars[at]);
			if (line.points & BIT(at))
				glyphs[at] |= BIT(vk->layout.strokes);
		}
		vk16xx_state_paint_text(vk, glyphs, line.colons);
	}
	vk16xx_state_unlock(vk, flags, changed);
}

static int vk16xx_display_map_type(struct linedisp *linedisp)
{
	struct vk16xx *vk = vk16xx_from_linedisp(linedisp);

	return vk->layout.strokes == VK16XX_SEG7 ? LINEDISP_MAP_SEG7 : LINEDISP_MAP_SEG14;
}

static const struct linedisp_ops vk16xx_display_ops = {
	.get_map_type = vk16xx_display_map_type,
	.update = vk16xx_display_update,
};

static void vk16xx_display_remove(void *data)
{
	struct vk16xx *vk = data;

	sysfs_remove_link(&vk->dev->kobj, "display");
	linedisp_unregister(&vk->display.linedisp);
}

int vk16xx_display_probe(struct vk16xx *vk)
{
	struct linedisp *linedisp = &vk->display.linedisp;
	int ret;

	if (!vk->layout.face.digits)
		return 0;

	ret = linedisp_register(linedisp, vk->dev, vk->layout.face.digits, &vk16xx_display_ops);
	if (ret)
		return dev_err_probe(vk->dev, ret, "cannot register the text device\n");

	WRITE_ONCE(vk->display.registered, true);

	ret = devm_add_action_or_reset(vk->dev, vk16xx_display_remove, vk);
	if (ret)
		return ret;

	return sysfs_create_link(&vk->dev->kobj, &linedisp->dev.kobj, "display");
}
