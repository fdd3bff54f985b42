/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Vinka VK16xx LED display and key-scan controllers, and their relatives: the
 * interface between the core and the driver of each bus.
 *
 * Words that are used throughout the driver:
 *
 *   part          a type of chip, such as the VK1Q68D
 *   panel         one chip, with the digits, icons and keys that are wired to it
 *   grid          a common pin of the LED matrix, usually one digit
 *   segment       a pin on the other side of the LED matrix
 *   stroke        one of the 7 or 14 bars of a digit
 *   glyph         the mask of a digit's lit strokes, and of its decimal point
 *   frame         one transfer on the bus: a command, and any data
 *   wanted state  the RAM, mode and brightness that the chip should have
 *   writer        whatever changes the wanted state: sysfs, a timer, an LED trigger
 *   flush         sending what differs between the wanted state and the chip
 *   refresh       sending everything again, in case the chip was reset
 *   poll          reading the keys
 *
 * Writers change the wanted state and return; they never touch the bus. A kernel
 * thread makes the flushes, refreshes and polls. A file calls only into files that
 * come after it in this map:
 *
 *   bus/    platform.c spi.c i2c.c    a driver for each bus
 *   ./      core.c                    probes a panel
 *           sysfs.c display.c leds.c  the writers: sysfs files, text, icons
 *           debugfs.c                 shows the counts of transfers
 *           linedisp.c                adds locking to the files of linedisp
 *           thread.c job.c            the thread, and what is due for each panel
 *           keypad.c wanted.c dt.c    keys, the wanted state, the device tree
 *   text/   segments.c layout.c       from glyphs to RAM
 *           text.c charset.c          from a message to a character for each digit
 *           standin.c                 linedisp, for kernels that lack it
 *   chip/   link.c                    transfers, retries and the status
 *           plan.c scan.c             which frames to send; decoding a key read
 *           chips.c                   the table of parts, whose names are in parts.h
 *
 * link.c calls a bus only through the ops in bus/bus.h. For GPIOs, those are in:
 *
 *   bus/    gpio-3wire.c gpio-2wire.c gpio-lines.c gpio-share.c
 */
#ifndef VK16XX_H
#define VK16XX_H

#include <linux/pm.h>
#include <linux/sysfs.h>

#include "bus/bus.h"
#include "chip/chips.h"
#include "dt.h"

extern const struct attribute_group *vk16xx_groups[];
extern const struct dev_pm_ops vk16xx_pm_ops;

const struct vk16xx_chip *vk16xx_get_chip(struct device *dev, unsigned int protocols);
int vk16xx_probe(struct vk16xx_bus *bus, const struct vk16xx_chip *chip);
void vk16xx_shutdown(struct device *dev);

#endif
