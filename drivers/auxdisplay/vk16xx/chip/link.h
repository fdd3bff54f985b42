/* SPDX-License-Identifier: GPL-2.0-only */
/* Exchanges with the chip, and what they say of its health */
#ifndef VK16XX_LINK_H
#define VK16XX_LINK_H

#include <linux/ktime.h>
#include <linux/ratelimit.h>

#include "../bus/bus.h"
#include "plan.h"

enum vk16xx_status {
	VK16XX_STATUS_UNKNOWN,
	VK16XX_STATUS_OK,
	VK16XX_STATUS_FAULT,
};

/**
 * struct vk16xx_link - what we know of the chip; it belongs to the thread
 * @chip: the part
 * @matrix: its keys; NULL if it has none that can be read
 * @bus: the way to it
 * @shadow: what it holds
 * @status: it may be read at any time
 * @retry_at: while the chip is lost, when to look for it next
 * @flush_due: flush even if it is lost and nothing has changed
 * @bad_reads: polls in a row that said nothing certain of the keys
 * @ratelimit: keeps a loose wire from filling the log
 * @bus_error: what the controller failed the last %READ and %WRITE with, or 0
 * @failing_since: when it began to fail
 * @backoff_until: until then, it is left alone
 */
struct vk16xx_link {
	const struct vk16xx_chip *chip;
	const struct vk16xx_matrix *matrix;
	struct vk16xx_bus *bus;
	struct vk16xx_shadow shadow;
	enum vk16xx_status status;
	ktime_t retry_at;
	bool flush_due;
	int bad_reads;
	struct ratelimit_state ratelimit;
	int bus_error[2];
	ktime_t failing_since;
	ktime_t backoff_until;
};

static inline enum vk16xx_status vk16xx_link_status(const struct vk16xx_link *link)
{
	return READ_ONCE(link->status);
}

void vk16xx_link_init(struct vk16xx_link *link, const struct vk16xx_chip *chip,
		      struct vk16xx_bus *bus);
int vk16xx_link_poll(struct vk16xx_link *link, int known, ktime_t now);
bool vk16xx_link_knows_keys(const struct vk16xx_link *link);
ktime_t vk16xx_link_deadline(const struct vk16xx_link *link);
void vk16xx_link_refresh(struct vk16xx_link *link);
bool vk16xx_link_flush(struct vk16xx_link *link, const struct vk16xx_state *state, bool changed);
void vk16xx_link_finish(struct vk16xx_link *link, const struct vk16xx_state *state);

#endif
