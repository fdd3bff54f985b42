// SPDX-License-Identifier: GPL-2.0-only
/*
 * Measures the cost of spinning between edges. scripts/bench runs this suite in a guest that
 * boots with highres=off.
 */
#include "bench.h"

/* Returns the thread's share of the CPU over 10 s, in hundredths of a percent. */
static s64 bench_share_of_10_s(struct rig *rig)
{
	s64 began = vchip_clock(), busy = bench_time(rig, 10000, false);

	return div64_s64(10000 * busy, vchip_clock() - began);
}

static void bench_cpu_share_of_a_spinning_tm1637_at_4_khz(struct kunit *test)
{
	struct rig *rig = rig_clock_module(test);
	u8 last;

	bench_row(rig, "With highres=off: TM1637 clock module, keys polled", PERCENT,
		  bench_share_of_10_s(rig), NO_TARGET, 5000);
	bench_row(rig, "With highres=off: the same, under a flood of ram", PERCENT,
		  rig_flood(rig, 10000, &last), NO_TARGET, 5000);
	rig_close(rig);
	bench_row(rig, "With highres=off: the same, idle and without keys", PERCENT,
		  bench_share_of_10_s(rig), NO_TARGET, 500);
	rig_log(rig);
}

/* No part has a longer refresh than the TM1628, which gets its RAM twice. */
static void bench_longest_rounds(struct kunit *test, const char *work, unsigned int hz)
{
	struct rig *rig = RIG(test, .node = "small", .part = "titanmec,tm1628", .hz = hz);

	KUNIT_ASSERT_EQ(test, rig_try(rig, "refresh_ms", "100"), 0);
	rig_open(rig);
	bench_row(rig, work, PERCENT, bench_share_of_10_s(rig), NO_TARGET, NO_TARGET);
	rig_log(rig);
	rig_finish(rig);
}

static void bench_cpu_share_where_the_longest_rest_is_too_short(struct kunit *test)
{
	bench_longest_rounds(test, "With highres=off: TM1628 at 2 kHz, refresh_ms 100", 2000);
	bench_longest_rounds(test, "With highres=off: the same, at 1 kHz", 1000);
}

static struct kunit_case spinning_cases[] = {
	KUNIT_CASE(bench_cpu_share_of_a_spinning_tm1637_at_4_khz),
	KUNIT_CASE(bench_cpu_share_where_the_longest_rest_is_too_short),
	{ }
};

RIG_SUITE("bench-spinning", spinning_cases);
