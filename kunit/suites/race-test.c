// SPDX-License-Identifier: GPL-2.0-only
/*
 * Races between the writers, the scroll timer, the thread and the input core. Each case
 * forces the order of events in which the race would do harm.
 */
#include <linux/irq_work.h>
#include <linux/timer.h>

#include "rig.h"

#define ALARM	"led-panel::alarm"

struct race_timer {
	struct task_struct *task;
	struct timer_list *last;
};

static void race_see_timer(void *data, struct timer_list *timer, unsigned long expiry)
{
	struct race_timer *started = data;

	if (in_task() && current == started->task)
		started->last = timer;
}

/*
 * Writes a @text that scrolls, and returns the driver's scroll timer. That is the last timer
 * that the write starts: the kernel's linedisp starts its own before it.
 */
static struct timer_list *race_start_scrolling(struct rig *rig, const char *text)
{
	struct race_timer *started = kunit_kzalloc(rig->test, sizeof(*started), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(rig->test, started);

	/* Let the boot message's timer run out: a restart for the same jiffy is not traced. */
	rig_show(rig, "\n");
	rig_wait(600);

	rig_trace(rig, "timer_start", race_see_timer, started);

	started->task = current;
	KUNIT_ASSERT_EQ(rig->test, rig_try(rig, "display/message", text), 0);
	started->task = NULL;
	KUNIT_ASSERT_NOT_NULL(rig->test, started->last);

	return started->last;
}

/*
 * The kernel takes a timer off its list, and then calls the timer's function. This case takes
 * those two steps itself: first with nothing between them, and then with a write of new text.
 */
static void a_scroll_step_that_was_due_for_the_old_text_does_not_move_the_new(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small");
	struct timer_list *timer = race_start_scrolling(rig, "12345");

	KUNIT_ASSERT_TRUE(test, timer_delete(timer));
	timer->function(timer);
	rig_settle(rig);
	EXPECT_LIT(rig, 3, "5B 4F 66");

	KUNIT_ASSERT_TRUE(test, timer_delete(timer));
	rig_show(rig, "67890");
	timer->function(timer);
	rig_settle(rig);
	EXPECT_LIT(rig, 3, "7D 07 7F");

	rig_wait(600);
	EXPECT_LIT(rig, 3, "07 7F 6F");
}

/* The points between the thread's look at the wanted state and its sleep */
static const struct race_point {
	const char *name, *lock;
	bool at_release;
} race_points[] = {
	{ "as the thread ends its round", "&thread->lock", true },
	{ "as the thread joins its wait queue", "&thread->wake.wait" },
};

KUNIT_ARRAY_PARAM_DESC(point, race_points, name);

static void race_light_led_once(struct rig_watch *watch)
{
	if (watch->count == 1)
		led_set_brightness(watch->data, 1);
}

/*
 * The write to refresh_ms wakes the thread for a round in which there is nothing to send.
 * With no refresh, no scrolling and no polls, nothing else will wake the thread again.
 */
static void a_change_just_before_the_thread_sleeps_reaches_the_chip(struct kunit *test)
{
	const struct race_point *point = test->param_value;
	struct rig *rig = RIG(test, .node = "small");

	rig_show(rig, "123");
	RIG_WATCH(rig, .lock = point->lock, .at_release = point->at_release,
		  .task = rig_thread(rig), .act = race_light_led_once,
		  .data = rig_find_led(rig, ALARM));
	rig_set(rig, "refresh_ms", "0");
	EXPECT_LIT(rig, 4, "06 5B 4F 01");
}

static void race_peek_at_refresh_ms(struct rig_watch *watch)
{
	rig_peek(watch->rig, "refresh_ms", watch->data);
}

/* Otherwise a thread on another CPU could read the old value, and go back to sleep for good. */
static void refresh_ms_has_its_new_value_by_the_time_that_the_thread_is_woken(struct kunit *test)
{
	char *page = kunit_kzalloc(test, PAGE_SIZE, GFP_KERNEL);
	struct rig *rig = RIG(test, .node = "empty");

	KUNIT_ASSERT_NOT_NULL(test, page);
	rig_set(rig, "refresh_ms", "0");
	RIG_WATCH(rig, .lock = "&thread->wake.wait", .task = current,
		  .act = race_peek_at_refresh_ms, .data = page);

	rig_set(rig, "refresh_ms", "100");
	KUNIT_EXPECT_STREQ(test, page, "100\n");
}

struct race_interrupt {
	struct irq_work work;
	struct led_classdev *led;
	bool was_hard;
};

static void race_interrupt(struct irq_work *work)
{
	struct race_interrupt *interrupt = container_of(work, struct race_interrupt, work);

	interrupt->was_hard = in_hardirq();
	led_set_brightness(interrupt->led, 1);
}

/*
 * Some LED triggers run in a hard interrupt. Once lockdep has seen that, it reports any code
 * that takes the writers' lock with interrupts enabled, in this case or in another.
 */
static void an_icon_can_be_lit_from_a_hard_interrupt(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small");
	struct race_interrupt interrupt = {
		.work = IRQ_WORK_INIT_HARD(race_interrupt),
		.led = rig_find_led(rig, ALARM),
	};

	rig_show(rig, "123");
	irq_work_queue(&interrupt.work);
	irq_work_sync(&interrupt.work);
	rig_settle(rig);
	KUNIT_EXPECT_TRUE(test, interrupt.was_hard);
	EXPECT_LIT(rig, 4, "06 5B 4F 01");
}

/* With its real-time priority, the thread runs at the first chance after open() wakes it. */
static void a_thread_that_runs_as_soon_as_open_wakes_it_polls_the_keys(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small");

	rig_show(rig, "123");
	rig_key(rig, 1, 1, true);
	sched_set_fifo(rig_thread(rig));
	rig_open(rig);
	EXPECT_EVENTS(rig, "@0 +30");
}

/*
 * Inhibiting the input device closes it. The close and then a poll queue up for the keypad's
 * lock. The thread has the higher priority, so the poll gets the lock as soon as the close
 * has released it for the first time.
 */
static void a_poll_during_a_close_does_not_press_a_held_key_again(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small");
	struct rig_watch *watch = RIG_WATCH(rig, .lock = "&keypad->lock");
	struct rig_writer *close;
	struct mutex *lock;	/* the keypad's */

	rig_make_busy(rig);
	lock = rig_watched_mutex(watch);
	sched_set_fifo(rig_thread(rig));
	rig_settle(rig);

	mutex_lock(lock);
	close = rig_begin_write(rig, rig_inhibited_file(rig), "1");
	KUNIT_EXPECT_TRUE(test, rig_is_held_up(close));
	mutex_unlock(lock);

	KUNIT_EXPECT_EQ(test, rig_end_write(close), 0);
	EXPECT_EVENTS(rig, "@0 -30");
}

static struct kunit_case race_tests[] = {
	KUNIT_CASE(a_scroll_step_that_was_due_for_the_old_text_does_not_move_the_new),
	KUNIT_CASE_PARAM(a_change_just_before_the_thread_sleeps_reaches_the_chip, point_gen_params),
	KUNIT_CASE(refresh_ms_has_its_new_value_by_the_time_that_the_thread_is_woken),
	KUNIT_CASE(an_icon_can_be_lit_from_a_hard_interrupt),
	KUNIT_CASE(a_thread_that_runs_as_soon_as_open_wakes_it_polls_the_keys),
	KUNIT_CASE(a_poll_during_a_close_does_not_press_a_held_key_again),
	{ }
};

RIG_SUITE("vk16xx-races", race_tests);
