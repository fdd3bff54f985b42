// SPDX-License-Identifier: GPL-2.0-only
/* Icons, as LED class devices */
#include <linux/container_of.h>
#include <linux/string.h>

#include "vk16xx.h"

static void vk16xx_led_set(struct led_classdev *cdev, enum led_brightness brightness)
{
	vk16xx_state_set_led(container_of(cdev, struct vk16xx_led, cdev), brightness);
}

/*
 * led_classdev_unregister() detaches the trigger before it removes the files. A
 * write to "trigger" in between would leave a freed LED on the trigger's list.
 */
static void vk16xx_led_refuse_writes(void *data)
{
	struct led_classdev *cdev = data;

	mutex_lock(&cdev->led_access);
	led_sysfs_disable(cdev);
	mutex_unlock(&cdev->led_access);
}

/* The nodes come in the order in which wiring.c filled the array. */
static int vk16xx_led_register(struct vk16xx *vk, struct fwnode_handle *node, void *context)
{
	unsigned int grid_bits = vk16xx_grid_bytes(vk->chip) * BITS_PER_BYTE;
	unsigned int *index = context;
	struct vk16xx_led *led = &vk->leds[(*index)++];
	const char *state = "off";
	char unnamed[24];
	struct led_init_data init = {
		.fwnode = node,
		.devicename = dev_name(vk->dev),
		.devname_mandatory = true,
		.default_label = unnamed,
	};
	int ret;

	snprintf(unnamed, sizeof(unnamed), ":led-%u-%u", led->bit / grid_bits,
		 led->bit % grid_bits);

	/* RAM cannot be read, so "keep" has nothing to keep, and means off. */
	fwnode_property_read_string(node, "default-state", &state);
	led->cdev.brightness = !strcmp(state, "on");
	led->cdev.max_brightness = 1;
	led->cdev.brightness_set = vk16xx_led_set;
	vk16xx_state_set_led(led, led->cdev.brightness);

	ret = devm_led_classdev_register_ext(vk->dev, &led->cdev, &init);
	if (ret)
		return dev_err_probe(vk->dev, ret, "%pfw: cannot register the LED\n", node);

	return devm_add_action_or_reset(vk->dev, vk16xx_led_refuse_writes, &led->cdev);
}

int vk16xx_leds_probe(struct vk16xx *vk)
{
	unsigned int index = 0;

	return vk16xx_for_each_child(vk, "leds", vk16xx_led_register, &index);
}
