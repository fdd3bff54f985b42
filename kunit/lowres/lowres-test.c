// SPDX-License-Identifier: GPL-2.0-only
/*
 * A kernel without high-resolution timers, where every sleep lasts until the next tick.
 * tests/kunit runs these cases in a guest that boots with highres=off.
 */
#include <linux/hrtimer.h>

#include "rig.h"

#define SPINS_AT(hz)	"no high-resolution timers (CONFIG_HIGH_RES_TIMERS), so a clock of " #hz \
			" Hz keeps a CPU busy during each transfer\n"

static void the_guest_has_no_high_resolution_timers(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, hrtimer_resolution, 10 * NSEC_PER_MSEC);
}

/* The writes fall at every phase of the polls and the refreshes. */
static void the_clock_module_shows_text_within_100_ms_and_logs_one_line(struct kunit *test)
{
	struct rig *rig = rig_clock_module(test);
	unsigned int i;

	for (i = 0; i < 50; i++) {
		const char *lit = i % 2 ? "06 5B 4F 66" : "7F 7F 7F 7F";
		s64 deadline = vchip_clock() + 100 * NSEC_PER_MSEC;

		KUNIT_ASSERT_EQ(test, rig_try(rig, "display/message", i % 2 ? "1234" : "8888"), 0);
		while (strcmp(rig_lit(rig, 4), lit) && vchip_clock() < deadline)
			rig_wait(1);
		EXPECT_LIT(rig, 4, lit);
		KUNIT_EXPECT_LE(test, rig->chip->stats.written_at, deadline);
		rig_wait(10 * (i % 7));
	}

	EXPECT_FILE(rig, "status", "ok");
	EXPECT_STR(rig, rig_log(rig), SPINS_AT(4000));
}

static void the_clock_module_sees_every_tap_of_150_ms_while_the_text_changes(struct kunit *test)
{
	struct rig *rig = rig_clock_module(test);
	unsigned int tap;

	/* A sleep ends late here, so the last one must begin well before the tap's 150 ms end. */
	for (tap = 0; tap < 10; tap++) {
		s64 began = vchip_clock();

		vchip_press(rig->chip, 1, 1, true);
		while (vchip_clock() - began < 125 * NSEC_PER_MSEC)
			rig_keep_changing(rig, 1);
		vchip_press(rig->chip, 1, 1, false);
		KUNIT_EXPECT_LE(test, vchip_clock() - began, 150 * NSEC_PER_MSEC);
		rig_keep_changing(rig, 15 + tap);
		EXPECT_EVENTS(rig, "@0 +30 @0 -30");
	}
	rig_log(rig);
}

static void a_flood_of_writes_to_the_clock_module_takes_at_most_half_of_the_cpu(struct kunit *test)
{
	struct rig *rig = rig_clock_module(test);
	u8 last;

	KUNIT_EXPECT_LE(test, rig_flood(rig, 4000, &last), 5000);
	rig_wait(100);
	KUNIT_EXPECT_EQ(test, rig->chip->ram[5], last);
	rig_log(rig);
}

static void a_vk1q68d_at_the_slowest_clock_shows_text_within_half_a_second(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small", .hz = 1000);

	KUNIT_ASSERT_EQ(test, rig_try(rig, "display/message", "123"), 0);
	rig_wait(500);
	EXPECT_LIT(rig, 3, "06 5B 4F");
	EXPECT_STR(rig, rig_log(rig), SPINS_AT(1000));
}

/* The rig itself fails this case if the driver logs anything. */
static void a_panel_at_its_default_clock_works_and_logs_nothing(struct kunit *test)
{
	struct rig *rig = rig_make_busy(RIG_ON_BUS(test, .node = "small"));

	rig_wait(2500);
	rig_expect_busy(rig);
}

static void a_fast_bus_with_a_stuck_line_logs_only_the_stuck_line(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small");

	vchip_set_fault(rig->chip, VCHIP_DIO_STUCK_LOW);
	rig_wait(1100);
	EXPECT_STR(rig, rig_log(rig), STUCK_LOW);
}

static struct kunit_case lowres_tests[] = {
	KUNIT_CASE(the_guest_has_no_high_resolution_timers),
	KUNIT_CASE(the_clock_module_shows_text_within_100_ms_and_logs_one_line),
	KUNIT_CASE(the_clock_module_sees_every_tap_of_150_ms_while_the_text_changes),
	KUNIT_CASE(a_flood_of_writes_to_the_clock_module_takes_at_most_half_of_the_cpu),
	KUNIT_CASE(a_vk1q68d_at_the_slowest_clock_shows_text_within_half_a_second),
	GPIO_CASE(a_panel_at_its_default_clock_works_and_logs_nothing),
	KUNIT_CASE(a_fast_bus_with_a_stuck_line_logs_only_the_stuck_line),
	{ }
};

RIG_SUITE("lowres", lowres_tests);
