/* SPDX-License-Identifier: GPL-2.0-only */
/* The two bit-banged buses, and the line operations that they are built from */
#ifndef VK16XX_BUS_H
#define VK16XX_BUS_H

#include <linux/types.h>

#include "chips.h"

#define VK16XX_MIN_HZ		1000
#define VK16XX_T_HOLD_NS	100

struct device;
struct gpio_desc;
struct vk16xx_bus;

/**
 * struct vk16xx_bus_ops - a kind of bus
 * @default_hz: the clock when the device tree gives none
 * @max_hz: the fastest clock that its parts accept
 * @acked: a write that succeeds shows that a chip is there
 * @write: send one frame
 * @read: send a command, and take its answer
 *
 * Both calls may sleep. They return 0; -ENXIO if an ACK was missing; -ETIME if
 * DIO did not rise in time; or the GPIO controller's error.
 */
struct vk16xx_bus_ops {
	u32 default_hz;
	u32 max_hz;
	bool acked;
	int (*write)(struct vk16xx_bus *bus, const u8 *bytes, unsigned int len);
	int (*read)(struct vk16xx_bus *bus, u8 command, u8 *bytes, unsigned int len);
};

enum vk16xx_dio {
	VK16XX_DIO_LOW,
	VK16XX_DIO_HIGH,
	VK16XX_DIO_PULLED_UP,	/* an input, which the pull-up was seen to raise */
	VK16XX_DIO_FLOATING,	/* an input, at a level that cannot be relied on */
};

/**
 * struct vk16xx_bus - a panel's wires; one thread at a time may use them
 * @ops: the kind of bus
 * @clk: the clock line
 * @dio: the data line
 * @stb: the chip select line; NULL on the 2-wire bus
 * @hz: the clock
 * @half_ns: half of its period
 * @read_wait_ns: the part's pause between a read command and the answer
 * @dio_state: what we last did with @dio
 * @posted: the last change may not have reached its pin yet
 * @error: the frame's first GPIO error; it makes later line operations do nothing
 * @in_step: 2-wire only: the chip is known to be waiting for a start condition
 */
struct vk16xx_bus {
	const struct vk16xx_bus_ops *ops;
	struct gpio_desc *clk;
	struct gpio_desc *dio;
	struct gpio_desc *stb;
	u32 hz;
	u32 half_ns;
	u32 read_wait_ns;
	enum vk16xx_dio dio_state;
	bool posted;
	int error;
	bool in_step;
};

extern const struct vk16xx_bus_ops vk16xx_2wire_ops;
extern const struct vk16xx_bus_ops vk16xx_3wire_ops;

int vk16xx_bus_probe(struct vk16xx_bus *bus, struct device *dev, const struct vk16xx_chip *chip);
void vk16xx_bus_recover(struct vk16xx_bus *bus);
void vk16xx_bus_wait(struct vk16xx_bus *bus, u32 ns);
void vk16xx_bus_set(struct vk16xx_bus *bus, struct gpio_desc *line, bool value);
void vk16xx_bus_set_dio(struct vk16xx_bus *bus, bool high);
void vk16xx_bus_release_dio(struct vk16xx_bus *bus);
bool vk16xx_bus_get_dio(struct vk16xx_bus *bus);

#endif
