// SPDX-License-Identifier: GPL-2.0-only
/* Plans the fewest clocks that bring the chip to the wanted state, in either command set */
#include <linux/bug.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "plan.h"

static struct vk16xx_frame *vk16xx_plan_command(struct vk16xx_plan *plan, u8 command)
{
	struct vk16xx_frame *frame;

	/* A new part that needs more loses a frame, and not the stack. */
	if (!WARN_ON_ONCE(plan->count == VK16XX_MAX_FRAMES))
		plan->count++;

	frame = &plan->frames[plan->count - 1];
	frame->bytes[0] = command;
	frame->len = 1;

	return frame;
}

/*
 * A new frame costs an address byte, so sending one unchanged byte between two
 * changes costs no more clocks, and saves the pause between frames. Sending two
 * would cost more.
 */
static void vk16xx_plan_ram(struct vk16xx_plan *plan, struct vk16xx_shadow *shadow,
			    const u8 *ram, unsigned int size)
{
	struct vk16xx_frame *run = NULL;
	unsigned int address, next = 0;

	for (address = 0; address < size; address++) {
		if (shadow->valid && ram[address] == shadow->state.ram[address])
			continue;

		if (!shadow->writing)
			vk16xx_plan_command(plan, VK16XX_CMD_WRITE);
		shadow->writing = true;

		if (!run || address - next > 1) {
			run = vk16xx_plan_command(plan, VK16XX_CMD_ADDRESS | address);
			next = address;
		}
		while (next <= address)
			run->bytes[run->len++] = ram[next++];
	}
}

/*
 * Sends everything to a lit chip that the mode command darkens, so "on" follows
 * that at once. In case the chip was reset, RAM goes before, so that no junk is
 * lit; and again after, since a change of mode may lose it.
 */
static void vk16xx_plan_quick_relight(const struct vk16xx_chip *chip, struct vk16xx_shadow *shadow,
				      const struct vk16xx_state *next, struct vk16xx_plan *plan)
{
	vk16xx_plan_ram(plan, shadow, next->ram, vk16xx_ram_size(chip));
	vk16xx_plan_command(plan, VK16XX_CMD_MODE | next->mode);
	vk16xx_plan_command(plan, VK16XX_CMD_ON | (next->brightness - 1));
	vk16xx_plan_ram(plan, shadow, next->ram, vk16xx_ram_size(chip));
}

static void vk16xx_plan_changes(const struct vk16xx_chip *chip, struct vk16xx_shadow *shadow,
				const struct vk16xx_state *next, struct vk16xx_plan *plan)
{
	if (!shadow->valid && !chip->no_mode_command)
		vk16xx_plan_command(plan, VK16XX_CMD_MODE | next->mode);

	/* All digits go dark at once, however slow the bus. */
	if (!next->brightness && shadow->state.brightness)
		vk16xx_plan_command(plan, VK16XX_CMD_OFF);

	vk16xx_plan_ram(plan, shadow, next->ram, vk16xx_ram_size(chip));

	if (next->brightness && (!shadow->valid || next->brightness != shadow->state.brightness)) {
		vk16xx_plan_command(plan, VK16XX_CMD_ON | (next->brightness - 1));
	} else if (!shadow->valid) {
		vk16xx_plan_command(plan, VK16XX_CMD_ON);
		vk16xx_plan_command(plan, VK16XX_CMD_OFF);
	}
}

static void vk16xx_plan_1628(const struct vk16xx_chip *chip, struct vk16xx_shadow *shadow,
			     const struct vk16xx_state *next, struct vk16xx_plan *plan)
{
	/* A change of mode switches the display off: start afresh. */
	if (next->mode != shadow->state.mode)
		shadow->valid = false;

	if (!shadow->valid)
		shadow->writing = false;

	if (!shadow->valid && chip->mode_darkens && next->mode == shadow->state.mode &&
	    next->brightness && shadow->state.brightness)
		vk16xx_plan_quick_relight(chip, shadow, next, plan);
	else
		vk16xx_plan_changes(chip, shadow, next, plan);
}

static void vk16xx_plan_pair(struct vk16xx_plan *plan, u8 command, u8 data)
{
	struct vk16xx_frame *frame = vk16xx_plan_command(plan, command);

	frame->bytes[frame->len++] = data;
}

static void vk16xx_plan_1650_ram(const struct vk16xx_chip *chip, struct vk16xx_shadow *shadow,
				 const u8 *ram, struct vk16xx_plan *plan)
{
	unsigned int grid;

	for (grid = 0; grid < vk16xx_max_grids(chip); grid++) {
		if (!shadow->valid || ram[grid] != shadow->state.ram[grid])
			vk16xx_plan_pair(plan, vk16xx_1650_grid_command(chip, grid), ram[grid]);
		shadow->state.ram[grid] = ram[grid];
	}
}

/* A TM1650 scans its keys only while it is on, so a dark panel is left on. */
static u8 vk16xx_1650_control(const struct vk16xx_chip *chip, const struct vk16xx_state *state)
{
	if (state->stopped)
		return VK16XX_1650_OFF;

	return chip->i2c->on[state->brightness ? state->brightness - 1 : 0] |
	       (state->mode ? VK16XX_1650_SEG7 : 0);
}

/*
 * At the start some parts want RAM before the control byte and others after it,
 * so it goes both times. A picture is never shown at a brightness meant for none.
 */
static void vk16xx_plan_1650(const struct vk16xx_chip *chip, struct vk16xx_shadow *shadow,
			     const struct vk16xx_state *next, struct vk16xx_plan *plan)
{
	u8 control = vk16xx_1650_control(chip, next);

	if (!shadow->valid || !next->brightness)
		vk16xx_plan_1650_ram(chip, shadow, next->ram, plan);
	if (!shadow->valid || control != vk16xx_1650_control(chip, &shadow->state))
		vk16xx_plan_pair(plan, VK16XX_1650_CONTROL, control);
	vk16xx_plan_1650_ram(chip, shadow, next->ram, plan);
}

/**
 * vk16xx_plan_build() - work out what to send
 * @chip: the part
 * @shadow: what it holds; on return, what it holds once @plan has been sent
 * @wanted: what it should hold
 * @plan: the frames, in order; none if nothing differs
 *
 * Sending everything to a chip that already holds it changes nothing that can
 * be seen.
 */
void vk16xx_plan_build(const struct vk16xx_chip *chip, struct vk16xx_shadow *shadow,
		       const struct vk16xx_state *wanted, struct vk16xx_plan *plan)
{
	struct vk16xx_state next = *wanted;

	plan->count = 0;

	/* A higher level would be another command, or beyond a table. */
	next.brightness = min_t(unsigned int, next.brightness, vk16xx_levels(chip));

	/*
	 * After power-on, and on some parts after a change of mode, keys are
	 * not scanned until the display has been switched on. A dark panel's RAM
	 * is kept blank, so that this can be done without a flash.
	 */
	if (!next.brightness)
		memset(next.ram, 0, sizeof(next.ram));

	if (chip->i2c)
		vk16xx_plan_1650(chip, shadow, &next, plan);
	else
		vk16xx_plan_1628(chip, shadow, &next, plan);

	shadow->state = next;
	shadow->valid = true;
}
