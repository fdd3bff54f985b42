// SPDX-License-Identifier: GPL-2.0-only
/*
 * The benchmark, on simulated time. Each case prints rows of a table, and fails
 * if a figure misses its target. Documentation/performance.md has the method.
 */
#include <linux/delay.h>
#include <linux/prandom.h>
#include <linux/tracepoint.h>

#include "blocks.h"
#include "pure.h"
#include "rig.h"

#define NO_TARGET	S64_MAX

static const struct bench_part {
	const char *part;
	unsigned int byte_clocks, stop_clocks, poll_clocks;
	struct { unsigned int hz; s64 target_ns; } clocks[7];
} bench_parts[] = {
	{ "vinka,vk1q68d", 8, 0, 48,
	  { { 1000000, 55000 }, { 500000, 105000 }, { 250000 }, { 100000 }, { 50000 }, { 4000 } } },
	{ "vinka,vk1651", 9, 1, 19, { { 250000 }, { 100000 }, { 50000 }, { 4000 } } },
};

KUNIT_ARRAY_PARAM_DESC(bench, bench_parts, part);

struct unit {
	const char *name;
	unsigned int divisor;	/* to hundredths; 0 for a whole number */
};

static const struct unit CLOCKS = { " clocks" }, COUNT = { "" }, BLOCKS = { " blocks" };
static const struct unit US = { " us", 10 }, MS = { " ms", 10000 };
static const struct unit PERCENT = { " %", 1 }, HUNDREDTHS = { "", 1 };

static const char *bench_figure(char *text, s64 value, struct unit unit)
{
	if (value == NO_TARGET)
		return "";

	if (unit.divisor) {
		value = DIV_ROUND_CLOSEST(value, unit.divisor);
		sprintf(text, "%lld.%02lld%s", value / 100, value % 100, unit.name);
	} else {
		sprintf(text, "%lld%s", value, unit.name);
	}

	return text;
}

static void bench_row(struct rig *rig, const char *work, struct unit unit, s64 value, s64 floor,
		      s64 target)
{
	char text[3][32];

	pr_info("bench %s | %s | %s | %s | %s |\n", rig->setup.part, work,
		bench_figure(text[0], value, unit), bench_figure(text[1], floor, unit),
		bench_figure(text[2], target, unit));
	KUNIT_EXPECT_LE_MSG(rig->test, value, target, "%s", work);
	if (floor != NO_TARGET)
		KUNIT_EXPECT_GE_MSG(rig->test, value, floor, "%s", work);
}

static struct rig *bench_rig(struct kunit *test, const char *node, unsigned int hz)
{
	const struct bench_part *part = test->param_value;
	struct rig *rig = RIG(test, .node = node, .part = part->part, .hz = hz);

	rig_show(rig, "123");

	return rig;
}

static unsigned int bench_clocks_of(struct rig *rig, const char *file, const char *value)
{
	vchip_clear_stats(rig->chip);
	rig_set(rig, file, value);

	return rig->chip->stats.clocks;
}

static unsigned int bench_one_poll(struct rig *rig)
{
	vchip_clear_stats(rig->chip);
	rig_open(rig);
	rig_wait(4);
	rig_close(rig);
	rig_wait(8);

	return rig->chip->stats.clocks;
}

static void traffic(struct kunit *test)
{
	const struct bench_part *part = test->param_value;
	struct rig *rig = bench_rig(test, "four-without-points", 0);
	unsigned int frame = part->byte_clocks + part->stop_clocks;
	unsigned int digit = frame + part->byte_clocks;

	rig_set(rig, "refresh_ms", "0");
	rig_show(rig, "1234");
	bench_row(rig, "One digit of four changes", CLOCKS,
		  bench_clocks_of(rig, "display/message", "1284"), digit, digit);
	bench_row(rig, "One key poll", CLOCKS, bench_one_poll(rig), part->poll_clocks,
		  part->poll_clocks);
	bench_row(rig, "One digit changes, after a key poll", CLOCKS,
		  bench_clocks_of(rig, "display/message", "1234"), frame + digit, frame + digit);
	bench_row(rig, "The same text again", CLOCKS,
		  bench_clocks_of(rig, "display/message", "1234"), 0, 0);
	bench_row(rig, "A brightness change", CLOCKS, bench_clocks_of(rig, "brightness", "4"),
		  frame, frame);

	vchip_clear_stats(rig->chip);
	rig_wait(10000);
	bench_row(rig, "10 s with input closed, text still, refresh_ms 0", CLOCKS,
		  rig->chip->stats.clocks, 0, 0);
	bench_row(rig, "One refresh, with its key read", CLOCKS,
		  bench_clocks_of(rig, "refresh_ms", "1000"), NO_TARGET, NO_TARGET);
}

static void ram_changes(struct kunit *test)
{
	const struct bench_part *part = test->param_value;
	struct rig *rig = bench_rig(test, "small", 0);
	const struct vchip_stats *stats = &rig->chip->stats;
	unsigned int round, i, floor = 0, bytes;
	struct rnd_state random;
	ssize_t size;
	u8 ram[16];

	prandom_seed_state(&random, 5);
	rig_set(rig, "refresh_ms", "0");
	size = rig_read_at(rig, "ram", 0, ram, sizeof(ram));
	vchip_clear_stats(rig->chip);

	for (round = 0; round < 1000; round++) {
		unsigned int changed = prandom_u32_state(&random) & (BIT(size) - 1);

		for (i = 0; i < size; i++)
			if (changed & BIT(i))
				ram[i] ^= prandom_u32_state(&random) | 1;
		rig_write_at(rig, "ram", 0, ram, size);
		rig_wait(2);
		floor += pure_cheapest(changed, size, part->byte_clocks + part->stop_clocks,
				       part->byte_clocks);
	}

	bytes = (stats->clocks - stats->frames * part->stop_clocks) / part->byte_clocks;
	bench_row(rig, "1,000 random changes of RAM", CLOCKS, stats->clocks, floor, floor);
	bench_row(rig, "GPIO calls per byte written that change a line", HUNDREDTHS,
		  100 * (stats->gpio_calls - stats->gpio_reads) / bytes, 200 * part->byte_clocks,
		  NO_TARGET);
	bench_row(rig, "GPIO calls per byte written that read one", HUNDREDTHS,
		  100 * stats->gpio_reads / bytes, NO_TARGET, NO_TARGET);
	bench_row(rig, "GPIO calls that do neither", COUNT, stats->idle_calls, 0, 0);
}

/* How long one task is on the CPU, from the scheduler's tracepoint */
struct stopwatch {
	struct task_struct *task;
	struct tracepoint *point;
	s64 total;
};

static void stopwatch_switch(void *data, bool preempt, struct task_struct *prev,
			     struct task_struct *next, unsigned int prev_state)
{
	struct stopwatch *watch = data;

	if (next == watch->task)
		watch->total -= vchip_clock();
	if (prev == watch->task)
		watch->total += vchip_clock();
}

static void stopwatch_find(struct tracepoint *point, void *data)
{
	if (!strcmp(point->name, "sched_switch"))
		((struct stopwatch *)data)->point = point;
}

static s64 bench_cpu_time(struct rig *rig, unsigned int ms)
{
	struct stopwatch watch = { .task = rig_thread(rig) };

	for_each_kernel_tracepoint(stopwatch_find, &watch);
	KUNIT_ASSERT_NOT_NULL(rig->test, watch.point);
	KUNIT_ASSERT_EQ(rig->test, 0,
			tracepoint_probe_register(watch.point, stopwatch_switch, &watch));
	vchip_clear_stats(rig->chip);
	rig_wait(ms);
	tracepoint_probe_unregister(watch.point, stopwatch_switch, &watch);

	return watch.total;
}

/* The clocks, and on the 3-wire bus 1 us each for the read wait, STB's hold and STB high */
static s64 bench_poll_floor(const struct bench_part *part, unsigned int hz)
{
	s64 half = NSEC_PER_SEC / 2 / hz, floor = 2 * half * part->poll_clocks;

	return part->stop_clocks ? floor : floor + max(1000 - half, 0) - half + 2000;
}

static void cpu_share(struct kunit *test)
{
	const struct bench_part *part = test->param_value;
	unsigned int i, hz;
	char work[64];

	for (i = 0; (hz = part->clocks[i].hz); i++) {
		struct rig *rig = bench_rig(test, "small", hz);
		s64 busy;

		rig_set(rig, "refresh_ms", "0");
		rig_open(rig);
		rig_wait(4);
		busy = bench_cpu_time(rig, 2000);

		/* Below this the thread sleeps, and its CPU time is not the bus time. */
		if (hz > 50000) {
			sprintf(work, "One key poll at %u kHz", hz / 1000);
			bench_row(rig, work, US, busy / rig->chip->stats.reads,
				  bench_poll_floor(part, hz),
				  part->clocks[i].target_ns ?: NO_TARGET);
		}
		sprintf(work, "Share of one CPU for polling at %u kHz", hz / 1000);
		bench_row(rig, work, PERCENT, DIV_ROUND_CLOSEST(busy, 200000), NO_TARGET,
			  NO_TARGET);
		rig_finish(rig);
	}
}

static void timing(struct kunit *test)
{
	struct rig *rig = bench_rig(test, "four-without-points", 0);
	const struct vchip_stats *stats = &rig->chip->stats;
	s64 began, key = 0, text = 0;
	unsigned int i;

	rig_open(rig);
	rig_wait(4);
	vchip_clear_stats(rig->chip);
	rig_wait(10000);
	bench_row(rig, "Poll period over 10 s: mean", MS,
		  (stats->last_read_at - stats->first_read_at) / (stats->reads - 1), NO_TARGET,
		  8080000);
	bench_row(rig, "Poll period: furthest from 8 ms", US,
		  max(stats->longest_read_gap - 8000000, 8000000 - stats->shortest_read_gap), 0,
		  80000);

	for (i = 0; i < 1000; i++) {
		rig_key(rig, 1, 1, !(i % 2));
		KUNIT_ASSERT_STREQ(test, rig_events(rig), i % 2 ? "@0 -30" : "@0 +30");
		key = max(key, rig->event_at - rig->chip->latched_at);
	}
	bench_row(rig, "Key latched to its event: worst of 1,000", MS, key, 8000000, 8500000);

	/*
	 * The last digit is sent last. The pauses walk through every phase of the
	 * polls, and time counts from a pause's end even if the CPU is then busy.
	 */
	for (i = 0; i < 10000; i++) {
		u8 last = i % 2 ? 0x66 : 0x7f;

		began = vchip_clock() + (5000 + 37 * (i % 200)) * NSEC_PER_USEC;
		rig_wait_us(5000 + 37 * (i % 200));
		rig_try(rig, "display/message", i % 2 ? "1234" : "8888");
		while (vchip_lit(rig->chip, 4) != last && vchip_clock() - began < 10000000)
			rig_wait_us(5);
		text = max(text, vchip_clock() - began);
	}
	bench_row(rig, "Four new digits until on the chip, with polling: worst of 10,000", MS,
		  text, NO_TARGET, rig->chip->part.wires == 3 ? 1000000 : NO_TARGET);
}

static void flood(struct kunit *test)
{
	struct rig *rig = bench_rig(test, "small", 0);
	const struct vchip_stats *stats = &rig->chip->stats;
	struct task_struct *thread = rig_thread(rig);
	unsigned long sleeps;
	unsigned int i;
	char text[8];

	rig_open(rig);
	rig_wait(4);
	vchip_clear_stats(rig->chip);
	thread->fail_nth = INT_MAX;
	sleeps = current->nvcsw;

	/* Each write is charged 10 us, or no simulated time would pass. */
	for (i = 0; i < 10000; i++) {
		sprintf(text, "%u", i % 2 ? i % 1000 : i / 2 % 2);
		KUNIT_ASSERT_EQ(test, 0, rig_try(rig, i % 2 ? "display/message" :
						 "leds/led-panel::alarm/brightness", text));
		ndelay(10 * NSEC_PER_USEC);
		cond_resched();
	}

	bench_row(rig, "10,000 writes: times that a writer slept", COUNT, current->nvcsw - sleeps,
		  0, 0);
	rig_settle(rig);
	EXPECT_LIT(rig, 4, "6F 6F 6F 01");
	bench_row(rig, "10,000 writes: frames that they became", COUNT,
		  stats->frames - stats->reads, NO_TARGET, 1000);
	bench_row(rig, "10,000 writes: longest time between polls", MS, stats->longest_read_gap,
		  NO_TARGET, rig->chip->part.wires == 3 ? 8500000 : 9000000);
	bench_row(rig, "10,000 writes: allocations by polls and flushes", COUNT,
		  INT_MAX - thread->fail_nth, 0, 0);
}

/* Writing scroll_step_ms makes one step, in the writer's own context. */
static void scrolling(struct kunit *test)
{
	struct rig *rig = bench_rig(test, "four-without-points", 0);
	unsigned long blocks, worst, shortest = 0;
	unsigned int len, i;
	char work[64];

	for (len = 40; len <= 4000; len *= 10) {
		for (i = 0; i < len; i++)
			rig->text[i] = "12.\xc2\xb0"[i % 5];
		rig_write_at(rig, "display/message", 0, rig->text, len);

		for (i = 0, worst = 0; i < len; i++) {
			rig_wait(2);
			blocks_start();
			rig_try(rig, "display/scroll_step_ms", "10000");
			blocks = blocks_stop();
			worst = max(worst, blocks);
		}

		KUNIT_ASSERT_GT_MSG(test, worst, 0, "the driver was not built for the benchmark");
		shortest = shortest ?: worst;
		sprintf(work, "Costliest scroll step, message of %u bytes", len);
		bench_row(rig, work, BLOCKS, worst, NO_TARGET, len > 40 ? shortest : NO_TARGET);
	}
}

static struct kunit_case bench_cases[] = {
	KUNIT_CASE_PARAM(traffic, bench_gen_params),
	KUNIT_CASE_PARAM(ram_changes, bench_gen_params),
	KUNIT_CASE_PARAM(cpu_share, bench_gen_params),
	KUNIT_CASE_PARAM(timing, bench_gen_params),
	KUNIT_CASE_PARAM(flood, bench_gen_params),
	KUNIT_CASE_PARAM(scrolling, bench_gen_params),
	{ }
};

RIG_SUITE("bench", bench_cases);
