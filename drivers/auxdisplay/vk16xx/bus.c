// SPDX-License-Identifier: GPL-2.0-only
/*
 * Line operations. Neither bus has a longest pulse, so interrupts stay on and
 * the GPIOs may sleep.
 */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/math.h>
#include <linux/time64.h>

#include "vk16xx.h"

/* From here up, sleeping costs the CPU less than spinning. */
#define VK16XX_SLEEP_NS		(10 * NSEC_PER_USEC)

/*
 * On Arm, ndelay() counts the ticks of a timer. It rounds down and starts in
 * mid-tick, so it can be two ticks short: at 1 MHz on the ARMv6 Raspberry Pis,
 * and at 19.2 MHz or more on the others.
 */
#if defined(CONFIG_CPU_V6) || defined(CONFIG_CPU_V6K)
#define VK16XX_DELAY_MARGIN_NS	2000
#elif defined(CONFIG_ARM) || defined(CONFIG_ARM64)
#define VK16XX_DELAY_MARGIN_NS	105
#else
#define VK16XX_DELAY_MARGIN_NS	0
#endif

/* Waits for at least @ns after the last change has reached its pin. */
void vk16xx_bus_wait(struct vk16xx_bus *bus, u32 ns)
{
	if (bus->error || !ns)
		return;

	/*
	 * Writes that are posted, as they are over PCIe on a Raspberry Pi 5, can
	 * arrive closer together than they left. A read cannot overtake them.
	 */
	if (bus->posted && !gpiod_cansleep(bus->clk))
		gpiod_get_value_cansleep(bus->clk);
	bus->posted = false;

	if (ns < VK16XX_SLEEP_NS) {
		ndelay(ns + VK16XX_DELAY_MARGIN_NS);
	} else {
		unsigned long us = DIV_ROUND_UP(ns, NSEC_PER_USEC);

		usleep_range(us, us + us / 16);
	}
}

void vk16xx_bus_set(struct vk16xx_bus *bus, struct gpio_desc *line, bool value)
{
	if (bus->error)
		return;

	bus->error = vk16xx_gpiod_set(line, value);
	bus->posted = true;
}

void vk16xx_bus_set_dio(struct vk16xx_bus *bus, bool high)
{
	enum vk16xx_dio state = high ? VK16XX_DIO_HIGH : VK16XX_DIO_LOW;

	if (bus->error || bus->dio_state == state ||
	    (high && bus->dio_state == VK16XX_DIO_PULLED_UP))
		return;

	/* A change of direction sets the bias again, which is slow. */
	if (bus->dio_state == VK16XX_DIO_LOW || bus->dio_state == VK16XX_DIO_HIGH)
		bus->error = vk16xx_gpiod_set(bus->dio, high);
	else
		bus->error = gpiod_direction_output(bus->dio, high);

	bus->dio_state = state;
	bus->posted = true;
}

/* Leaves DIO to the chip and the pull-up, whether or not it is open-drain. */
void vk16xx_bus_release_dio(struct vk16xx_bus *bus)
{
	if (bus->error)
		return;

	bus->error = gpiod_direction_input(bus->dio);
	bus->dio_state = VK16XX_DIO_FLOATING;
	bus->posted = true;
}

bool vk16xx_bus_get_dio(struct vk16xx_bus *bus)
{
	int value = bus->error ?: gpiod_get_value_cansleep(bus->dio);

	if (value < 0)
		bus->error = value;

	return value > 0;
}

/*
 * After a GPIO error the lines could be at any level: make them idle. Unlike
 * gpiod_set_value(), these calls report errors on every kernel and log none.
 */
void vk16xx_bus_recover(struct vk16xx_bus *bus)
{
	if (!bus->error)
		return;

	bus->in_step = false;
	bus->error = gpiod_direction_output(bus->stb, 0);
	vk16xx_bus_wait(bus, 2 * bus->half_ns);
	bus->error = bus->error ?: gpiod_direction_output(bus->clk, 1);
	vk16xx_bus_wait(bus, bus->half_ns);
	bus->error = bus->error ?: gpiod_direction_output(bus->dio, 1);
	bus->dio_state = VK16XX_DIO_HIGH;
	vk16xx_bus_wait(bus, bus->half_ns);
}

static int vk16xx_bus_request(struct vk16xx_bus *bus, struct device *dev, const char *name,
			      enum gpiod_flags flags, struct gpio_desc **line)
{
	*line = devm_gpiod_get(dev, name, flags);
	if (IS_ERR(*line))
		return dev_err_probe(dev, PTR_ERR(*line), "%pfw: %s-gpios is %s\n",
				     dev_fwnode(dev), name,
				     PTR_ERR(*line) == -ENOENT ? "missing" :
				     PTR_ERR(*line) == -EBUSY ? "already in use" : "not available");

	vk16xx_bus_wait(bus, 2 * bus->half_ns);

	return 0;
}

int vk16xx_bus_probe(struct vk16xx_bus *bus, struct device *dev, const struct vk16xx_chip *chip)
{
	int ret;

	bus->ops = chip->two_wire ? &vk16xx_2wire_ops : &vk16xx_3wire_ops;
	bus->hz = bus->ops->default_hz;
	ret = vk16xx_read_u32(dev, dev_fwnode(dev), "clock-frequency", VK16XX_MIN_HZ,
			      bus->ops->max_hz, &bus->hz);
	if (ret)
		return ret;

	bus->half_ns = DIV_ROUND_UP(NSEC_PER_SEC / 2, bus->hz);
	bus->read_wait_ns = chip->read_wait_ns;

	/* STB goes first: a chip that is not selected ignores the other two. */
	if (!chip->two_wire) {
		ret = vk16xx_bus_request(bus, dev, "stb", GPIOD_OUT_LOW, &bus->stb);
		if (ret)
			return ret;
	}

	ret = vk16xx_bus_request(bus, dev, "clk", GPIOD_OUT_HIGH, &bus->clk);
	if (ret)
		return ret;

	/*
	 * A 2-wire chip may pull DIO low at any time if it is out of step with
	 * us, so there it is open-drain whatever the device tree says.
	 */
	bus->dio_state = VK16XX_DIO_HIGH;

	return vk16xx_bus_request(bus, dev, "dio",
				  chip->two_wire ? GPIOD_OUT_HIGH_OPEN_DRAIN : GPIOD_OUT_HIGH,
				  &bus->dio);
}
