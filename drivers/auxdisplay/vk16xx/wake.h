/* SPDX-License-Identifier: GPL-2.0-only */
/* How writers, in any context, wake the thread */
#ifndef VK16XX_WAKE_H
#define VK16XX_WAKE_H

#include <linux/atomic.h>
#include <linux/sched.h>
#include <linux/wait.h>

/**
 * struct vk16xx_wake - a doorbell
 * @wait: where the thread sleeps
 * @kicked: something has changed that it has not looked at
 */
struct vk16xx_wake {
	wait_queue_head_t wait;
	atomic_t kicked;
};

static inline void vk16xx_kick(struct vk16xx_wake *wake)
{
	if (!atomic_xchg(&wake->kicked, 1))
		wake_up(&wake->wait);
}

#endif
