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
	const char *name, *part;
	enum rig_via via;
	unsigned int byte_clocks, stop_clocks, poll_clocks;
} bench_parts[] = {
	{ "VK1Q68D on GPIOs", "vinka,vk1q68d", RIG_GPIO, 8, 0, 48 },
	{ "VK1651 on GPIOs", "vinka,vk1651", RIG_GPIO, 9, 1, 19 },
	{ "VK1Q68D on SPI", "vinka,vk1q68d", RIG_SPI, 8, 0, 48 },
	{ "TM1650 on i2c-gpio", "titanmec,tm1650", RIG_I2C, 9, 1, 19 },
};

KUNIT_ARRAY_PARAM_DESC(bench, bench_parts, name);

/* The first two */
static RIG_GENERATOR(gpio_gen_params)
{
	const struct bench_part *part = prev ? (const struct bench_part *)prev + 1 : bench_parts;

	strscpy(desc, part->name, KUNIT_PARAM_DESC_SIZE);

	return part->via == RIG_GPIO ? part : NULL;
}

struct unit {
	const char *name;
	unsigned int divisor;	/* to hundredths; 0 for a whole number */
};

static const struct unit CLOCKS = { " clocks" }, COUNT = { "" }, BLOCKS = { " blocks" };
static const struct unit US = { " us", 10 }, MS = { " ms", 10000 };
static const struct unit PERCENT = { " %", 1 }, LOAD = { "", 1 };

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
	const struct bench_part *part = rig->test->param_value;
	char text[3][32];

	pr_info("bench %s | %s | %s | %s | %s |\n", part ? part->name : "Other work", work,
		bench_figure(text[0], value, unit), bench_figure(text[1], floor, unit),
		bench_figure(text[2], target, unit));
	KUNIT_EXPECT_LE_MSG(rig->test, value, target, "%s", work);
	if (floor != NO_TARGET)
		KUNIT_EXPECT_GE_MSG(rig->test, value, floor, "%s", work);
}

static struct rig *bench_rig(struct kunit *test, const char *node, unsigned int hz)
{
	const struct bench_part *part = test->param_value;
	struct rig *rig = RIG(test, .node = node, .part = part->part, .via = part->via, .hz = hz);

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
	unsigned int after_poll = part->via == RIG_I2C ? digit : frame + digit;
	unsigned int messages;

	rig_set(rig, "refresh_ms", "0");
	rig_show(rig, "1234");
	bench_row(rig, "One digit of four changes", CLOCKS,
		  bench_clocks_of(rig, "display/message", "1284"), digit, digit);
	if (part->via == RIG_I2C)
		bench_row(rig, "Two-byte writes that this takes", COUNT, rig->chip->stats.frames, 1,
			  1);

	bench_row(rig, "One digit changes, through segments", CLOCKS,
		  bench_clocks_of(rig, "segments", "- - 49"), digit, digit);
	bench_row(rig, "The same segments again", CLOCKS,
		  bench_clocks_of(rig, "segments", "06 5b 49 66"), 0, 0);

	messages = rig->chip->board->messages;
	bench_row(rig, "One key poll", CLOCKS, bench_one_poll(rig), part->poll_clocks,
		  part->poll_clocks);
	if (part->via == RIG_SPI)
		bench_row(rig, "SPI messages that this takes", COUNT,
			  rig->chip->board->messages - messages, 1, 1);
	else
		bench_row(rig, "GPIO calls that this takes", COUNT, rig->chip->stats.gpio_calls,
			  2 * part->poll_clocks, NO_TARGET);

	bench_row(rig, "One digit changes, after a key poll", CLOCKS,
		  bench_clocks_of(rig, "display/message", "1234"), after_poll, after_poll);
	bench_row(rig, "The same text again", CLOCKS,
		  bench_clocks_of(rig, "display/message", "1234"), 0, 0);
	rig_wait(1000);
	bench_row(rig, "One refresh, with its key read", CLOCKS,
		  bench_clocks_of(rig, "refresh_ms", "1000"), NO_TARGET, NO_TARGET);
}

/* A refresh is the mode, 0x40, an address with 14 bytes, and "on". */
static void write_only(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "write-only");

	rig_show(rig, "123");
	vchip_clear_stats(rig->chip);
	rig_wait(10000);
	bench_row(rig, "A write-only VK1Q68D left alone for ten refreshes", CLOCKS,
		  rig->chip->stats.clocks, 10 * 18 * 8, 10 * 18 * 8);
}

static void ram_changes(struct kunit *test)
{
	const struct bench_part *part = test->param_value;
	struct rig *rig = bench_rig(test, "small", 0);
	const struct vchip_stats *stats = &rig->chip->stats;
	unsigned int round, i, floor = 0;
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

	bench_row(rig, "1,000 random changes of RAM", CLOCKS, stats->clocks, floor, floor);
}

/* How long one task is on the CPU, or counts towards the load average, from the scheduler's tracepoint */
struct stopwatch {
	struct task_struct *task;
	struct tracepoint *point;
	bool load, running;
	s64 total;
};

static void stopwatch_switch(void *data, bool preempt, struct task_struct *prev,
			     struct task_struct *next, unsigned int prev_state)
{
	struct stopwatch *watch = data;
	bool counts = next == watch->task || (watch->load && prev_state == TASK_UNINTERRUPTIBLE);

	if ((next != watch->task && prev != watch->task) || counts == watch->running)
		return;

	watch->total += counts ? -vchip_clock() : vchip_clock();
	watch->running = counts;
}

static void stopwatch_find(struct tracepoint *point, void *data)
{
	if (!strcmp(point->name, "sched_switch"))
		((struct stopwatch *)data)->point = point;
}

static s64 bench_time(struct rig *rig, unsigned int ms, bool load)
{
	struct stopwatch watch = { .task = rig_thread(rig), .load = load };

	for_each_kernel_tracepoint(stopwatch_find, &watch);
	KUNIT_ASSERT_NOT_NULL(rig->test, watch.point);
	KUNIT_ASSERT_EQ(rig->test, 0,
			tracepoint_probe_register(watch.point, stopwatch_switch, &watch));
	vchip_clear_stats(rig->chip);
	rig_wait(ms);
	tracepoint_probe_unregister(watch.point, stopwatch_switch, &watch);

	return watch.total + (watch.running ? vchip_clock() : 0);
}

/* The thread's time on the CPU in 2 s of polling, when each GPIO call costs @call_ns */
static s64 bench_polling(struct rig *rig, unsigned int call_ns)
{
	s64 busy;

	rig_set(rig, "refresh_ms", "0");
	rig->chip->board->call_ns = call_ns;
	rig_open(rig);
	rig_wait(4);
	busy = bench_time(rig, 2000, false);
	rig_close(rig);

	return busy;
}

static void bench_share(struct rig *rig, const char *work, unsigned int call_ns)
{
	bench_row(rig, work, PERCENT, DIV_ROUND_CLOSEST(bench_polling(rig, call_ns), 200000),
		  NO_TARGET, NO_TARGET);
}

static void cpu_share(struct kunit *test)
{
	const struct bench_part *part = test->param_value;
	struct rig *rig = bench_rig(test, "small", 0);
	bool three_wire = part->poll_clocks == 48;
	s64 poll = bench_polling(rig, 0);

	poll /= rig->chip->stats.reads;
	if (part->via == RIG_SPI) {
		bench_row(rig, "CPU time of one poll", US, poll, NO_TARGET, 10000);
		bench_share(rig, "Share of one CPU for polling", 0);
		return;
	}

	/* The floor is the clocks; and on three wires, 1 us for STB high. */
	bench_row(rig, "CPU time of one poll, if GPIO calls were free", US, poll,
		  three_wire ? 97000 : 190000, three_wire ? 105000 : NO_TARGET);
	bench_share(rig, "Share of one CPU for polling, if they were free", 0);
	bench_share(rig, "The same, at 200 ns a call", 200);
	bench_share(rig, "The same, at 1 us a call", 1000);
	if (!three_wire)
		return;

	rig_finish(rig);
	rig = bench_rig(test, "small", 1000000);
	poll = bench_polling(rig, 0);
	bench_row(rig, "CPU time of one poll at 1 MHz, with free calls", US,
		  poll / rig->chip->stats.reads, 50000, 55000);
}

static void load(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small", .part = "titanmec,tm1637", .hz = 4000);

	rig_open(rig);
	bench_row(rig, "Load that a polled TM1637 at 4 kHz adds", LOAD,
		  DIV_ROUND_CLOSEST(bench_time(rig, 10000, true), 100000000), 0, 0);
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
	bench_row(rig, "Poll period over 10 s: furthest from 8 ms", US,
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
	unsigned long sleeps;
	unsigned int i;
	char text[8];

	rig_open(rig);
	rig_wait(4);
	vchip_clear_stats(rig->chip);
	sleeps = current->nvcsw;

	/* Each write is charged 10 us, or no simulated time would pass. */
	for (i = 0; i < 10000; i++) {
		sprintf(text, "%u", i % 2 ? i % 1000 : i / 2 % 2);
		KUNIT_ASSERT_EQ(test, 0, rig_try(rig, i % 2 ? "display/message" :
						 "leds/led-panel::alarm/brightness", text));
		ndelay(10 * NSEC_PER_USEC);
		cond_resched();
	}

	KUNIT_EXPECT_EQ(test, current->nvcsw, sleeps);
	rig_settle(rig);
	EXPECT_LIT(rig, 4, "6F 6F 6F 01");
	bench_row(rig, "10,000 writes: frames that they became", COUNT,
		  stats->frames - stats->reads, NO_TARGET, 1000);
	bench_row(rig, "10,000 writes: longest time between polls", MS, stats->longest_read_gap,
		  NO_TARGET, rig->chip->part.wires == 3 ? 8500000 : 9000000);
}

/* An LED&KEY board's digits, a key and its clock */
static struct rig *bench_board(struct kunit *test, unsigned int nth, u32 poll_ms)
{
	static const char * const nodes[] = {
		"board-1", "board-2", "board-3", "board-4", "board-5", "board-6", "board-7",
		"board-8",
	};
	struct rig *rig = RIG_PREPARE(test, .node = nodes[nth], .part = "titanmec,tm1638",
				      .hz = 250000, .nth = nth);
	struct device_node *digits = rig_add_node(rig, rig->node, "digits");
	u32 at, i, pairs[16];

	rig_add_cells(rig, rig->node, "linux,keymap", &(u32){ 0x02000000 | KEY_F1 }, 1);
	rig_add_cells(rig, rig->node, "poll-interval", &poll_ms, 1);
	for (at = 0; at < 8; at++) {
		for (i = 0; i < 16; i++)
			pairs[i] = i % 2 ? i / 2 : at;
		rig_add_digit(rig, digits, at, pairs, 8);
	}
	rig->chip->rise_ns = 1200;

	return rig_start(rig);
}

/* Their polls fall due together, and every digit of each changes faster than it can be sent. */
static void six_boards(struct kunit *test)
{
	s64 furthest = 0, longest = 0;
	struct rig *rigs[6];
	unsigned int i, round;

	for (i = 0; i < 6; i++)
		rigs[i] = bench_board(test, i, 8);
	for (i = 0; i < 6; i++)
		rig_open(rigs[i]);
	rig_wait(20);
	for (i = 0; i < 6; i++)
		vchip_clear_stats(rigs[i]->chip);

	for (round = 0; round < 3000; round++) {
		for (i = 0; i < 6; i++)
			rig_try(rigs[i], "display/message", round % 2 ? "12345678" : "87654321");
		rig_wait_us(3100);
	}
	rig_wait(10);

	for (i = 0; i < 6; i++) {
		const struct vchip_stats *stats = &rigs[i]->chip->stats;
		s64 mean = (stats->last_read_at - stats->first_read_at) / (stats->reads - 1);

		EXPECT_LIT(rigs[i], 8, "06 5B 4F 66 6D 7D 07 7F");
		KUNIT_EXPECT_GT(test, stats->frames - stats->reads, 500);
		furthest = max(furthest, abs(mean - 8000000));
		longest = max(longest, stats->longest_read_gap);
	}
	bench_row(rigs[0], "Six LED&KEY boards on one bus: worst mean period, from 8 ms", US,
		  furthest, 0, 80000);
	bench_row(rigs[0], "Six LED&KEY boards on one bus: longest time between polls", MS, longest,
		  8000000, 10000000);
}

static void eight_boards(struct kunit *test)
{
	s64 busy, longest = 0;
	struct rig *rigs[8];
	unsigned int i;

	for (i = 0; i < 8; i++) {
		rigs[i] = bench_board(test, i, 1);
		rig_show(rigs[i], "12345678");
		rig_set(rigs[i], "refresh_ms", "0");
	}
	for (i = 0; i < 8; i++)
		rig_open(rigs[i]);
	rig_wait(100);
	for (i = 0; i < 8; i++)
		vchip_clear_stats(rigs[i]->chip);

	busy = bench_time(rigs[0], 4000, false);
	for (i = 0; i < 8; i++) {
		KUNIT_EXPECT_GT(test, rigs[i]->chip->stats.reads, 1000);
		longest = max(longest, rigs[i]->chip->stats.longest_read_gap);
	}
	bench_row(rigs[0], "Eight LED&KEY boards on one bus at poll=1: share of the time", PERCENT,
		  DIV_ROUND_CLOSEST(busy, 400000), NO_TARGET, 5000);
	bench_row(rigs[0], "The same: longest time between any one's polls", MS, longest, NO_TARGET,
		  4000000);
}

static unsigned long bench_locked_blocks(struct rig *rig, unsigned int letters)
{
	unsigned int i;

	rig_show(rig, "\n");
	for (i = 0; i < letters; i++)
		memcpy(rig->text + 2 * i, "\u00e9", 2);

	blocks_start(true);
	rig_write_at(rig, "display/message", 0, rig->text, 2 * letters);

	return blocks_stop();
}

static void locking(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "four");
	unsigned long brief = bench_locked_blocks(rig, 20);

	bench_row(rig, "Under the lock, for a write of 40 bytes of non-ASCII text", BLOCKS, brief,
		  1, NO_TARGET);
	bench_row(rig, "The same, of a page", BLOCKS, bench_locked_blocks(rig, PAGE_SIZE / 2),
		  brief, brief);
}

/* A new scroll_step_ms makes one step, in the writer's own context. */
static unsigned long bench_costliest_step(struct rig *rig, const char *unit, unsigned int repeats)
{
	unsigned long worst = 0;
	unsigned int i;

	strscpy(rig->text, "12.\u00b012.\u00b0");
	for (i = 0; i < repeats; i++)
		strlcat(rig->text, unit, sizeof(rig->text));
	rig_write_at(rig, "display/message", 0, rig->text, strlen(rig->text));

	for (i = 0; i < 4 * repeats + 8; i++) {
		rig_wait(2);
		blocks_start(false);
		rig_try(rig, "display/scroll_step_ms", i % 2 ? "10000" : "20000");
		worst = max(worst, blocks_stop());
	}
	KUNIT_ASSERT_GT_MSG(rig->test, worst, 0, "the driver was not built for the benchmark");

	return worst;
}

static void scrolling(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "four-without-points");
	unsigned long brief = bench_costliest_step(rig, "12.\u00b0", 6);

	bench_row(rig, "Costliest scroll step of 40 bytes", BLOCKS, brief, NO_TARGET, NO_TARGET);
	bench_row(rig, "The same, of 4,000 bytes", BLOCKS,
		  bench_costliest_step(rig, "12.\u00b0", 798), NO_TARGET, brief);
	bench_row(rig, "The same, of 4,000 bytes that are nearly all combining marks", BLOCKS,
		  bench_costliest_step(rig, "\u0301\u0302\u0303\u0304\u0305", 399), NO_TARGET,
		  brief);
}

static struct kunit_case bench_cases[] = {
	KUNIT_CASE_PARAM(traffic, bench_gen_params),
	KUNIT_CASE_PARAM(ram_changes, gpio_gen_params),
	KUNIT_CASE_PARAM(cpu_share, bench_gen_params),
	KUNIT_CASE_PARAM(timing, gpio_gen_params),
	KUNIT_CASE_PARAM(flood, gpio_gen_params),
	KUNIT_CASE(six_boards),
	KUNIT_CASE(scrolling),
	KUNIT_CASE(write_only),
	KUNIT_CASE(load),
	KUNIT_CASE(eight_boards),
	KUNIT_CASE(locking),
	{ }
};

RIG_SUITE("bench", bench_cases);
