// SPDX-License-Identifier: GPL-2.0-only
/* The icons and the whole panel, as LED class devices */
#include "rig.h"

#define PANEL	"/sys/class/leds/led-panel/"
#define ALARM	"/sys/class/leds/led-panel::alarm/"
#define COLON	"/sys/class/leds/led-panel::colon/"

static void an_led_changes_only_its_own_bit_of_ram(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small");

	rig_show(rig, "123");
	KUNIT_EXPECT_EQ(test, rig_write_at(rig, "ram", 6, "\x42", 1), 1);
	rig_set(rig, ALARM "brightness", "1");
	EXPECT_LIT(rig, 4, "06 5B 4F 43");
	rig_set(rig, "/sys/class/leds/led-panel:green:power/brightness", "0");
	EXPECT_LIT(rig, 4, "06 5B 4F 41");
	rig_show(rig, "\n");
	EXPECT_LIT(rig, 4, "00 00 00 41");
}

static void leds_follow_the_common_led_properties_in_the_device_tree(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "icons");

	EXPECT_LIT(rig, 2, "01 2000");
	EXPECT_FILE(rig, "/sys/class/leds/led-panel::led-0-0/brightness", "1");
	EXPECT_FILE(rig, "/sys/class/leds/led-panel:wifi/max_brightness", "1");
	EXPECT_FILE(rig, "/sys/class/leds/led-panel:gone/brightness", "error -2");
}

static void a_trigger_blinks_an_icon(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small");
	unsigned int i, changes = 0;
	u16 lit;

	rig_set(rig, ALARM "trigger", "timer");
	for (i = 0; i < 42; i++) {
		lit = vchip_lit(rig->chip, 4);
		rig_wait(100);
		changes += lit != vchip_lit(rig->chip, 4);
	}
	KUNIT_EXPECT_GE(test, changes, 8);
	KUNIT_EXPECT_LE(test, changes, 9);
}

static void the_colon_is_lit_by_the_text_or_its_led(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "clock");

	rig_show(rig, "12:34");
	rig_set(rig, COLON "brightness", "0");
	EXPECT_LIT(rig, 5, "06 5B 4F 66 01");
	rig_show(rig, "1234");
	EXPECT_LIT(rig, 5, "06 5B 4F 66 00");

	rig_set(rig, COLON "brightness", "1");
	rig_show(rig, "12:34");
	rig_show(rig, "1234");
	EXPECT_LIT(rig, 5, "06 5B 4F 66 01");
	rig_set(rig, COLON "brightness", "0");
	EXPECT_LIT(rig, 5, "06 5B 4F 66 00");
}

/* The time is written again every 100 ms, which must not disturb the colon's blinking. */
static void text_does_not_light_a_colon_that_has_a_trigger(struct kunit *test)
{
	struct rig *rig = RIG(test, .overlay = "vk16xx-tm1637-clock",
			      .part = "titanmec,tm1637");
	unsigned int i, changes = 0;
	bool lit = true;

	rig_show(rig, "12:34");
	rig_set(rig, COLON "trigger", "timer");
	for (i = 0; i < 42; i++) {
		rig_wait(100);
		rig_show(rig, "12:34");
		changes += lit != !!(vchip_lit(rig->chip, 2) & 0x80);
		lit = vchip_lit(rig->chip, 2) & 0x80;
		EXPECT_LIT(rig, 4, lit ? "06 DB 4F 66" : "06 5B 4F 66");
	}
	KUNIT_EXPECT_GE(test, changes, 8);
	KUNIT_EXPECT_LE(test, changes, 10);

	rig_set(rig, COLON "trigger", "none");
	EXPECT_LIT(rig, 4, "06 DB 4F 66");
}

static void the_panel_led_and_the_brightness_file_stay_in_step(struct kunit *test)
{
	struct rig *rig = RIG_ON_BUS(test, .node = "small-and-dim");

	EXPECT_FILE(rig, PANEL "max_brightness", "3");
	EXPECT_FILE(rig, PANEL "brightness", "3");
	EXPECT_FILE(rig, PANEL "device/num_digits", "3");
	rig_set(rig, PANEL "brightness", "1");
	EXPECT_FILE(rig, "brightness", "1");
	KUNIT_EXPECT_EQ(test, rig->chip->pulse_width, 0);
	rig_set(rig, "brightness", "2");
	EXPECT_FILE(rig, PANEL "brightness", "2");
	rig_set(rig, PANEL "brightness", "255");
	KUNIT_EXPECT_EQ(test, rig->chip->pulse_width, 2);
}

/*
 * Checks a panel that shows 123 every 10 ms, for @ms. Whenever the panel is lit, it must be
 * at @brightness. Returns how many times the panel went on or off.
 */
static unsigned int leds_watch(struct rig *rig, unsigned int ms, unsigned int brightness)
{
	bool lit, was = vchip_lit(rig->chip, 1);
	unsigned int changes = 0;

	for (; ms >= 10; ms -= 10, was = lit) {
		rig_wait_us(7500);
		rig_settle(rig);
		lit = vchip_lit(rig->chip, 1);
		changes += lit != was;
		EXPECT_LIT(rig, 4, lit ? "06 5B 4F 00" : "00 00 00 00");
		if (lit)
			KUNIT_ASSERT_EQ(rig->test, rig->chip->pulse_width + 1, brightness);
	}

	return changes;
}

static void a_blinking_panel_keeps_its_picture_and_its_keys(struct kunit *test)
{
	struct rig *rig = RIG_ON_BUS(test, .node = "small");
	unsigned int i, changes = 0;

	rig_show(rig, "123");
	rig_set(rig, "brightness", "3");
	rig_open(rig);
	rig_set(rig, PANEL "trigger", "timer");
	rig_set(rig, PANEL "delay_on", "70");
	rig_set(rig, PANEL "delay_off", "130");

	for (i = 0; i < 40; i++) {
		vchip_press(rig->chip, 1, 1, !(i % 2));
		changes += leds_watch(rig, rig_key_ms(rig) + 10, 3);
		EXPECT_EVENTS(rig, i % 2 ? "@0 -30" : "@0 +30");
	}
	KUNIT_EXPECT_GE(test, changes, 10);
	KUNIT_EXPECT_FALSE(test, rig->chip->stats.junk_shown);
}

static void the_brightness_file_sets_the_level_of_a_blink_and_0_ends_it(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "blinking");

	rig_show(rig, "123");
	KUNIT_EXPECT_GE(test, leds_watch(rig, 2000, 2), 3);
	rig_set(rig, "brightness", "5");
	rig_wait(1100);
	KUNIT_EXPECT_GE(test, leds_watch(rig, 2000, 5), 3);

	rig_set(rig, "brightness", "0");
	KUNIT_EXPECT_NOT_NULL(test, strstr(rig_get(rig, PANEL "trigger"), "[none]"));
	rig_set(rig, "brightness", "4");
	KUNIT_EXPECT_EQ(test, leds_watch(rig, 2000, 4), 0);
	EXPECT_LIT(rig, 1, "06");
}

/*
 * The blink timer reads the old level, the write saves the new one, and only then does the
 * timer call the driver. This case makes that call itself.
 */
static void a_brightness_written_as_a_blink_lights_the_panel_is_not_lost(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "blinking");
	struct led_classdev *led = rig_find_led(rig, "led-panel");

	rig_show(rig, "123");
	KUNIT_EXPECT_GE(test, leds_watch(rig, 1100, 2), 2);
	KUNIT_ASSERT_EQ(test, rig_try(rig, "brightness", "5"), 0);
	led->brightness_set(led, 2);
	rig_wait(1100);
	KUNIT_EXPECT_GE(test, leds_watch(rig, 1100, 5), 2);
}

static void a_new_blink_uses_the_current_brightness_not_that_of_the_last_blink(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "blinking");

	rig_show(rig, "123");
	rig_wait(200);
	rig_set(rig, "brightness", "1");
	rig_set(rig, PANEL "trigger", "none");
	rig_set(rig, "brightness", "8");
	rig_set(rig, PANEL "trigger", "timer");
	KUNIT_EXPECT_GE(test, leds_watch(rig, 2000, 8), 3);
}

static void the_heartbeat_trigger_blinks_at_the_panels_brightness(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small");

	rig_show(rig, "123");
	rig_set(rig, "brightness", "2");
	rig_set(rig, PANEL "trigger", "heartbeat");
	KUNIT_EXPECT_GE(test, leds_watch(rig, 2000, 2), 4);
}

static struct kunit_case leds_tests[] = {
	KUNIT_CASE(an_led_changes_only_its_own_bit_of_ram),
	KUNIT_CASE(leds_follow_the_common_led_properties_in_the_device_tree),
	KUNIT_CASE(a_trigger_blinks_an_icon),
	KUNIT_CASE(the_colon_is_lit_by_the_text_or_its_led),
	KUNIT_CASE(text_does_not_light_a_colon_that_has_a_trigger),
	BUS_CASE(the_panel_led_and_the_brightness_file_stay_in_step),
	BUS_CASE(a_blinking_panel_keeps_its_picture_and_its_keys),
	KUNIT_CASE(the_brightness_file_sets_the_level_of_a_blink_and_0_ends_it),
	KUNIT_CASE(a_brightness_written_as_a_blink_lights_the_panel_is_not_lost),
	KUNIT_CASE(a_new_blink_uses_the_current_brightness_not_that_of_the_last_blink),
	KUNIT_CASE(the_heartbeat_trigger_blinks_at_the_panels_brightness),
	{ }
};

RIG_SUITE("vk16xx-leds", leds_tests);
