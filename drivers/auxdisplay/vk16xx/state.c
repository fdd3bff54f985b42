// SPDX-License-Identifier: GPL-2.0-only
/*
 * The wanted state. The last writer of a bit wins, except that a colon is lit
 * while either the text or its LED device says so. Nothing here sleeps.
 */
#include "vk16xx.h"

/* Out of line: where the kernel inlines spinlocks, each use is 100 bytes. */
noinline unsigned long vk16xx_state_lock(struct vk16xx *vk)
	__acquires(&vk->lock)
{
	unsigned long flags;

	spin_lock_irqsave(&vk->lock, flags);

	return flags;
}

noinline void vk16xx_state_unlock(struct vk16xx *vk, unsigned long flags, bool changed)
	__releases(&vk->lock)
{
	spin_unlock_irqrestore(&vk->lock, flags);
	if (changed)
		vk16xx_thread_kick(vk);
}

void vk16xx_state_get(struct vk16xx *vk, struct vk16xx_state *state)
{
	unsigned long flags = vk16xx_state_lock(vk);

	*state = vk->wanted;
	vk16xx_state_unlock(vk, flags, false);
}

void vk16xx_state_set_brightness(struct vk16xx *vk, unsigned int brightness)
{
	unsigned long flags = vk16xx_state_lock(vk);

	vk->wanted.brightness = brightness;
	vk16xx_state_unlock(vk, flags, true);
}

void vk16xx_state_set_mode(struct vk16xx *vk, unsigned int mode)
{
	unsigned long flags = vk16xx_state_lock(vk);

	vk->wanted.mode = mode;
	vk16xx_state_unlock(vk, flags, true);
}

static void vk16xx_state_paint_led(struct vk16xx *vk, const struct vk16xx_led *led)
{
	vk16xx_ram_assign(vk->wanted.ram, led->bit, led->on || (led->colon & vk->display.colons));
}

void vk16xx_state_set_led(struct vk16xx_led *led, bool on)
{
	struct vk16xx *vk = led->vk;
	unsigned long flags = vk16xx_state_lock(vk);

	led->on = on;
	vk16xx_state_paint_led(vk, led);
	vk16xx_state_unlock(vk, flags, true);
}

/* Draws the digits, and the colons that this text or the last one lights. */
void vk16xx_state_paint_text(struct vk16xx *vk, const u16 *glyphs, u16 colons)
{
	u16 touched = colons | vk->display.colons;
	unsigned int i;

	lockdep_assert_held(&vk->lock);

	vk16xx_layout_paint(&vk->layout, glyphs, vk->wanted.ram);

	vk->display.colons = colons;
	for (i = 0; i < vk->num_leds; i++)
		if (vk->leds[i].colon & touched)
			vk16xx_state_paint_led(vk, &vk->leds[i]);
}

void vk16xx_state_set_ram(struct vk16xx *vk, unsigned int address, const u8 *bytes, size_t len)
{
	static const u16 blank[VK16XX_MAX_DIGITS];
	unsigned long flags = vk16xx_state_lock(vk);

	/* Nobody asked for the boot message: it must not spoil a drawing. */
	if (vk->display.boot_message) {
		vk->display.boot_message = false;
		vk->display.text.scrolls = false;
		vk16xx_state_paint_text(vk, blank, 0);
	}

	for (; len; len--, address++)
		vk->wanted.ram[address] = *bytes++ & vk16xx_ram_mask(vk->chip, address);

	vk16xx_state_unlock(vk, flags, true);
}
