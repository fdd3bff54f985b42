// SPDX-License-Identifier: GPL-2.0-only
/* From glyphs to bits of RAM, and from the wiring to a mode */
#include <linux/errno.h>

#include "layout.h"

/**
 * vk16xx_layout_paint() - draw every digit, and touch nothing else
 * @layout: the wiring
 * @glyphs: for each position, a bit for each stroke and above them the point's
 * @ram: the picture
 */
void vk16xx_layout_paint(const struct vk16xx_layout *layout, const u16 *glyphs, u8 *ram)
{
	unsigned int at, i;

	for (at = 0; at < layout->face.digits; at++) {
		unsigned int leds = layout->strokes + !!(layout->face.points & BIT(at));

		for (i = 0; i < leds; i++)
			vk16xx_ram_assign(ram, layout->bits[at][i], glyphs[at] & BIT(i));
	}
}

/* Whether @mode lights every LED that is described */
bool vk16xx_layout_fits(const struct vk16xx_layout *layout, const struct vk16xx_mode *mode)
{
	return layout->grids <= mode->grids && !(layout->segments & ~mode->segments);
}

/**
 * vk16xx_layout_best_mode() - choose the mode to start in
 * @layout: the wiring
 * @chip: the part
 *
 * Return: the mode that fits with the fewest grids, which is the brightest; the
 * power-on mode if nothing is described; -EINVAL if no mode fits.
 */
int vk16xx_layout_best_mode(const struct vk16xx_layout *layout, const struct vk16xx_chip *chip)
{
	int mode;

	if (!layout->grids)
		return chip->power_on_mode;

	for (mode = 0; mode < chip->num_modes; mode++)
		if (vk16xx_layout_fits(layout, &chip->modes[mode]))
			return mode;

	return -EINVAL;
}
