// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lets scripts control virtual chips, through a debugfs directory named after the GPIO
 * controller. To add a chip, write "PART CLK DIO STB" to the file "connect", with a GPIO
 * number for each pin. The chip gets a subdirectory named after its CLK number. If that
 * name is taken, the STB number is used, or the DIO number for a 2-wire part. The
 * subdirectory holds these files:
 *
 *   ram         the RAM, in hex
 *   lit         a line for each grid, with 1 or 0 for each SEG pin that the part has
 *   pins        a character for each SEG number from 1: '-' if the part has no such pin
 *   display     "off", or the brightness from 1 to 8
 *   violations  a line for each kind of violation counted; empty when all is well
 *   key         write "K KS 1" to press a key, and "K KS 0" to release it
 *   plugged     write 0 to disconnect the chip, and 1 to connect it again with its RAM lost
 *   stuck_low   write 1 to short DIO to ground, and 0 to free it
 *   rise_ns     the time that DIO takes to rise
 *   corrupt     write "N BITS" to flip those bits, in hex, in the first byte of the next N reads
 *   never_acks  write 1 to make the chip take its writes without giving an ACK
 */
#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/seq_file.h>
#include <linux/uaccess.h>

#include "vchip.h"

#define VCHIP_LINE_SIZE	40

static int ram_show(struct seq_file *file, void *unused)
{
	struct vchip *chip = file->private;

	guard(spinlock_irqsave)(&chip->board->lock);
	seq_printf(file, "%*ph\n", vchip_ram_size(chip), chip->ram);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(ram);

static int lit_show(struct seq_file *file, void *unused)
{
	struct vchip *chip = file->private;
	unsigned int grid, seg;

	guard(spinlock_irqsave)(&chip->board->lock);
	for (grid = 1; grid <= chip->part.grids; grid++) {
		for (seg = 0; chip->part.segs[seg]; seg++)
			if (chip->part.segs[seg] != '-')
				seq_putc(file, vchip_lit(chip, grid) & BIT(seg) ? '1' : '0');
		seq_putc(file, '\n');
	}

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(lit);

static int pins_show(struct seq_file *file, void *unused)
{
	struct vchip *chip = file->private;

	seq_printf(file, "%s\n", chip->part.segs);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(pins);

static int display_show(struct seq_file *file, void *unused)
{
	struct vchip *chip = file->private;

	guard(spinlock_irqsave)(&chip->board->lock);
	if (chip->on)
		seq_printf(file, "%u\n", chip->pulse_width + 1);
	else
		seq_puts(file, "off\n");

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(display);

static int violations_show(struct seq_file *file, void *unused)
{
	struct vchip *chip = file->private;
	unsigned int i;

	guard(spinlock_irqsave)(&chip->board->lock);
	for (i = 0; i < VCHIP_VIOLATIONS; i++)
		if (chip->violations[i])
			seq_printf(file, "%s: %u\n", vchip_violation_names[i], chip->violations[i]);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(violations);

static int vchip_take_line(char *line, const char __user *from, size_t count)
{
	if (count >= VCHIP_LINE_SIZE)
		return -EINVAL;

	line[count] = '\0';

	return copy_from_user(line, from, count) ? -EFAULT : 0;
}

static ssize_t key_write(struct file *file, const char __user *from, size_t count, loff_t *pos)
{
	char line[VCHIP_LINE_SIZE];
	unsigned int k, ks, down;
	int ret;

	if (vchip_take_line(line, from, count) || sscanf(line, "%u %u %u", &k, &ks, &down) != 3)
		return -EINVAL;

	ret = vchip_press(file->private_data, k, ks, down);
	if (ret)
		return ret;

	return count;
}

static const struct file_operations key_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = key_write,
};

static int plugged_set(void *chip, u64 plugged)
{
	vchip_set_fault(chip, plugged ? VCHIP_HEALTHY : VCHIP_UNPLUGGED);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(plugged_fops, NULL, plugged_set, "%llu\n");

static int stuck_low_set(void *chip, u64 stuck)
{
	vchip_set_fault(chip, stuck ? VCHIP_DIO_STUCK_LOW : VCHIP_HEALTHY);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(stuck_low_fops, NULL, stuck_low_set, "%llu\n");

static ssize_t corrupt_write(struct file *file, const char __user *from, size_t count, loff_t *pos)
{
	struct vchip *chip = file->private_data;
	char line[VCHIP_LINE_SIZE];
	unsigned int reads;
	u8 flips;

	if (vchip_take_line(line, from, count) || sscanf(line, "%u %hhx", &reads, &flips) != 2)
		return -EINVAL;

	guard(spinlock_irqsave)(&chip->board->lock);
	chip->corrupt_reads = reads;
	chip->read_flips[0] = flips;

	return count;
}

static const struct file_operations corrupt_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = corrupt_write,
};

static ssize_t connect_write(struct file *file, const char __user *from, size_t count, loff_t *pos)
{
	struct vchip_board *board = file->private_data;
	char line[VCHIP_LINE_SIZE], part[VCHIP_LINE_SIZE];
	struct dentry *folder;
	struct vchip *chip;
	int clk, dio, stb;

	if (vchip_take_line(line, from, count) ||
	    sscanf(line, "%s %d %d %d", part, &clk, &dio, &stb) != 4)
		return -EINVAL;

	chip = vchip_connect(board, part, clk, dio, stb);
	if (IS_ERR(chip))
		return PTR_ERR(chip);

	snprintf(line, sizeof(line), "%d", clk);
	folder = debugfs_lookup(line, board->debugfs);
	if (folder)
		snprintf(line, sizeof(line), "%d", chip->part.wires == 3 ? stb : dio);
	dput(folder);

	folder = debugfs_create_dir(line, board->debugfs);
	debugfs_create_file("ram", 0444, folder, chip, &ram_fops);
	debugfs_create_file("lit", 0444, folder, chip, &lit_fops);
	debugfs_create_file("pins", 0444, folder, chip, &pins_fops);
	debugfs_create_file("display", 0444, folder, chip, &display_fops);
	debugfs_create_file("violations", 0444, folder, chip, &violations_fops);
	debugfs_create_file("key", 0200, folder, chip, &key_fops);
	debugfs_create_file("plugged", 0200, folder, chip, &plugged_fops);
	debugfs_create_file("stuck_low", 0200, folder, chip, &stuck_low_fops);
	debugfs_create_u64("rise_ns", 0600, folder, (u64 *)&chip->rise_ns);
	debugfs_create_file("corrupt", 0200, folder, chip, &corrupt_fops);
	debugfs_create_bool("never_acks", 0600, folder, &chip->part.never_acks);

	return count;
}

static const struct file_operations connect_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = connect_write,
};

void vchip_debugfs_init(struct vchip_board *board)
{
	board->debugfs = debugfs_create_dir(board->gc.label, NULL);
	debugfs_create_file("connect", 0200, board->debugfs, board, &connect_fops);
}
