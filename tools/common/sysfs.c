// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "sysfs.h"

/* Returns the length, or -1. The data get a NUL after them. */
long read_file(int folder, const char *name, void *data, size_t size)
{
	int file = openat(folder, name, O_RDONLY);
	long len;

	if (file < 0)
		return -1;

	len = read(file, data, size - 1);
	((char *)data)[len < 0 ? 0 : len] = '\0';
	close(file);

	return len;
}

/* The folder of a panel that is given by its name or by that folder. It may not be there. */
const char *panel_path(const char *name)
{
	static char by_name[PATH_MAX], by_device[PATH_MAX];

	if (strchr(name, '/'))
		return name;

	/* By its name on any bus; or else by its device's, if it has a label */
	snprintf(by_name, sizeof(by_name), "/sys/class/leds/%s/device", name);
	snprintf(by_device, sizeof(by_device), "/sys/devices/platform/%s", name);

	return access(by_name, F_OK) && !access(by_device, F_OK) ? by_device : by_name;
}
