// SPDX-License-Identifier: GPL-2.0-only
/* Starting from whatever the chip holds, and keeping it right */
#include "rig.h"

static void junk_is_cleared_before_the_display_goes_on(struct kunit *test)
{
	struct rig *rig = RIG_ON_BUS(test, .node = "empty");

	KUNIT_EXPECT_TRUE(test, rig->chip->on);
	KUNIT_EXPECT_FALSE(test, rig->chip->stats.junk_shown);
	KUNIT_EXPECT_FALSE(test, rig->chip->stats.ever_lit);
}

static void what_a_bootloader_left_is_undone(struct kunit *test)
{
	struct rig *rig = RIG_PREPARE(test, .on_bus = true, .node = "small");

	memset(rig->chip->ram, 0xff, sizeof(rig->chip->ram));
	rig->chip->on = true;
	rig->chip->reading = true;
	rig->chip->fixed_address = true;
	rig_show(rig_start(rig), "123");
	EXPECT_LIT(rig, 7, "06 5B 4F 00 00 00 00");
}

static void a_two_wire_chip_left_in_mid_read_is_freed(struct kunit *test)
{
	struct rig *rig = RIG_PREPARE(test, .node = "small", .part = "titanmec,tm1637");
	struct vchip *chip = rig->chip;

	/* It is acknowledging a read command, and will then send eight zeros. */
	chip->in_frame = true;
	chip->disturbed = true;
	chip->answering = true;
	chip->bytes = 1;
	chip->pulling = true;
	chip->dio = false;
	chip->dio_rises_at = VCHIP_NEVER;
	rig_show(rig_start(rig), "123");
	EXPECT_LIT(rig, 3, "06 5B 4F");
}

static void brightness_0_1_and_8(struct kunit *test)
{
	struct rig *rig = RIG_ON_BUS(test, .node = "empty");

	vchip_clear_stats(rig->chip);
	rig_set(rig, "brightness", "0");
	rig_set(rig, "brightness", "1");
	rig_set(rig, "brightness", "8");
	EXPECT_STR(rig, rig->chip->stats.log, rig->chip->part.i2c ? "48 11|48 01|" : "80|88|8F|");
}

static void a_dark_panel_never_flashes_and_its_keys_work(struct kunit *test)
{
	struct rig *rig = RIG_ON_BUS(test, .node = "small-and-dark");

	rig_open(rig);
	rig_show(rig, "123");
	rig_wait(2500);
	vchip_reset(rig->chip);
	rig_wait(1000);
	rig_key(rig, 1, 1, true);
	EXPECT_EVENTS(rig, "@0 +30");
	KUNIT_EXPECT_FALSE(test, rig->chip->stats.ever_lit);
	KUNIT_EXPECT_EQ(test, rig->chip->on, !!rig->chip->part.i2c);

	rig_set(rig, "brightness", "3");
	rig_expect_busy(rig);
}

static void a_new_mode_in_the_dark_keeps_an_fd628_scanning(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small", .part = "fdhisi,fd628");

	rig_set(rig, "brightness", "0");
	vchip_clear_stats(rig->chip);
	rig_set(rig, "mode", "10x7");
	rig_open(rig);
	rig_key(rig, 1, 1, true);
	EXPECT_EVENTS(rig, "@0 +30");
	KUNIT_EXPECT_FALSE(test, rig->chip->stats.ever_lit);
}

static void a_refresh_never_blinks_a_healthy_panel(struct kunit *test)
{
	struct rig *rig = rig_make_busy(RIG_ON_BUS(test, .node = "small"));

	rig_set(rig, "refresh_ms", "100");
	rig_wait(1000);
	KUNIT_EXPECT_LT(test, vchip_clock() - rig->chip->stats.written_at, 100 * NSEC_PER_MSEC);
	KUNIT_EXPECT_EQ(test, rig->chip->stats.blinks, 0);
	EXPECT_EVENTS(rig, "");
}

static const struct darkening {
	const char *part;
} darkenings[] = { { "titanmec,tm1620" }, { "titanmec,tm1628" }, { "titanmec,tm1668" } };

KUNIT_ARRAY_PARAM_DESC(darkening, darkenings, part);

/* These parts power on with 6 or 7 grids, so healing is a change of mode that loses the RAM. */
static void a_part_that_any_mode_darkens_is_relit_at_once(struct kunit *test)
{
	const struct darkening *c = test->param_value;
	struct rig *rig = RIG(test, .node = "no-keys", .part = c->part, .hz = 4000);

	KUNIT_EXPECT_FALSE(test, rig->chip->stats.junk_shown);
	rig_show(rig, "123");
	vchip_clear_stats(rig->chip);
	rig_wait(3000);
	KUNIT_EXPECT_EQ(test, rig->chip->stats.blinks, 3);
	KUNIT_EXPECT_EQ(test, rig->chip->stats.longest_blink, 8);

	rig_settle(rig);
	vchip_reset(rig->chip);
	rig_wait(1000);
	EXPECT_LIT(rig, 7, "06 5B 4F 00 00 00 00");
	KUNIT_EXPECT_EQ(test, rig->chip->unwritten, 0);
}

static void a_reset_heals_within_refresh_ms(struct kunit *test)
{
	struct rig *rig = rig_make_busy(RIG_ON_BUS(test, .node = "small"));
	unsigned int round;

	rig_set(rig, "refresh_ms", "200");
	for (round = 0; round < 12; round++) {
		if (round == 6)
			rig_close(rig);
		rig_wait(37);
		rig_settle(rig);
		vchip_reset(rig->chip);
		rig_wait(rig->chip->part.i2c ? 202 : 200);
		rig_expect_busy(rig);
		rig_wait(rig_key_ms(rig));
		KUNIT_EXPECT_EQ(test, test_bit(KEY_A, rig->handle.dev->key), rig->open);
	}
	KUNIT_EXPECT_FALSE(test, rig->chip->stats.junk_shown);
}

static void a_flipped_bit_in_ram_heals(struct kunit *test)
{
	struct rig *rig = rig_make_busy(RIG_ON_BUS(test, .node = "small"));

	rig_show(rig, "823");
	rig->chip->write_flips = 0x40;
	rig_show(rig, "123");
	EXPECT_LIT(rig, 1, "46");
	rig_wait(1000);
	rig_expect_busy(rig);
}

static struct kunit_case refresh_tests[] = {
	BUS_CASE(junk_is_cleared_before_the_display_goes_on),
	BUS_CASE(what_a_bootloader_left_is_undone),
	KUNIT_CASE(a_two_wire_chip_left_in_mid_read_is_freed),
	BUS_CASE(brightness_0_1_and_8),
	BUS_CASE(a_dark_panel_never_flashes_and_its_keys_work),
	KUNIT_CASE(a_new_mode_in_the_dark_keeps_an_fd628_scanning),
	BUS_CASE(a_refresh_never_blinks_a_healthy_panel),
	KUNIT_CASE_PARAM(a_part_that_any_mode_darkens_is_relit_at_once, darkening_gen_params),
	BUS_CASE(a_reset_heals_within_refresh_ms),
	BUS_CASE(a_flipped_bit_in_ram_heals),
	{ }
};

RIG_SUITE("vk16xx-refresh", refresh_tests);
