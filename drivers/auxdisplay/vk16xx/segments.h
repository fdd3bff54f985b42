/* SPDX-License-Identifier: GPL-2.0-only */
/* The digits as the viewer has them */
#ifndef VK16XX_SEGMENTS_H
#define VK16XX_SEGMENTS_H

#include <linux/limits.h>

#include "layout.h"

/* In place of a glyph: the digit stays as it is. */
#define VK16XX_KEEP	U16_MAX

int vk16xx_segments_parse(const struct vk16xx_layout *layout, const char *text, size_t len,
			  u16 *fields);
void vk16xx_segments_get(const struct vk16xx_layout *layout, bool turned, const u8 *ram,
			 u16 colons, u16 *glyphs);
u16 vk16xx_segments_put(const struct vk16xx_layout *layout, bool turned, u8 *ram, u16 colons,
			const u16 *fields);

#endif
