/* SPDX-License-Identifier: GPL-2.0-only */
/* The folder vk16xx in debugfs, which has a file of counters for each panel */
#ifndef VK16XX_DEBUGFS_H
#define VK16XX_DEBUGFS_H

struct device;
struct vk16xx_counters;

void vk16xx_debugfs_init(void);
void vk16xx_debugfs_exit(void);
int vk16xx_debugfs_probe(struct device *dev, struct vk16xx_counters *counters);

#endif
