// SPDX-License-Identifier: GPL-2.0-only
/* What a test can do to a virtual chip, other than through its pins */
#include <linux/cleanup.h>
#include <linux/export.h>
#include <linux/slab.h>
#include <linux/timekeeping.h>

#include "vchip.h"

#define VCHIP_RISE_NS		150	/* 10 kOhm into 15 pF */

/*
 * The value of UML's persistent clock at boot. It comes from the host's time of day, so
 * vchip_clock() subtracts it to keep the tests repeatable.
 */
static s64 vchip_boot_ns;

/*
 * Returns the nanoseconds since boot. Under UML this uses the persistent clock, which is
 * exact and, unlike ktime_get(), takes no simulated time to read.
 */
s64 vchip_clock(void)
{
	struct timespec64 now;

	if (!IS_ENABLED(CONFIG_UML))
		return ktime_get_ns();

	read_persistent_clock64(&now);

	return timespec64_to_ns(&now) - vchip_boot_ns;
}
EXPORT_SYMBOL_GPL(vchip_clock);

void vchip_clock_init(void)
{
	s64 since_boot = ktime_get_ns();

	vchip_boot_ns = vchip_clock() - since_boot;
}

/* Wires a freshly powered part to three GPIOs. A 2-wire part ignores @stb. */
struct vchip *vchip_connect(struct vchip_board *board, const char *name, int clk, int dio, int stb)
{
	const struct vchip_part *part = vchip_find_part(name);
	struct vchip *chip;

	if (!part || (unsigned int)max3(clk, dio, stb) >= VCHIP_GPIOS || min3(clk, dio, stb) < 0)
		return ERR_PTR(-EINVAL);

	chip = kzalloc(sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return ERR_PTR(-ENOMEM);

	guard(spinlock_irqsave)(&board->lock);

	chip->part = *part;
	chip->board = board;
	chip->gpio[VCHIP_CLK] = clk;
	chip->gpio[VCHIP_DIO] = dio;
	chip->gpio[VCHIP_STB] = part->wires == 3 ? stb : -1;
	chip->host_dio = board->lines[dio];
	chip->clk = board->lines[clk] != VCHIP_LOW;
	chip->dio = true;
	chip->stb = true;
	chip->rise_ns = VCHIP_RISE_NS;
	chip->now = vchip_clock();
	vchip_power_on(chip);
	vchip_resolve_dio(chip, false);
	list_add_tail(&chip->node, &board->chips);

	return chip;
}
EXPORT_SYMBOL_GPL(vchip_connect);

/*
 * Frees a chip. Removing the last chip also resets the board's lines and its pseudo-random
 * sequence to their state at boot.
 */
void vchip_disconnect(struct vchip *chip)
{
	struct vchip_board *board = chip->board;
	unsigned long flags;

	/* Inside scoped_guard(), GCC 12 without KASAN takes this memset() for an overflow. */
	spin_lock_irqsave(&board->lock, flags);
	list_del(&chip->node);
	if (list_empty(&board->chips)) {
		memset(board->lines, 0, sizeof(board->lines));
		board->pulled_down = 0;
		board->noise = 0;
	}
	spin_unlock_irqrestore(&board->lock, flags);
	kfree(chip);
}
EXPORT_SYMBOL_GPL(vchip_disconnect);

/* Presses or releases the key between K@k and KS@ks. */
int vchip_press(struct vchip *chip, unsigned int k, unsigned int ks, bool down)
{
	if (!vchip_has_key(chip, k, ks))
		return -EINVAL;

	guard(spinlock_irqsave)(&chip->board->lock);

	vchip_advance(chip, vchip_clock());
	if (down)
		chip->pressed[k - 1] |= BIT(ks - 1);
	else
		chip->pressed[k - 1] &= ~BIT(ks - 1);

	return 0;
}
EXPORT_SYMBOL_GPL(vchip_press);

/*
 * Advances the chip to the current time. Returns false if the chip is already ahead of that
 * time, because an SPI or I2C transfer or a posted write is still in progress.
 */
bool vchip_catch_up(struct vchip *chip)
{
	s64 now;

	guard(spinlock_irqsave)(&chip->board->lock);
	now = vchip_clock();
	vchip_advance(chip, now);

	return chip->now == now;
}
EXPORT_SYMBOL_GPL(vchip_catch_up);

/* Resets the chip to its power-on state, as a dip in its supply would. */
void vchip_reset(struct vchip *chip)
{
	guard(spinlock_irqsave)(&chip->board->lock);

	vchip_advance(chip, vchip_clock());
	vchip_power_on(chip);
	vchip_resolve_dio(chip, false);
}
EXPORT_SYMBOL_GPL(vchip_reset);

void vchip_set_fault(struct vchip *chip, enum vchip_fault fault)
{
	guard(spinlock_irqsave)(&chip->board->lock);

	vchip_advance(chip, vchip_clock());
	if (fault == VCHIP_UNPLUGGED || chip->fault == VCHIP_UNPLUGGED)
		vchip_power_on(chip);

	/*
	 * The fault can move DIO, and so end one frame or begin another. Both frames count
	 * as disturbed. Beginning a frame overwrites the flag, so set it again afterwards.
	 */
	chip->fault = fault;
	chip->disturbed = true;
	vchip_resolve_dio(chip, true);
	chip->disturbed = true;
}
EXPORT_SYMBOL_GPL(vchip_set_fault);

void vchip_clear_stats(struct vchip *chip)
{
	guard(spinlock_irqsave)(&chip->board->lock);

	memset(&chip->stats, 0, sizeof(chip->stats));
}
EXPORT_SYMBOL_GPL(vchip_clear_stats);
