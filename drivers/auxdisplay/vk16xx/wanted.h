/* SPDX-License-Identifier: GPL-2.0-only */
/* The state that writers want the chip to be in */
#ifndef VK16XX_WANTED_H
#define VK16XX_WANTED_H

#include <linux/spinlock.h>

#include "chips.h"
#include "wake.h"

/**
 * struct vk16xx_wanted - where writers and the thread meet
 * @lock: guards the members below, and what the picture is painted from. LED
 *	triggers take it in interrupts, and it is never held over the bus.
 * @state: what the chip should hold
 * @changed: it has been written to since the thread took it
 * @wake: the thread
 */
struct vk16xx_wanted {
	spinlock_t lock;	/* see above */
	struct vk16xx_state state;
	bool changed;
	struct vk16xx_wake *wake;
};

void vk16xx_wanted_init(struct vk16xx_wanted *wanted, struct vk16xx_wake *wake);
void vk16xx_wanted_commit(struct vk16xx_wanted *wanted);
void vk16xx_wanted_get(struct vk16xx_wanted *wanted, struct vk16xx_state *state);
bool vk16xx_wanted_take(struct vk16xx_wanted *wanted, struct vk16xx_state *state);
void vk16xx_wanted_set_brightness(struct vk16xx_wanted *wanted, unsigned int brightness);
void vk16xx_wanted_set_mode(struct vk16xx_wanted *wanted, unsigned int mode);

#endif
