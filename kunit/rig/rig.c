// SPDX-License-Identifier: GPL-2.0-only
/* Sets up a rig, and checks the log and the chip's violations when the rig is torn down */
#include <linux/module.h>
#include <linux/sched/signal.h>
#include <linux/suspend.h>

#include "overlays.h"
#include "rig.h"

static char *linedisp = "kernel";
module_param(linedisp, charp, 0);
MODULE_PARM_DESC(linedisp, "the core that the driver was built with: kernel or standin");

bool rig_has_kernel_linedisp(void)
{
	return !strcmp(linedisp, "kernel");
}

static void rig_judge(void *data)
{
	struct rig *rig = data;
	unsigned int i;

	EXPECT_STR(rig, rig_log(rig), "");
	if (!rig->chip)
		return;

	for (i = 0; i < VCHIP_VIOLATIONS; i++)
		KUNIT_EXPECT_EQ_MSG(rig->test, rig->chip->violations[i], 0, "%s",
				    vchip_violation_names[i]);
	rig->chip->board->rx_error = 0;
	rig->chip->board->tx_error = 0;
	rig->chip->board->call_ns = 0;
	rig->chip->board->post_ns = 0;
	vchip_disconnect(rig->chip);
}

static void rig_dismantle(void *data)
{
	struct rig *rig = data;

	rig_keys_finish(rig);
	if (rig->setup.node)
		rig_remove_device(rig);
	if (rig->changed)
		KUNIT_EXPECT_EQ(rig->test, of_changeset_revert(&rig->changes), 0);
	of_changeset_destroy(&rig->changes);
	of_node_put(rig->node);
}

/* Tears down a rig before its test ends, so that the test can set up another. */
void rig_finish(struct rig *rig)
{
	struct kunit *test = rig->test;

	kunit_release_action(test, rig_dismantle, rig);
	kunit_release_action(test, rig_judge, rig);
	kunit_kfree(test, rig);
}

/* Adds the compatible and the bus's properties to a fixture node. */
static void rig_complete_node(struct rig *rig)
{
	const struct rig_setup *setup = &rig->setup;
	const char *names[2] = { setup->clone ?: setup->part, setup->part };

	KUNIT_ASSERT_EQ(rig->test, 0,
			of_changeset_add_prop_string_array(&rig->changes, rig->node, "compatible",
							   names, setup->clone ? 2 : 1));
	rig_describe_bus(rig);
}

/*
 * Creates a powered chip and the panel's device tree node. A test may add properties to a
 * fixture node before it calls rig_probe().
 */
struct rig *rig_prepare(struct kunit *test, const struct rig_setup *setup)
{
	static const char * const names[] = {
		"led-panel", "led-panel-2", "led-panel-3", "led-panel-4", "led-panel-5",
		"led-panel-6", "led-panel-7", "led-panel-8",
	};
	struct rig *rig = kunit_kzalloc(test, sizeof(*rig), GFP_KERNEL);

	rig_need_simulated_time(test);
	KUNIT_ASSERT_NOT_NULL(test, rig);
	rig->test = test;
	rig->prepared_at = vchip_clock();
	rig->setup = *setup;
	rig->setup.part = setup->on_bus ? RIG_BUS(test)->part : setup->part ?: "vinka,vk1q68d";
	rig->setup.via = setup->on_bus ? RIG_BUS(test)->via : setup->via;
	rig->setup.name = setup->name ?: names[setup->nth];
	strscpy(rig->log_prefix, "vk16xx");
	overlays_apply_board(test);
	rig->controller = rig_find_device(rig, setup->expander ? "virtual-expander" :
								 "virtual-gpio");
	of_changeset_init(&rig->changes);
	kmsg_dump_rewind(&rig->log);
	rig->log.cur_seq = rig->log.next_seq;

	rig_connect(rig);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, rig_judge, rig), 0);

	if (setup->after)
		overlays_apply(test, setup->after);
	if (setup->overlay)
		overlays_apply(test, setup->overlay);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, rig_dismantle, rig), 0);

	if (setup->node) {
		snprintf(rig->text, sizeof(rig->text), "/fixtures/%s", setup->node);
		rig->node = of_find_node_by_path(rig->text);
		KUNIT_ASSERT_NOT_NULL_MSG(test, rig->node, "%s", setup->node);
		rig_complete_node(rig);
	}

	return rig;
}

/* Returns whether the driver has bound. */
bool rig_probe(struct rig *rig)
{
	char *path;

	if (rig->setup.node) {
		KUNIT_ASSERT_EQ(rig->test, of_changeset_apply(&rig->changes), 0);
		rig->changed = true;
		rig_make_device(rig);
	} else {
		rig->dev = rig_find_device(rig, rig->setup.name);
	}

	rig->driver = dev_is_platform(rig->dev) ? "vk16xx" :
		      rig->setup.via >= RIG_I2C ? "vk16xx-i2c" : "vk16xx-spi";
	snprintf(rig->log_prefix, sizeof(rig->log_prefix), "%s %s: ", rig->driver,
		 dev_name(rig->dev));

	path = kobject_get_path(&rig->dev->kobj, GFP_KERNEL);
	snprintf(rig->folder, sizeof(rig->folder), "/sys%s", path);
	kfree(path);

	return rig->dev->driver;
}

struct rig *rig_start(struct rig *rig)
{
	KUNIT_ASSERT_TRUE_MSG(rig->test, rig_probe(rig), "%s", rig_log(rig));
	rig_settle(rig);

	return rig;
}

/* Returns the path of a file in the driver's own sysfs directory, in rig->text. */
static const char *rig_driver_file(struct rig *rig, const char *name)
{
	snprintf(rig->text, sizeof(rig->text), "/sys/bus/%s/drivers/%s/%s", rig->dev->bus->name,
		 rig->driver, name);

	return rig->text;
}

static void rig_tell_driver(struct rig *rig, const char *verb)
{
	KUNIT_ASSERT_EQ(rig->test, rig_try(rig, rig_driver_file(rig, verb), dev_name(rig->dev)), 0);
}

void rig_unbind(struct rig *rig)
{
	rig_tell_driver(rig, "unbind");
}

void rig_bind(struct rig *rig)
{
	rig_tell_driver(rig, "bind");
}

struct rig_writer *rig_begin_unbind(struct rig *rig)
{
	return rig_begin_write(rig, rig_driver_file(rig, "unbind"), dev_name(rig->dev));
}

struct rig_writer *rig_begin_bind(struct rig *rig)
{
	return rig_begin_write(rig, rig_driver_file(rig, "bind"), dev_name(rig->dev));
}

/* Suspends through the PM core, so that the panel's child devices are suspended too. */
void rig_suspend(struct rig *rig)
{
	rig->sleep_flags = lock_system_sleep();
	KUNIT_EXPECT_EQ(rig->test, dpm_suspend_start(PMSG_SUSPEND), 0);
}

void rig_resume(struct rig *rig)
{
	dpm_resume_end(PMSG_RESUME);
	unlock_system_sleep(rig->sleep_flags);
}

/* Whether @task is one of the driver's kernel threads, and has not stopped */
bool rig_is_thread(const struct task_struct *task)
{
	return strstarts(task->comm, "vk16xx/") && !(task->flags & PF_EXITING);
}

/* Returns the first of the driver's kernel threads, or NULL if there is none. */
struct task_struct *rig_thread(struct rig *rig)
{
	struct task_struct *task;

	guard(rcu)();
	for_each_process(task)
		if (rig_is_thread(task))
			return task;

	return NULL;
}

/* Checks that a failed probe or an unbind left no thread, child device, sysfs file or GPIO. */
void rig_expect_nothing_left(struct rig *rig)
{
	struct gpio_chip *gc = &rig->chip->board->gc;
	const char *label;
	int gpio;

	KUNIT_EXPECT_NULL(rig->test, rig_thread(rig));
	KUNIT_EXPECT_NULL(rig->test, device_find_any_child(rig->dev));
	EXPECT_FILE(rig, "ram", "error -2");
	if (rig->host)
		return;

	for_each_requested_gpio(gc, gpio, label)
		KUNIT_FAIL(rig->test, "GPIO %d is still held", gpio);
}

MODULE_LICENSE("GPL");
MODULE_DESCRIPTION("Tests of the vk16xx driver against the virtual chip");
