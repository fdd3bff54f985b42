// SPDX-License-Identifier: GPL-2.0-only
/*
 * A test's access to sysfs, the chip's RAM and LEDs, and the kernel log. Returned strings
 * are in rig->text, so each is valid only until the next call.
 */
#include <linux/delay.h>
#include <linux/file.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/mount.h>

#include "rig.h"

/* Tests run in kernel threads, perhaps with no user space at all, so we mount sysfs ourselves. */
static struct vfsmount *rig_sysfs;

static int __init rig_init(void)
{
	rig_sysfs = kern_mount(get_fs_type("sysfs"));

	return PTR_ERR_OR_ZERO(rig_sysfs);
}
module_init(rig_init);

static void __exit rig_exit(void)
{
	kern_unmount(rig_sysfs);
}
module_exit(rig_exit);

struct file *rig_open_file(struct rig *rig, const char *file, int flags)
{
	char path[192];

	if (file[0] == '/')
		strscpy(path, file);
	else
		snprintf(path, sizeof(path), "%s/%s", rig->folder, file);

	return file_open_root_mnt(rig_sysfs, path + strlen("/sys"), flags, 0);
}

ssize_t rig_write_at(struct rig *rig, const char *file, loff_t at, const void *data, size_t len)
{
	struct file *filp = rig_open_file(rig, file, O_WRONLY);
	ssize_t ret;

	if (IS_ERR(filp))
		return PTR_ERR(filp);

	ret = kernel_write(filp, data, len, &at);
	__fput_sync(filp);

	return ret;
}

ssize_t rig_read_at(struct rig *rig, const char *file, loff_t at, void *data, size_t len)
{
	struct file *filp = rig_open_file(rig, file, O_RDONLY);
	ssize_t ret;

	if (IS_ERR(filp))
		return PTR_ERR(filp);

	ret = kernel_read(filp, data, len, &at);
	__fput_sync(filp);

	return ret;
}

/* Returns 0, or the write's error. */
int rig_try(struct rig *rig, const char *file, const char *text)
{
	return min(rig_write_at(rig, file, 0, text, strlen(text)), 0);
}

void rig_set(struct rig *rig, const char *file, const char *text)
{
	KUNIT_ASSERT_EQ_MSG(rig->test, rig_try(rig, file, text), 0, "%s to %s", text, file);
	rig_settle(rig);
}

void rig_show(struct rig *rig, const char *message)
{
	rig_set(rig, "display/message", message);
}

/* Returns a file's text without its final newline, or for example "error -2" on failure. */
const char *rig_get(struct rig *rig, const char *file)
{
	ssize_t len = rig_read_at(rig, file, 0, rig->text, PAGE_SIZE);

	if (len < 0)
		snprintf(rig->text, sizeof(rig->text), "error %zd", len);
	else
		rig->text[len - (len && rig->text[len - 1] == '\n')] = '\0';

	return rig->text;
}

/*
 * Reads one of the panel's own files into @page, by calling its show() directly. Unlike
 * rig_get(), this does not sleep, so a test can use it at the moment of a wakeup.
 */
void rig_peek(struct rig *rig, const char *file, char *page)
{
	struct attribute *const *each;

	for (each = rig->dev->driver->dev_groups[0]->attrs; *each; each++) {
		struct device_attribute *attr = container_of(*each, struct device_attribute, attr);

		if (!strcmp(attr->attr.name, file))
			attr->show(rig->dev, attr, page);
	}
}

/* Sleeps with no timer slack, so that a test can act at an exact time. */
void rig_wait_us(unsigned int us)
{
	usleep_range_state(us, us, TASK_UNINTERRUPTIBLE);
}

void rig_wait(unsigned int ms)
{
	rig_wait_us(ms * USEC_PER_MSEC);
}

/*
 * Waits until the bus has been idle for 2.5 ms, as it is between key polls. A bus with
 * several panels may never be idle for that long. In that case, wait 5 ms for the panels to
 * be served, and then only until this panel's chip gets no more frames.
 */
void rig_settle(struct rig *rig)
{
	bool alone = list_is_singular(&rig->chip->board->chips);
	const unsigned int *count = alone ? &rig->chip->stats.gpio_calls : &rig->chip->stats.frames;
	unsigned int before, tries = 0;

	if (!alone)
		rig_wait(5);

	/*
	 * On a slow bus clock, the driver's thread may first rest for as long as its last
	 * round of transfers took.
	 */
	if (rig->setup.hz && rig->setup.hz < 100000)
		rig_wait(min(300000 / rig->setup.hz, 200U));

	do {
		KUNIT_ASSERT_LT_MSG(rig->test, tries++, 1000, "the bus is never quiet");
		before = *count;
		rig_wait_us(2500);
	} while (before != *count || (!vchip_catch_up(rig->chip) && alone));
}

/* The chip's RAM, as "06 00 5B ..." */
const char *rig_ram(struct rig *rig)
{
	unsigned int size = rig->chip->part.grids * (rig->chip->part.wires - 1);
	unsigned int i, len = 0;

	for (i = 0; i < size; i++)
		len += sprintf(rig->text + len, i ? " %02X" : "%02X", rig->chip->ram[i]);

	return rig->text;
}

/* Returns the lit segments of the first @grids grids, as "06 DB 4F 66". */
const char *rig_lit(struct rig *rig, unsigned int grids)
{
	unsigned int grid, len = 0;

	for (grid = 1; grid <= grids; grid++)
		len += sprintf(rig->text + len, grid > 1 ? " %02X" : "%02X",
			       vchip_lit(rig->chip, grid));

	return rig->text;
}

/* Returns the number of space-separated words in @text, such as the grids in "06 DB 4F 66". */
unsigned int rig_words(const char *text)
{
	unsigned int words = 1;

	for (; *text; text++)
		words += *text == ' ';

	return words;
}

/*
 * Returns the lines that the driver has logged since the last call, without the prefix that
 * names the driver and device. Failure messages that the driver core and the SPI core log
 * with the same prefix are left out.
 */
const char *rig_log(struct rig *rig)
{
	char line[256];
	size_t len;

	rig->text[0] = '\0';

	while (kmsg_dump_get_line(&rig->log, false, line, sizeof(line) - 1, &len)) {
		line[len] = '\0';
		if (strstarts(line, rig->log_prefix) && !strstr(line, "probe with driver") &&
		    !strstr(line, "SPI transfer failed"))
			strlcat(rig->text, line + strlen(rig->log_prefix), sizeof(rig->text));
	}

	return rig->text;
}
