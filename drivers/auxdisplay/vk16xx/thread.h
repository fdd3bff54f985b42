/* SPDX-License-Identifier: GPL-2.0-only */
/* The thread, which is the only user of a bus; and its jobs, one for each panel */
#ifndef VK16XX_THREAD_H
#define VK16XX_THREAD_H

#include <linux/ktime.h>
#include <linux/list.h>
#include <linux/mutex.h>

#include "chip/link.h"
#include "keypad.h"
#include "wanted.h"

/**
 * struct vk16xx_job - a panel, as the thread sees it
 * @node: in the thread's list; empty while the panel is stopped
 * @wanted: what to send
 * @link: where to
 * @keypad: who gets the keys
 * @refresh_ms: 0 is never; it may change at any time
 * @restart: refresh at once, whatever the interval
 * @next_poll: when that is due, while the keys are wanted
 * @refreshed: when the last refresh began
 */
struct vk16xx_job {
	struct list_head node;
	struct vk16xx_wanted *wanted;
	struct vk16xx_link *link;
	struct vk16xx_keypad *keypad;
	u32 refresh_ms;
	bool restart;
	ktime_t next_poll;
	ktime_t refreshed;
};

static inline u32 vk16xx_job_refresh_ms(const struct vk16xx_job *job)
{
	return READ_ONCE(job->refresh_ms);
}

/* job.c */
void vk16xx_job_init(struct vk16xx_job *job, struct vk16xx_wanted *wanted,
		     struct vk16xx_link *link, struct vk16xx_keypad *keypad);
int vk16xx_job_set_refresh_ms(struct vk16xx_job *job, u32 ms);
bool vk16xx_job_poll(struct vk16xx_job *job, ktime_t now);
bool vk16xx_job_flush(struct vk16xx_job *job);
ktime_t vk16xx_job_deadline(const struct vk16xx_job *job);
void vk16xx_job_finish(struct vk16xx_job *job, bool retain);

/**
 * struct vk16xx_thread - a thread, and the panels that it serves
 * @node: in the list of all threads
 * @group: what its panels have in common, or NULL if it is for one alone
 * @users: how many they are, running or not
 * @task: the thread
 * @wake: where it sleeps
 * @lock: guards @jobs, the jobs in it, and their links and buses
 * @jobs: the panels that are running
 * @next_round: no poll starts before this
 */
struct vk16xx_thread {
	struct list_head node;
	const void *group;
	unsigned int users;
	struct task_struct *task;
	struct vk16xx_wake wake;
	struct mutex lock;	/* see above */
	struct list_head jobs;
	ktime_t next_round;
};

/* thread.c */
struct vk16xx_thread *devm_vk16xx_thread_get(struct device *dev, const void *group);
void vk16xx_thread_start_job(struct vk16xx_thread *thread, struct vk16xx_job *job);
void vk16xx_thread_stop_job(struct vk16xx_thread *thread, struct vk16xx_job *job, bool retain);

#endif
