/* SPDX-License-Identifier: GPL-2.0-only */
/* A whole panel. Only core.c and sysfs.c, which are above all its parts, see it. */
#ifndef VK16XX_PANEL_H
#define VK16XX_PANEL_H

#include <linux/notifier.h>
#include <linux/sysfs.h>

#include "display.h"
#include "thread.h"

/**
 * struct vk16xx_panel - the parts of a panel
 * @dev: its device, on any bus
 * @chip: the part
 * @layout: the wiring
 * @wanted: what the chip should hold
 * @display: text
 * @leds: icons and brightness
 * @keypad: keys
 * @link: the chip
 * @job: what brings the last two and @wanted together
 * @thread: what runs @job
 * @ram_attr: the ram file, whose size depends on the part
 * @retain: the picture outlasts a shutdown
 * @reboot: what makes it steady before that
 */
struct vk16xx_panel {
	struct device *dev;
	const struct vk16xx_chip *chip;
	struct vk16xx_layout layout;
	struct vk16xx_wanted wanted;
	struct vk16xx_display display;
	struct vk16xx_leds leds;
	struct vk16xx_keypad keypad;
	struct vk16xx_link link;
	struct vk16xx_job job;
	struct vk16xx_thread *thread;
	struct bin_attribute ram_attr;
	bool retain;
	struct notifier_block reboot;
};

int vk16xx_sysfs_probe(struct vk16xx_panel *panel);

#endif
