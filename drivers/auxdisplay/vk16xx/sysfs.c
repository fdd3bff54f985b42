// SPDX-License-Identifier: GPL-2.0-only
/* The files of Documentation/ABI/testing/sysfs-driver-vk16xx */
#include <linux/kstrtox.h>
#include <linux/string.h>

#include "vk16xx.h"

#define VK16XX_MODE_NAME_SIZE	8

static ssize_t brightness_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct vk16xx_state state;

	vk16xx_state_get(dev_get_drvdata(dev), &state);

	return sysfs_emit(buf, "%u\n", state.brightness);
}

static ssize_t brightness_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	struct vk16xx *vk = dev_get_drvdata(dev);
	unsigned int brightness;

	if (kstrtouint(buf, 10, &brightness) || brightness > vk->max_brightness)
		return -EINVAL;

	vk16xx_state_set_brightness(vk, brightness);

	return count;
}
static DEVICE_ATTR_RW(brightness);

static ssize_t max_brightness_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct vk16xx *vk = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", vk->max_brightness);
}
static DEVICE_ATTR_RO(max_brightness);

static ssize_t num_digits_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct vk16xx *vk = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", vk->layout.face.digits);
}
static DEVICE_ATTR_RO(num_digits);

static const char *vk16xx_mode_name(const struct vk16xx_mode *mode, char *name)
{
	snprintf(name, VK16XX_MODE_NAME_SIZE, "%ux%u", (u8)hweight16(mode->segments), mode->grids);

	return name;
}

static ssize_t mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct vk16xx *vk = dev_get_drvdata(dev);
	char name[VK16XX_MODE_NAME_SIZE];
	struct vk16xx_state state;
	int i, len = 0;

	vk16xx_state_get(vk, &state);

	for (i = 0; i < vk->chip->num_modes; i++)
		len += sysfs_emit_at(buf, len, i == state.mode ? "[%s] " : "%s ",
				     vk16xx_mode_name(&vk->chip->modes[i], name));
	buf[len - 1] = '\n';

	return len;
}

static ssize_t mode_store(struct device *dev, struct device_attribute *attr,
			  const char *buf, size_t count)
{
	struct vk16xx *vk = dev_get_drvdata(dev);
	char name[VK16XX_MODE_NAME_SIZE];
	unsigned int i;

	for (i = 0; i < vk->chip->num_modes; i++) {
		const struct vk16xx_mode *mode = &vk->chip->modes[i];

		if (sysfs_streq(buf, vk16xx_mode_name(mode, name)) &&
		    vk16xx_layout_fits(&vk->layout, mode)) {
			vk16xx_state_set_mode(vk, i);
			return count;
		}
	}

	return -EINVAL;
}
static DEVICE_ATTR_RW(mode);

static ssize_t refresh_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct vk16xx *vk = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(vk->refresh_ms));
}

static ssize_t refresh_ms_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	struct vk16xx *vk = dev_get_drvdata(dev);
	unsigned int ms;

	if (kstrtouint(buf, 10, &ms) || (ms && ms < VK16XX_MIN_REFRESH_MS))
		return -EINVAL;

	WRITE_ONCE(vk->refresh_ms, ms);
	vk16xx_thread_kick(vk);

	return count;
}
static DEVICE_ATTR_RW(refresh_ms);

static ssize_t status_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char * const names[] = {
		[VK16XX_STATUS_UNKNOWN] = "unknown",
		[VK16XX_STATUS_OK] = "ok",
		[VK16XX_STATUS_FAULT] = "fault",
	};
	struct vk16xx *vk = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", names[vk->chip->matrix ? READ_ONCE(vk->link.status) :
						       VK16XX_STATUS_UNKNOWN]);
}
static DEVICE_ATTR_RO(status);

static struct attribute *vk16xx_attrs[] = {
	&dev_attr_brightness.attr,
	&dev_attr_max_brightness.attr,
	&dev_attr_num_digits.attr,
	&dev_attr_mode.attr,
	&dev_attr_refresh_ms.attr,
	&dev_attr_status.attr,
	NULL
};

static const struct attribute_group vk16xx_group = {
	.attrs = vk16xx_attrs,
};

const struct attribute_group *vk16xx_groups[] = {
	&vk16xx_group,
	NULL
};

/* sysfs keeps @offset and @count within the file's size. */
static ssize_t vk16xx_ram_read(struct file *file, struct kobject *kobj, vk16xx_bin_attribute *attr,
			       char *buf, loff_t offset, size_t count)
{
	struct vk16xx_state state;

	vk16xx_state_get(attr->private, &state);
	memcpy(buf, &state.ram[offset], count);

	return count;
}

static ssize_t vk16xx_ram_write(struct file *file, struct kobject *kobj, vk16xx_bin_attribute *attr,
				char *buf, loff_t offset, size_t count)
{
	vk16xx_state_set_ram(attr->private, offset, (const u8 *)buf, count);

	return count;
}

static void vk16xx_ram_remove(void *data)
{
	struct vk16xx *vk = data;

	device_remove_bin_file(vk->dev, &vk->ram_attr);
}

/* The size of ram depends on the part, which a group cannot say before 6.13. */
int vk16xx_sysfs_probe(struct vk16xx *vk)
{
	struct bin_attribute *ram = &vk->ram_attr;

	sysfs_bin_attr_init(ram);
	ram->attr.name = "ram";
	ram->attr.mode = 0644;
	ram->size = vk16xx_ram_size(vk->chip);
	ram->private = vk;
	ram->read = vk16xx_ram_read;
	ram->write = vk16xx_ram_write;

	return device_create_bin_file(vk->dev, ram) ?:
	       devm_add_action_or_reset(vk->dev, vk16xx_ram_remove, vk);
}
