// SPDX-License-Identifier: GPL-2.0-only
/* The counters in debugfs, held against the virtual chip's own counts and the injected faults */
#include <linux/file.h>
#include <linux/mount.h>
#include <linux/seq_file.h>
#include <linux/uio.h>

#include "rig.h"

KUNIT_DEFINE_ACTION_WRAPPER(counters_unmount, kern_unmount, struct vfsmount *);

/* Opens the panel's file of counters. The first call in a test mounts debugfs. */
static struct file *counters_open(struct rig *rig)
{
	struct kunit *test = rig->test;
	char path[64];

	if (!test->priv) {
		test->priv = kern_mount(get_fs_type("debugfs"));
		KUNIT_ASSERT_NOT_ERR_OR_NULL(test, test->priv);
		KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, counters_unmount, test->priv),
				0);
	}
	snprintf(path, sizeof(path), "vk16xx/%s", dev_name(rig->dev));

	return file_open_root_mnt(test->priv, path, O_RDONLY, 0);
}

/* Returns the file's text. kernel_read() refuses a debugfs file, so this reads its seq_file. */
static const char *counters_text(struct rig *rig)
{
	struct kvec buffer = { .iov_base = rig->text, .iov_len = PAGE_SIZE };
	struct file *file = counters_open(rig);
	struct iov_iter iter;
	struct kiocb kiocb;
	ssize_t len;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, file);
	init_sync_kiocb(&kiocb, file);
	iov_iter_kvec(&iter, ITER_DEST, &buffer, 1, buffer.iov_len);
	len = seq_read_iter(&kiocb, &iter);
	__fput_sync(file);

	KUNIT_ASSERT_GT(rig->test, len, 0);
	rig->text[len] = '\0';

	return rig->text;
}

/* Returns the value on the line that starts with @name. */
static const char *counters_value(struct rig *rig, const char *name)
{
	char *rest = (char *)counters_text(rig), *line;

	while ((line = strsep(&rest, "\n")))
		if (!strcmp(strsep(&line, " "), name))
			return line;

	return "missing";
}

static unsigned int counter(struct rig *rig, const char *name)
{
	unsigned int count;

	KUNIT_ASSERT_EQ_MSG(rig->test, kstrtouint(counters_value(rig, name), 10, &count), 0, "%s",
			    name);

	return count;
}

/* EXPECT_COUNT() and EXPECT_ERRORS() use the caller's variable "test". */
#define EXPECT_COUNT(rig, name, wanted)	KUNIT_EXPECT_EQ(test, counter(rig, name), wanted)
#define EXPECT_KEY_BYTES(rig, wanted)	EXPECT_READING(counters_value, rig, wanted, "key_bytes")

#define EXPECT_ERRORS(which, failed_reads, disagreed, failed_frames, faults) do {	\
	struct rig *__counted = (which);						\
											\
	EXPECT_COUNT(__counted, "failed_reads", failed_reads);				\
	EXPECT_COUNT(__counted, "disagreed", disagreed);				\
	EXPECT_COUNT(__counted, "failed_frames", failed_frames);			\
	EXPECT_COUNT(__counted, "faults", faults);					\
} while (0)

/* Sets up a panel whose keys are polled, and which is never refreshed. */
static struct rig *counters_polled(struct rig *rig)
{
	rig_set(rig, "refresh_ms", "0");
	rig_open(rig);
	rig_settle(rig);

	return rig;
}

/* The four frames are the mode, the data command, the RAM and "display on". */
static void a_new_panel_has_counted_one_read_and_the_frames_of_one_refresh(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "empty");

	EXPECT_STR(rig, counters_text(rig),
		   "reads 1\nfailed_reads 0\ndisagreed 0\nframes 4\nfailed_frames 0\nfaults 0\n"
		   "key_bytes 00 00 00 00 00\n");
}

static void a_write_only_panel_counts_frames_but_has_no_key_bytes(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "write-only");

	EXPECT_STR(rig, counters_text(rig),
		   "reads 0\nfailed_reads 0\ndisagreed 0\nframes 4\nfailed_frames 0\nfaults 0\n"
		   "key_bytes none\n");
}

/* A key read is one frame at the chip, or two on a TM1637, which gets a command before each. */
static void the_counts_of_reads_and_frames_equal_the_chips_own(struct kunit *test)
{
	struct rig *rig = RIG_ON_BUS(test, .node = "small");
	unsigned int frames_of_a_read = rig->chip->part.blank_second_read ? 2 : 1;
	unsigned int reads = counter(rig, "reads"), frames = counter(rig, "frames");
	const struct vchip_stats *stats = &rig->chip->stats;

	vchip_clear_stats(rig->chip);
	rig_open(rig);
	rig_show(rig, "0123456789");
	rig_key(rig, 1, 1, true);
	rig_set(rig, "brightness", "3");
	rig_wait(2200);
	rig_key(rig, 1, 1, false);
	rig_settle(rig);

	KUNIT_EXPECT_GT(test, stats->reads, 250);
	EXPECT_COUNT(rig, "reads", reads + stats->reads);
	EXPECT_COUNT(rig, "frames", frames + stats->frames - frames_of_a_read * stats->reads);
	EXPECT_COUNT(rig, "failed_reads", 0);
	EXPECT_COUNT(rig, "failed_frames", 0);
}

static void key_bytes_has_the_answer_of_each_key_layout_before_decoding(struct kunit *test)
{
	static const struct {
		const char *part;
		unsigned int k, ks;
		const char *idle, *pressed;
	} answers[] = {
		{ "vinka,vk1q68d", 2, 4, "00 00 00 00 00", "00 10 00 00 00" },
		{ "vinka,vk1618", 1, 5, "00 00 00", "00 00 02" },
		{ "titanmec,tm1638", 3, 8, "00 00 00 00", "00 00 00 10" },
		{ "titanmec,tm1637", 2, 1, "ff", "ef" },
		{ "titanmec,tm1650", 4, 1, "2e", "47" },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(answers); i++) {
		struct rig *rig = RIG(test, .node = "empty", .part = answers[i].part);

		EXPECT_KEY_BYTES(rig, answers[i].idle);
		rig_key(rig, answers[i].k, answers[i].ks, true);
		rig_wait(1000);
		EXPECT_KEY_BYTES(rig, answers[i].pressed);
		rig_finish(rig);
	}
}

static void an_answer_outside_the_key_layout_shows_in_key_bytes(struct kunit *test)
{
	struct rig *rig = counters_polled(RIG_ON_BUS(test, .node = "small"));

	if (rig->chip->part.wires == 3) {
		rig->chip->read_flips[1] = 0x24;
		rig->chip->corrupt_reads = UINT_MAX;
		rig_wait(100);
		EXPECT_KEY_BYTES(rig, "00 24 00 00 00");
		EXPECT_ERRORS(rig, 0, 0, 0, 0);
	} else {
		/* These parts answer with the code of one key, so any other code is a failure. */
		rig->chip->read_flips[0] = 0x80;
		rig->chip->corrupt_reads = UINT_MAX;
		vchip_clear_stats(rig->chip);
		rig_wait(100);
		rig_settle(rig);
		EXPECT_KEY_BYTES(rig, rig->chip->part.i2c ? "ae" : "7f");
		KUNIT_EXPECT_GT(test, rig->chip->stats.reads, 20);
		EXPECT_ERRORS(rig, rig->chip->stats.reads, 0, 0, 0);
	}
	EXPECT_EVENTS(rig, "");
}

static void the_noise_in_a_pt6964s_unused_bits_is_no_error(struct kunit *test)
{
	struct rig *rig = rig_make_busy(RIG(test, .node = "small", .part = "princeton,pt6964"));

	rig_wait(2000);
	KUNIT_EXPECT_STRNEQ(test, counters_value(rig, "key_bytes"), "01 00 00 00 00");
	EXPECT_ERRORS(rig, 0, 0, 0, 0);
}

/* Each corrupt read looks like a key. The read that follows it is sound, and has no key. */
static void each_of_200_corrupt_reads_counts_as_one_disagreement(struct kunit *test)
{
	struct rig *rig = counters_polled(RIG_ON_BUS(test, .node = "small"));
	unsigned int i;

	rig->chip->read_flips[0] = rig->chip->part.i2c ? 0x40 : 0x08;
	for (i = 0; i < 200; i++) {
		rig->chip->corrupt_reads = 1;
		rig_wait(12);
	}

	EXPECT_ERRORS(rig, 0, 200, 0, 0);
	EXPECT_FILE(rig, "status", "ok");
	EXPECT_EVENTS(rig, "");
}

static void a_read_that_fails_once_is_counted_but_is_no_fault(struct kunit *test)
{
	struct rig *rig = counters_polled(RIG(test, .node = "small"));

	rig->chip->read_flips[4] = 0xff;
	rig->chip->corrupt_reads = 1;
	rig_wait(20);

	EXPECT_ERRORS(rig, 1, 0, 0, 0);
}

/* Makes a fault, and ends it. Every read in between must count as a failed read. */
static void counters_lose_chip(struct rig *rig, enum vchip_fault fault, unsigned int faults)
{
	unsigned int reads = counter(rig, "reads"), failed = counter(rig, "failed_reads");
	struct kunit *test = rig->test;

	vchip_set_fault(rig->chip, fault);
	rig_wait(200);
	rig_settle(rig);
	reads = counter(rig, "reads") - reads;
	KUNIT_EXPECT_GT(test, reads, 20);
	EXPECT_COUNT(rig, "failed_reads", failed + reads);

	vchip_set_fault(rig->chip, VCHIP_HEALTHY);
	rig_wait(200);
	rig_settle(rig);
	EXPECT_COUNT(rig, "failed_reads", failed + reads);
	EXPECT_COUNT(rig, "faults", faults);
	EXPECT_COUNT(rig, "disagreed", 0);
	rig_log(rig);
}

static void an_unplugged_chip_or_a_stuck_dio_is_one_fault_and_fails_every_read(struct kunit *test)
{
	struct rig *rig = counters_polled(RIG_ON_BUS(test, .node = "small"));

	counters_lose_chip(rig, VCHIP_UNPLUGGED, 1);
	counters_lose_chip(rig, VCHIP_DIO_STUCK_HIGH, 2);

	/* With spi-3wire and on I2C, a DIO that is stuck low reads as "no key". */
	if (rig->setup.via < RIG_SPI_3WIRE)
		counters_lose_chip(rig, VCHIP_DIO_STUCK_LOW, 3);
}

static void a_frame_that_gets_no_ack_counts_as_failed(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small", .part = "vinka,vk1651");

	rig->chip->deaf_bytes = 1;
	rig_show(rig, "123");
	EXPECT_ERRORS(rig, 0, 0, 1, 0);

	rig->chip->deaf_bytes = 2;
	rig_show(rig, "456");
	EXPECT_ERRORS(rig, 0, 0, 3, 1);
	EXPECT_STR(rig, rig_log(rig), NO_ANSWER);
}

static void each_transfer_that_the_controller_fails_is_counted_by_its_direction(struct kunit *test)
{
	struct rig *rig = RIG_ON_BUS(test, .node = "small");
	struct vchip_board *board = rig->chip->board;
	unsigned int failed_frames;

	rig_set(rig, "refresh_ms", "0");
	board->messages = 0;
	board->rx_messages = 0;
	board->tx_error = -EIO;
	rig_show(rig, "123");
	rig_wait(250);
	failed_frames = board->messages - board->rx_messages;
	KUNIT_EXPECT_GT(test, failed_frames, 2);
	EXPECT_ERRORS(rig, 0, 0, failed_frames, 1);

	board->tx_error = 0;
	rig_wait(200);
	board->rx_messages = 0;
	board->rx_error = -EIO;
	rig_open(rig);
	rig_settle(rig);
	KUNIT_EXPECT_GT(test, board->rx_messages, 2);
	EXPECT_ERRORS(rig, board->rx_messages, 0, failed_frames, 2);
	rig_log(rig);
}

static void a_missing_ack_is_no_failure_on_an_fd6551_that_never_gave_one(struct kunit *test)
{
	struct rig *rig = RIG_PREPARE(test, .node = "no-keys", .part = "fdhisi,fd6551");

	rig->chip->part.never_acks = true;
	rig_show(rig_start(rig), "1234");
	KUNIT_EXPECT_GT(test, counter(rig, "frames"), 10);
	EXPECT_ERRORS(rig, 0, 0, 0, 0);
	EXPECT_STR(rig, rig_log(rig), NO_ACK);
}

static void a_missing_ack_is_a_failure_on_an_fd6551_that_gave_one_before(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "no-keys", .part = "fdhisi,fd6551");

	rig->chip->part.never_acks = true;
	rig_show(rig, "1234");
	EXPECT_ERRORS(rig, 0, 0, 2, 1);
	EXPECT_STR(rig, rig_log(rig), NO_ANSWER);
}

static void a_missing_ack_is_a_failure_on_an_adapter_that_cannot_ignore_it(struct kunit *test)
{
	struct rig *rig = RIG_PREPARE(test, .node = "no-keys", .part = "fdhisi,fd6551",
				      .via = RIG_I2C_BCM2835);

	rig->chip->part.never_acks = true;
	EXPECT_ERRORS(rig_start(rig), 0, 0, 1, 1);
	EXPECT_STR(rig, rig_log(rig), NO_ANSWER);
}

static void the_counters_can_be_read_at_once_while_the_bus_is_stuck(struct kunit *test)
{
	struct rig *rig = counters_polled(RIG(test, .node = "small"));
	unsigned int reads = counter(rig, "reads");
	s64 began = vchip_clock();

	rig->chip->board->stall_ms = 1000;
	rig_wait(100);
	EXPECT_COUNT(rig, "reads", reads);
	KUNIT_EXPECT_LT(test, vchip_clock() - began, 101 * NSEC_PER_MSEC);
}

static void an_unbind_removes_the_file_and_fails_a_read_of_an_open_one(struct kunit *test)
{
	struct rig *rig = RIG_ON_BUS(test, .node = "small");
	struct file *file = counters_open(rig);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, file);
	rig_unbind(rig);
	KUNIT_EXPECT_EQ(test, file->f_op->read(file, NULL, 1, &file->f_pos), -EIO);
	__fput_sync(file);
	KUNIT_EXPECT_EQ(test, PTR_ERR_OR_ZERO(counters_open(rig)), -ENOENT);

	rig_bind(rig);
	rig_settle(rig);
	EXPECT_COUNT(rig, "reads", 1);
}

static struct kunit_case counters_tests[] = {
	KUNIT_CASE(a_new_panel_has_counted_one_read_and_the_frames_of_one_refresh),
	KUNIT_CASE(a_write_only_panel_counts_frames_but_has_no_key_bytes),
	BUS_CASE(the_counts_of_reads_and_frames_equal_the_chips_own),
	KUNIT_CASE(key_bytes_has_the_answer_of_each_key_layout_before_decoding),
	BUS_CASE(an_answer_outside_the_key_layout_shows_in_key_bytes),
	KUNIT_CASE(the_noise_in_a_pt6964s_unused_bits_is_no_error),
	BUS_CASE(each_of_200_corrupt_reads_counts_as_one_disagreement),
	KUNIT_CASE(a_read_that_fails_once_is_counted_but_is_no_fault),
	BUS_CASE(an_unplugged_chip_or_a_stuck_dio_is_one_fault_and_fails_every_read),
	KUNIT_CASE(a_frame_that_gets_no_ack_counts_as_failed),
	CONTROLLER_CASE(each_transfer_that_the_controller_fails_is_counted_by_its_direction),
	KUNIT_CASE(a_missing_ack_is_no_failure_on_an_fd6551_that_never_gave_one),
	KUNIT_CASE(a_missing_ack_is_a_failure_on_an_fd6551_that_gave_one_before),
	KUNIT_CASE(a_missing_ack_is_a_failure_on_an_adapter_that_cannot_ignore_it),
	KUNIT_CASE(the_counters_can_be_read_at_once_while_the_bus_is_stuck),
	BUS_CASE(an_unbind_removes_the_file_and_fails_a_read_of_an_open_one),
	{ }
};

RIG_SUITE("vk16xx-counters", counters_tests);
