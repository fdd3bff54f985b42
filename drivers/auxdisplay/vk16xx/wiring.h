/* SPDX-License-Identifier: GPL-2.0-only */
/* From the device tree to a layout */
#ifndef VK16XX_WIRING_H
#define VK16XX_WIRING_H

#include "layout.h"

struct device;

int vk16xx_wiring_read(struct vk16xx_layout *layout, struct device *dev,
		       const struct vk16xx_chip *chip);

#endif
