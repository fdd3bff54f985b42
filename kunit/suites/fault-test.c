// SPDX-License-Identifier: GPL-2.0-only
/* What goes wrong in the field, on each bus that can show it */
#include "rig.h"

#define STUCK_LOW	"DIO stays low: check for a short, and that it has a pull-up\n"
#define NO_ECHO	\
	"MISO does not follow MOSI: check that both reach DIO, or lower spi-max-frequency\n"

/* A panel that shows 123 at brightness 3, with KEY_A held */
static struct rig *fault_busy(struct rig *rig)
{
	rig_show(rig, "123");
	rig_set(rig, "brightness", "3");
	rig_open(rig);
	rig_key(rig, 1, 1, true);
	rig_wait(50);
	EXPECT_EVENTS(rig, "@0 +30");
	vchip_clear_stats(rig->chip);

	return rig;
}

static void fault_expect_whole(struct rig *rig)
{
	EXPECT_LIT(rig, 4, "06 5B 4F 00");
	KUNIT_EXPECT_EQ(rig->test, rig->chip->pulse_width, 2);
	KUNIT_EXPECT_EQ(rig->test, rig->chip->grids,
			rig->chip->part.modes ? 4 : rig->chip->part.grids);
	EXPECT_FILE(rig, "status", "ok");
}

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

static void a_part_that_only_acknowledges_is_missed_and_found(struct kunit *test)
{
	static const char * const parts[] = { "winrise,hbs658", "fdhisi,fd655", "fdhisi,fd6551" };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		struct rig *rig = RIG(test, .node = "no-keys", .part = parts[i]);

		rig_set(rig, "refresh_ms", "0");
		vchip_set_fault(rig->chip, VCHIP_UNPLUGGED);
		rig_show(rig, "123");
		rig_wait(1000);
		EXPECT_FILE(rig, "status", "fault");
		EXPECT_STR(rig, rig_log(rig), NO_ANSWER);

		vchip_set_fault(rig->chip, VCHIP_HEALTHY);
		rig_wait(105);
		EXPECT_FILE(rig, "status", "ok");
		EXPECT_LIT(rig, 5, "06 5B 4F 00 00");
		rig_finish(rig);
	}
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
	fault_expect_whole(rig);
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
	struct rig *rig = fault_busy(RIG_ON_BUS(test, .node = "small"));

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
	struct rig *rig = fault_busy(RIG_ON_BUS(test, .node = "small"));
	unsigned int round;

	rig_set(rig, "refresh_ms", "200");
	for (round = 0; round < 12; round++) {
		if (round == 6)
			rig_close(rig);
		rig_wait(37);
		rig_settle(rig);
		vchip_reset(rig->chip);
		rig_wait(rig->chip->part.i2c ? 202 : 200);
		fault_expect_whole(rig);
		rig_wait(rig_key_ms(rig));
		KUNIT_EXPECT_EQ(test, test_bit(KEY_A, rig->handle.dev->key), rig->open);
	}
	KUNIT_EXPECT_FALSE(test, rig->chip->stats.junk_shown);
}

static void a_flipped_bit_in_ram_heals(struct kunit *test)
{
	struct rig *rig = fault_busy(RIG_ON_BUS(test, .node = "small"));

	rig_show(rig, "823");
	rig->chip->write_flips = 0x40;
	rig_show(rig, "123");
	EXPECT_LIT(rig, 1, "46");
	rig_wait(1000);
	fault_expect_whole(rig);
}

static void fault_comes_and_goes(struct kunit *test, enum vchip_fault fault, const char *line)
{
	struct rig *rig = fault_busy(RIG_ON_BUS(test, .node = "small"));

	vchip_set_fault(rig->chip, fault);
	rig_wait(20);
	EXPECT_EVENTS(rig, "@0 -30");
	EXPECT_FILE(rig, "status", "fault");

	/* Values are taken meanwhile, and the bus is no busier than it was. */
	rig_show(rig, "999");
	rig_show(rig, "123");
	EXPECT_FILE(rig, "display/message", "123");
	vchip_clear_stats(rig->chip);
	rig_wait(3000);
	KUNIT_EXPECT_LE(test, rig->chip->stats.clocks, 3000 / 8 * 50);
	EXPECT_EVENTS(rig, "");
	EXPECT_STR(rig, rig_log(rig), line);

	rig_set(rig, "refresh_ms", "0");
	vchip_set_fault(rig->chip, VCHIP_HEALTHY);
	rig_wait(12);
	fault_expect_whole(rig);
	rig_wait(rig_key_ms(rig));
	EXPECT_EVENTS(rig, "@0 +30");
}

static void unplugged(struct kunit *test)
{
	fault_comes_and_goes(test, VCHIP_UNPLUGGED, NO_ANSWER);
}

static void dio_stuck_high(struct kunit *test)
{
	fault_comes_and_goes(test, VCHIP_DIO_STUCK_HIGH, NO_ANSWER);
}

/* On 3-wire SPI and on I2C it reads as "no key" or fails the controller, and heals later. */
static void dio_stuck_low(struct kunit *test)
{
	enum rig_via via = RIG_BUS(test)->via;
	struct rig *rig;

	if (via != RIG_SPI_3WIRE && via < RIG_I2C) {
		fault_comes_and_goes(test, VCHIP_DIO_STUCK_LOW,
				     via == RIG_GPIO ? STUCK_LOW : NO_ECHO);
		return;
	}

	rig = fault_busy(RIG_ON_BUS(test, .node = "small"));
	vchip_set_fault(rig->chip, VCHIP_DIO_STUCK_LOW);
	rig_wait(1500);
	EXPECT_EVENTS(rig, "@0 -30");
	EXPECT_STR(rig, rig_log(rig),
		   via == RIG_I2C_DESIGNWARE ? "the I2C transfer fails: -EAGAIN\n" : "");
	vchip_set_fault(rig->chip, VCHIP_HEALTHY);
	rig_wait(1100);
	EXPECT_EVENTS(rig, "@0 +30");
	fault_expect_whole(rig);
}

/* The module takes its pull-up with it, and leaves only the Pi's weak one. */
static void unplugged_from_a_weak_pull_up_presses_no_key(struct kunit *test)
{
	struct rig *rig = fault_busy(RIG_ON_BUS(test, .node = "small"));
	unsigned int us;

	vchip_set_fault(rig->chip, VCHIP_UNPLUGGED);
	for (us = 1; us < 150; us += 3) {
		rig->chip->rise_ns = us * NSEC_PER_USEC;
		rig_wait(17);
	}
	EXPECT_EVENTS(rig, "@0 -30");
	KUNIT_EXPECT_STRNEQ(test, rig_log(rig), "");
}

static void a_chip_that_comes_late_is_found_with_the_input_closed(struct kunit *test)
{
	struct rig *rig = RIG_PREPARE(test, .on_bus = true, .node = "small");

	vchip_set_fault(rig->chip, VCHIP_UNPLUGGED);
	rig_set(rig_start(rig), "refresh_ms", "0");
	rig_show(rig, "123");
	rig_set(rig, "brightness", "3");
	rig_wait(2000);
	EXPECT_FILE(rig, "status", "fault");
	EXPECT_STR(rig, rig_log(rig), NO_ANSWER);

	vchip_set_fault(rig->chip, VCHIP_HEALTHY);
	rig_wait(105);
	fault_expect_whole(rig);
}

static void a_refresh_finds_the_chip_gone(struct kunit *test)
{
	struct rig *rig = RIG_ON_BUS(test, .node = "empty");

	vchip_set_fault(rig->chip, VCHIP_UNPLUGGED);
	EXPECT_FILE(rig, "status", "ok");
	rig_wait(1005);
	EXPECT_FILE(rig, "status", "fault");
	EXPECT_STR(rig, rig_log(rig), NO_ANSWER);
}

static void a_loose_wire_does_not_fill_the_log(struct kunit *test)
{
	struct rig *rig = fault_busy(RIG_ON_BUS(test, .node = "small"));
	unsigned int i;

	for (i = 0; i < 40; i++) {
		vchip_set_fault(rig->chip, i % 2 ? VCHIP_HEALTHY : VCHIP_UNPLUGGED);
		rig_wait(32);
	}
	fault_expect_whole(rig);
	EXPECT_STR(rig, rig_log(rig), NO_ANSWER NO_ANSWER NO_ANSWER NO_ANSWER NO_ANSWER);
}

/* Each bit in turn, and last of all a read that looks as if the chip were gone */
static void one_corrupt_read_makes_no_event(struct kunit *test)
{
	struct rig *rig = fault_busy(RIG_ON_BUS(test, .node = "small"));
	u8 *flips = rig->chip->read_flips;
	unsigned int bit;

	for (bit = 0; bit <= 40; bit++) {
		memset(flips, bit < 40 ? 0 : 0xff, 5);
		if (bit < 40)
			flips[bit / 8] = BIT(bit % 8);
		rig->chip->corrupt_reads = 1;
		rig_wait(10);
		KUNIT_ASSERT_EQ(test, rig->chip->corrupt_reads, 0);
		fault_expect_whole(rig);
	}
	EXPECT_EVENTS(rig, "");
}

/* The key was let go unseen, and the first read afterwards says that it is down. */
static void one_corrupt_read_does_not_bring_back_an_old_key(struct kunit *test)
{
	struct rig *rig = fault_busy(RIG_ON_BUS(test, .node = "small"));

	rig_set(rig, "refresh_ms", "0");
	rig_close(rig);
	rig_key(rig, 1, 1, false);
	rig_events(rig);

	rig->chip->read_flips[0] = rig->chip->part.i2c ? 0x40 :
				   rig->chip->part.wires == 3 ? 0x01 : 0x08;
	rig->chip->corrupt_reads = 1;
	rig_open(rig);
	rig_wait(50);
	KUNIT_EXPECT_EQ(test, rig->chip->corrupt_reads, 0);
	EXPECT_EVENTS(rig, "");
}

static void endless_nonsense_does_not_keep_a_key_down(struct kunit *test)
{
	struct rig *rig = fault_busy(RIG(test, .node = "small", .part = "vinka,vk1651"));

	rig->chip->read_flips[0] = 0x80;
	rig->chip->corrupt_reads = UINT_MAX;
	rig_key(rig, 1, 1, false);
	EXPECT_EVENTS(rig, "");
	rig_wait(300);
	EXPECT_EVENTS(rig, "@0 -30");
}

static void a_chip_lost_between_rare_polls_is_looked_for(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "rare-poll", .part = "vinka,vk1651");

	rig_open(rig);
	rig_set(rig, "refresh_ms", "0");
	vchip_set_fault(rig->chip, VCHIP_UNPLUGGED);
	rig_show(rig, "123");
	EXPECT_STR(rig, rig_log(rig), NO_ANSWER);
	vchip_set_fault(rig->chip, VCHIP_HEALTHY);
	rig_wait(105);
	EXPECT_LIT(rig, 3, "06 5B 4F");
}

static void a_slow_line_works_at_4_khz_and_sleeps(struct kunit *test)
{
	struct rig *rig = RIG_PREPARE(test, .on_bus = true, .node = "small",
				      .hz = 4000, .open_drain = true);
	unsigned long sleeps;
	unsigned int i;

	rig->chip->rise_ns = 100000;
	fault_busy(rig_start(rig));
	fault_expect_whole(rig);

	sleeps = rig_thread(rig)->nvcsw;
	rig_wait(200);
	KUNIT_EXPECT_GT(test, rig->chip->stats.clocks, 100);
	KUNIT_EXPECT_GE(test, rig_thread(rig)->nvcsw - sleeps, 2 * rig->chip->stats.clocks - 2);

	/* None of those sleeps may count towards the load average. */
	for (i = 0; i < 200; i++) {
		rig_wait_us(170);
		KUNIT_ASSERT_NE(test, task_state_to_char(rig_thread(rig)), 'D');
	}
}

static void fault_too_slow_a_line(struct kunit *test, unsigned int rise_ns)
{
	struct rig *rig = RIG_PREPARE(test, .on_bus = true, .node = "small",
				      .hz = 100000, .open_drain = true);
	unsigned int fights;

	rig->chip->rise_ns = rise_ns;
	rig_open(rig_start(rig));
	rig_wait(3000);
	EXPECT_STR(rig, rig_log(rig),
		   "DIO rises too slowly for clock-frequency 100000: lower it, or check the pull-up\n");
	EXPECT_FILE(rig, "status", "fault");
	EXPECT_EVENTS(rig, "");

	/* The line garbles what the chip hears, but there must be no fight. */
	rig_unbind(rig);
	fights = rig->chip->violations[VCHIP_FIGHT];
	memset(rig->chip->violations, 0, sizeof(rig->chip->violations));
	KUNIT_EXPECT_EQ(test, fights, 0);
}

static void a_clock_too_fast_for_the_line_is_named_once(struct kunit *test)
{
	fault_too_slow_a_line(test, 100000);
}

/* A bit has half a period to rise: 5 us, less the hold time on the 2-wire bus. */
static void so_is_one_that_is_only_just_too_fast(struct kunit *test)
{
	fault_too_slow_a_line(test, RIG_BUS(test)->grid_bytes == 1 ? 4700 : 5300);
}

static void without_a_pull_up_a_driven_dio_still_shows_text(struct kunit *test)
{
	struct rig *rig = RIG_PREPARE(test, .node = "small", .push_pull = true);

	rig->chip->rise_ns = VCHIP_NEVER;
	rig_show(rig_start(rig), "123");
	EXPECT_LIT(rig, 3, "06 5B 4F");
	EXPECT_STR(rig, rig_log(rig), STUCK_LOW);
}

static void a_slow_bus_stretches_the_poll_and_serves_the_display(struct kunit *test)
{
	enum rig_via via = RIG_BUS(test)->via;
	unsigned int hz = via == RIG_GPIO ? 1000 : 4000;
	struct rig *rig = RIG_ON_BUS(test, .node = "small", .hz = hz);
	/* spi-bcm2835aux goes no slower than 30.5 kHz, where every poll has time. */
	unsigned int clocks = via == RIG_SPI_AUX ? 250 * 48 : hz;

	rig_set(rig, "refresh_ms", "0");
	rig_open(rig);
	rig_show(rig, "123");
	EXPECT_LIT(rig, 3, "06 5B 4F");

	/* Polls get one second of the two. On SPI one takes 47 periods; one may be under way. */
	vchip_clear_stats(rig->chip);
	rig_wait(2000);
	KUNIT_EXPECT_GT(test, rig->chip->stats.clocks, clocks * 7 / 10);
	KUNIT_EXPECT_LE(test, rig->chip->stats.clocks, clocks * 48 / 47 + 48);

	rig_key(rig, 1, 1, true);
	rig_wait(250);
	EXPECT_EVENTS(rig, "@0 +30");
}

static void gpios_may_sleep(struct kunit *test)
{
	struct rig *rig = RIG_ON_BUS(test, .node = "small", .expander = true);

	fault_expect_whole(fault_busy(rig));
}

/* As over PCIe on a Raspberry Pi 5. The chip's timing checks are the judge. */
static void gpio_writes_may_be_posted(struct kunit *test)
{
	struct rig *rig = RIG_PREPARE(test, .on_bus = true, .node = "small");

	rig->chip->board->post_ns = 3000;
	fault_expect_whole(fault_busy(rig_start(rig)));
}

/* An SPI controller is tried less often after a second; vk16xx-controllers has that. */
static void fault_controller_errors(struct rig *rig)
{
	unsigned int ms = rig->host ? 900 : 2000;

	rig_set(rig, "refresh_ms", "0");
	rig->chip->board->error = -EIO;
	rig_wait(ms / 2);
	KUNIT_EXPECT_EQ(rig->test, rig_try(rig, "brightness", "3"), 0);
	rig_wait(ms / 2);
	rig->chip->board->error = 0;
	EXPECT_FILE(rig, "status", "fault");
	EXPECT_STR(rig, rig_log(rig), rig->host ? "the SPI controller fails: -EIO\n" :
						  "the GPIO controller fails: -EIO\n");
	rig_wait(110);
}

static void a_failing_controller_is_a_fault(struct kunit *test)
{
	struct rig *rig = fault_busy(RIG_ON_BUS(test, .node = "small"));

	rig_set(rig, "brightness", "8");
	fault_controller_errors(rig);
	EXPECT_EVENTS(rig, "@0 -30 @0 +30");
	fault_expect_whole(rig);
}

static void a_part_without_keys_outlives_a_failing_expander(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "anode", .part = "vinka,vk1624", .expander = true);

	rig_show(rig, "1");
	fault_controller_errors(rig);
	rig_settle(rig);
	EXPECT_LIT(rig, 7, "00 01 01 00 00 00 00");
	KUNIT_EXPECT_EQ(test, rig->chip->pulse_width, 2);
	EXPECT_FILE(rig, "status", "unknown");
}

static struct kunit_case fault_tests[] = {
	BUS_CASE(junk_is_cleared_before_the_display_goes_on),
	BUS_CASE(what_a_bootloader_left_is_undone),
	KUNIT_CASE(a_part_that_only_acknowledges_is_missed_and_found),
	KUNIT_CASE(a_two_wire_chip_left_in_mid_read_is_freed),
	BUS_CASE(brightness_0_1_and_8),
	BUS_CASE(a_dark_panel_never_flashes_and_its_keys_work),
	KUNIT_CASE(a_new_mode_in_the_dark_keeps_an_fd628_scanning),
	BUS_CASE(a_refresh_never_blinks_a_healthy_panel),
	KUNIT_CASE_PARAM(a_part_that_any_mode_darkens_is_relit_at_once, darkening_gen_params),
	BUS_CASE(a_reset_heals_within_refresh_ms),
	BUS_CASE(a_flipped_bit_in_ram_heals),
	BUS_CASE(unplugged),
	BUS_CASE(dio_stuck_high),
	BUS_CASE(dio_stuck_low),
	GPIO_CASE(unplugged_from_a_weak_pull_up_presses_no_key),
	BUS_CASE(a_chip_that_comes_late_is_found_with_the_input_closed),
	BUS_CASE(a_refresh_finds_the_chip_gone),
	BUS_CASE(a_loose_wire_does_not_fill_the_log),
	BUS_CASE(one_corrupt_read_makes_no_event),
	BUS_CASE(one_corrupt_read_does_not_bring_back_an_old_key),
	KUNIT_CASE(endless_nonsense_does_not_keep_a_key_down),
	KUNIT_CASE(a_chip_lost_between_rare_polls_is_looked_for),
	GPIO_CASE(a_slow_line_works_at_4_khz_and_sleeps),
	GPIO_CASE(a_clock_too_fast_for_the_line_is_named_once),
	GPIO_CASE(so_is_one_that_is_only_just_too_fast),
	KUNIT_CASE(without_a_pull_up_a_driven_dio_still_shows_text),
	GPIO_SPI_CASE(a_slow_bus_stretches_the_poll_and_serves_the_display),
	GPIO_CASE(gpios_may_sleep),
	GPIO_CASE(gpio_writes_may_be_posted),
	GPIO_SPI_CASE(a_failing_controller_is_a_fault),
	KUNIT_CASE(a_part_without_keys_outlives_a_failing_expander),
	{ }
};

RIG_SUITE("vk16xx-faults", fault_tests);
