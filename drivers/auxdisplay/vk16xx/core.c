// SPDX-License-Identifier: GPL-2.0-only
/* Vinka VK16xx LED display and key-scan controllers: probe, shutdown and suspend */
#include <linux/module.h>
#include <linux/reboot.h>
#include <linux/string.h>

#include "compat.h"
#include "debugfs.h"
#include "panel.h"
#include "vk16xx.h"

/**
 * vk16xx_get_chip() - find the part that a device's compatible names
 * @dev: the device
 * @protocols: a mask with a bit for each &enum vk16xx_protocol that the caller can drive
 *
 * Return: the part, or an error that has been logged.
 */
const struct vk16xx_chip *vk16xx_get_chip(struct device *dev, unsigned int protocols)
{
	static const char * const advice[] = {
		[VK16XX_3WIRE] = "a 3-wire part: put it on three GPIOs, or on an SPI controller",
		[VK16XX_2WIRE] = "a 2-wire part, neither I2C nor SPI: put it on two GPIOs",
		[VK16XX_I2C] = "an I2C part: put it on an I2C adapter, such as i2c-gpio",
	};
	const struct vk16xx_chip *chip = device_get_match_data(dev);

	if (!chip)
		return ERR_PTR(dev_err_probe(dev, -ENODEV, "no compatible names the part\n"));
	if (!(protocols & BIT(chip->protocol)))
		return ERR_PTR(vk16xx_refuse(dev, dev_fwnode(dev), "this is %s",
					     advice[chip->protocol]));

	return chip;
}
EXPORT_SYMBOL_NS_GPL(vk16xx_get_chip, VK16XX_NS);

static const char *vk16xx_get_name(struct vk16xx_bus *bus)
{
	struct fwnode_handle *node = dev_fwnode(bus->dev);
	const char *name = bus->name ?: fwnode_get_name(node);

	if (fwnode_property_present(node, "label")) {
		if (fwnode_property_read_string(node, "label", &name) || !*name)
			return ERR_PTR(vk16xx_refuse(bus->dev, node, "label must be a name"));
	} else if (!bus->name) {
		name = devm_kasprintf(bus->dev, GFP_KERNEL, "%.*s", (int)strcspn(name, "@"), name);
	}

	return name ?: ERR_PTR(-ENOMEM);
}

static void vk16xx_stop(void *data)
{
	struct vk16xx_panel *panel = data;

	vk16xx_thread_stop_job(panel->thread, &panel->job, false);
}

static int vk16xx_before_shutdown(struct notifier_block *nb, unsigned long action, void *data)
{
	vk16xx_leds_stop_blinking(&container_of(nb, struct vk16xx_panel, reboot)->leds);

	return NOTIFY_DONE;
}

/*
 * The heartbeat and activity triggers switch their LEDs off from reboot notifiers of their
 * own, which would leave a retained panel dark. Our notifier has a higher priority, so it
 * removes those triggers first.
 */
static int vk16xx_retain_probe(struct vk16xx_panel *panel)
{
	panel->retain = device_property_read_bool(panel->dev, "retain-state-shutdown");
	if (!panel->retain)
		return 0;

	panel->reboot.notifier_call = vk16xx_before_shutdown;
	panel->reboot.priority = 1;

	return devm_register_reboot_notifier(panel->dev, &panel->reboot);
}

/**
 * vk16xx_probe() - set up a panel and register its devices, on any bus
 * @bus: the bus to the chip, which must stay valid until the managed resources of its device
 *	are released
 * @chip: the part
 *
 * This sets the device's driver data, so the bus driver must not use that.
 *
 * Return: 0, or an error. If the device tree is the cause, that has been logged.
 */
int vk16xx_probe(struct vk16xx_bus *bus, const struct vk16xx_chip *chip)
{
	struct device *dev = bus->dev;
	const char *name = vk16xx_get_name(bus);
	struct vk16xx_panel *panel;
	int ret;

	if (IS_ERR(name))
		return PTR_ERR(name);

	if (device_property_read_bool(dev, "vinka,write-only")) {
		if (chip->protocol != VK16XX_3WIRE)
			return vk16xx_refuse(dev, dev_fwnode(dev),
					     "vinka,write-only is set, but this part answers every byte");
		bus->write_only = true;
	}

	panel = devm_kzalloc(dev, sizeof(*panel), GFP_KERNEL);
	if (!panel)
		return -ENOMEM;

	panel->thread = devm_vk16xx_thread_get(dev, bus->group);
	if (IS_ERR(panel->thread))
		return dev_err_probe(dev, PTR_ERR(panel->thread), "cannot start the bus thread\n");

	panel->dev = dev;
	panel->chip = chip;
	vk16xx_wanted_init(&panel->wanted, &panel->thread->wake);
	vk16xx_link_init(&panel->link, chip, bus);
	vk16xx_job_init(&panel->job, &panel->wanted, &panel->link, &panel->keypad);
	dev_set_drvdata(dev, panel);

	ret = vk16xx_dt_read_layout(&panel->layout, dev, chip);
	if (ret)
		return ret;

	vk16xx_wanted_set_mode(&panel->wanted, vk16xx_layout_best_mode(&panel->layout, chip));

	/*
	 * Only the job sends anything to show, and it starts last, so a probe that fails
	 * has shown nothing. At an unbind the job stops first, so whatever the LEDs and the
	 * display change during their removal never reaches the chip.
	 */
	ret = vk16xx_keypad_probe(&panel->keypad, bus, name, chip->matrix, &panel->thread->wake);
	if (ret)
		return ret;

	ret = vk16xx_leds_probe(&panel->leds, dev, name, vk16xx_levels(chip), &panel->layout,
				&panel->wanted);
	if (ret)
		return ret;

	ret = vk16xx_display_probe(&panel->display, dev, &panel->layout, &panel->leds,
				   &panel->wanted);
	if (ret)
		return ret;

	ret = vk16xx_sysfs_probe(panel);
	if (ret)
		return ret;

	ret = vk16xx_debugfs_probe(dev, &panel->link.counters);
	if (ret)
		return ret;

	ret = vk16xx_retain_probe(panel);
	if (ret)
		return ret;

	ret = devm_add_action(dev, vk16xx_stop, panel);
	if (ret)
		return ret;

	/* Warn only now, so that a device tree that is refused logs nothing but the reason. */
	if (!vk16xx_layout_digits(&panel->layout))
		vk16xx_dt_warn_of_other_binding(dev);

	vk16xx_thread_start_job(panel->thread, &panel->job);

	return 0;
}
EXPORT_SYMBOL_NS_GPL(vk16xx_probe, VK16XX_NS);

void vk16xx_shutdown(struct device *dev)
{
	struct vk16xx_panel *panel = dev_get_drvdata(dev);

	vk16xx_thread_stop_job(panel->thread, &panel->job, panel->retain);
}
EXPORT_SYMBOL_NS_GPL(vk16xx_shutdown, VK16XX_NS);

static int vk16xx_suspend(struct device *dev)
{
	vk16xx_stop(dev_get_drvdata(dev));

	return 0;
}

static int vk16xx_resume(struct device *dev)
{
	struct vk16xx_panel *panel = dev_get_drvdata(dev);

	vk16xx_thread_start_job(panel->thread, &panel->job);

	return 0;
}

const struct dev_pm_ops vk16xx_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(vk16xx_suspend, vk16xx_resume)
};
EXPORT_SYMBOL_NS_GPL(vk16xx_pm_ops, VK16XX_NS);

MODULE_AUTHOR("The vk16xx project <vk16xx@example.org>");
MODULE_DESCRIPTION("Vinka VK16xx LED display and key-scan controllers");
MODULE_IMPORT_NS(VK16XX_LINEDISP_NS);
MODULE_LICENSE("GPL");
