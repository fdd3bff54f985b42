// SPDX-License-Identifier: GPL-2.0-only
/* Quirks and failures of the Raspberry Pis' own SPI and I2C controllers */
#include <linux/delay.h>
#include <linux/spi/spi.h>

#include "rig.h"

/*
 * spi-dw first raises its clock with the chip already selected, which shifts the first
 * frame by one bit. 0x40 then arrives as 0x81, a harmless "display off".
 */
static void a_stray_clock_edge_of_spi_dw_garbles_only_the_first_frame(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "no-keys", .part = "vinka,vk1616", .via = RIG_SPI);

	KUNIT_EXPECT_TRUE_MSG(test, strstarts(rig->chip->stats.log, "81|00|40|C0 "), "%s",
			      rig->chip->stats.log);
	rig_finish(rig);

	rig = RIG(test, .node = "no-keys", .part = "vinka,vk1616", .via = RIG_SPI_BCM2835);
	KUNIT_EXPECT_TRUE_MSG(test, strstarts(rig->chip->stats.log, "40|00|40|C0 "), "%s",
			      rig->chip->stats.log);
}

static void an_spi_clock_below_4_khz_probes_with_a_warning(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small", .via = RIG_SPI, .hz = 4000);

	rig_show(rig, "123");
	EXPECT_LIT(rig, 3, "06 5B 4F");
	rig_finish(rig);

	rig = RIG(test, .node = "small", .via = RIG_SPI_BCM2835, .hz = 3999);
	EXPECT_STR(rig, rig_log(rig),
		   "spi-max-frequency is 3999: below 4000, some controllers' clocks run far too fast\n");
	rig_show(rig, "123");
	EXPECT_LIT(rig, 3, "06 5B 4F");
	rig_finish(rig);

	/* At 3051 Hz, spi-dw's clock divider wraps around and gives 11 MHz. */
	rig = RIG(test, .node = "empty", .part = "vinka,vk1624", .via = RIG_SPI, .hz = 3051);
	KUNIT_EXPECT_NOT_NULL(test, strstr(rig_log(rig), "spi-max-frequency is 3051"));
	rig_unbind(rig);
	KUNIT_EXPECT_GT(test, rig->chip->violations[VCHIP_CLOCK_RATE], 0);
	memset(rig->chip->violations, 0, sizeof(rig->chip->violations));
}

/*
 * Rebinds the panel with a cs_inactive delay of @delay_ns, as if the SPI core had read that
 * delay from the device tree. Returns the shortest time that STB is then high between two
 * frames.
 */
static s64 controller_stb_high_ns(struct rig *rig, u16 delay_ns)
{
	rig_unbind(rig);
	to_spi_device(rig->dev)->cs_inactive = (struct spi_delay){ delay_ns, SPI_DELAY_UNIT_NSECS };
	vchip_clear_stats(rig->chip);
	rig_bind(rig);
	rig_show(rig, "123");
	EXPECT_LIT(rig, 3, "06 5B 4F");

	return rig->chip->stats.shortest_stb_high;
}

static void stb_stays_high_for_the_cs_inactive_delay_and_at_least_1_us(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small", .via = RIG_SPI_BCM2835);

	KUNIT_EXPECT_GE(test, controller_stb_high_ns(rig, 50000), 50000);
	KUNIT_EXPECT_GE(test, controller_stb_high_ns(rig, 100), 1000);
	KUNIT_EXPECT_LT(test, controller_stb_high_ns(rig, 0), 50000);
}

/*
 * The overlay is applied at run time with SPI already enabled, as "sudo dtoverlay" does. At
 * boot, the kernel sees only the finished device tree.
 */
static void the_spi_overlay_replaces_spidev_while_spi_is_enabled(struct kunit *test)
{
	struct rig *rig = RIG_PREPARE(test, .after = "spi-on",
				      .overlay = "vk16xx-spi");

	EXPECT_FILE(rig, "/sys/class/leds/led-panel/device/num_digits", "4");

	/* The virtual chip is not wired to SPI0's pins, so the driver gets no answer. */
	rig_wait(10);
	KUNIT_EXPECT_NOT_NULL(test, strstr(rig_log(rig), NO_ANSWER));
}

/*
 * Writes new text every 100 ms for @seconds. Returns the gaps, in seconds, between the
 * driver's attempts to read (if @reads) or to write. Each attempt must consist of @each
 * messages on the bus.
 */
static const char *controller_gaps(struct rig *rig, unsigned int seconds, unsigned int each,
				   bool reads)
{
	struct vchip_board *board = rig->chip->board;
	unsigned int tenth, tries, last = 0, len = 0;

	rig->text[0] = '\0';
	for (tenth = 1; tenth <= 10 * seconds; tenth++) {
		board->messages = 0;
		board->rx_messages = 0;
		rig_try(rig, "display/message", tenth % 2 ? "888" : "321");
		rig_wait(100);
		tries = reads ? board->rx_messages : board->messages - board->rx_messages;
		if (!tries)
			continue;

		KUNIT_EXPECT_EQ(rig->test, tries, each);
		if (last)
			len += sprintf(rig->text + len, "%u ", DIV_ROUND_CLOSEST(tenth - last, 10));
		last = tenth;
	}

	return strim(rig->text);
}

static void controller_fails(struct kunit *test, const char *node, const char *part, bool reads)
{
	struct rig *rig = RIG(test, .node = node, .part = part, .via = RIG_BUS(test)->via);
	struct vchip_board *board = rig->chip->board;
	bool keys = rig->chip->part.keys;

	if (keys)
		rig_open(rig);
	board->error = -EIO;
	rig_try(rig, "display/message", "1");
	rig_wait(1500);
	EXPECT_STR(rig, controller_gaps(rig, 19, 1, reads), "2 4 5 5");
	EXPECT_FILE(rig, "status", "fault");
	KUNIT_EXPECT_NOT_NULL(test, strstr(rig_log(rig), "fails: -EIO\n"));

	board->error = 0;
	rig_wait(5100);
	rig_settle(rig);
	EXPECT_LIT(rig, 3, "4F 5B 06");

	/* Recovery resets the backoff: after a short failure, the next retry is within 100 ms. */
	board->error = -EIO;
	rig_try(rig, "display/message", "123");
	rig_wait(900);
	board->error = 0;
	rig_wait(110);
	EXPECT_LIT(rig, 3, "06 5B 4F");
	rig_log(rig);
	rig_finish(rig);
}

static void a_failing_controller_is_retried_less_and_less_often(struct kunit *test)
{
	controller_fails(test, "small", RIG_BUS(test)->part, true);
	controller_fails(test, "small", RIG_BUS(test)->part, false);
	controller_fails(test, "no-keys",
			 RIG_BUS(test)->via >= RIG_I2C ? "fdhisi,fd6551" : "vinka,vk1624", false);
}

static void text_still_shows_at_once_if_only_spi_reads_fail(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small", .via = RIG_SPI);

	rig_open(rig);
	rig->chip->board->rx_error = -EIO;
	rig_wait(9000);
	vchip_clear_stats(rig->chip);
	rig_wait(10000);
	rig_show(rig, "123");
	EXPECT_LIT(rig, 3, "06 5B 4F");
	rig->chip->board->rx_error = 0;
	KUNIT_EXPECT_EQ(test, rig->chip->stats.reads, 2);
	rig_log(rig);
}

static void unbind_turns_the_panel_off_even_during_the_retry_backoff(struct kunit *test)
{
	struct rig *rig = RIG_ON_BUS(test, .node = "small");

	rig->chip->board->error = -EIO;
	rig_wait(10500);
	rig->chip->board->error = 0;
	rig_unbind(rig);
	KUNIT_EXPECT_FALSE(test, rig->chip->on);
	rig_log(rig);
}

/*
 * With SDA stuck low, i2c-designware loses arbitration and logs an error. The I2C core
 * retries three times, so each attempt by the driver is four messages.
 */
static void sda_stuck_low_on_i2c_designware_is_retried_with_backoff(struct kunit *test)
{
	struct rig *rig = RIG(test, .node = "small", .part = "wxicore,aip650",
			      .via = RIG_I2C_DESIGNWARE);

	rig_open(rig);
	vchip_set_fault(rig->chip, VCHIP_DIO_STUCK_LOW);
	rig_wait(1500);
	EXPECT_STR(rig, controller_gaps(rig, 9, 4, true), "2 4");
	EXPECT_STR(rig, rig_log(rig), "the I2C transfer fails: -EAGAIN\n");

	vchip_set_fault(rig->chip, VCHIP_HEALTHY);
	rig_wait(5100);
	EXPECT_FILE(rig, "status", "ok");
	EXPECT_LIT(rig, 3, "4F 5B 06");
}

/* Stands in for another CPU, which has the board's lock for 5 us, and advances the chip. */
static void controller_get_lock_first(struct rig_watch *watch)
{
	udelay(5);
	vchip_catch_up(watch->rig->chip);
}

/*
 * If a virtual controller read the clock before it had the lock, its first edges would be in
 * the chip's past. The chip would see them all at once, and count them as violations.
 */
static void a_virtual_controller_keeps_its_timing_after_a_wait_for_the_board(struct kunit *test)
{
	struct rig *rig = RIG_ON_BUS(test, .node = "small");
	struct rig_watch *watch = RIG_WATCH(rig, .lock = "&board->lock", .task = rig_thread(rig),
					    .act = controller_get_lock_first);

	rig_show(rig, "123");
	KUNIT_EXPECT_GT(test, watch->count, 0);
	KUNIT_EXPECT_EQ(test, rig->chip->violations[VCHIP_CLOCK_RATE], 0);
	EXPECT_LIT(rig, 3, "06 5B 4F");
}

static struct kunit_case controller_tests[] = {
	KUNIT_CASE(a_stray_clock_edge_of_spi_dw_garbles_only_the_first_frame),
	KUNIT_CASE(an_spi_clock_below_4_khz_probes_with_a_warning),
	KUNIT_CASE(stb_stays_high_for_the_cs_inactive_delay_and_at_least_1_us),
	KUNIT_CASE(the_spi_overlay_replaces_spidev_while_spi_is_enabled),
	CONTROLLER_CASE(a_failing_controller_is_retried_less_and_less_often),
	KUNIT_CASE(text_still_shows_at_once_if_only_spi_reads_fail),
	CONTROLLER_CASE(unbind_turns_the_panel_off_even_during_the_retry_backoff),
	KUNIT_CASE(sda_stuck_low_on_i2c_designware_is_retried_with_backoff),
	CONTROLLER_CASE(a_virtual_controller_keeps_its_timing_after_a_wait_for_the_board),
	{ }
};

RIG_SUITE("vk16xx-controllers", controller_tests);
