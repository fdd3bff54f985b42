/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Vinka VK16xx LED display and key-scan controllers, and their relatives: what
 * the core offers to the driver of a bus.
 *
 * Writers change the wanted state and return; they never touch the bus. A
 * thread sends the difference, and polls the keys. Calls only go downwards:
 *
 *   sysfs.c -> display.c -> layout.c, text.c -> charset.c
 *      |           |
 *      +------> leds.c -> wanted.c <-- job.c <-- thread.c
 *                                       |  |
 *                plan.c, scan.c <- link.c +--> keypad.c
 *                                       |
 *                                     bus.h
 *
 * core.c puts a panel together, from chips.c and what wiring.c reads. Behind
 * bus.h are gpio-3wire.c and gpio-2wire.c, on gpio-lines.c, with lines that
 * gpio-share.c requests; and spi.c and i2c.c, which are modules of their own.
 */
#ifndef VK16XX_H
#define VK16XX_H

#include <linux/pm.h>
#include <linux/sysfs.h>

#include "bus.h"
#include "chips.h"
#include "property.h"

extern const struct attribute_group *vk16xx_groups[];
extern const struct dev_pm_ops vk16xx_pm_ops;

const struct vk16xx_chip *vk16xx_get_chip(struct device *dev, unsigned int protocols);
int vk16xx_probe(struct vk16xx_bus *bus, const struct vk16xx_chip *chip);
void vk16xx_shutdown(struct device *dev);

#endif
