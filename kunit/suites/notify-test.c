// SPDX-License-Identifier: GPL-2.0-only
/* Waiting on the status file with poll() */
#include <linux/file.h>
#include <linux/poll.h>

#include "rig.h"

/* Stands in for a program that sleeps in poll() on status, and counts how often it is woken */
struct waiter {
	struct rig *rig;
	struct file *file;
	poll_table table;
	wait_queue_head_t *queue;
	wait_queue_entry_t entry;
	unsigned int wakes;
};

static int waiter_wake(wait_queue_entry_t *entry, unsigned int mode, int flags, void *key)
{
	container_of(entry, struct waiter, entry)->wakes++;

	return 0;
}

static void waiter_enqueue(struct file *file, wait_queue_head_t *queue, poll_table *table)
{
	struct waiter *waiter = container_of(table, struct waiter, table);

	waiter->queue = queue;
	init_waitqueue_func_entry(&waiter->entry, waiter_wake);
	add_wait_queue(queue, &waiter->entry);
}

static void waiter_stop(void *data)
{
	struct waiter *waiter = data;

	remove_wait_queue(waiter->queue, &waiter->entry);
	__fput_sync(waiter->file);
}

/* A read from the start of the file also makes poll() wait for the next change. */
static const char *waiter_read(struct waiter *waiter)
{
	char *text = waiter->rig->text;
	ssize_t len = kernel_read(waiter->file, text, PAGE_SIZE, &(loff_t){ 0 });

	KUNIT_ASSERT_GT(waiter->rig->test, len, 0);
	text[len - 1] = '\0';

	return text;
}

static struct waiter *waiter_start(struct rig *rig)
{
	struct waiter *waiter = kunit_kzalloc(rig->test, sizeof(*waiter), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(rig->test, waiter);
	waiter->rig = rig;
	waiter->file = rig_open_file(rig, "status", O_RDONLY);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, waiter->file);
	init_poll_funcptr(&waiter->table, waiter_enqueue);
	vfs_poll(waiter->file, &waiter->table);
	KUNIT_ASSERT_EQ(rig->test, kunit_add_action_or_reset(rig->test, waiter_stop, waiter), 0);
	waiter_read(waiter);

	return waiter;
}

/* Checks the number of wakeups since the last call, the result of poll(), and the status. */
static void waiter_expect(struct waiter *waiter, unsigned int wakes, const char *status)
{
	struct kunit *test = waiter->rig->test;
	bool ready = vfs_poll(waiter->file, NULL) & EPOLLPRI;

	KUNIT_EXPECT_EQ_MSG(test, waiter->wakes, wakes, "before %s", status);
	KUNIT_EXPECT_EQ_MSG(test, ready, wakes > 0, "before %s", status);
	KUNIT_EXPECT_STREQ(test, waiter_read(waiter), status);
	waiter->wakes = 0;
}

/* While the input device is closed, only a refresh notices a fault. */
static void every_change_of_status_wakes_poll_once(struct kunit *test)
{
	struct rig *rig = RIG_ON_BUS(test, .node = "small");
	struct waiter *waiter = waiter_start(rig);
	unsigned int keys_open;

	for (keys_open = 0; keys_open < 2; keys_open++) {
		if (keys_open)
			rig_open(rig);

		vchip_set_fault(rig->chip, VCHIP_UNPLUGGED);
		rig_wait(1200);
		waiter_expect(waiter, 1, "fault");
		rig_show(rig, "123");
		rig_wait(1200);
		waiter_expect(waiter, 0, "fault");

		vchip_set_fault(rig->chip, VCHIP_HEALTHY);
		rig_wait(1200);
		waiter_expect(waiter, 1, "ok");
		EXPECT_STR(rig, rig_log(rig), NO_ANSWER);
	}
}

static void a_healthy_panel_never_wakes_poll_on_status(struct kunit *test)
{
	struct rig *rig = RIG_ON_BUS(test, .node = "small");
	struct waiter *waiter = waiter_start(rig);

	rig_open(rig);
	rig_show(rig, "a text that scrolls");
	rig_key(rig, 1, 1, true);
	rig_key(rig, 1, 1, false);
	rig_set(rig, "brightness", "2");
	rig_wait(1100);
	rig_suspend(rig);
	rig_resume(rig);
	rig_wait(100);
	waiter_expect(waiter, 0, "ok");
}

static void the_first_ack_from_a_chip_wakes_poll_on_status(struct kunit *test)
{
	struct rig *rig = RIG_PREPARE(test, .node = "no-keys", .part = "fdhisi,fd655");
	struct waiter *waiter;

	vchip_set_fault(rig->chip, VCHIP_UNPLUGGED);
	waiter = waiter_start(rig_start(rig));
	rig_wait(2100);
	waiter_expect(waiter, 0, "unknown");
	EXPECT_STR(rig, rig_log(rig), NO_ACK);

	vchip_set_fault(rig->chip, VCHIP_HEALTHY);
	rig_wait(2100);
	waiter_expect(waiter, 1, "ok");
}

/* The driver logs at most five warnings an hour. */
static void poll_on_status_is_still_woken_when_the_log_is_rate_limited(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small");
	struct waiter *waiter = waiter_start(rig);
	unsigned int i;

	rig_open(rig);
	for (i = 0; i < 8; i++) {
		vchip_set_fault(rig->chip, VCHIP_UNPLUGGED);
		rig_wait(50);
		vchip_set_fault(rig->chip, VCHIP_HEALTHY);
		rig_wait(50);
		waiter_expect(waiter, 2, "ok");
		EXPECT_STR(rig, rig_log(rig), i < 5 ? NO_ANSWER : "");
	}
}

/* Reads the status at the moment of the wakeup, as a program on another CPU could. */
static int waiter_wake_and_peek(wait_queue_entry_t *entry, unsigned int mode, int flags, void *key)
{
	rig_peek(container_of(entry, struct waiter, entry)->rig, "status", entry->private);

	return 0;
}

static void status_has_its_new_value_by_the_time_that_poll_is_woken(struct kunit *test)
{
	char *page = kunit_kzalloc(test, PAGE_SIZE, GFP_KERNEL);
	struct rig *rig = RIG(test, .node = "small");
	struct waiter *waiter = waiter_start(rig);

	KUNIT_ASSERT_NOT_NULL(test, page);
	waiter->entry.private = page;
	waiter->entry.func = waiter_wake_and_peek;

	vchip_set_fault(rig->chip, VCHIP_UNPLUGGED);
	rig_wait(1200);
	KUNIT_EXPECT_STREQ(test, page, "fault\n");
	EXPECT_STR(rig, rig_log(rig), NO_ANSWER);
}

static struct kunit_case notify_tests[] = {
	BUS_CASE(every_change_of_status_wakes_poll_once),
	BUS_CASE(a_healthy_panel_never_wakes_poll_on_status),
	KUNIT_CASE(the_first_ack_from_a_chip_wakes_poll_on_status),
	KUNIT_CASE(poll_on_status_is_still_woken_when_the_log_is_rate_limited),
	KUNIT_CASE(status_has_its_new_value_by_the_time_that_poll_is_woken),
	{ }
};

RIG_SUITE("vk16xx-notify", notify_tests);
