/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The test rig: the real driver, probed from an overlay and wired to a virtual chip. Tests
 * reach the driver only as users do, through sysfs, the input core and the kernel log. When
 * a test ends, the rig fails the test if the chip has counted a violation (a broken timing
 * or protocol rule), or if the driver has logged a line that the test did not expect.
 *
 * Tests of races also find the driver's locks and its timer, through the kernel's tracepoints.
 */
#ifndef RIG_H
#define RIG_H

#include <kunit/test.h>
#include <linux/input.h>
#include <linux/kmsg_dump.h>
#include <linux/leds.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/version.h>

#include "../vchip/vchip.h"

/* The bus and controller that connect the driver to the chip's pins */
enum rig_via {
	RIG_OWN_BUS,		/* GPIOs, or i2c-gpio for the TM1650 and its relatives */
	RIG_GPIO,
	RIG_SPI,		/* spi-dw, as on a Pi 5 */
	RIG_SPI_BCM2835,	/* SPI0 of the Pi 1 to 4 */
	RIG_SPI_AUX,		/* SPI1 of the Pi 1 to 4, which lacks SPI mode 3 */
	RIG_SPI_3WIRE,		/* SPI0 of the Pi 1 to 4, with spi-3wire */
	RIG_SPI_GPIO,		/* spi-gpio, set up as for the tm16xx driver */
	RIG_I2C,		/* i2c-gpio */
	RIG_I2C_BCM2835,
	RIG_I2C_DESIGNWARE,
};

/**
 * struct rig_setup - the panel that a test asks for; 0 or NULL selects a field's default
 * @overlay: name of a shipped overlay that describes the panel
 * @after: name of a fixture overlay to apply before @overlay
 * @node: name of a node below /fixtures that describes the panel, instead of @overlay
 * @part: the chip's compatible; "vinka,vk1q68d" by default
 * @via: the bus and controller
 * @on_bus: take @part and @via from the test's parameter, a struct rig_bus
 * @clone: a compatible to list first, with @part as its fallback
 * @name: the panel's name; by default led-panel, led-panel-2 and so on, following @nth
 * @unlabelled: on SPI and I2C, leave out the label property that gives the panel its @name
 * @hz: the bus clock; by default the module parameter "fastest" chooses it
 * @first_gpio: the first of three consecutive GPIOs for CLK, DIO and STB; by default the
 *	chip is on the GPIOs that the shipped overlays use
 * @nth: the panel's index among those that share the GPIOs; each has its own STB or DIO
 * @no_rx: set SPI_NO_RX, as spi-rx-bus-width = <0> does
 * @unwired: add no GPIO properties to the node, because the test adds its own
 * @address: the I2C address; 0x24 by default
 * @expander: use the GPIO controller whose calls sleep, like those of an I2C expander
 * @push_pull: do not flag DIO as open-drain
 * @open_drain: flag DIO as open-drain. If neither this field nor @push_pull is set, DIO is
 *	open-drain, except on a 3-wire part when the module parameter "push_pull" is set.
 * @stb_active_high: flag STB as active high, as device trees for other drivers do
 */
struct rig_setup {
	const char *overlay;
	const char *after;
	const char *node;
	const char *part;
	enum rig_via via;
	bool on_bus;
	const char *clone;
	const char *name;
	bool unlabelled;
	unsigned int hz;
	unsigned int first_gpio;
	unsigned int nth;
	bool no_rx;
	bool unwired;
	unsigned int address;
	bool expander;
	bool push_pull, open_drain;
	bool stb_active_high;
};

struct rig {
	struct kunit *test;
	struct rig_setup setup;
	struct device *controller;
	struct vchip *chip;
	struct device_node *node;
	struct of_changeset changes;
	bool changed;
	struct device_node *host_node;	/* the SPI controller or I2C adapter, if any */
	struct device *host;
	struct device *dev;
	const char *driver;
	char folder[128], log_prefix[64];
	unsigned int sleep_flags;
	s64 prepared_at;		/* vchip_clock() at rig_prepare() */
	struct kmsg_dump_iter log;
	char text[PAGE_SIZE + 1];

	/* Keys, as an input handler sees them */
	struct input_handler handler;
	struct input_handle handle;
	bool listening, open;
	bool opens_at_once;		/* open the device on connect, like the console */
	char events[512];		/* "@0 +30 @0 -30 ": scan codes, presses, releases */
	unsigned int presses;
	s64 event_at;
};

/* The parameter of a case that runs on several buses: a part, and the bus that it is on */
struct rig_bus {
	const char *name, *part;
	enum rig_via via;
	unsigned int grid_bytes;
};

/**
 * struct rig_watch - a watch on a lock; a test sets the members up to @data
 * @lock: the lock's name as lockdep prints it, which is how the source names the lock where
 *	it is initialized, such as "&thread->lock"
 * @inside: count only while the lock of this name is held too; optional
 * @task: count only this task, outside interrupts; optional
 * @at_release: count just before the lock is released, instead of just before it is taken
 * @act: called after each count, and must not sleep; optional
 * @data: for @act to use
 * @rig: the rig that the watch was started on
 * @count: how often the lock has been counted
 * @seen: the lock that was counted last
 * @acting: @act is running, and the locks that it takes are not counted
 */
struct rig_watch {
	const char *lock, *inside;
	struct task_struct *task;
	bool at_release;
	void (*act)(struct rig_watch *watch);
	void *data;
	struct rig *rig;
	unsigned int count;
	struct lockdep_map *seen;
	bool acting;
};

#define RIG_LINUX	(LINUX_VERSION_MAJOR * 100 + LINUX_VERSION_PATCHLEVEL)

#if RIG_LINUX >= 618
#define RIG_GENERATOR(name)	const void *(name)(struct kunit *test, const void *prev, char *desc)
#else
#define RIG_GENERATOR(name)	const void *(name)(const void *prev, char *desc)
#endif

RIG_GENERATOR(rig_every_bus);
RIG_GENERATOR(rig_gpio_and_spi);
RIG_GENERATOR(rig_gpio_only);
RIG_GENERATOR(rig_controllers);

#define RIG_SUITE(suite_name, cases)				\
	static struct kunit_suite cases##_suite = {		\
		.name = suite_name,				\
		.init = rig_begin_case,				\
		.exit = rig_end_case,				\
		.test_cases = cases,				\
	};							\
	kunit_test_suite(cases##_suite)

#define RIG_PREPARE(test, ...)	rig_prepare(test, &(struct rig_setup){ __VA_ARGS__ })
#define RIG(test, ...)		rig_start(RIG_PREPARE(test, __VA_ARGS__))
#define RIG_BUS(test)		((const struct rig_bus *)(test)->param_value)
#define RIG_ON_BUS(test, ...)	RIG(test, .on_bus = true, __VA_ARGS__)
#define RIG_WATCH(rig, ...)	rig_watch(rig, &(struct rig_watch){ __VA_ARGS__ })
#define BUS_CASE(name)		KUNIT_CASE_PARAM(name, rig_every_bus)
#define GPIO_SPI_CASE(name)	KUNIT_CASE_PARAM(name, rig_gpio_and_spi)
#define GPIO_CASE(name)		KUNIT_CASE_PARAM(name, rig_gpio_only)
#define CONTROLLER_CASE(name)	KUNIT_CASE_PARAM(name, rig_controllers)

/* busy.c: setting up panels that show text and have their keys polled */
struct rig *rig_make_busy(struct rig *rig);
void rig_expect_busy(struct rig *rig);
s64 rig_flood(struct rig *rig, unsigned int ms, u8 *last);
struct rig *rig_clock_module(struct kunit *test);
void rig_keep_changing(struct rig *rig, unsigned int ms);

/* clock.c: the same starting point for every case */
int rig_begin_case(struct kunit *test);
void rig_end_case(struct kunit *test);
void rig_need_simulated_time(struct kunit *test);

/* rig.c: creating, probing, suspending and removing a panel */
struct rig *rig_prepare(struct kunit *test, const struct rig_setup *setup);
bool rig_probe(struct rig *rig);
struct rig *rig_start(struct rig *rig);
bool rig_has_kernel_linedisp(void);
void rig_finish(struct rig *rig);
void rig_unbind(struct rig *rig);
void rig_bind(struct rig *rig);
struct rig_writer *rig_begin_unbind(struct rig *rig);
struct rig_writer *rig_begin_bind(struct rig *rig);
void rig_suspend(struct rig *rig);
void rig_resume(struct rig *rig);
bool rig_is_thread(const struct task_struct *task);
struct task_struct *rig_thread(struct rig *rig);
void rig_expect_nothing_left(struct rig *rig);

/* bus.c: the bus between the driver and the chip */
void rig_connect(struct rig *rig);
void rig_describe_bus(struct rig *rig);
void rig_make_device(struct rig *rig);
void rig_remove_device(struct rig *rig);

/* tree.c: adding to the device tree, and finding devices */
struct device_node *rig_add_node(struct rig *rig, struct device_node *parent, const char *name);
void rig_add_cells(struct rig *rig, struct device_node *node, const char *name, const u32 *cells,
		   size_t count);
void rig_add_string(struct rig *rig, struct device_node *node, const char *name, const char *text);
void rig_add_digit(struct rig *rig, struct device_node *digits, u32 at, const u32 *pairs,
		   size_t leds);
struct device *rig_find_device(struct rig *rig, const char *name);
struct led_classdev *rig_find_led(struct rig *rig, const char *name);

/*
 * io.c: sysfs files, waiting, and the chip's state. A file name is relative to the device's
 * sysfs directory, unless it starts with a '/'.
 */
struct file *rig_open_file(struct rig *rig, const char *file, int flags);
ssize_t rig_write_at(struct rig *rig, const char *file, loff_t at, const void *data, size_t len);
ssize_t rig_read_at(struct rig *rig, const char *file, loff_t at, void *data, size_t len);
int rig_try(struct rig *rig, const char *file, const char *text);
void rig_set(struct rig *rig, const char *file, const char *text);
void rig_show(struct rig *rig, const char *message);
const char *rig_get(struct rig *rig, const char *file);
void rig_peek(struct rig *rig, const char *file, char *page);
void rig_wait_us(unsigned int us);
void rig_wait(unsigned int ms);
void rig_settle(struct rig *rig);
const char *rig_ram(struct rig *rig);
const char *rig_lit(struct rig *rig, unsigned int grids);
unsigned int rig_words(const char *text);
const char *rig_log(struct rig *rig);

/* failslab.c: making an allocation fail */
unsigned int *rig_count_allocations(struct rig *rig, struct task_struct *task);

/*
 * writers.c: writes that go on beside the test. A test that holds a mutex of the driver must
 * use these for every file, or lockdep would see sysfs's locks taken in the wrong order.
 */
#define RIG_WRITE_MS	50
struct rig_writer *rig_begin_write(struct rig *rig, const char *file, const char *text);
bool rig_is_held_up(struct rig_writer *writer);
int rig_end_write(struct rig_writer *writer);

/* locks.c: watching a lock */
struct rig_watch *rig_watch(struct rig *rig, const struct rig_watch *wanted);
struct mutex *rig_watched_mutex(const struct rig_watch *watch);

/* trace.c: attaching to the kernel's tracepoints */
void rig_trace(struct rig *rig, const char *name, void *probe, void *data);

/* stopwatch.c: timing the driver's thread */
struct rig_stopwatch *rig_start_stopwatch(struct rig *rig, bool load);
s64 rig_read_stopwatch(const struct rig_stopwatch *watch);

/* keys.c: pressing keys, and recording their input events */
void rig_open(struct rig *rig);
void rig_close(struct rig *rig);
const char *rig_inhibited_file(struct rig *rig);
void rig_keys_finish(struct rig *rig);
unsigned int rig_key_ms(struct rig *rig);
void rig_key(struct rig *rig, unsigned int k, unsigned int ks, bool down);
const char *rig_events(struct rig *rig);

#define NO_ANSWER	"the chip does not answer: check its power and wiring\n"
#define NO_ACK		"no ACK from the chip, which is normal for some: " \
			"if the panel is dark, check the pins\n"
#define STUCK_LOW	"DIO stays low: check for a short, and that it has a pull-up\n"

#define EXPECT_STR(rig, found, wanted)	KUNIT_EXPECT_STREQ((rig)->test, found, wanted)
#define EXPECT_READING(read, which, wanted, ...) do {				\
	struct rig *__rig = (which);						\
										\
	EXPECT_STR(__rig, read(__rig, ##__VA_ARGS__), wanted);			\
} while (0)
#define EXPECT_FILE(rig, file, wanted)	EXPECT_READING(rig_get, rig, wanted, file)
#define EXPECT_EVENTS(rig, wanted)	EXPECT_READING(rig_events, rig, wanted)
#define EXPECT_LIT(rig, grids, wanted)	EXPECT_READING(rig_lit, rig, wanted, grids)

#endif
