// SPDX-License-Identifier: GPL-2.0-only
/*
 * When to use the bus. Deadlines are absolute and slept towards with a
 * high-resolution timer: input_setup_polling() and delayed work count jiffies,
 * and would turn 8 ms into 20 at HZ=100.
 */
#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/sched.h>

#include "vk16xx.h"

/* How often to look for a lost chip while no keys are polled */
#define VK16XX_RETRY_MS		100

/*
 * The pause after a write. In a flood of writes it lets them merge, and leaves
 * the CPU to the writer; it is short enough for any write to show within 1 ms.
 */
#define VK16XX_REST_US		400

/* Has the thread look at the wanted state and its settings. Any context. */
void vk16xx_thread_kick(struct vk16xx *vk)
{
	if (!atomic_xchg(&vk->thread.kicked, 1))
		wake_up(&vk->thread.wait);
}

/* The time between key reads, or 0 if none are called for */
static ktime_t vk16xx_thread_period(struct vk16xx *vk)
{
	if (READ_ONCE(vk->keypad.open))
		return ms_to_ktime(vk->link.status == VK16XX_STATUS_FAULT ?
				   min_t(u32, vk->keypad.poll_ms, VK16XX_RETRY_MS) :
				   vk->keypad.poll_ms);

	return vk->link.status == VK16XX_STATUS_FAULT ? ms_to_ktime(VK16XX_RETRY_MS) : 0;
}

/*
 * Polls keep to a fixed beat, unless one was missed altogether. On a slow bus
 * they are spaced out so that they take half of the time at most.
 */
static void vk16xx_thread_plan_listen(struct vk16xx_thread *thread, ktime_t began, ktime_t period)
{
	ktime_t beat = began - thread->next_listen < period ? thread->next_listen : began;

	thread->next_listen = max(beat + period, began + 2 * (ktime_get() - began));
}

/* Does whatever is due. Returns whether to rest. */
static bool vk16xx_thread_step(struct vk16xx *vk)
{
	struct vk16xx_thread *thread = &vk->thread;
	bool kicked = atomic_xchg(&thread->kicked, 0);
	ktime_t interval = ms_to_ktime(READ_ONCE(vk->refresh_ms));
	ktime_t period = vk16xx_thread_period(vk);
	ktime_t now = ktime_get();
	bool poll = period && now >= thread->next_listen;
	/* A refresh comes early, behind a poll, rather than delay the next one. */
	ktime_t lead = poll ? min(period, interval >> 1) : 0;
	bool refresh = thread->restart || (interval && now + lead >= thread->refreshed + interval);
	bool was_lost = vk->link.status == VK16XX_STATUS_FAULT;
	struct vk16xx_state state;
	bool wrote = false;

	if (refresh) {
		thread->restart = false;
		thread->refreshed = now;
		vk->link.shadow.valid = false;
	}

	if (vk->chip->matrix && (poll || refresh))
		vk16xx_link_listen(vk);
	if (poll)
		vk16xx_thread_plan_listen(thread, now, vk16xx_thread_period(vk));

	/* Do not send everything after each poll that finds the chip still gone. */
	if (kicked || refresh || !vk->chip->matrix || vk->link.status != VK16XX_STATUS_FAULT) {
		vk16xx_state_get(vk, &state);
		wrote = vk16xx_link_flush(vk, &state);
	}

	/* The next poll may be a long way off. */
	if (!was_lost && vk->link.status == VK16XX_STATUS_FAULT)
		thread->next_listen = min(thread->next_listen, ktime_add_ms(now, VK16XX_RETRY_MS));

	return wrote || kicked;
}

static ktime_t vk16xx_thread_deadline(struct vk16xx *vk)
{
	u32 refresh_ms = READ_ONCE(vk->refresh_ms);
	ktime_t listen = vk16xx_thread_period(vk) ? vk->thread.next_listen : KTIME_MAX;

	return refresh_ms ? min(listen, ktime_add_ms(vk->thread.refreshed, refresh_ms)) : listen;
}

static void vk16xx_thread_rest(struct vk16xx *vk)
{
	ktime_t until = min(vk16xx_thread_deadline(vk), ktime_add_us(ktime_get(), VK16XX_REST_US));

	set_current_state(TASK_IDLE);
	schedule_hrtimeout(&until, HRTIMER_MODE_ABS);
}

static void vk16xx_thread_sleep(struct vk16xx *vk)
{
	ktime_t until = vk16xx_thread_deadline(vk);
	DEFINE_WAIT(wait);

	prepare_to_wait(&vk->thread.wait, &wait, TASK_IDLE);
	if (!atomic_read(&vk->thread.kicked) && !kthread_should_stop() && !kthread_should_park())
		schedule_hrtimeout(until == KTIME_MAX ? NULL : &until, HRTIMER_MODE_ABS);
	finish_wait(&vk->thread.wait, &wait);
}

static int vk16xx_thread_main(void *data)
{
	struct vk16xx *vk = data;

	while (!kthread_should_stop()) {
		if (kthread_should_park()) {
			kthread_parkme();
			continue;
		}

		if (vk16xx_thread_step(vk))
			vk16xx_thread_rest(vk);
		vk16xx_thread_sleep(vk);
		cond_resched();
	}

	return 0;
}

/**
 * vk16xx_thread_park() - leave the panel blank and off, and the bus silent
 * @vk: the panel
 *
 * The wanted state is kept, and writers may go on changing it.
 */
void vk16xx_thread_park(struct vk16xx *vk)
{
	struct vk16xx_state dark;

	if (vk->thread.parked)
		return;

	kthread_park(vk->thread.task);
	vk->thread.parked = true;
	vk16xx_keypad_release(&vk->keypad);

	vk16xx_state_get(vk, &dark);
	dark.brightness = 0;
	vk->link.shadow.valid = false;
	vk16xx_link_flush(vk, &dark);
}

/* Sends everything again, since the chip may have been without power. */
void vk16xx_thread_unpark(struct vk16xx *vk)
{
	vk->thread.restart = true;
	vk->thread.parked = false;
	kthread_unpark(vk->thread.task);
}

static void vk16xx_thread_remove(void *data)
{
	struct vk16xx *vk = data;

	vk16xx_thread_park(vk);
	kthread_stop(vk->thread.task);
}

int vk16xx_thread_probe(struct vk16xx *vk)
{
	struct task_struct *task;

	task = kthread_create(vk16xx_thread_main, vk, "vk16xx/%s", dev_name(vk->dev));
	if (IS_ERR(task))
		return dev_err_probe(vk->dev, PTR_ERR(task), "cannot start the bus thread\n");

	/* The priority of WQ_HIGHPRI, so that polls stay on time under load */
	set_user_nice(task, MIN_NICE);
	vk->thread.task = task;
	vk->thread.restart = true;
	wake_up_process(task);

	return devm_add_action_or_reset(vk->dev, vk16xx_thread_remove, vk);
}
