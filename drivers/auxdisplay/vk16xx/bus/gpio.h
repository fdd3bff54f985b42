/* SPDX-License-Identifier: GPL-2.0-only */
/* The two bit-banged buses, and the line operations that they are built from */
#ifndef VK16XX_GPIO_H
#define VK16XX_GPIO_H

#include <linux/container_of.h>
#include <linux/fwnode.h>
#include <linux/list.h>
#include <linux/mutex.h>

#include "../chip/chips.h"
#include "bus.h"

struct gpio_desc;

enum vk16xx_line_role { VK16XX_CLK, VK16XX_DIO, VK16XX_STB, VK16XX_ROLES };

enum vk16xx_dio {
	VK16XX_DIO_LOW,
	VK16XX_DIO_HIGH,
	VK16XX_DIO_PULLED_UP,	/* an input, which the pull-up was seen to raise */
	VK16XX_DIO_FLOATING,	/* an input, at a level that cannot be relied on */
};

/**
 * struct vk16xx_gpio_group - the panels that share lines, and the state of those lines
 * @node: in the list of all groups
 * @lock: guards @panels, which the thread walks while other panels are probed or removed
 * @panels: the panels on these lines; one thread serves them in turn
 * @shared: CLK, and on the 3-wire bus DIO; each is requested once
 * @dio_state: how DIO was last set. On the 2-wire bus each panel has a DIO of its own, but one
 *	value is enough, because all of them are high between frames.
 * @posted: the last write to a line may still be on its way to the pin
 * @error: the first GPIO error in this frame; while it is set, line operations do nothing
 */
struct vk16xx_gpio_group {
	struct list_head node;
	struct mutex lock;	/* see above */
	struct list_head panels;
	struct gpio_desc *shared[VK16XX_STB];
	enum vk16xx_dio dio_state;
	bool posted;
	int error;
};

/**
 * struct vk16xx_gpio - a panel on GPIOs
 * @bus: the interface to the core
 * @group: the panels that it shares lines with, itself included
 * @node: entry in the group's list of panels
 * @own: the line that this panel cannot share: STB, or on the 2-wire bus DIO
 * @pins: the device tree's GPIO specifier for each line, up to and including @own
 * @clk: the clock line
 * @dio: the data line
 * @stb: the chip select line; NULL on the 2-wire bus
 * @may_post: the controller does not sleep, so it is memory-mapped and may post its writes
 * @hz: the clock frequency
 * @half_ns: half of a clock period
 * @read_wait_ns: the part's pause between a read command and the answer
 * @idle_error: the error with which vk16xx_gpio_reclaim() last failed for this panel, or 0
 * @synced: 2-wire only: the chip is known to be waiting for a start condition
 * @spin_logged: the log already says that this kernel's timers are too coarse for @hz
 */
struct vk16xx_gpio {
	struct vk16xx_bus bus;
	struct vk16xx_gpio_group *group;
	struct list_head node;
	enum vk16xx_line_role own;
	struct fwnode_reference_args pins[VK16XX_ROLES];
	struct gpio_desc *clk;
	struct gpio_desc *dio;
	struct gpio_desc *stb;
	bool may_post;
	u32 hz;
	u32 half_ns;
	u32 read_wait_ns;
	int idle_error;
	bool synced;
	bool spin_logged;
};

extern const struct vk16xx_bus_ops vk16xx_2wire_ops;
extern const struct vk16xx_bus_ops vk16xx_3wire_ops;

static inline struct vk16xx_gpio *to_vk16xx_gpio(struct vk16xx_bus *bus)
{
	return container_of(bus, struct vk16xx_gpio, bus);
}

int devm_vk16xx_gpio_join(struct vk16xx_gpio *gpio);

bool vk16xx_gpio_log_error(struct vk16xx_bus *bus, int error);
void vk16xx_gpio_reclaim(struct vk16xx_bus *bus);
void vk16xx_gpio_recover(struct vk16xx_gpio *gpio);
void vk16xx_gpio_wait(struct vk16xx_gpio *gpio, u32 ns);
void vk16xx_gpio_set(struct vk16xx_gpio *gpio, struct gpio_desc *line, bool value);
void vk16xx_gpio_set_dio(struct vk16xx_gpio *gpio, bool high);
void vk16xx_gpio_release_dio(struct vk16xx_gpio *gpio);
bool vk16xx_gpio_get_dio(struct vk16xx_gpio *gpio);

#endif
