// SPDX-License-Identifier: GPL-2.0-only
/* When the keys are read: at open(), after a failed poll, and while the text is changing */
#include "rig.h"

/* Opens the input device, and returns how many milliseconds the open took. */
static s64 polls_open(struct rig *rig)
{
	s64 began = vchip_clock();

	rig_open(rig);

	return div_s64(vchip_clock() - began, NSEC_PER_MSEC);
}

static bool polls_held(struct rig *rig)
{
	return test_bit(KEY_A, rig->handle.dev->key);
}

static void polls_expect_found(struct rig *rig)
{
	unsigned int round;

	for (round = 0; round < 4; round++) {
		rig_key(rig, 1, 1, round != 2);
		KUNIT_EXPECT_LT(rig->test, polls_open(rig), 5);
		KUNIT_EXPECT_EQ_MSG(rig->test, polls_held(rig), round != 2, "round %u", round);
		rig_close(rig);
	}
	rig_finish(rig);
}

/*
 * evtest --query asks which keys are held as soon as open() returns. The answer must be
 * right even if no poll is due, as when "rare-poll" is opened again, and even if the
 * debounce delay has not passed.
 */
static void held_keys_are_known_when_open_returns(struct kunit *test)
{
	polls_expect_found(RIG_ON_BUS(test, .node = "rare-poll"));
	polls_expect_found(RIG_ON_BUS(test, .node = "debounced"));
}

static void open_finds_a_held_key_on_a_4_khz_bus_while_the_text_changes(struct kunit *test)
{
	struct rig *rig = rig_clock_module(test);
	unsigned int ms;

	rig_key(rig, 1, 1, true);
	for (ms = 40; ms < 80; ms++) {
		rig_close(rig);
		rig_keep_changing(rig, ms);
		rig_open(rig);
		KUNIT_ASSERT_TRUE(test, polls_held(rig));
	}
}

static void open_waits_for_a_good_read_after_a_corrupt_read(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "rare-poll");

	rig_key(rig, 1, 1, true);
	rig->chip->read_flips[0] = 0x08;
	rig->chip->corrupt_reads = 1;
	rig_open(rig);
	EXPECT_EVENTS(rig, "@0 +30");
}

static void open_does_not_wait_long_for_a_missing_chip_or_a_stuck_dio(struct kunit *test)
{
	struct rig *rig = RIG_ON_BUS(test, .node = "rare-poll");
	enum vchip_fault fault;

	rig_key(rig, 1, 1, true);
	for (fault = VCHIP_DIO_STUCK_HIGH; fault != VCHIP_HEALTHY; fault--) {
		vchip_set_fault(rig->chip, fault);
		KUNIT_EXPECT_LE(test, polls_open(rig), 70);
		rig_close(rig);
	}
	EXPECT_EVENTS(rig, "");
	KUNIT_EXPECT_STRNEQ(test, rig_log(rig), "");
}

static void open_does_not_wait_long_for_a_suspended_panel_or_a_stalled_bus(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small");

	rig_key(rig, 1, 1, true);
	KUNIT_ASSERT_EQ(test, rig->dev->driver->pm->suspend(rig->dev), 0);
	KUNIT_EXPECT_LE(test, polls_open(rig), 110);
	EXPECT_EVENTS(rig, "");
	KUNIT_ASSERT_EQ(test, rig->dev->driver->pm->resume(rig->dev), 0);
	rig_wait(20);
	EXPECT_EVENTS(rig, "@0 +30");

	rig_close(rig);
	rig_settle(rig);
	rig->chip->board->stall_ms = 1000;
	KUNIT_EXPECT_LE(test, polls_open(rig), 110);
	rig_wait(1000);
	KUNIT_EXPECT_TRUE(test, polls_held(rig));
}

/* The console opens the input device during probe, from inside input_register_device(). */
static void an_open_during_probe_does_not_delay_the_probe(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small");
	s64 began;

	rig_open(rig);
	rig_unbind(rig);
	rig->opens_at_once = true;
	began = vchip_clock();
	rig_bind(rig);
	KUNIT_EXPECT_LT(test, vchip_clock() - began, 50 * NSEC_PER_MSEC);

	KUNIT_EXPECT_TRUE(test, rig->open);
	rig_key(rig, 1, 1, true);
	EXPECT_EVENTS(rig, "@0 +30");
}

static void a_held_key_is_found_when_the_device_is_uninhibited(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "rare-poll");
	const char *file;

	rig_open(rig);
	file = rig_inhibited_file(rig);
	rig_set(rig, file, "1");
	rig_key(rig, 1, 1, true);
	EXPECT_EVENTS(rig, "");
	rig_set(rig, file, "0");
	EXPECT_EVENTS(rig, "@0 +30");

	/*
	 * When it uninhibits a device, the input core calls open() first and lets events
	 * through afterwards. Make the thread poll between those two steps.
	 */
	rig_set(rig, file, "1");
	rig_events(rig);
	KUNIT_ASSERT_EQ(test, rig->handle.dev->open(rig->handle.dev), 0);
	rig_wait(5);
	rig->handle.dev->inhibited = false;
	rig_wait(5);
	EXPECT_EVENTS(rig, "@0 +30");
}

/* No key is reported until open() has returned, so a wait for the first read would time out. */
static void uninhibiting_the_device_does_not_wait_for_a_read(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small");
	const char *file;
	s64 began;

	rig_open(rig);
	file = rig_inhibited_file(rig);
	rig_set(rig, file, "1");

	began = vchip_clock();
	KUNIT_EXPECT_EQ(test, rig_try(rig, file, "0"), 0);
	KUNIT_EXPECT_LT(test, vchip_clock() - began, 5 * NSEC_PER_MSEC);
}

static void polls_every_100_ms(struct rig *rig)
{
	rig_add_cells(rig, rig->node, "poll-interval", &(u32){ 100 }, 1);
	rig_open(rig_start(rig));
	rig_key(rig, 1, 1, true);
	rig_wait(100);
	EXPECT_EVENTS(rig, "@0 +30");
}

/*
 * The key is released after eight failed polls: the first within 100 ms, and seven more
 * that are 8 ms apart. After that, the polls must slow down again.
 */
static void unplugging_releases_a_held_key_soon_even_at_a_long_poll_interval(struct kunit *test)
{
	struct rig *rig = RIG_PREPARE(test, .on_bus = true, .node = "repeating");

	polls_every_100_ms(rig);
	vchip_set_fault(rig->chip, VCHIP_UNPLUGGED);
	rig_wait(100 + 64);
	KUNIT_EXPECT_FALSE(test, polls_held(rig));
	EXPECT_STR(rig, rig_log(rig), NO_ANSWER);

	rig_set(rig, "refresh_ms", "0");
	vchip_clear_stats(rig->chip);
	rig_wait(1000);
	KUNIT_EXPECT_LE(test, rig->chip->stats.clocks, 3000);
}

/*
 * With a fifth of the ACKs missing, half of the reads fail. Now and then eight polls in a
 * row fail, which releases the held key, and the key is then reported as pressed again.
 * That must be rare: one read that finds the key still held keeps it down.
 */
static void missed_acks_cause_few_false_presses_at_a_long_poll_interval(struct kunit *test)
{
	struct rig *rig = RIG_PREPARE(test, .node = "small", .part = "titanmec,tm1637");

	polls_every_100_ms(rig);
	rig->chip->deaf_percent = 20;
	rig->presses = 0;
	rig_wait(60000);
	KUNIT_EXPECT_LE(test, rig->presses, 4);
	KUNIT_EXPECT_NOT_NULL(test, strstr(rig_log(rig), NO_ANSWER));
}

static void short_taps_are_seen_on_a_4_khz_bus_while_the_text_changes(struct kunit *test)
{
	struct rig *rig = rig_clock_module(test);
	unsigned int tap;

	for (tap = 0; tap < 100; tap++) {
		vchip_press(rig->chip, 1, 1, true);
		rig_keep_changing(rig, 40);
		vchip_press(rig->chip, 1, 1, false);
		rig_keep_changing(rig, 80 + tap % 23);
	}
	KUNIT_EXPECT_EQ(test, rig->presses, 100);
}

static struct kunit_case polls_tests[] = {
	BUS_CASE(held_keys_are_known_when_open_returns),
	KUNIT_CASE(open_finds_a_held_key_on_a_4_khz_bus_while_the_text_changes),
	KUNIT_CASE(open_waits_for_a_good_read_after_a_corrupt_read),
	GPIO_CASE(open_does_not_wait_long_for_a_missing_chip_or_a_stuck_dio),
	KUNIT_CASE(open_does_not_wait_long_for_a_suspended_panel_or_a_stalled_bus),
	KUNIT_CASE(an_open_during_probe_does_not_delay_the_probe),
	KUNIT_CASE(a_held_key_is_found_when_the_device_is_uninhibited),
	KUNIT_CASE(uninhibiting_the_device_does_not_wait_for_a_read),
	BUS_CASE(unplugging_releases_a_held_key_soon_even_at_a_long_poll_interval),
	KUNIT_CASE(missed_acks_cause_few_false_presses_at_a_long_poll_interval),
	KUNIT_CASE(short_taps_are_seen_on_a_4_khz_bus_while_the_text_changes),
	{ }
};

RIG_SUITE("vk16xx-polls", polls_tests);
