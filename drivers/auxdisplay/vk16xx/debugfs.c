// SPDX-License-Identifier: GPL-2.0-only
/* Shows each panel's counters in debugfs. The files are for people and vk16xx-check: not an ABI. */
#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/seq_file.h>

#include "chip/counters.h"
#include "debugfs.h"

static struct dentry *vk16xx_debugfs_folder;

static int vk16xx_counters_show(struct seq_file *file, void *unused)
{
	const struct vk16xx_counters *counters = file->private;
	union vk16xx_answer answer = { .word = atomic64_read(&counters->answer) };

	seq_printf(file, "reads %lld\n", atomic64_read(&counters->reads));
	seq_printf(file, "failed_reads %lld\n", atomic64_read(&counters->failed_reads));
	seq_printf(file, "disagreed %lld\n", atomic64_read(&counters->disagreed));
	seq_printf(file, "frames %lld\n", atomic64_read(&counters->frames));
	seq_printf(file, "failed_frames %lld\n", atomic64_read(&counters->failed_frames));
	seq_printf(file, "faults %lld\n", atomic64_read(&counters->faults));
	if (answer.len)
		seq_printf(file, "key_bytes %*ph\n", answer.len, answer.bytes);
	else
		seq_puts(file, "key_bytes none\n");

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(vk16xx_counters);

/* debugfs_remove() waits for reads in progress, and makes later reads of an open file fail. */
static void vk16xx_debugfs_remove(void *file)
{
	debugfs_remove(file);
}

/* A kernel that is locked down allows only files that nobody may write, such as this one. */
int vk16xx_debugfs_probe(struct device *dev, struct vk16xx_counters *counters)
{
	struct dentry *file = debugfs_create_file(dev_name(dev), 0444, vk16xx_debugfs_folder,
						  counters, &vk16xx_counters_fops);

	return devm_add_action_or_reset(dev, vk16xx_debugfs_remove, file);
}

void vk16xx_debugfs_init(void)
{
	vk16xx_debugfs_folder = debugfs_create_dir("vk16xx", NULL);
}

void vk16xx_debugfs_exit(void)
{
	debugfs_remove(vk16xx_debugfs_folder);
}
