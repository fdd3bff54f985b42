// SPDX-License-Identifier: GPL-2.0-only
/* What the SPI and I2C controllers share. They play a transfer ahead of time, and then wait. */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>

#include "vchip.h"

/* A sleep ends less exactly than this. */
#define VCHIP_WAKE_NS	2000

/* Returns the board that a controller's clock is on, and the numbers of both of its lines. */
struct vchip_board *vchip_take_lines(struct device *dev, const char *clock_name, u32 *clock,
				     const char *data_property, u32 *data)
{
	struct gpio_desc *line = devm_gpiod_get(dev, clock_name, GPIOD_ASIS);
	struct gpio_chip *gc;

	if (IS_ERR(line))
		return ERR_CAST(line);
	if (of_property_read_u32_index(dev->of_node, data_property, 1, data))
		return ERR_PTR(-EINVAL);

	gc = gpiod_to_chip(line);
	*clock = desc_to_gpio(line) - gc->base;

	return gpiochip_get_data(gc);
}

void vchip_wait_until(s64 end)
{
	s64 left = div_s64(end - vchip_clock() - VCHIP_WAKE_NS, NSEC_PER_USEC);

	if (left > 0)
		usleep_range(left, left);
	left = end - vchip_clock();
	if (left > 0)
		ndelay(left);
}
