// SPDX-License-Identifier: GPL-2.0-only
/* Text, from the message file to the LEDs. A digit's a is bit 0, and its point bit 7. */
#include <linux/prandom.h>
#include <linux/version.h>

#include "rig.h"

static const struct text_case {
	const char *name, *node, *message, *lit, *part;
} text_cases[] = {
	{ "12.34", "four", "12.34\n", "06 DB 4F 66" },
	{ "8.8.8.8.", "four", "8.8.8.8.\n", "FF FF FF FF" },
	{ "3,14", "four", "3,14\n", "CF 06 66 00" },
	{ ".5", "four", ".5\n", "80 6D 00 00" },
	{ "1..2", "four", "1..2\n", "86 80 5B 00" },
	{ "degrees", "four", "21\xc2\260C\n", "5B 06 63 39" },
	{ "42", "four", "42\n", "66 5B 00 00" },
	{ "no newline", "four", "42", "66 5B 00 00" },
	{ "CR LF", "four", "1234\r\n", "06 5B 4F 66" },
	{ "12:34, no colon LED", "four", "12:34\n", "06 DB 4F 66" },
	{ "12:34, colon LED", "clock", "12:34\n", "06 5B 4F 66 01" },
	{ "9:05, colon LED", "clock", "9:05\n", "00 6F 3F 6D 01" },
	{ "only a newline", "four", "\n", "00 00 00 00" },
	{ "12.34 on a FED1628", "four", "12.34\n", "06 DB 4F 66", "fed,fed1628" },
	{ "a foreign letter", "four", "1\xc3\2512\n", "06 00 5B 00" },
	{ "a point without points", "four-without-points", "1.5\n", "06 10 6D 00" },
	{ "two colons", "stopwatch", "9:05:30\n", "100 16F 3F 6D 4F 3F" },
	{ "grids 2 1 0 5 4 3", "shuffled", "123456\n", "4F 5B 06 7D 6D 66" },
	{ "common anode", "anode", "0\n", "01 01 01 01 01 01 00" },
	{ "nodes out of order", "out-of-order", "123\n", "06 5B 4F 00" },
	{ "14 segments", "fourteen", "T-\xc2\xb0X\n", "1201 C0 E3 2D00", "vinka,vk1624" },
	{ "14 segments and a point", "fourteen-with-point", "-.\n", "C0 01", "vinka,vk1624" },
};

KUNIT_ARRAY_PARAM_DESC(text, text_cases, name);

static void text_check(struct kunit *test, const char *part, enum rig_via via)
{
	const struct text_case *c = test->param_value;
	struct rig *rig = RIG(test, .node = c->node, .part = part, .via = via);
	unsigned int grids = 1, i;

	for (i = 0; c->lit[i]; i++)
		grids += c->lit[i] == ' ';

	rig_show(rig, c->message);
	for (i = 0; i < 4; i++) {
		EXPECT_LIT(rig, grids, c->lit);
		rig_wait(550);
	}
	rig_finish(rig);
}

/* On I2C too, if a TM1650 can have that wiring */
static void stands_still(struct kunit *test)
{
	const struct text_case *c = test->param_value;

	text_check(test, c->part, RIG_GPIO);
	text_check(test, c->part, RIG_SPI);
	if (strstarts(c->node, "four") && !c->part)
		text_check(test, "titanmec,tm1650", RIG_I2C);
}

static void text_stands_and_scrolls_on_each_bus(struct kunit *test)
{
	struct rig *rig = RIG_ON_BUS(test, .node = "four-without-points");

	rig_show(rig, "21\xc2\260C\n");
	rig_wait(1100);
	EXPECT_LIT(rig, 4, "5B 06 63 39");
	rig_show(rig, "12345\n");
	EXPECT_LIT(rig, 4, "06 5B 4F 66");
	rig_wait(600);
	EXPECT_LIT(rig, 4, "5B 4F 66 6D");
}

static void common_anode_takes_seven_grids(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "anode");

	rig_show(rig, "0");
	EXPECT_STR(rig, rig_ram(rig), "01 00 01 00 01 00 01 00 01 00 01 00 00 00");
	KUNIT_EXPECT_EQ(test, rig->chip->grids, 7);
}

static void scrolls_a_cell_a_step_and_wraps(struct kunit *test)
{
	static const char * const steps[] = {
		"86 5B 63 CF", "5B 63 CF 66", "63 CF 66 86", "CF 66 86 5B", "66 86 5B 63",
	};
	struct rig *rig = RIG(test, .node = "four");
	unsigned int i;

	rig_set(rig, "display/scroll_step_ms", "200");
	EXPECT_FILE(rig, "display/scroll_step_ms", "200");
	rig_show(rig, "1.2\xc2\2603.4\n");
	rig_wait(100);

	/* Three rounds: the core's own position, which counts bytes, wraps too. */
	for (i = 0; i < 15; i++) {
		EXPECT_LIT(rig, 4, steps[i % 5]);
		rig_wait(205);
	}
}

static void the_same_message_starts_again(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "four");

	rig_show(rig, "12345");
	rig_wait(600);
	EXPECT_LIT(rig, 4, "5B 4F 66 6D");
	rig_show(rig, "12345");
	EXPECT_LIT(rig, 4, "06 5B 4F 66");
	EXPECT_FILE(rig, "display/message", "12345");
}

static void a_step_of_zero_stops_scrolling(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "four");

	rig_show(rig, "12345");
	rig_set(rig, "display/scroll_step_ms", "0");
	rig_wait(2000);
	EXPECT_LIT(rig, 4, "06 5B 4F 66");
	KUNIT_EXPECT_EQ(test, rig_try(rig, "display/scroll_step_ms", "fast"), -EINVAL);
}

static void the_boot_message_scrolls(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "four");

	EXPECT_LIT(rig, 4, "38 04 54 1C");
	rig_wait(600);
	EXPECT_LIT(rig, 4, "04 54 1C 76");
}

static void the_character_map_can_be_changed(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "four");
	u8 map[129];

	KUNIT_ASSERT_EQ(test, rig_read_at(rig, "display/map_seg7", 0, map, sizeof(map)), 128);
	KUNIT_EXPECT_EQ(test, map['7'], 0x07);
	map['7'] = 0x27;
	KUNIT_EXPECT_EQ(test, rig_write_at(rig, "display/map_seg7", 0, map, 127), -EINVAL);
	KUNIT_EXPECT_EQ(test, rig_write_at(rig, "display/map_seg7", 0, map, 128), 128);
	rig_show(rig, "7");
	EXPECT_LIT(rig, 1, "27");
	EXPECT_FILE(rig, "display/map_seg14", "error -2");
}

static void fourteen_segments_have_their_own_map(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "fourteen", .part = "vinka,vk1624");

	KUNIT_EXPECT_EQ(test, rig_read_at(rig, "display/map_seg14", 0, rig->text, 300), 256);
	EXPECT_FILE(rig, "display/map_seg7", "error -2");
	EXPECT_FILE(rig, "mode", "[14x4] 13x5 12x6 11x7");
}

static void num_chars_is_the_number_of_digits(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small");
	bool old_core = rig_has_kernel_linedisp() && LINUX_VERSION_CODE < KERNEL_VERSION(6, 19, 0);

	EXPECT_FILE(rig, "display/num_chars", old_core ? "error -2" : "3");
}

static void a_page_of_any_bytes_stays_within_the_digits(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "four");
	struct rnd_state random;
	unsigned int round;

	prandom_seed_state(&random, 68);
	rig_set(rig, "display/scroll_step_ms", "10");

	for (round = 0; round < 8; round++) {
		prandom_bytes_state(&random, rig->text, PAGE_SIZE);
		if (round < 4)
			memset(rig->text, "\xff\0\r."[round], PAGE_SIZE);
		KUNIT_EXPECT_EQ(test, rig_write_at(rig, "display/message", 0, rig->text, PAGE_SIZE),
				PAGE_SIZE);
		rig_wait(200);
		KUNIT_EXPECT_NULL(test, memchr_inv(rig->chip->ram + 7, 0, 7));
		if (round < 4)
			EXPECT_LIT(rig, 4, round < 3 ? "00 00 00 00" : "80 80 80 80");
	}
}

static struct kunit_case text_tests[] = {
	KUNIT_CASE_PARAM(stands_still, text_gen_params),
	BUS_CASE(text_stands_and_scrolls_on_each_bus),
	KUNIT_CASE(common_anode_takes_seven_grids),
	KUNIT_CASE(scrolls_a_cell_a_step_and_wraps),
	KUNIT_CASE(the_same_message_starts_again),
	KUNIT_CASE(a_step_of_zero_stops_scrolling),
	KUNIT_CASE(the_boot_message_scrolls),
	KUNIT_CASE(the_character_map_can_be_changed),
	KUNIT_CASE(fourteen_segments_have_their_own_map),
	KUNIT_CASE(num_chars_is_the_number_of_digits),
	KUNIT_CASE(a_page_of_any_bytes_stays_within_the_digits),
	{ }
};

RIG_SUITE("vk16xx-text", text_tests);
