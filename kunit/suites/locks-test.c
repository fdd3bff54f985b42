// SPDX-License-Identifier: GPL-2.0-only
/*
 * Locks whose absence does harm only on parallel CPUs, or under preemption, because the code
 * that they cover never sleeps. The guest has neither, so these cases check that the lock is
 * taken. Where lockdep_assert_held() or a forced race shows a lock, it has no case here.
 */
#include "rig.h"

/* The input core takes this lock for each event. */
#define INPUT_EVENT	"&dev->event_lock"

static void locks_expect_taken(struct rig_watch *watch)
{
	KUNIT_EXPECT_GT_MSG(watch->rig->test, watch->count, 0, "%s", watch->lock);
}

static const struct locks_read {
	const char *file, *lock;
} locks_reads[] = {
	{ "ram", "&wanted->lock" },
	{ "segments", "&wanted->lock" },
	{ "display/message", "&ld->lock" },
};

KUNIT_ARRAY_PARAM_DESC(read, locks_reads, file);

static void a_read_of_a_file_takes_the_lock_of_its_writers(struct kunit *test)
{
	const struct locks_read *read = test->param_value;
	struct rig *rig = RIG(test, .node = "small");
	struct rig_watch *watch = RIG_WATCH(rig, .lock = read->lock, .task = current);

	rig_get(rig, read->file);
	locks_expect_taken(watch);
}

/* Otherwise a second write could free the message while the first is still decoding it. */
static void a_write_of_text_holds_the_lock_of_the_files_until_the_text_is_drawn(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small");
	struct rig_watch *watch = RIG_WATCH(rig, .lock = "&wanted->lock", .inside = "&ld->lock",
					    .task = current);

	rig_show(rig, "123");
	locks_expect_taken(watch);
}

/* The LED's own files hold that lock, and change the same fields of the LED. */
static void a_write_of_brightness_holds_the_lock_of_the_panels_led(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small");
	struct rig_watch *watch = RIG_WATCH(rig, .lock = "&wanted->lock",
					    .inside = "&led_cdev->led_access", .task = current);

	rig_set(rig, "brightness", "3");
	locks_expect_taken(watch);
}

static void opening_the_input_device_takes_the_keypads_lock(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small");
	struct rig_watch *watch = RIG_WATCH(rig, .lock = "&keypad->lock", .task = current);

	rig_open(rig);
	locks_expect_taken(watch);
}

static void a_poll_reports_a_key_under_the_keypads_lock(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small");
	struct rig_watch *watch = RIG_WATCH(rig, .lock = INPUT_EVENT, .inside = "&keypad->lock",
					    .task = rig_thread(rig));

	rig_make_busy(rig);
	locks_expect_taken(watch);
}

static void closing_the_input_device_releases_a_key_under_the_keypads_lock(struct kunit *test)
{
	struct rig *rig = rig_make_busy(RIG(test, .node = "small"));
	struct rig_watch *watch = RIG_WATCH(rig, .lock = INPUT_EVENT, .inside = "&keypad->lock",
					    .task = current);

	rig_close(rig);
	locks_expect_taken(watch);
}

/* The thread may be walking both lists for another panel. */
static void a_probe_locks_the_list_of_panels_on_its_lines_and_the_list_of_jobs(struct kunit *test)
{
	struct rig *rig = RIG_PREPARE(test, .node = "small");
	struct rig_watch *panels = RIG_WATCH(rig, .lock = "&group->lock",
					     .inside = "vk16xx_gpio_groups_lock", .task = current);
	struct rig_watch *jobs = RIG_WATCH(rig, .lock = "&thread->lock", .task = current);

	rig_start(rig);
	locks_expect_taken(panels);
	locks_expect_taken(jobs);
}

/* Otherwise a probe could find the thread just as its last user stops it. */
static void an_unbind_locks_the_list_of_threads(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small");
	struct rig_watch *watch = RIG_WATCH(rig, .lock = "vk16xx_threads_lock", .task = current);

	rig_unbind(rig);
	locks_expect_taken(watch);
}

static struct kunit_case locks_tests[] = {
	KUNIT_CASE_PARAM(a_read_of_a_file_takes_the_lock_of_its_writers, read_gen_params),
	KUNIT_CASE(a_write_of_text_holds_the_lock_of_the_files_until_the_text_is_drawn),
	KUNIT_CASE(a_write_of_brightness_holds_the_lock_of_the_panels_led),
	KUNIT_CASE(opening_the_input_device_takes_the_keypads_lock),
	KUNIT_CASE(a_poll_reports_a_key_under_the_keypads_lock),
	KUNIT_CASE(closing_the_input_device_releases_a_key_under_the_keypads_lock),
	KUNIT_CASE(a_probe_locks_the_list_of_panels_on_its_lines_and_the_list_of_jobs),
	KUNIT_CASE(an_unbind_locks_the_list_of_threads),
	{ }
};

RIG_SUITE("vk16xx-locks", locks_tests);
