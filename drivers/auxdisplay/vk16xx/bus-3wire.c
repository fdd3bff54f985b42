// SPDX-License-Identifier: GPL-2.0-only
/*
 * The 3-wire bus: STB frames a command, CLK idles high, and bytes go LSB first.
 * The chip samples DIO on the rising edge and changes it on the falling one.
 * Half a period is 500 ns or more, which covers pulse width, setup and hold.
 */
#include <linux/errno.h>
#include <linux/gpio/consumer.h>
#include <linux/minmax.h>

#include "bus.h"

#define VK16XX_T_CLK_STB_NS	1000U	/* last rising edge to STB high */
#define VK16XX_PW_STB_NS	1000U	/* STB high */

/* Makes @ns have passed since the last rising edge, half a period ago. */
static void vk16xx_3wire_pause(struct vk16xx_bus *bus, u32 ns)
{
	if (ns > bus->half_ns)
		vk16xx_bus_wait(bus, ns - bus->half_ns);
}

static void vk16xx_3wire_rise(struct vk16xx_bus *bus)
{
	vk16xx_bus_wait(bus, bus->half_ns);
	vk16xx_bus_set(bus, bus->clk, 1);
	vk16xx_bus_wait(bus, bus->half_ns);
}

static void vk16xx_3wire_put(struct vk16xx_bus *bus, u8 byte)
{
	unsigned int bit;

	for (bit = 0; bit < BITS_PER_BYTE; bit++) {
		vk16xx_bus_set(bus, bus->clk, 0);
		vk16xx_bus_set_dio(bus, byte & BIT(bit));
		vk16xx_3wire_rise(bus);
	}
}

/* Samples at the end of CLK high, to give the pull-up a whole period. */
static u8 vk16xx_3wire_get(struct vk16xx_bus *bus)
{
	unsigned int bit;
	u8 byte = 0;

	for (bit = 0; bit < BITS_PER_BYTE; bit++) {
		vk16xx_bus_set(bus, bus->clk, 0);
		vk16xx_3wire_rise(bus);
		byte |= vk16xx_bus_get_dio(bus) << bit;
	}

	return byte;
}

static void vk16xx_3wire_select(struct vk16xx_bus *bus)
{
	/*
	 * Older kernels hide a failed set, but log it if the line is open-drain.
	 * One checked call a frame keeps a dead expander from filling the log.
	 */
	if (gpiod_cansleep(bus->stb))
		bus->error = bus->error ?: gpiod_direction_output(bus->stb, 1);
	else
		vk16xx_bus_set(bus, bus->stb, 1);
	vk16xx_bus_wait(bus, VK16XX_T_HOLD_NS);
}

static void vk16xx_3wire_deselect(struct vk16xx_bus *bus)
{
	vk16xx_3wire_pause(bus, VK16XX_T_CLK_STB_NS);
	vk16xx_bus_set(bus, bus->stb, 0);
	vk16xx_bus_wait(bus, max(bus->half_ns, VK16XX_PW_STB_NS));
}

/*
 * A line stuck low would read as "no key", and a slow one as keys that nobody
 * pressed, the same each time. So see it rise first, while the chip is not
 * selected and has no say.
 */
static bool vk16xx_3wire_dio_rises(struct vk16xx_bus *bus)
{
	vk16xx_bus_set_dio(bus, 0);
	vk16xx_bus_wait(bus, VK16XX_T_HOLD_NS);
	vk16xx_bus_release_dio(bus);
	vk16xx_bus_wait(bus, bus->half_ns);

	return vk16xx_bus_get_dio(bus);
}

static int vk16xx_3wire_write(struct vk16xx_bus *bus, const u8 *bytes, unsigned int len)
{
	vk16xx_bus_recover(bus);
	vk16xx_3wire_select(bus);
	while (len--)
		vk16xx_3wire_put(bus, *bytes++);
	vk16xx_3wire_deselect(bus);

	return bus->error;
}

static int vk16xx_3wire_read(struct vk16xx_bus *bus, u8 command, u8 *bytes, unsigned int len)
{
	vk16xx_bus_recover(bus);
	if (!vk16xx_3wire_dio_rises(bus))
		return bus->error ?: -ETIME;

	vk16xx_3wire_select(bus);
	vk16xx_3wire_put(bus, command);

	/* The chip drives DIO from the next falling edge. */
	vk16xx_bus_release_dio(bus);
	vk16xx_3wire_pause(bus, bus->read_wait_ns);
	while (len--)
		*bytes++ = vk16xx_3wire_get(bus);

	vk16xx_3wire_deselect(bus);
	bus->dio_state = VK16XX_DIO_PULLED_UP;

	return bus->error;
}

const struct vk16xx_bus_ops vk16xx_3wire_ops = {
	.default_hz = 500000,
	.max_hz = 1000000,
	.write = vk16xx_3wire_write,
	.read = vk16xx_3wire_read,
};
