// SPDX-License-Identifier: GPL-2.0-only
/* Vinka VK16xx LED display and key-scan controllers: probe and power management */
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm.h>

#include "vk16xx.h"

static int vk16xx_brightness_probe(struct vk16xx *vk)
{
	struct fwnode_handle *node = dev_fwnode(vk->dev);
	u32 brightness;
	int ret;

	vk->max_brightness = VK16XX_MAX_BRIGHTNESS;
	ret = vk16xx_read_u32(vk->dev, node, "max-brightness", 1, VK16XX_MAX_BRIGHTNESS,
			      &vk->max_brightness);
	if (ret)
		return ret;

	brightness = vk->max_brightness;
	ret = vk16xx_read_u32(vk->dev, node, "default-brightness", 0, vk->max_brightness,
			      &brightness);
	vk->wanted.brightness = brightness;

	return ret;
}

static int vk16xx_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct vk16xx *vk;

	vk = devm_kzalloc(dev, sizeof(*vk), GFP_KERNEL);
	if (!vk)
		return -ENOMEM;

	vk->chip = device_get_match_data(dev);
	if (!vk->chip)
		return dev_err_probe(dev, -ENODEV, "no compatible names the part\n");

	vk->dev = dev;
	vk->refresh_ms = VK16XX_DEFAULT_REFRESH_MS;
	spin_lock_init(&vk->lock);
	init_waitqueue_head(&vk->thread.wait);
	platform_set_drvdata(pdev, vk);

	/*
	 * The thread starts last, so a probe that fails has sent nothing; and it
	 * ends first, so what the others do as they leave never reaches the bus.
	 */
	return vk16xx_brightness_probe(vk) ?:
	       vk16xx_wiring_probe(vk) ?:
	       vk16xx_link_probe(vk) ?:
	       vk16xx_keypad_probe(vk) ?:
	       vk16xx_leds_probe(vk) ?:
	       vk16xx_display_probe(vk) ?:
	       vk16xx_sysfs_probe(vk) ?:
	       vk16xx_thread_probe(vk);
}

static void vk16xx_shutdown(struct platform_device *pdev)
{
	vk16xx_thread_park(platform_get_drvdata(pdev));
}

static int vk16xx_suspend(struct device *dev)
{
	vk16xx_thread_park(dev_get_drvdata(dev));
	return 0;
}

static int vk16xx_resume(struct device *dev)
{
	vk16xx_thread_unpark(dev_get_drvdata(dev));
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(vk16xx_pm_ops, vk16xx_suspend, vk16xx_resume);

static struct platform_driver vk16xx_driver = {
	.driver = {
		.name = "vk16xx",
		.of_match_table = vk16xx_of_match,
		.dev_groups = vk16xx_groups,
		.pm = pm_sleep_ptr(&vk16xx_pm_ops),
	},
	.probe = vk16xx_probe,
	.shutdown = vk16xx_shutdown,
};
module_platform_driver(vk16xx_driver);

MODULE_AUTHOR("The vk16xx project <vk16xx@example.org>");
MODULE_DESCRIPTION("Vinka VK16xx LED display and key-scan controllers");
MODULE_LICENSE("GPL");
