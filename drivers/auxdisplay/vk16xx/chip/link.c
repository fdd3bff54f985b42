// SPDX-License-Identifier: GPL-2.0-only
/*
 * Exchanges with the chip, whether it is lost, and what is due because of that. No
 * single exchange is believed: a change of keys and a failure both have to happen twice.
 */
#include <linux/device.h>

#include "link.h"

#define VK16XX_WARN_BURST		5
#define VK16XX_WARN_INTERVAL		(3600 * HZ)

/* A lost chip is looked for at least this often. */
#define VK16XX_RETRY_MS			100

/* After this many polls in a row that say nothing certain, the keys are not known. */
#define VK16XX_MAX_BAD_READS		32

/* A controller that has failed for this long is left alone for as long again, up to a limit. */
#define VK16XX_BACKOFF_MIN_MS		1000
#define VK16XX_BACKOFF_MAX_MS		5000

static bool vk16xx_link_is_lost(const struct vk16xx_link *link)
{
	return link->status == VK16XX_STATUS_FAULT;
}

/* Returns the controller's last error in that direction while it is left alone, or else 0. */
static int vk16xx_link_backoff(const struct vk16xx_link *link, int dir)
{
	return link->bus_error[dir] && ktime_get() < link->backoff_until ? link->bus_error[dir] : 0;
}

/* Notes how a transfer ended, and passes that on. A missing ACK or a stuck line logs nothing. */
static int vk16xx_link_account(struct vk16xx_link *link, int dir, int ret)
{
	bool was_failing = link->bus_error[READ] || link->bus_error[WRITE];
	ktime_t now;
	s64 ms;

	link->bus_error[dir] = link->bus->logs_errors && ret != -ENXIO && ret != -ETIME ? ret : 0;
	if (!link->bus_error[dir])
		return ret;

	now = ktime_get();
	if (!was_failing)
		link->failing_since = now;

	ms = min_t(s64, ktime_ms_delta(now, link->failing_since), VK16XX_BACKOFF_MAX_MS);
	link->backoff_until = ms < VK16XX_BACKOFF_MIN_MS ? now : ktime_add_ms(now, ms);

	return ret;
}

static int vk16xx_link_write(struct vk16xx_link *link, const u8 *bytes, unsigned int len)
{
	return vk16xx_link_backoff(link, WRITE) ?:
	       vk16xx_link_account(link, WRITE, link->bus->ops->write(link->bus, bytes, len));
}

static void vk16xx_link_lose(struct vk16xx_link *link, int error)
{
	struct vk16xx_bus *bus = link->bus;

	if (vk16xx_link_is_lost(link))
		return;

	WRITE_ONCE(link->status, VK16XX_STATUS_FAULT);
	link->retry_at = ktime_add_ms(ktime_get(), VK16XX_RETRY_MS);
	if (__ratelimit(&link->ratelimit) && !bus->ops->explain(bus, error))
		dev_warn(bus->dev, "the chip does not answer: check its power and wiring\n");
}

/* A code that names no key is no failure: the chip is there. */
static bool vk16xx_link_failed(int keys)
{
	return keys < 0 && keys != -EILSEQ;
}

/* Returns the set of keys that are down, or an error. */
static int vk16xx_link_read(struct vk16xx_link *link)
{
	static const u8 rearm = VK16XX_CMD_WRITE;
	const struct vk16xx_matrix *matrix = link->matrix;
	struct vk16xx_bus *bus = link->bus;
	u8 data[VK16XX_MAX_KEY_BYTES];
	int ret;

	ret = matrix->rearm ? vk16xx_link_write(link, &rearm, 1) : 0;
	ret = ret ?: vk16xx_link_backoff(link, READ) ?:
	      vk16xx_link_account(link, READ,
				  bus->ops->read(bus, matrix->command, data, matrix->bytes));
	ret = ret ?: vk16xx_scan_decode(matrix, data);
	link->shadow.writing = false;

	/* However brief the trouble, the chip may have lost everything in it. */
	if (vk16xx_link_failed(ret))
		link->shadow.valid = false;

	return ret;
}

static int vk16xx_link_read_twice(struct vk16xx_link *link, int known)
{
	bool lost = vk16xx_link_is_lost(link);
	int keys = vk16xx_link_read(link);
	int again = keys;

	if (lost ? !vk16xx_link_failed(keys) : keys != known)
		again = vk16xx_link_read(link);

	if (vk16xx_link_failed(keys) && vk16xx_link_failed(again)) {
		vk16xx_link_lose(link, again);
		return again;
	}
	if (keys != again)
		return -EAGAIN;

	/* What was sent while the chip could not be heard may not have arrived. */
	if (lost)
		link->shadow = (struct vk16xx_shadow){ };
	WRITE_ONCE(link->status, VK16XX_STATUS_OK);

	return keys;
}

/**
 * vk16xx_link_poll() - read the keys, which also tells whether the chip is there
 * @link: the chip
 * @known: the keys that are believed to be down; a read that agrees is not repeated
 * @now: the time
 *
 * Return: the set of keys that are down, or a negative number if that is not certain.
 */
int vk16xx_link_poll(struct vk16xx_link *link, int known, ktime_t now)
{
	int keys;

	link->retry_at = ktime_add_ms(now, VK16XX_RETRY_MS);

	/* A part without keys can only be looked for by writing to it. */
	if (!link->matrix) {
		link->flush_due = true;
		return -ENODEV;
	}

	keys = vk16xx_link_read_twice(link, known);
	link->bad_reads = keys < 0 ? min(link->bad_reads + 1, VK16XX_MAX_BAD_READS) : 0;

	return keys;
}

bool vk16xx_link_knows_keys(const struct vk16xx_link *link)
{
	return !vk16xx_link_is_lost(link) && link->bad_reads < VK16XX_MAX_BAD_READS;
}

/* When the link needs a poll, whether or not anybody wants the keys */
ktime_t vk16xx_link_deadline(const struct vk16xx_link *link)
{
	return vk16xx_link_is_lost(link) ? link->retry_at : KTIME_MAX;
}

/* Has the next flush send everything. */
void vk16xx_link_refresh(struct vk16xx_link *link)
{
	link->shadow.valid = false;
	link->flush_due = true;
}

/* Returns the number of frames sent, or an error. */
static int vk16xx_link_send(struct vk16xx_link *link, const struct vk16xx_state *state)
{
	struct vk16xx_plan plan;
	unsigned int i;
	int ret;

	vk16xx_plan_build(link->chip, &link->shadow, state, &plan);

	for (i = 0; i < plan.count; i++) {
		ret = vk16xx_link_write(link, plan.frames[i].bytes, plan.frames[i].len);
		if (ret) {
			link->shadow.valid = false;
			return ret;
		}
	}

	return plan.count;
}

/**
 * vk16xx_link_flush() - bring the chip to a state
 * @link: the chip
 * @state: what it should hold
 * @changed: that has been written to since the last call
 *
 * A chip is written to even while it cannot be heard: on a board that cannot
 * read DIO back, the display still works.
 *
 * Return: whether the bus was used.
 */
bool vk16xx_link_flush(struct vk16xx_link *link, const struct vk16xx_state *state, bool changed)
{
	int ret;

	/* Do not send everything after each poll that finds the chip still gone. */
	if (vk16xx_link_is_lost(link) && !changed && !link->flush_due)
		return false;

	link->flush_due = false;
	ret = vk16xx_link_send(link, state);
	if (ret < 0 && !vk16xx_link_is_lost(link))
		ret = vk16xx_link_send(link, state);

	/* Without ACKs or keys, only the controller can be seen to fail, or to recover. */
	if (ret < 0)
		vk16xx_link_lose(link, ret);
	else if (ret && link->bus->acked)
		WRITE_ONCE(link->status, VK16XX_STATUS_OK);
	else if (ret && !link->matrix)
		WRITE_ONCE(link->status, VK16XX_STATUS_UNKNOWN);

	return ret;
}

/* Sends all of a last state, even through a controller that has been failing. */
void vk16xx_link_finish(struct vk16xx_link *link, const struct vk16xx_state *state)
{
	memset(link->bus_error, 0, sizeof(link->bus_error));
	vk16xx_link_refresh(link);
	vk16xx_link_flush(link, state, true);
}

void vk16xx_link_init(struct vk16xx_link *link, const struct vk16xx_chip *chip,
		      struct vk16xx_bus *bus)
{
	link->chip = chip;
	link->matrix = bus->write_only ? NULL : chip->matrix;
	link->bus = bus;
	ratelimit_state_init(&link->ratelimit, VK16XX_WARN_INTERVAL, VK16XX_WARN_BURST);
	ratelimit_set_flags(&link->ratelimit, RATELIMIT_MSG_ON_RELEASE);
}
