// SPDX-License-Identifier: GPL-2.0-only
/*
 * Text, through linedisp. The core keeps the message, the character map and the
 * scroll timer. Its own window on the message counts bytes, so we leave that
 * aside and take each call for the same message as one step of ours.
 */
#include <linux/container_of.h>

#include "display.h"

#define VK16XX_SEG7_DEGREE	(BIT(BIT_SEG7_A) | BIT(BIT_SEG7_B) | BIT(BIT_SEG7_F) | \
				 BIT(BIT_SEG7_G))
#define VK16XX_SEG14_DEGREE	(BIT(BIT_SEG14_A) | BIT(BIT_SEG14_B) | BIT(BIT_SEG14_F) | \
				 BIT(BIT_SEG14_G1) | BIT(BIT_SEG14_G2))

static struct vk16xx_display *to_vk16xx_display(struct linedisp *linedisp)
{
	return container_of(linedisp, struct vk16xx_display, linedisp);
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
static bool vk16xx_display_next(struct vk16xx_display *display, struct vk16xx_line *line)
{
	const char *message = display->linedisp.message;
	unsigned int len = message ? display->linedisp.message_len : 0;

	if (message && message == display->message && len == display->message_len)
		return vk16xx_text_step(&display->text, &display->layout->face, line);

	display->message = message;
	display->message_len = len;
	display->boot_message = !READ_ONCE(display->registered);
	vk16xx_text_start(&display->text, &display->layout->face, message, len, line);

	return true;
}

static void vk16xx_display_paint(struct vk16xx_display *display, const u16 *glyphs, u16 colons)
{
	vk16xx_layout_paint(display->layout, glyphs, vk16xx_wanted_change(display->wanted)->ram);
	vk16xx_leds_paint_colons(display->leds, colons);
}

/* Runs in timer context too. */
static void vk16xx_display_update(struct linedisp *linedisp)
{
	struct vk16xx_display *display = to_vk16xx_display(linedisp);
	u16 glyphs[VK16XX_MAX_DIGITS];
	struct vk16xx_line line;
	unsigned long flags;
	unsigned int at;

	spin_lock_irqsave(&display->wanted->lock, flags);
	if (vk16xx_display_next(display, &line)) {
		for (at = 0; at < display->layout->face.digits; at++) {
			glyphs[at] = vk16xx_display_glyph(linedisp->map, line.chars[at]);
			if (line.points & BIT(at))
				glyphs[at] |= BIT(display->layout->strokes);
		}
		vk16xx_display_paint(display, glyphs, line.colons);
	}
	spin_unlock_irqrestore(&display->wanted->lock, flags);
}

/* Nobody asked for the boot message: it must not spoil a drawing. */
void vk16xx_display_end_boot_message(struct vk16xx_display *display)
{
	static const u16 blank[VK16XX_MAX_DIGITS];

	spin_lock_irq(&display->wanted->lock);
	if (display->boot_message) {
		display->boot_message = false;
		display->text.scrolls = false;
		vk16xx_display_paint(display, blank, 0);
	}
	spin_unlock_irq(&display->wanted->lock);
}

static int vk16xx_display_map_type(struct linedisp *linedisp)
{
	return to_vk16xx_display(linedisp)->layout->strokes == VK16XX_SEG7 ? LINEDISP_MAP_SEG7 :
									     LINEDISP_MAP_SEG14;
}

static const struct linedisp_ops vk16xx_display_ops = {
	.get_map_type = vk16xx_display_map_type,
	.update = vk16xx_display_update,
};

static void vk16xx_display_remove(void *data)
{
	struct vk16xx_display *display = data;

	sysfs_remove_link(&display->linedisp.dev.parent->kobj, "display");
	linedisp_unregister(&display->linedisp);
}

int vk16xx_display_probe(struct vk16xx_display *display, struct device *dev,
			 const struct vk16xx_layout *layout, struct vk16xx_leds *leds,
			 struct vk16xx_wanted *wanted)
{
	struct linedisp *linedisp = &display->linedisp;
	int ret;

	display->layout = layout;
	display->leds = leds;
	display->wanted = wanted;
	if (!layout->face.digits)
		return 0;

	ret = linedisp_register(linedisp, dev, layout->face.digits, &vk16xx_display_ops);
	if (ret)
		return dev_err_probe(dev, ret, "cannot register the text device\n");

	WRITE_ONCE(display->registered, true);

	return devm_add_action_or_reset(dev, vk16xx_display_remove, display) ?:
	       sysfs_create_link(&dev->kobj, &linedisp->dev.kobj, "display");
}
