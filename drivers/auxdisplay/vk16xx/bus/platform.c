// SPDX-License-Identifier: GPL-2.0-only
/* The platform driver, for a chip on two or three GPIOs */
#include <linux/gpio/consumer.h>
#include <linux/input.h>
#include <linux/math.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/time64.h>

#include "../debugfs.h"
#include "../linedisp.h"
#include "../vk16xx.h"
#include "gpio.h"

static int vk16xx_platform_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	const struct vk16xx_chip *chip;
	struct vk16xx_gpio *gpio;
	bool two_wire;
	int ret;

	chip = vk16xx_get_chip(dev, BIT(VK16XX_3WIRE) | BIT(VK16XX_2WIRE));
	if (IS_ERR(chip))
		return PTR_ERR(chip);

	gpio = devm_kzalloc(dev, sizeof(*gpio), GFP_KERNEL);
	if (!gpio)
		return -ENOMEM;

	two_wire = chip->protocol == VK16XX_2WIRE;
	gpio->bus.ops = two_wire ? &vk16xx_2wire_ops : &vk16xx_3wire_ops;
	gpio->bus.dev = dev;
	gpio->bus.name = dev_name(dev);
	gpio->bus.type = BUS_HOST;
	gpio->bus.acked = two_wire;
	gpio->own = two_wire ? VK16XX_DIO : VK16XX_STB;

	gpio->hz = two_wire ? VK16XX_2WIRE_DEFAULT_HZ : VK16XX_3WIRE_DEFAULT_HZ;
	ret = vk16xx_read_u32(dev, dev_fwnode(dev), "clock-frequency", VK16XX_MIN_HZ,
			      two_wire ? VK16XX_2WIRE_MAX_HZ : VK16XX_3WIRE_MAX_HZ, &gpio->hz);
	if (ret)
		return ret;

	gpio->half_ns = DIV_ROUND_UP(NSEC_PER_SEC / 2, gpio->hz);
	gpio->read_wait_ns = chip->read_wait_ns;

	ret = devm_vk16xx_gpio_join(gpio);
	if (ret)
		return ret;

	ret = vk16xx_probe(&gpio->bus, chip);
	if (ret)
		return ret;

	/* Other drivers ignore STB's GPIO_ACTIVE_LOW, so trees written for them often lack it. */
	if (gpio->stb && !gpiod_is_active_low(gpio->stb))
		dev_warn(dev,
			 "stb-gpios lacks GPIO_ACTIVE_LOW, which is right only if the board inverts STB\n");

	return 0;
}

static void vk16xx_platform_shutdown(struct platform_device *pdev)
{
	vk16xx_shutdown(&pdev->dev);
}

static struct platform_driver vk16xx_platform_driver = {
	.driver = {
		.name = "vk16xx",
		.of_match_table = vk16xx_of_match,
		.dev_groups = vk16xx_groups,
		.pm = pm_sleep_ptr(&vk16xx_pm_ops),
	},
	.probe = vk16xx_platform_probe,
	.shutdown = vk16xx_platform_shutdown,
};

static int vk16xx_platform_register(struct platform_driver *driver)
{
	int ret;

	vk16xx_debugfs_init();
	ret = platform_driver_register(driver);
	if (ret)
		vk16xx_debugfs_exit();

	return ret;
}

/* The SPI and I2C modules depend on this one, so their panels have been removed by now. */
static void vk16xx_platform_unregister(struct platform_driver *driver)
{
	platform_driver_unregister(driver);
	vk16xx_linedisp_exit();
	vk16xx_debugfs_exit();
}

module_driver(vk16xx_platform_driver, vk16xx_platform_register, vk16xx_platform_unregister);
