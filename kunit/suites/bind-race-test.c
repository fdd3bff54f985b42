// SPDX-License-Identifier: GPL-2.0-only
/*
 * Races with a probe or an unbind. Each case pauses one side, by stalling the GPIO controller
 * or by holding a lock which that side needs, and then lets the other side run.
 */
#include <linux/sched/signal.h>

#include "rig.h"

/* Long enough for a test to begin a few writes while the controller is stalled */
#define STALL_MS	(6 * RIG_WRITE_MS)

/*
 * timer_delete_sync() waits for a timer that is running on another CPU. It tells lockdep so by
 * taking the timer as if it were a lock, which a test can watch.
 */
#define SCROLL_TIMER	"(&display->timer)"

static const struct bind_led {
	const char *name;
} bind_leds[] = { { "led-panel" }, { "led-panel::alarm" } };

KUNIT_ARRAY_PARAM_DESC(led, bind_leds, name);

/*
 * The unbind is paused where the LED core is about to detach the LED's trigger. A write that
 * was let in now would attach its trigger after that, to an LED that is then freed.
 */
static void an_led_refuses_a_trigger_once_its_removal_has_begun(struct kunit *test)
{
	const struct bind_led *param = test->param_value;
	struct rig *rig = RIG(test, .node = "small");
	struct led_classdev *led = rig_find_led(rig, param->name);
	struct rig_writer *unbind, *writer;
	char file[48];

	snprintf(file, sizeof(file), "leds/%s/trigger", param->name);

	down_read(&led->trigger_lock);
	unbind = rig_begin_unbind(rig);
	KUNIT_EXPECT_TRUE(test, rig_is_held_up(unbind));
	writer = rig_begin_write(rig, file, "heartbeat");
	up_read(&led->trigger_lock);

	KUNIT_EXPECT_EQ(test, rig_end_write(writer), -EBUSY);
	KUNIT_EXPECT_EQ(test, rig_end_write(unbind), 0);
}

/* Returns the mutex that every read and write of the text device's files takes. */
static struct mutex *bind_text_lock(struct rig *rig)
{
	struct rig_watch *watch = RIG_WATCH(rig, .lock = "&ld->lock");

	rig_show(rig, "123");

	return rig_watched_mutex(watch);
}

/* The write starts the timer, which would outlive the panel if it had been stopped earlier. */
static void an_unbind_stops_the_scroll_timer_after_the_last_write_of_text(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small");
	struct rig_watch *timer = RIG_WATCH(rig, .lock = SCROLL_TIMER);
	struct mutex *lock = bind_text_lock(rig);
	struct rig_writer *unbind, *writer;

	mutex_lock(lock);
	writer = rig_begin_write(rig, "display/message", "12345");
	unbind = rig_begin_unbind(rig);
	KUNIT_EXPECT_TRUE(test, rig_is_held_up(unbind));
	KUNIT_EXPECT_EQ(test, timer->count, 0);
	mutex_unlock(lock);

	KUNIT_EXPECT_EQ(test, rig_end_write(writer), 0);
	KUNIT_EXPECT_EQ(test, rig_end_write(unbind), 0);
	KUNIT_EXPECT_EQ(test, timer->count, 1);
}

/*
 * A write of text holds the unbind up where it removes the text device's files. By then the
 * thread must be done with the panel, whose input device is about to be freed. The ram file
 * must be gone too, because a write to it can draw text.
 */
static void an_unbind_stops_the_chip_and_removes_ram_before_the_text_device(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small");
	struct mutex *lock = bind_text_lock(rig);
	struct rig_writer *unbind, *ram;

	mutex_lock(lock);
	rig_begin_write(rig, "display/message", "456");
	unbind = rig_begin_unbind(rig);
	KUNIT_EXPECT_TRUE(test, rig_is_held_up(unbind));
	KUNIT_EXPECT_FALSE(test, rig->chip->on);
	ram = rig_begin_write(rig, "ram", "1");
	mutex_unlock(lock);

	KUNIT_EXPECT_EQ(test, rig_end_write(ram), -ENOENT);
	KUNIT_EXPECT_EQ(test, rig_end_write(unbind), 0);
	EXPECT_STR(rig, rig_ram(rig), "00 00 00 00 00 00 00 00 00 00 00 00 00 00");
}

struct bind_child {
	const char *prefix;
	bool found;
};

static int bind_is_child(struct device *dev, void *data)
{
	struct bind_child *child = data;

	return strstarts(dev_name(dev), child->prefix);
}

static void bind_look_for_child(struct rig_watch *watch)
{
	struct bind_child *child = watch->data;

	child->found = device_for_each_child(watch->rig->dev, child, bind_is_child);
}

/* Unbinds the panel, which must take @lock while it still has a device named with @prefix. */
static void bind_expect_before_removal(struct rig *rig, const char *lock, const char *prefix)
{
	struct bind_child child = { .prefix = prefix };
	struct rig_watch *watch = RIG_WATCH(rig, .lock = lock, .task = current,
					    .act = bind_look_for_child, .data = &child);

	rig_unbind(rig);
	KUNIT_EXPECT_EQ(rig->test, watch->count, 1);
	KUNIT_EXPECT_TRUE(rig->test, child.found);
}

/* A scroll step reads the text device's character map. */
static void an_unbind_waits_for_a_scroll_step_before_it_removes_the_text_device(struct kunit *test)
{
	bind_expect_before_removal(RIG(test, .node = "small"), SCROLL_TIMER, "linedisp.");
}

/* The notifier removes the LEDs' triggers. The last icon is the first LED to be removed. */
static void an_unbind_removes_the_reboot_notifier_before_the_leds(struct kunit *test)
{
	bind_expect_before_removal(RIG(test, .node = "retained"), "(reboot_notifier_list).rwsem",
				   "led-panel:green:power");
}

/*
 * The removal of the panel's own LED is the last thing that wakes the thread. That round
 * waits for the thread's lock until the unbind has asked the thread to stop.
 */
static void an_unbind_stops_a_thread_that_is_in_the_middle_of_a_round(struct kunit *test)
{
	struct rig *rig = RIG_PREPARE(test, .node = "small");
	struct rig_watch *watch = RIG_WATCH(rig, .lock = "&thread->lock");
	struct led_classdev *led = rig_find_led(rig_start(rig), "led-panel");
	struct mutex *lock = rig_watched_mutex(watch);
	struct rig_writer *unbind;

	sched_set_fifo(rig_thread(rig));

	mutex_lock(&led->led_access);
	unbind = rig_begin_unbind(rig);
	mutex_lock(lock);
	mutex_unlock(&led->led_access);
	rig_wait(RIG_WRITE_MS);
	KUNIT_EXPECT_TRUE(test, rig_is_held_up(unbind));
	mutex_unlock(lock);

	rig_wait(1000);
	if (rig_is_held_up(unbind)) {
		KUNIT_FAIL(test, "the thread has gone to sleep instead of stopping");
		wake_up_process(rig_thread(rig));
	}
	KUNIT_EXPECT_EQ(test, rig_end_write(unbind), 0);
}

static void an_unbind_waits_for_another_panels_frame_on_the_shared_lines(struct kunit *test)
{
	struct rig *staying = RIG_ON_BUS(test, .node = "small", .hz = 10000);
	struct rig *leaving = RIG_ON_BUS(test, .node = "small-too", .nth = 1);
	struct rig_writer *unbind;

	rig_show(staying, "\n");
	rig_show(leaving, "456");
	rig_wait(100);

	KUNIT_ASSERT_EQ(test, rig_try(staying, "display/message", "123"), 0);
	rig_wait_us(500);
	staying->chip->board->stall_ms = STALL_MS;
	rig_wait(10);
	KUNIT_ASSERT_TRUE(test, staying->chip->in_frame);

	unbind = rig_begin_unbind(leaving);
	KUNIT_EXPECT_TRUE(test, rig_is_held_up(unbind));
	KUNIT_EXPECT_TRUE(test, leaving->chip->on);

	KUNIT_EXPECT_EQ(test, rig_end_write(unbind), 0);
	EXPECT_LIT(staying, 3, "06 5B 4F");
	KUNIT_EXPECT_FALSE(test, leaving->chip->on);
}

static bool bind_stb_is_requested(struct rig *rig)
{
	struct gpio_chip *gc = &rig->chip->board->gc;
	const char *label;
	int gpio;

	for_each_requested_gpio(gc, gpio, label)
		if (gpio == rig->chip->gpio[VCHIP_STB])
			return true;

	return false;
}

/*
 * After a GPIO error, a retry deselects the chip of every panel on the lines. The panel that
 * leaves was probed first, so the retry's first GPIO call, which stalls, is for that panel.
 * Its unbind is paused at its LED until then: it has sent its last frame, and has yet to leave.
 */
static void an_unbind_waits_while_another_panels_retry_deselects_its_chip(struct kunit *test)
{
	struct rig *leaving = RIG(test, .node = "small", .expander = true);
	struct rig *staying = RIG(test, .node = "small-too", .expander = true, .nth = 1);
	struct led_classdev *led = rig_find_led(leaving, "led-panel");
	struct vchip_board *board = staying->chip->board;
	struct rig_writer *unbind;

	mutex_lock(&led->led_access);
	unbind = rig_begin_unbind(leaving);
	board->error = -EIO;
	rig_begin_write(staying, "display/message", "123");
	board->error = 0;
	board->stall_ms = STALL_MS;
	rig_wait(100);
	KUNIT_EXPECT_EQ_MSG(test, board->stall_ms, 0, "the retry has not begun");
	mutex_unlock(&led->led_access);

	rig_wait(RIG_WRITE_MS);
	KUNIT_EXPECT_TRUE(test, rig_is_held_up(unbind));
	KUNIT_EXPECT_TRUE(test, bind_stb_is_requested(leaving));

	KUNIT_EXPECT_EQ(test, rig_end_write(unbind), 0);
	rig_wait(STALL_MS);
	EXPECT_LIT(staying, 3, "06 5B 4F");
	EXPECT_STR(staying, rig_log(staying), "the GPIO controller fails: -EIO\n");
}

/* The probe has found the other panel's lines, and stalls as it requests its own line. */
static void a_probe_keeps_the_shared_lines_while_their_only_user_is_unbound(struct kunit *test)
{
	struct rig *leaving = RIG_ON_BUS(test, .node = "small");
	struct rig *joining = RIG_ON_BUS(test, .node = "small-too", .nth = 1);
	struct rig_writer *bind, *unbind;

	rig_unbind(joining);
	rig_set(leaving, "refresh_ms", "0");
	rig_show(leaving, "456");

	joining->chip->board->stall_ms = STALL_MS;
	bind = rig_begin_bind(joining);
	unbind = rig_begin_unbind(leaving);
	KUNIT_EXPECT_TRUE(test, rig_is_held_up(bind));
	KUNIT_EXPECT_TRUE(test, rig_is_held_up(unbind));

	KUNIT_EXPECT_EQ(test, rig_end_write(bind), 0);
	KUNIT_EXPECT_EQ(test, rig_end_write(unbind), 0);
	rig_show(joining, "123");
	EXPECT_LIT(joining, 3, "06 5B 4F");
}

/*
 * The rotation is read late in the probe, after the LEDs have woken the thread. With its
 * real-time priority, that thread runs at once.
 */
static void a_probe_that_fails_sends_nothing_even_if_the_thread_runs_meanwhile(struct kunit *test)
{
	struct rig *working = RIG(test, .node = "small");
	struct rig *failing = RIG_PREPARE(test, .node = "small-too", .nth = 1);

	sched_set_fifo(rig_thread(working));
	rig_add_cells(failing, failing->node, "rotation", &(u32){ 90 }, 1);
	KUNIT_EXPECT_FALSE(test, rig_probe(failing));
	KUNIT_EXPECT_EQ(test, failing->chip->stats.frames, 0);
	KUNIT_EXPECT_NOT_NULL(test, strstr(rig_log(failing), "rotation is 90"));
}

static unsigned int bind_count_threads(void)
{
	struct task_struct *task;
	unsigned int count = 0;

	guard(rcu)();
	for_each_process(task)
		count += rig_is_thread(task);

	return count;
}

/*
 * The first probe stalls before it has requested the shared lines. Later it sleeps until its
 * thread has been created, and the second probe runs meanwhile.
 */
static void two_panels_that_are_probed_at_once_share_their_lines_and_a_thread(struct kunit *test)
{
	struct rig *one = RIG_ON_BUS(test, .node = "small");
	struct rig *two = RIG_ON_BUS(test, .node = "small-too", .nth = 1);
	struct rig_writer *first, *second;

	rig_unbind(one);
	rig_unbind(two);

	one->chip->board->stall_ms = STALL_MS;
	first = rig_begin_bind(one);
	second = rig_begin_bind(two);
	KUNIT_EXPECT_TRUE(test, rig_is_held_up(first));
	KUNIT_ASSERT_EQ(test, rig_end_write(first), 0);
	KUNIT_ASSERT_EQ(test, rig_end_write(second), 0);

	KUNIT_EXPECT_EQ(test, bind_count_threads(), 1);
	rig_show(one, "1");
	rig_show(two, "2");
	EXPECT_LIT(one, 1, "06");
	EXPECT_LIT(two, 1, "5B");
}

static struct kunit_case bind_race_tests[] = {
	KUNIT_CASE_PARAM(an_led_refuses_a_trigger_once_its_removal_has_begun, led_gen_params),
	KUNIT_CASE(an_unbind_stops_the_scroll_timer_after_the_last_write_of_text),
	KUNIT_CASE(an_unbind_stops_the_chip_and_removes_ram_before_the_text_device),
	KUNIT_CASE(an_unbind_waits_for_a_scroll_step_before_it_removes_the_text_device),
	KUNIT_CASE(an_unbind_removes_the_reboot_notifier_before_the_leds),
	KUNIT_CASE(an_unbind_stops_a_thread_that_is_in_the_middle_of_a_round),
	GPIO_CASE(an_unbind_waits_for_another_panels_frame_on_the_shared_lines),
	KUNIT_CASE(an_unbind_waits_while_another_panels_retry_deselects_its_chip),
	GPIO_CASE(a_probe_keeps_the_shared_lines_while_their_only_user_is_unbound),
	KUNIT_CASE(a_probe_that_fails_sends_nothing_even_if_the_thread_runs_meanwhile),
	GPIO_CASE(two_panels_that_are_probed_at_once_share_their_lines_and_a_thread),
	{ }
};

RIG_SUITE("vk16xx-bind-races", bind_race_tests);
