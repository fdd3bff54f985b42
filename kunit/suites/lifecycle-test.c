// SPDX-License-Identifier: GPL-2.0-only
/* Suspend, shutdown, unbind, and more than one panel */
#include "rig.h"

/* Returns a busy panel, with scrolling text, a blinking icon and a held key. */
static struct rig *lifecycle_busy(struct kunit *test)
{
	struct rig *rig = RIG_ON_BUS(test, .node = "small");

	rig_show(rig, "12345");
	rig_set(rig, "leds/led-panel::alarm/trigger", "timer");
	rig_open(rig);
	rig_key(rig, 1, 1, true);
	EXPECT_EVENTS(rig, "@0 +30");

	return rig;
}

static void lifecycle_expect_dark_and_silent(struct rig *rig)
{
	KUNIT_EXPECT_FALSE(rig->test, rig->chip->on);
	KUNIT_EXPECT_NULL(rig->test, memchr_inv(rig->chip->ram, 0, sizeof(rig->chip->ram)));
	KUNIT_EXPECT_NOT_NULL(rig->test, strstr(rig_events(rig), "-30"));

	vchip_clear_stats(rig->chip);
	rig_wait(3000);
	KUNIT_EXPECT_EQ(rig->test, rig->chip->stats.gpio_calls, 0);
	EXPECT_EVENTS(rig, "");
}

static void unbind_clears_the_panel(struct kunit *test)
{
	struct rig *rig = lifecycle_busy(test);

	rig_unbind(rig);
	lifecycle_expect_dark_and_silent(rig);
	rig_expect_nothing_left(rig);
}

static void shutdown_clears_the_panel_and_later_writes_do_not_light_it(struct kunit *test)
{
	struct rig *rig = lifecycle_busy(test);

	rig->dev->bus->shutdown(rig->dev);
	rig_show(rig, "888");
	lifecycle_expect_dark_and_silent(rig);
}

/* tests/shutdown covers retain-state-shutdown further, in a guest that really powers off. */
static void retain_state_shutdown_keeps_the_picture_at_shutdown(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "retained");

	rig_show(rig, "123");
	rig->dev->bus->shutdown(rig->dev);
	EXPECT_LIT(rig, 3, "06 5B 4F");
}

/* A program may unbind a panel while the system shuts down, and its bus may be off by then. */
static void an_unbind_after_a_shutdown_sends_nothing(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "retained");

	rig_show(rig, "123");
	rig->dev->bus->shutdown(rig->dev);
	vchip_clear_stats(rig->chip);
	rig_unbind(rig);
	KUNIT_EXPECT_EQ(test, rig->chip->stats.frames, 0);
	EXPECT_LIT(rig, 3, "06 5B 4F");
}

static void suspend_and_unbind_turn_the_panel_off_despite_retain_state_shutdown(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "retained");

	rig_suspend(rig);
	KUNIT_EXPECT_FALSE(test, rig->chip->on);
	rig_resume(rig);
	rig_show(rig, "OFF");
	EXPECT_LIT(rig, 3, "3F 71 71");
	rig_unbind(rig);
	KUNIT_EXPECT_FALSE(test, rig->chip->on);
}

static void resume_restores_a_chip_that_lost_power_in_suspend(struct kunit *test)
{
	struct rig *rig = lifecycle_busy(test);

	rig_set(rig, "refresh_ms", "0");
	rig_set(rig, "leds/led-panel::alarm/trigger", "default-on");
	rig_suspend(rig);
	lifecycle_expect_dark_and_silent(rig);

	rig_show(rig, "123");
	rig_set(rig, "brightness", "2");
	vchip_reset(rig->chip);
	rig_resume(rig);
	rig_wait(rig_key_ms(rig));

	EXPECT_LIT(rig, 4, "06 5B 4F 01");
	KUNIT_EXPECT_EQ(test, rig->chip->pulse_width, 1);
	KUNIT_EXPECT_FALSE(test, rig->chip->stats.junk_shown);
	EXPECT_EVENTS(rig, "@0 +30");
}

static void a_missing_chip_does_not_stop_a_suspend(struct kunit *test)
{
	struct rig *rig = RIG_ON_BUS(test, .node = "small");

	vchip_set_fault(rig->chip, VCHIP_UNPLUGGED);
	rig_suspend(rig);
	rig_resume(rig);
	rig_settle(rig);
	EXPECT_FILE(rig, "status", "fault");
	EXPECT_STR(rig, rig_log(rig), NO_ANSWER);
}

static void two_panels_do_not_affect_each_other(struct kunit *test)
{
	struct rig *one = RIG(test, .node = "small");
	struct rig *two = RIG_ON_BUS(test, .node = "small-too", .name = "led-panel-2",
				     .first_gpio = 5);

	rig_open(one);
	rig_open(two);
	rig_show(one, "1");
	rig_show(two, "2");
	rig_set(two, "/sys/class/leds/led-panel-2::alarm/brightness", "1");
	rig_set(one, "/sys/class/leds/led-panel:green:power/brightness", "1");
	rig_key(two, 1, 2, true);

	EXPECT_LIT(one, 4, "06 00 00 02");
	EXPECT_LIT(two, 4, "5B 00 00 01");
	EXPECT_EVENTS(one, "");
	EXPECT_EVENTS(two, "@1 +48");
	EXPECT_STR(two, two->handle.dev->name, "led-panel-2 keys");

	rig_unbind(one);
	rig_show(two, "3");
	EXPECT_LIT(two, 4, "4F 00 00 01");
}

static struct kunit_case lifecycle_tests[] = {
	BUS_CASE(unbind_clears_the_panel),
	BUS_CASE(shutdown_clears_the_panel_and_later_writes_do_not_light_it),
	KUNIT_CASE(retain_state_shutdown_keeps_the_picture_at_shutdown),
	KUNIT_CASE(an_unbind_after_a_shutdown_sends_nothing),
	KUNIT_CASE(suspend_and_unbind_turn_the_panel_off_despite_retain_state_shutdown),
	BUS_CASE(resume_restores_a_chip_that_lost_power_in_suspend),
	BUS_CASE(a_missing_chip_does_not_stop_a_suspend),
	BUS_CASE(two_panels_do_not_affect_each_other),
	{ }
};

RIG_SUITE("vk16xx-lifecycle", lifecycle_tests);
