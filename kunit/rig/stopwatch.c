// SPDX-License-Identifier: GPL-2.0-only
/*
 * Measures how long the driver's thread is on the CPU, using the sched_switch tracepoint.
 * With "load" set, uninterruptible sleep counts too, as it does for the load average.
 */
#include "rig.h"

struct rig_stopwatch {
	struct task_struct *task;
	bool load, running;
	s64 total;
};

static void stopwatch_switch(void *data, bool preempt, struct task_struct *prev,
			     struct task_struct *next, unsigned int prev_state)
{
	struct rig_stopwatch *watch = data;
	bool counts = next == watch->task || (watch->load && prev_state == TASK_UNINTERRUPTIBLE);

	if ((next != watch->task && prev != watch->task) || counts == watch->running)
		return;

	watch->total += counts ? -vchip_clock() : vchip_clock();
	watch->running = counts;
}

struct rig_stopwatch *rig_start_stopwatch(struct rig *rig, bool load)
{
	struct rig_stopwatch *watch = kunit_kzalloc(rig->test, sizeof(*watch), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(rig->test, watch);
	watch->task = rig_thread(rig);
	watch->load = load;
	rig_trace(rig, "sched_switch", stopwatch_switch, watch);

	return watch;
}

/* Returns the nanoseconds counted so far. The stopwatch keeps running until the test ends. */
s64 rig_read_stopwatch(const struct rig_stopwatch *watch)
{
	return watch->total + (watch->running ? vchip_clock() : 0);
}
