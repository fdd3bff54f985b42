/* SPDX-License-Identifier: GPL-2.0-only */
/* Counts of a panel's transfers, for debugfs. Documentation/troubleshooting.md explains them. */
#ifndef VK16XX_COUNTERS_H
#define VK16XX_COUNTERS_H

#include <linux/atomic.h>

#include "chips.h"

/**
 * union vk16xx_answer - the bytes of a key read, small enough to be stored atomically
 * @len: the number of @bytes; 0 if there has been no answer
 * @bytes: the bytes, before they are decoded
 * @word: all of the above
 */
union vk16xx_answer {
	struct {
		u8 len;
		u8 bytes[VK16XX_MAX_KEY_BYTES];
	};
	s64 word;
};

static_assert(sizeof(union vk16xx_answer) == sizeof(s64));

/**
 * struct vk16xx_counters - what has happened on a link since the probe
 * @reads: key reads, repeats included
 * @failed_reads: reads that failed, or whose answer is not a key code of the part
 * @disagreed: polls whose two reads both worked, but gave different keys
 * @frames: frames of a flush or a refresh
 * @failed_frames: those frames that failed, except for a missing ACK that the driver excuses
 * @faults: times that the status became "fault"
 * @answer: the last answer to a key read, as a &union vk16xx_answer
 *
 * The members are atomic so that a reader needs no lock. A reader therefore cannot delay a
 * poll, and does not wait for a bus that is stuck.
 */
struct vk16xx_counters {
	atomic64_t reads;
	atomic64_t failed_reads;
	atomic64_t disagreed;
	atomic64_t frames;
	atomic64_t failed_frames;
	atomic64_t faults;
	atomic64_t answer;
};

#endif
