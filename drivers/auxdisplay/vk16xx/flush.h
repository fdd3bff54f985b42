/* SPDX-License-Identifier: GPL-2.0-only */
/* The frames that take a chip from what it holds to what is wanted */
#ifndef VK16XX_FLUSH_H
#define VK16XX_FLUSH_H

#include "chips.h"

/**
 * struct vk16xx_shadow - what we believe that the chip holds
 * @state: what it was last sent
 * @valid: false to have everything sent again
 * @writing: it is in write mode, which a key read ends
 */
struct vk16xx_shadow {
	struct vk16xx_state state;
	bool valid;
	bool writing;
};

/* Runs of RAM are two bytes apart or more; up to four commands go with them. */
#define VK16XX_MAX_FRAMES	(VK16XX_MAX_RAM / 3 + 1 + 4)

struct vk16xx_frame {
	u8 len;
	u8 bytes[1 + VK16XX_MAX_RAM];
};

struct vk16xx_plan {
	unsigned int count;
	struct vk16xx_frame frames[VK16XX_MAX_FRAMES];
};

void vk16xx_flush_plan(const struct vk16xx_chip *chip, struct vk16xx_shadow *shadow,
		       const struct vk16xx_state *wanted, struct vk16xx_plan *plan);

#endif
