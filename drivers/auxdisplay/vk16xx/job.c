// SPDX-License-Identifier: GPL-2.0-only
/* One panel's polls, refreshes and flushes. Its thread's lock is held throughout. */
#include "job.h"

/* How often to look for a lost chip while no keys are polled */
#define VK16XX_RETRY_MS		100

/* Held keys are released after this many polls in a row that say nothing of them. */
#define VK16XX_MAX_BAD_READS	32

void vk16xx_job_init(struct vk16xx_job *job, struct vk16xx_wanted *wanted,
		     struct vk16xx_link *link, struct vk16xx_keypad *keypad)
{
	INIT_LIST_HEAD(&job->node);
	job->wanted = wanted;
	job->link = link;
	job->keypad = keypad;
	job->refresh_ms = VK16XX_DEFAULT_REFRESH_MS;
	job->restart = true;
}

/* The time between key reads, or 0 if none are called for */
static ktime_t vk16xx_job_period(const struct vk16xx_job *job)
{
	u32 ms = vk16xx_keypad_poll_ms(job->keypad);

	if (vk16xx_link_is_lost(job->link))
		ms = min_not_zero(ms, (u32)VK16XX_RETRY_MS);

	return ms_to_ktime(ms);
}

/* The chip has just been lost. The next poll may be a long way off. */
static void vk16xx_job_lose(struct vk16xx_job *job)
{
	vk16xx_keypad_release(job->keypad);
	job->next_poll = min(job->next_poll, ktime_add_ms(ktime_get(), VK16XX_RETRY_MS));
}

static void vk16xx_job_read_keys(struct vk16xx_job *job)
{
	bool was_lost = vk16xx_link_is_lost(job->link);
	int keys = vk16xx_link_poll(job->link, vk16xx_keypad_seen(job->keypad));

	if (keys >= 0) {
		job->bad_reads = 0;
		vk16xx_keypad_report(job->keypad, keys);
	} else if (!was_lost && vk16xx_link_is_lost(job->link)) {
		vk16xx_job_lose(job);
	} else if (++job->bad_reads >= VK16XX_MAX_BAD_READS) {
		vk16xx_keypad_release(job->keypad);
	}
}

/* Polls keep to a fixed beat, unless one was missed altogether. */
static void vk16xx_job_plan_poll(struct vk16xx_job *job, ktime_t now)
{
	ktime_t period = vk16xx_job_period(job);

	job->next_poll = period + (now - job->next_poll < period ? job->next_poll : now);
}

/*
 * Reads the keys if a poll or a refresh is due, and leaves the rest to the next
 * flush. Returns whether either was.
 */
bool vk16xx_job_poll(struct vk16xx_job *job, ktime_t now)
{
	ktime_t interval = ms_to_ktime(READ_ONCE(job->refresh_ms));
	ktime_t period = vk16xx_job_period(job);
	bool poll = period && now >= job->next_poll;
	/* A refresh comes early, behind a poll, rather than delay the next one. */
	ktime_t lead = poll ? min(period, interval >> 1) : 0;
	bool refresh = job->restart || (interval && now + lead >= job->refreshed + interval);

	if (!poll && !refresh)
		return false;

	if (refresh) {
		job->restart = false;
		job->refreshed = now;
		vk16xx_link_invalidate(job->link);
	}

	/* A part without keys can only be looked for by writing to it. */
	job->flush_due |= refresh || !job->link->matrix;
	if (job->link->matrix)
		vk16xx_job_read_keys(job);
	if (poll)
		vk16xx_job_plan_poll(job, now);

	return true;
}

/* Sends whatever the chip lacks. Returns whether there was anything to do. */
bool vk16xx_job_flush(struct vk16xx_job *job)
{
	bool was_lost = vk16xx_link_is_lost(job->link);
	struct vk16xx_state state;
	bool changed = vk16xx_wanted_take(job->wanted, &state);
	bool wrote;

	/* Do not send everything after each poll that finds the chip still gone. */
	if (was_lost && !changed && !job->flush_due)
		return false;

	job->flush_due = false;
	wrote = vk16xx_link_flush(job->link, &state);
	if (!was_lost && vk16xx_link_is_lost(job->link))
		vk16xx_job_lose(job);

	return wrote || changed;
}

/* When vk16xx_job_poll() next has something to do */
ktime_t vk16xx_job_deadline(const struct vk16xx_job *job)
{
	ktime_t poll = vk16xx_job_period(job) ? job->next_poll : KTIME_MAX;
	u32 refresh_ms = READ_ONCE(job->refresh_ms);

	if (job->restart)
		return 0;

	return refresh_ms ? min(poll, ktime_add_ms(job->refreshed, refresh_ms)) : poll;
}

/*
 * Lets go of the keys, and leaves the panel blank and off, or with @retain as it is.
 * The wanted state is kept, and all of it is sent if the job goes on: the chip
 * may have lost power.
 */
void vk16xx_job_finish(struct vk16xx_job *job, bool retain)
{
	struct vk16xx_state last;

	vk16xx_keypad_release(job->keypad);

	vk16xx_wanted_get(job->wanted, &last);
	if (!retain)
		last.brightness = 0;
	last.stopped = !last.brightness;
	vk16xx_link_finish(job->link, &last);
	job->restart = true;
}
