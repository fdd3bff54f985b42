// SPDX-License-Identifier: GPL-2.0-only
/* Attaches a test's function to one of the kernel's tracepoints */
#include <linux/tracepoint.h>

#include "rig.h"

#ifdef CONFIG_TRACEPOINTS
struct trace_hook {
	const char *name;
	struct tracepoint *point;
	void *probe, *data;
};

/* Most tracepoints are not exported to modules, so they have to be found by name. */
static void trace_find(struct tracepoint *point, void *data)
{
	struct trace_hook *hook = data;

	if (!strcmp(point->name, hook->name))
		hook->point = point;
}

static void trace_remove(void *data)
{
	struct trace_hook *hook = data;

	tracepoint_probe_unregister(hook->point, hook->probe, hook->data);
	tracepoint_synchronize_unregister();
}

/*
 * Until the test ends, the tracepoint @name calls @probe, with @data and then the
 * tracepoint's own arguments. @probe must not sleep.
 */
void rig_trace(struct rig *rig, const char *name, void *probe, void *data)
{
	struct trace_hook *hook = kunit_kzalloc(rig->test, sizeof(*hook), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(rig->test, hook);
	*hook = (struct trace_hook){ .name = name, .probe = probe, .data = data };

	for_each_kernel_tracepoint(trace_find, hook);
	KUNIT_ASSERT_NOT_NULL_MSG(rig->test, hook->point, "%s", name);
	KUNIT_ASSERT_EQ(rig->test, 0, tracepoint_probe_register(hook->point, probe, data));
	KUNIT_ASSERT_EQ(rig->test, 0, kunit_add_action_or_reset(rig->test, trace_remove, hook));
}
#else
void rig_trace(struct rig *rig, const char *name, void *probe, void *data)
{
	kunit_skip(rig->test, "needs CONFIG_TRACEPOINTS, for %s", name);
}
#endif
