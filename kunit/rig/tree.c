// SPDX-License-Identifier: GPL-2.0-only
/* Adds nodes and properties to the device tree, and finds the devices created from it */
#include "rig.h"

struct device_node *rig_add_node(struct rig *rig, struct device_node *parent, const char *name)
{
	struct device_node *node = of_changeset_create_node(&rig->changes, parent, name);

	KUNIT_ASSERT_NOT_NULL(rig->test, node);
	of_node_put(node);

	return node;
}

void rig_add_cells(struct rig *rig, struct device_node *node, const char *name, const u32 *cells,
		   size_t count)
{
	KUNIT_ASSERT_EQ(rig->test, 0,
			of_changeset_add_prop_u32_array(&rig->changes, node, name, cells, count));
}

void rig_add_string(struct rig *rig, struct device_node *node, const char *name, const char *text)
{
	KUNIT_ASSERT_EQ(rig->test, 0,
			of_changeset_add_prop_string(&rig->changes, node, name, text));
}

/* Adds the digit at position @at. @pairs holds a <grid segment> pair for each of @leds LEDs. */
void rig_add_digit(struct rig *rig, struct device_node *digits, u32 at, const u32 *pairs,
		   size_t leds)
{
	struct device_node *digit;
	char name[16];

	snprintf(name, sizeof(name), "digit@%x", at);
	digit = rig_add_node(rig, digits, name);
	rig_add_cells(rig, digit, "reg", &at, 1);
	rig_add_cells(rig, digit, "segments", pairs, 2 * leds);
}

struct device *rig_find_device(struct rig *rig, const char *name)
{
	struct device *dev = bus_find_device_by_name(&platform_bus_type, NULL, name);

	KUNIT_ASSERT_NOT_NULL_MSG(rig->test, dev, "%s", name);
	put_device(dev);

	return dev;
}

/* Returns the panel's LED of that name, which is valid until the panel is unbound. */
struct led_classdev *rig_find_led(struct rig *rig, const char *name)
{
	struct device *dev = device_find_child_by_name(rig->dev, name);

	KUNIT_ASSERT_NOT_NULL_MSG(rig->test, dev, "%s", name);
	put_device(dev);

	return dev_get_drvdata(dev);
}
