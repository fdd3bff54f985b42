// SPDX-License-Identifier: GPL-2.0-only
/*
 * Watches a lock through lockdep's tracepoints. The guest has one CPU, so code that does not
 * sleep is never raced by chance. With a watch, a test can act at the moment when a lock is
 * taken or released, as another CPU might. It can also find a mutex, and hold that mutex to
 * pause the driver there.
 */
#include <linux/lockdep.h>
#include <linux/sched.h>

#include "rig.h"

#ifdef CONFIG_PROVE_LOCKING
static bool locks_is_named(const struct lockdep_map *lock, const char *name)
{
	return lock->name && !strcmp(lock->name, name);
}

static bool locks_current_holds(const char *name)
{
	int i;

	for (i = 0; i < current->lockdep_depth; i++)
		if (locks_is_named(current->held_locks[i].instance, name))
			return true;

	return false;
}

static void locks_see(struct rig_watch *watch, struct lockdep_map *lock)
{
	if (watch->acting || !locks_is_named(lock, watch->lock))
		return;
	if (watch->task && (watch->task != current || !in_task()))
		return;
	if (watch->inside && !locks_current_holds(watch->inside))
		return;

	watch->seen = lock;
	watch->count++;
	if (watch->act) {
		watch->acting = true;
		watch->act(watch);
		watch->acting = false;
	}
}

static void locks_acquire(void *watch, struct lockdep_map *lock, unsigned int subclass, int trylock,
			  int read, int check, struct lockdep_map *nest, unsigned long ip)
{
	locks_see(watch, lock);
}

static void locks_release(void *watch, struct lockdep_map *lock, unsigned long ip)
{
	locks_see(watch, lock);
}

/* Starts a copy of @wanted, which goes on until the test ends. */
struct rig_watch *rig_watch(struct rig *rig, const struct rig_watch *wanted)
{
	struct rig_watch *watch = kunit_kzalloc(rig->test, sizeof(*watch), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(rig->test, watch);
	*watch = *wanted;
	watch->rig = rig;

	if (watch->at_release)
		rig_trace(rig, "lock_release", locks_release, watch);
	else
		rig_trace(rig, "lock_acquire", locks_acquire, watch);

	return watch;
}

/* Returns the mutex that @watch saw last. */
struct mutex *rig_watched_mutex(const struct rig_watch *watch)
{
	KUNIT_ASSERT_NOT_NULL_MSG(watch->rig->test, watch->seen, "nothing took %s", watch->lock);

	return container_of(watch->seen, struct mutex, dep_map);
}
#else
struct rig_watch *rig_watch(struct rig *rig, const struct rig_watch *wanted)
{
	kunit_skip(rig->test, "needs CONFIG_PROVE_LOCKING, to watch %s", wanted->lock);

	return NULL;
}

struct mutex *rig_watched_mutex(const struct rig_watch *watch)
{
	return NULL;
}
#endif
