// SPDX-License-Identifier: GPL-2.0-only
/* How long the thread is on the CPU, or adds to the load, from the scheduler's tracepoint */
#include <linux/tracepoint.h>

#include "bench.h"

struct stopwatch {
	struct task_struct *task;
	struct tracepoint *point;
	bool load, running;
	s64 total;
};

static void stopwatch_switch(void *data, bool preempt, struct task_struct *prev,
			     struct task_struct *next, unsigned int prev_state)
{
	struct stopwatch *watch = data;
	bool counts = next == watch->task || (watch->load && prev_state == TASK_UNINTERRUPTIBLE);

	if ((next != watch->task && prev != watch->task) || counts == watch->running)
		return;

	watch->total += counts ? -vchip_clock() : vchip_clock();
	watch->running = counts;
}

static void stopwatch_find(struct tracepoint *point, void *data)
{
	if (!strcmp(point->name, "sched_switch"))
		((struct stopwatch *)data)->point = point;
}

s64 bench_time(struct rig *rig, unsigned int ms, bool load)
{
	struct stopwatch watch = { .task = rig_thread(rig), .load = load };

	for_each_kernel_tracepoint(stopwatch_find, &watch);
	KUNIT_ASSERT_NOT_NULL(rig->test, watch.point);
	KUNIT_ASSERT_EQ(rig->test, 0,
			tracepoint_probe_register(watch.point, stopwatch_switch, &watch));
	vchip_clear_stats(rig->chip);
	rig_wait(ms);
	tracepoint_probe_unregister(watch.point, stopwatch_switch, &watch);

	return watch.total + (watch.running ? vchip_clock() : 0);
}
