/* SPDX-License-Identifier: GPL-2.0-only */
/* Transfers to and from the chip, and the status that follows from them */
#ifndef VK16XX_LINK_H
#define VK16XX_LINK_H

#include <linux/ktime.h>
#include <linux/ratelimit.h>

#include "../bus/bus.h"
#include "counters.h"
#include "plan.h"

enum vk16xx_status {
	VK16XX_STATUS_UNKNOWN,
	VK16XX_STATUS_OK,
	VK16XX_STATUS_FAULT,
};

/**
 * struct vk16xx_health - the failures of one direction: reading or writing
 * @error: the error that transfers are failing with, or 0 if they work
 * @tried: when a transfer last failed; 0 makes a retry due at once
 * @since: when the controller began to fail with errors that it may log
 */
struct vk16xx_health {
	int error;
	ktime_t tried;
	ktime_t since;
};

/**
 * struct vk16xx_link - what we know of the chip; guarded by the thread's lock
 * @chip: the part
 * @matrix: the part's key matrix; NULL if there is none, or if the bus is write-only
 * @bus: the bus to the chip
 * @shadow: our copy of what the chip holds
 * @reads: the failures of key reads
 * @writes: the failures of writes
 * @has_responded: the chip has answered a read or acknowledged a write at least once
 * @status: follows from @reads, @writes and @has_responded; may be read without the lock
 * @no_ack_logged: the log already says that this chip gives no ACK
 * @ratelimit: keeps a loose wire from filling the log
 * @counters: counts of the transfers and their failures; may be read without the lock
 */
struct vk16xx_link {
	const struct vk16xx_chip *chip;
	const struct vk16xx_matrix *matrix;
	struct vk16xx_bus *bus;
	struct vk16xx_shadow shadow;
	struct vk16xx_health reads;
	struct vk16xx_health writes;
	bool has_responded;
	enum vk16xx_status status;
	bool no_ack_logged;
	struct ratelimit_state ratelimit;
	struct vk16xx_counters counters;
};

void vk16xx_link_init(struct vk16xx_link *link, const struct vk16xx_chip *chip,
		      struct vk16xx_bus *bus);
enum vk16xx_status vk16xx_link_status(const struct vk16xx_link *link);
ktime_t vk16xx_link_deadline(const struct vk16xx_link *link);
int vk16xx_link_poll(struct vk16xx_link *link, int known);
void vk16xx_link_refresh(struct vk16xx_link *link);
bool vk16xx_link_flush(struct vk16xx_link *link, const struct vk16xx_state *state);
void vk16xx_link_finish(struct vk16xx_link *link, const struct vk16xx_state *state);

#endif
