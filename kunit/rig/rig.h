/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The test rig: the real driver, probed from an overlay and wired to a virtual
 * chip. Tests reach it only as users do, through sysfs, the input core and the
 * log. When a test ends, the rig fails it if the chip has counted a violation,
 * or if the driver has logged a line that the test did not expect.
 */
#ifndef RIG_H
#define RIG_H

#include <kunit/test.h>
#include <linux/input.h>
#include <linux/kmsg_dump.h>
#include <linux/of.h>
#include <linux/platform_device.h>

#include "../vchip/vchip.h"

/* A 0 or NULL is the default. */
struct rig_setup {
	const char *overlay;		/* a shipped one, in the build folder */
	const char *node;		/* or else a node below /fixtures */
	const char *part;		/* vinka,vk1q68d */
	bool on_bus;			/* the part is the test's parameter */
	const char *clone;		/* a compatible to put before the part's */
	const char *name;		/* of the device; led-panel */
	unsigned int hz;		/* as the module's parameter says */
	unsigned int first_gpio;	/* of three in a row; the overlays' pins */
	bool expander;			/* on the controller that sleeps */
	bool push_pull, open_drain;	/* DIO's flag; as the module's parameter says */
};

struct rig {
	struct kunit *test;
	struct rig_setup setup;
	struct device *controller;
	struct vchip *chip;
	struct device_node *node;
	struct of_changeset changes;
	bool changed;
	struct platform_device *pdev;
	struct kmsg_dump_iter log;
	char text[PAGE_SIZE + 1];

	/* Keys, as an input handler sees them */
	struct input_handler handler;
	struct input_handle handle;
	bool listening, open;
	char events[512];		/* "@0 +30 @0 -30 ": scan codes, presses, releases */
	unsigned int presses;
	s64 event_at;
};

/* A part of each bus; a test that takes one runs on both. */
struct rig_bus {
	const char *part;
	unsigned int grid_bytes;
};

const void *rig_bus_gen_params(const void *prev, char *desc);

#define RIG_SUITE(suite_name, cases)				\
	static struct kunit_suite cases##_suite = {		\
		.name = suite_name,				\
		.test_cases = cases,				\
	};							\
	kunit_test_suite(cases##_suite)

#define RIG_PREPARE(test, ...)	rig_prepare(test, &(struct rig_setup){ __VA_ARGS__ })
#define RIG(test, ...)		rig_start(RIG_PREPARE(test, __VA_ARGS__))
#define RIG_BUS(test)		((const struct rig_bus *)(test)->param_value)
#define RIG_ON_BUS(test, ...)	RIG(test, .on_bus = true, __VA_ARGS__)
#define BUS_CASE(name)		KUNIT_CASE_PARAM(name, rig_bus_gen_params)

/* rig.c: setting up */
struct rig *rig_prepare(struct kunit *test, const struct rig_setup *setup);
struct device_node *rig_add_node(struct rig *rig, struct device_node *parent, const char *name);
void rig_add_cells(struct rig *rig, struct device_node *node, const char *name, const u32 *cells,
		   size_t count);
bool rig_probe(struct rig *rig);
struct rig *rig_start(struct rig *rig);
bool rig_has_kernel_linedisp(void);
void rig_connect(struct rig *rig);
void rig_finish(struct rig *rig);
void rig_unbind(struct rig *rig);
void rig_bind(struct rig *rig);
void rig_suspend(struct rig *rig);
void rig_resume(struct rig *rig);
struct task_struct *rig_thread(struct rig *rig);

/* io.c: files, below the device's folder unless the name starts with a '/' */
ssize_t rig_write_at(struct rig *rig, const char *file, loff_t at, const void *data, size_t len);
ssize_t rig_read_at(struct rig *rig, const char *file, loff_t at, void *data, size_t len);
int rig_try(struct rig *rig, const char *file, const char *text);
void rig_set(struct rig *rig, const char *file, const char *text);
void rig_show(struct rig *rig, const char *message);
const char *rig_get(struct rig *rig, const char *file);
void rig_wait_us(unsigned int us);
void rig_wait(unsigned int ms);
void rig_settle(struct rig *rig);
const char *rig_ram(struct rig *rig);
const char *rig_lit(struct rig *rig, unsigned int grids);
const char *rig_log(struct rig *rig);
void rig_expect_nothing_left(struct rig *rig);

/* keys.c */
void rig_open(struct rig *rig);
void rig_close(struct rig *rig);
void rig_keys_finish(struct rig *rig);
void rig_key(struct rig *rig, unsigned int k, unsigned int ks, bool down);
const char *rig_events(struct rig *rig);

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
