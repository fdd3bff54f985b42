// SPDX-License-Identifier: GPL-2.0-only
/*
 * Operations on the lines of the bit-banged buses. Neither bus limits how long a pulse may
 * last, so interrupts stay enabled and the GPIOs may sleep.
 */
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/time64.h>

#include "../compat.h"
#include "gpio.h"

/* Longer than the rise time of any line that works at the slowest clock */
#define VK16XX_SETTLE_NS	(2 * NSEC_PER_MSEC)

/* Waits of this length or more sleep, so that a slow clock does not keep a CPU spinning. */
#define VK16XX_SLEEP_NS		(10 * NSEC_PER_USEC)

/*
 * On Arm, ndelay() counts the ticks of a timer. It rounds down and starts in mid-tick, so
 * it can be two ticks short. That timer runs at 1 MHz on the ARMv6 Raspberry Pis, and at
 * 19.2 MHz or more on the others.
 */
#if defined(CONFIG_CPU_V6) || defined(CONFIG_CPU_V6K)
#define VK16XX_DELAY_MARGIN_NS	2000
#elif defined(CONFIG_ARM) || defined(CONFIG_ARM64)
#define VK16XX_DELAY_MARGIN_NS	105
#else
#define VK16XX_DELAY_MARGIN_NS	0
#endif

static void vk16xx_gpio_sleep(struct vk16xx_gpio *gpio, u32 ns)
{
	unsigned long us = DIV_ROUND_UP(ns, NSEC_PER_USEC);

	/* An uninterruptible sleep would count towards the load average. */
	usleep_range_state(us, us + us / 16, TASK_IDLE);
	gpio->bus.slept_ns += ns - min(ns, VK16XX_WAKE_NS);
}

/*
 * Without high-resolution timers a sleep lasts until the next tick, and a frame has hundreds
 * of waits. So spin instead. The longest wait is one period of the slowest clock, 1 ms, which
 * is within the 2 ms that a delay may last on 32-bit Arm.
 */
static void vk16xx_gpio_spin_instead(struct vk16xx_gpio *gpio, u32 ns)
{
	/* A faster bus gets here only once in each refresh, which costs too little to mention. */
	if (!gpio->spin_logged && gpio->half_ns >= VK16XX_SLEEP_NS) {
		gpio->spin_logged = true;
		dev_warn(gpio->bus.dev,
			 "no high-resolution timers (CONFIG_HIGH_RES_TIMERS), so a clock of %u Hz keeps a CPU busy during each transfer\n",
			 gpio->hz);
	}

	ndelay(ns + VK16XX_DELAY_MARGIN_NS);
	cond_resched();
}

/* Waits for at least @ns after the last change has reached its pin. */
void vk16xx_gpio_wait(struct vk16xx_gpio *gpio, u32 ns)
{
	if (gpio->group->error || !ns)
		return;

	/*
	 * Posted writes, such as those over PCIe on a Raspberry Pi 5, can reach the pins
	 * closer together than they were made. A read returns only once they have arrived.
	 */
	if (gpio->group->posted && gpio->may_post)
		gpiod_get_value_cansleep(gpio->clk);
	gpio->group->posted = false;

	/* hrtimer_resolution changes during the boot, so it cannot be read once at the probe. */
	if (ns < VK16XX_SLEEP_NS)
		ndelay(ns + VK16XX_DELAY_MARGIN_NS);
	else if (ns < hrtimer_resolution)
		vk16xx_gpio_spin_instead(gpio, ns);
	else
		vk16xx_gpio_sleep(gpio, ns);
}

void vk16xx_gpio_set(struct vk16xx_gpio *gpio, struct gpio_desc *line, bool value)
{
	if (gpio->group->error)
		return;

	gpio->group->error = vk16xx_gpiod_set(line, value);
	gpio->group->posted = true;
}

void vk16xx_gpio_set_dio(struct vk16xx_gpio *gpio, bool high)
{
	enum vk16xx_dio state = high ? VK16XX_DIO_HIGH : VK16XX_DIO_LOW;
	struct vk16xx_gpio_group *group = gpio->group;

	if (group->error || group->dio_state == state ||
	    (high && group->dio_state == VK16XX_DIO_PULLED_UP))
		return;

	/*
	 * Change the direction only if DIO is an input: gpiolib sets the bias again, which
	 * is slow.
	 */
	if (group->dio_state == VK16XX_DIO_LOW || group->dio_state == VK16XX_DIO_HIGH)
		group->error = vk16xx_gpiod_set(gpio->dio, high);
	else
		group->error = gpiod_direction_output(gpio->dio, high);

	group->dio_state = state;
	group->posted = true;
}

/* Leaves DIO to the chip and the pull-up, whether or not it is open-drain. */
void vk16xx_gpio_release_dio(struct vk16xx_gpio *gpio)
{
	if (gpio->group->error)
		return;

	gpio->group->error = gpiod_direction_input(gpio->dio);
	gpio->group->dio_state = VK16XX_DIO_FLOATING;
	gpio->group->posted = true;
}

bool vk16xx_gpio_get_dio(struct vk16xx_gpio *gpio)
{
	int value;

	if (gpio->group->error)
		return false;

	value = gpiod_get_value_cansleep(gpio->dio);
	if (value < 0)
		gpio->group->error = value;

	return value > 0;
}

/*
 * Sets the panel's lines to outputs at their idle levels, because a program that writes to
 * the GPIO controller's registers may have made one an input. On a healthy bus, no line
 * changes its level.
 *
 * After a GPIO error, another panel's chip could still be selected, so then this is done
 * for every panel in the group. A panel whose own line fails does not stop the others.
 *
 * gpiod_direction_output() is used because, unlike gpiod_set_value(), it returns errors on
 * every kernel and does not log them.
 */
void vk16xx_gpio_reclaim(struct vk16xx_bus *bus)
{
	struct vk16xx_gpio *gpio = to_vk16xx_gpio(bus), *each;
	struct vk16xx_gpio_group *group = gpio->group;
	bool all = group->error || gpio->idle_error;
	/* On the 3-wire bus, DIO idles at the level of the last bit. */
	bool dio = !gpio->stb || group->dio_state != VK16XX_DIO_LOW;

	mutex_lock(&group->lock);

	list_for_each_entry(each, &group->panels, node)
		if (all || each == gpio)
			each->idle_error = gpiod_direction_output(each->stb, 0);
	group->error = gpio->idle_error;
	vk16xx_gpio_wait(gpio, 2 * gpio->half_ns);

	if (!group->error)
		group->error = gpiod_direction_output(gpio->clk, 1);
	vk16xx_gpio_wait(gpio, gpio->half_ns);

	list_for_each_entry(each, &group->panels, node) {
		each->synced = false;
		if ((!all && each != gpio) || each->idle_error)
			continue;

		each->idle_error = group->error;
		if (!each->idle_error)
			each->idle_error = gpiod_direction_output(each->dio, dio);
	}
	group->error = gpio->idle_error;
	group->dio_state = dio ? VK16XX_DIO_HIGH : VK16XX_DIO_LOW;
	vk16xx_gpio_wait(gpio, gpio->half_ns);

	mutex_unlock(&group->lock);
}

void vk16xx_gpio_recover(struct vk16xx_gpio *gpio)
{
	if (gpio->group->error || gpio->idle_error)
		vk16xx_gpio_reclaim(&gpio->bus);
}

bool vk16xx_gpio_log_error(struct vk16xx_bus *bus, int error)
{
	struct vk16xx_gpio *gpio = to_vk16xx_gpio(bus);

	if (error == -ETIME)
		vk16xx_gpio_sleep(gpio, VK16XX_SETTLE_NS);

	if (error == -ETIME && vk16xx_gpio_get_dio(gpio))
		dev_warn(bus->dev,
			 "DIO rises too slowly for clock-frequency %u: lower it, or check the pull-up\n",
			 gpio->hz);
	else if (gpio->group->error)
		dev_warn(bus->dev, "the GPIO controller fails: %pe\n", ERR_PTR(gpio->group->error));
	else if (error == -ETIME)
		dev_warn(bus->dev, "DIO stays low: check for a short, and that it has a pull-up\n");
	else
		return false;

	return true;
}
