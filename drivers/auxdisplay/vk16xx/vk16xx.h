/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Vinka VK16xx LED display and key-scan controllers, and their relatives
 *
 * Writers change the wanted state and return; they never touch the bus. One
 * thread for each panel sends the difference, and polls the keys:
 *
 *   display.c -> text.c -> layout.c -+
 *   leds.c, sysfs.c -----------------+-> state.c
 *                                           |
 *   keypad.c <- scan.c <- link.c <------ thread.c
 *                          |  \-> flush.c
 *                          v
 *                bus-3wire.c, bus-2wire.c -> bus.c
 */
#ifndef VK16XX_H
#define VK16XX_H

#include <linux/device.h>
#include <linux/ktime.h>
#include <linux/leds.h>
#include <linux/mutex.h>
#include <linux/property.h>
#include <linux/ratelimit.h>
#include <linux/spinlock.h>
#include <linux/sysfs.h>
#include <linux/wait.h>

#include "bus.h"
#include "compat.h"
#include "flush.h"
#include "layout.h"

#define VK16XX_DEFAULT_REFRESH_MS	1000
#define VK16XX_MIN_REFRESH_MS		100

struct input_dev;
struct vk16xx;

/**
 * struct vk16xx_led - an icon
 * @cdev: its LED class device
 * @vk: its panel
 * @bit: its place in RAM
 * @colon: for a colon, the mask of the position on its left; otherwise 0
 * @on: what @cdev last asked for
 */
struct vk16xx_led {
	struct led_classdev cdev;
	struct vk16xx *vk;
	u8 bit;
	u16 colon;
	bool on;
};

/**
 * struct vk16xx_display - the text device
 * @linedisp: the core's part
 * @message: the core's buffer that @text points into; only ever compared
 * @message_len: its length
 * @text: the message on show
 * @colons: the colons that the text lights
 * @registered: a new message comes from the user, not from the core
 * @boot_message: the core's own greeting is on show
 */
struct vk16xx_display {
	struct linedisp linedisp;
	const char *message;
	unsigned int message_len;
	struct vk16xx_text text;
	u16 colons;
	bool registered;
	bool boot_message;
};

/**
 * struct vk16xx_keypad - the input device; masks and arrays go by scan code
 * @input: NULL without a keymap
 * @poll_ms: the poll period
 * @debounce_ms: how long a change must hold
 * @codes: the keymap, which the input core may change
 * @lock: guards the members below, and keeps events in order
 * @open: keys are wanted
 * @seen: the keys in the last confirmed read; none once they have been let go
 * @since: when each of them last changed
 * @down: the keys that were reported as pressed
 * @down_as: the code that each was reported with
 */
struct vk16xx_keypad {
	struct input_dev *input;
	u32 poll_ms;
	u32 debounce_ms;
	unsigned short codes[VK16XX_MAX_SCAN_CODES + 1];
	struct mutex lock;	/* see above */
	bool open;
	unsigned long seen;
	ktime_t since[VK16XX_MAX_SCAN_CODES];
	unsigned long down;
	unsigned short down_as[VK16XX_MAX_SCAN_CODES];
};

enum vk16xx_status {
	VK16XX_STATUS_UNKNOWN,
	VK16XX_STATUS_OK,
	VK16XX_STATUS_FAULT,
};

/**
 * struct vk16xx_link - what we know of the chip; it belongs to the thread
 * @bus: the wires
 * @shadow: what the chip holds
 * @doubts: polls in a row whose reads disagreed, or named no key
 * @status: sysfs reads this too
 * @complaints: keeps a loose wire from filling the log
 */
struct vk16xx_link {
	struct vk16xx_bus bus;
	struct vk16xx_shadow shadow;
	unsigned int doubts;
	enum vk16xx_status status;
	struct ratelimit_state complaints;
};

/**
 * struct vk16xx_thread - the only user of the bus, while it runs
 * @task: the thread
 * @wait: where it sleeps; safe to wake before it starts and after it ends
 * @kicked: something has changed that it has not looked at
 * @parked: the device is suspended or shut down
 * @restart: refresh at once, whatever the interval
 * @next_listen: when the next poll, or look for a lost chip, is due
 * @refreshed: when the last refresh began
 */
struct vk16xx_thread {
	struct task_struct *task;
	wait_queue_head_t wait;
	atomic_t kicked;
	bool parked;
	bool restart;
	ktime_t next_listen;
	ktime_t refreshed;
};

/**
 * struct vk16xx - a panel
 * @dev: the platform device
 * @chip: the part
 * @layout: the wiring
 * @leds: the icons
 * @num_leds: their number
 * @max_brightness: the board's limit
 * @refresh_ms: 0 is never
 * @lock: guards @wanted, the message on show in @display, and each LED's on flag.
 *	LED triggers take it in interrupts, and it is never held over the bus.
 * @wanted: what the chip should hold
 * @display: text
 * @keypad: keys
 * @link: the chip
 * @thread: what brings the last two and @wanted together
 * @ram_attr: the ram file, whose size depends on the part
 */
struct vk16xx {
	struct device *dev;
	const struct vk16xx_chip *chip;
	struct vk16xx_layout layout;
	struct vk16xx_led *leds;
	unsigned int num_leds;
	u32 max_brightness;
	u32 refresh_ms;
	spinlock_t lock;	/* see above */
	struct vk16xx_state wanted;
	struct vk16xx_display display;
	struct vk16xx_keypad keypad;
	struct vk16xx_link link;
	struct vk16xx_thread thread;
	struct bin_attribute ram_attr;
};

/* Fails the probe, with one line that names the node and the cause. */
#define vk16xx_refuse(dev, node, fmt, ...) \
	dev_err_probe(dev, -EINVAL, "%pfw: " fmt "\n", node, ##__VA_ARGS__)

/* wiring.c */
int vk16xx_read_u32(struct device *dev, struct fwnode_handle *node, const char *name,
		    u32 min, u32 max, u32 *value);
int vk16xx_for_each_child(struct vk16xx *vk, const char *parent,
			  int (*visit)(struct vk16xx *, struct fwnode_handle *, void *),
			  void *context);
int vk16xx_wiring_probe(struct vk16xx *vk);

/* state.c */
unsigned long vk16xx_state_lock(struct vk16xx *vk) __acquires(&vk->lock);
void vk16xx_state_unlock(struct vk16xx *vk, unsigned long flags, bool changed)
	__releases(&vk->lock);
void vk16xx_state_get(struct vk16xx *vk, struct vk16xx_state *state);
void vk16xx_state_set_brightness(struct vk16xx *vk, unsigned int brightness);
void vk16xx_state_set_mode(struct vk16xx *vk, unsigned int mode);
void vk16xx_state_set_led(struct vk16xx_led *led, bool on);
void vk16xx_state_set_ram(struct vk16xx *vk, unsigned int address, const u8 *bytes, size_t len);
void vk16xx_state_paint_text(struct vk16xx *vk, const u16 *glyphs, u16 colons);

/* display.c, leds.c, sysfs.c */
int vk16xx_display_probe(struct vk16xx *vk);
int vk16xx_leds_probe(struct vk16xx *vk);
int vk16xx_sysfs_probe(struct vk16xx *vk);
extern const struct attribute_group *vk16xx_groups[];

/* keypad.c */
int vk16xx_keypad_probe(struct vk16xx *vk);
void vk16xx_keypad_report(struct vk16xx_keypad *keypad, unsigned long keys);
void vk16xx_keypad_release(struct vk16xx_keypad *keypad);

/* link.c */
int vk16xx_link_probe(struct vk16xx *vk);
void vk16xx_link_listen(struct vk16xx *vk);
bool vk16xx_link_flush(struct vk16xx *vk, const struct vk16xx_state *state);

/* thread.c */
void vk16xx_thread_kick(struct vk16xx *vk);
int vk16xx_thread_probe(struct vk16xx *vk);
void vk16xx_thread_park(struct vk16xx *vk);
void vk16xx_thread_unpark(struct vk16xx *vk);

#endif
