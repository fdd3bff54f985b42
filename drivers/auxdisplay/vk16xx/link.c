// SPDX-License-Identifier: GPL-2.0-only
/*
 * Exchanges with the chip, and what they say of its health. No single exchange
 * is believed: a change of keys and a failure both have to happen twice.
 */
#include "vk16xx.h"

#define VK16XX_COMPLAINT_BURST		5
#define VK16XX_COMPLAINT_INTERVAL	(3600 * HZ)

/* Held keys are released after this many polls in a row that say nothing of them. */
#define VK16XX_MAX_DOUBTS		32

/* Longer than any line that works at the slowest clock takes to rise */
#define VK16XX_SETTLE_NS		(2 * NSEC_PER_MSEC)

static void vk16xx_link_complain(struct vk16xx *vk, int error)
{
	struct vk16xx_bus *bus = &vk->link.bus;

	if (error == -ETIME)
		vk16xx_bus_wait(bus, VK16XX_SETTLE_NS);

	if (error == -ETIME && vk16xx_bus_get_dio(bus))
		dev_warn(vk->dev,
			 "DIO rises too slowly for clock-frequency %u: lower it, or check the pull-up\n",
			 bus->hz);
	else if (bus->error)
		dev_warn(vk->dev, "the GPIO controller fails: %pe\n", ERR_PTR(bus->error));
	else if (error == -ETIME)
		dev_warn(vk->dev, "DIO stays low: check for a short, and that it has a pull-up\n");
	else
		dev_warn(vk->dev, "the chip does not answer: check its power and wiring\n");
}

static void vk16xx_link_lost(struct vk16xx *vk, int error)
{
	struct vk16xx_link *link = &vk->link;

	if (link->status == VK16XX_STATUS_FAULT)
		return;

	WRITE_ONCE(link->status, VK16XX_STATUS_FAULT);
	vk16xx_keypad_release(&vk->keypad);
	if (__ratelimit(&link->complaints))
		vk16xx_link_complain(vk, error);
}

/* A code that names no key is no failure: the chip is there. */
static bool vk16xx_link_failed(int keys)
{
	return keys < 0 && keys != -EILSEQ;
}

/* Returns the set of keys that are down, or an error. */
static int vk16xx_link_read(struct vk16xx *vk)
{
	static const u8 rearm = VK16XX_CMD_WRITE;
	const struct vk16xx_matrix *matrix = vk->chip->matrix;
	struct vk16xx_link *link = &vk->link;
	struct vk16xx_bus *bus = &link->bus;
	u8 data[VK16XX_MAX_KEY_BYTES];
	int ret;

	ret = matrix->rearm ? bus->ops->write(bus, &rearm, 1) : 0;
	ret = ret ?: bus->ops->read(bus, VK16XX_CMD_READ_KEYS, data, matrix->bytes);
	ret = ret ?: vk16xx_scan_decode(matrix, data);
	link->shadow.writing = false;

	/* However brief the trouble, the chip may have lost everything in it. */
	if (vk16xx_link_failed(ret))
		link->shadow.valid = false;

	return ret;
}

/* Reads the keys, which also tells whether the chip is there. */
void vk16xx_link_listen(struct vk16xx *vk)
{
	struct vk16xx_link *link = &vk->link;
	bool lost = link->status == VK16XX_STATUS_FAULT;
	int keys = vk16xx_link_read(vk);
	int again = keys;

	if (lost ? !vk16xx_link_failed(keys) : keys != READ_ONCE(vk->keypad.seen))
		again = vk16xx_link_read(vk);

	if (vk16xx_link_failed(keys) && vk16xx_link_failed(again)) {
		vk16xx_link_lost(vk, again);
		return;
	}

	if (keys == again) {
		/* What was sent while the chip could not be heard may not have arrived. */
		if (lost)
			link->shadow = (struct vk16xx_shadow){ };
		WRITE_ONCE(link->status, VK16XX_STATUS_OK);
	}

	if (keys == again && keys >= 0) {
		link->doubts = 0;
		vk16xx_keypad_report(&vk->keypad, keys);
	} else if (++link->doubts >= VK16XX_MAX_DOUBTS) {
		vk16xx_keypad_release(&vk->keypad);
	}
}

/* Returns the number of frames sent, or an error. */
static int vk16xx_link_send(struct vk16xx *vk, const struct vk16xx_state *state)
{
	struct vk16xx_link *link = &vk->link;
	struct vk16xx_plan plan;
	unsigned int i;
	int ret;

	vk16xx_flush_plan(vk->chip, &link->shadow, state, &plan);

	for (i = 0; i < plan.count; i++) {
		ret = link->bus.ops->write(&link->bus, plan.frames[i].bytes, plan.frames[i].len);
		if (ret) {
			link->shadow.valid = false;
			return ret;
		}
	}

	return plan.count;
}

/**
 * vk16xx_link_flush() - bring the chip to a state
 * @vk: the panel
 * @state: what the chip should hold
 *
 * A 3-wire chip is written to even while it cannot be heard: on a board that
 * cannot read DIO back, the display still works.
 *
 * Return: whether the bus was used.
 */
bool vk16xx_link_flush(struct vk16xx *vk, const struct vk16xx_state *state)
{
	struct vk16xx_link *link = &vk->link;
	int ret;

	ret = vk16xx_link_send(vk, state);
	if (ret < 0 && link->status != VK16XX_STATUS_FAULT)
		ret = vk16xx_link_send(vk, state);

	/* On a part that never answers, only the GPIO controller can have failed. */
	if (ret < 0)
		vk16xx_link_lost(vk, ret);
	else if (ret && (link->bus.ops->acked || !vk->chip->matrix))
		WRITE_ONCE(link->status, VK16XX_STATUS_OK);

	return ret;
}

int vk16xx_link_probe(struct vk16xx *vk)
{
	ratelimit_state_init(&vk->link.complaints, VK16XX_COMPLAINT_INTERVAL,
			     VK16XX_COMPLAINT_BURST);
	ratelimit_set_flags(&vk->link.complaints, RATELIMIT_MSG_ON_RELEASE);

	return vk16xx_bus_probe(&vk->link.bus, vk->dev, vk->chip);
}
