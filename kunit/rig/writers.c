// SPDX-License-Identifier: GPL-2.0-only
/* Writes to a sysfs file from another task, so that the test can go on while the write waits */
#include <linux/completion.h>
#include <linux/kthread.h>
#include <linux/sched.h>

#include "rig.h"

struct rig_writer {
	struct rig *rig;
	char file[96];
	const char *text;
	int result;
	struct completion done;
};

static int writer_main(void *data)
{
	struct rig_writer *writer = data;

	writer->result = rig_try(writer->rig, writer->file, writer->text);
	kthread_complete_and_exit(&writer->done, 0);
}

static void writer_wait(void *data)
{
	struct rig_writer *writer = data;

	wait_for_completion(&writer->done);
}

/*
 * Starts the write, and gives it RIG_WRITE_MS to end or to be held up. The task has the
 * lowest real-time priority, so it runs before any ordinary task, and in a known order.
 */
struct rig_writer *rig_begin_write(struct rig *rig, const char *file, const char *text)
{
	struct rig_writer *writer = kunit_kzalloc(rig->test, sizeof(*writer), GFP_KERNEL);
	struct task_struct *task;

	KUNIT_ASSERT_NOT_NULL(rig->test, writer);
	writer->rig = rig;
	writer->text = text;
	strscpy(writer->file, file);
	init_completion(&writer->done);

	task = kthread_create(writer_main, writer, "rig-writer");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, task);
	sched_set_fifo_low(task);
	wake_up_process(task);
	KUNIT_ASSERT_EQ(rig->test, 0, kunit_add_action_or_reset(rig->test, writer_wait, writer));
	rig_wait(RIG_WRITE_MS);

	return writer;
}

bool rig_is_held_up(struct rig_writer *writer)
{
	return !completion_done(&writer->done);
}

/* Waits for the write to end. Returns 0, or the write's error. */
int rig_end_write(struct rig_writer *writer)
{
	kunit_release_action(writer->rig->test, writer_wait, writer);

	return writer->result;
}
