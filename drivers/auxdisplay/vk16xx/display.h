/* SPDX-License-Identifier: GPL-2.0-only */
/* Text, through linedisp */
#ifndef VK16XX_DISPLAY_H
#define VK16XX_DISPLAY_H

#include "compat.h"
#include "layout.h"
#include "leds.h"
#include "wanted.h"

/**
 * struct vk16xx_display - the text device
 * @linedisp: the core's part
 * @layout: the wiring
 * @leds: the colons
 * @wanted: where it paints; its lock guards the members below
 * @message: the core's buffer that @text points into; only ever compared
 * @message_len: its length
 * @text: the message on show
 * @registered: a new message comes from the user, not from the core
 * @boot_message: the core's own greeting is on show
 */
struct vk16xx_display {
	struct linedisp linedisp;
	const struct vk16xx_layout *layout;
	struct vk16xx_leds *leds;
	struct vk16xx_wanted *wanted;
	const char *message;
	unsigned int message_len;
	struct vk16xx_text text;
	bool registered;
	bool boot_message;
};

int vk16xx_display_probe(struct vk16xx_display *display, struct device *dev,
			 const struct vk16xx_layout *layout, struct vk16xx_leds *leds,
			 struct vk16xx_wanted *wanted);
void vk16xx_display_end_boot_message(struct vk16xx_display *display);

#endif
