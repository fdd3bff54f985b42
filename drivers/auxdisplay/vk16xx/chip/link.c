// SPDX-License-Identifier: GPL-2.0-only
/*
 * Transfers to and from the chip, and the status that follows from them. Failures are
 * recorded separately for the two directions, reading and writing, by the same rules:
 *
 * - A transfer that fails is repeated at once. If it fails again, its direction counts as
 *   failing until a transfer succeeds, and meanwhile the status is "fault".
 * - A failing direction is retried every 100 ms. Reads are also retried at each poll.
 * - An SPI or I2C controller may log each failure. So once a controller has been failing
 *   for a second, the wait before a retry is as long as it has been failing, up to 5 s.
 * - After any failure the chip may have lost its state, so everything is sent again.
 * - If an I2C part without keys gives no ACK, everything is sent while ignoring the ACKs.
 *   That is a failure only if the chip has given an ACK before, or if the adapter cannot
 *   ignore a missing one.
 * - A change of keys is believed only if two reads in a row agree.
 */
#include <linux/device.h>
#include <linux/sysfs.h>

#include "link.h"

#define VK16XX_WARN_BURST		5
#define VK16XX_WARN_INTERVAL		(3600 * HZ)

#define VK16XX_RETRY_MS			100
#define VK16XX_BACKOFF_MIN_MS		1000
#define VK16XX_BACKOFF_MAX_MS		5000

/* sysfs calls this without the thread's lock. */
enum vk16xx_status vk16xx_link_status(const struct vk16xx_link *link)
{
	return READ_ONCE(link->status);
}

/* Returns whether the status has changed. If so, programs that wait on its file are woken. */
static bool vk16xx_link_update_status(struct vk16xx_link *link)
{
	enum vk16xx_status status = link->has_responded ? VK16XX_STATUS_OK : VK16XX_STATUS_UNKNOWN;

	if (link->reads.error || link->writes.error)
		status = VK16XX_STATUS_FAULT;
	if (status == link->status)
		return false;

	if (status == VK16XX_STATUS_FAULT)
		atomic64_inc(&link->counters.faults);
	WRITE_ONCE(link->status, status);
	sysfs_notify(&link->bus->dev->kobj, NULL, "status");

	return true;
}

/* Whether the controller may log @error by itself. None logs a missing ACK or a stuck line. */
static bool vk16xx_link_is_logged(const struct vk16xx_link *link, int error)
{
	return link->bus->logs_errors && error && error != -ENXIO && error != -ETIME;
}

static s64 vk16xx_link_backoff_ms(const struct vk16xx_link *link,
				  const struct vk16xx_health *health)
{
	s64 ms = ktime_ms_delta(health->tried, health->since);

	if (!vk16xx_link_is_logged(link, health->error) || ms < VK16XX_BACKOFF_MIN_MS)
		return 0;

	return min_t(s64, ms, VK16XX_BACKOFF_MAX_MS);
}

static ktime_t vk16xx_link_retry_at(const struct vk16xx_link *link,
				    const struct vk16xx_health *health)
{
	if (!health->error)
		return KTIME_MAX;

	return ktime_add_ms(health->tried, vk16xx_link_backoff_ms(link, health) ?: VK16XX_RETRY_MS);
}

/* Returns when the next retry is due. Retries happen even if nobody reads keys or writes text. */
ktime_t vk16xx_link_deadline(const struct vk16xx_link *link)
{
	return min(vk16xx_link_retry_at(link, &link->reads),
		   vk16xx_link_retry_at(link, &link->writes));
}

/* Records that a direction is failing with @error, or works if that is 0. Logs a new fault. */
static void vk16xx_link_record(struct vk16xx_link *link, struct vk16xx_health *health, int error)
{
	struct vk16xx_bus *bus = link->bus;

	if (error)
		health->tried = ktime_get();
	if (!vk16xx_link_is_logged(link, health->error))
		health->since = health->tried;
	health->error = error;

	if (!vk16xx_link_update_status(link) || !error)
		return;

	if (__ratelimit(&link->ratelimit) && !bus->ops->log_error(bus, error))
		dev_warn(bus->dev, "the chip does not answer: check its power and wiring\n");
}

/* An answer that matches no key (-EILSEQ) is not a failure, since the chip did answer. */
static bool vk16xx_link_failed(int keys)
{
	return keys < 0 && keys != -EILSEQ;
}

/* Returns the set of keys that are down, or an error. */
static int vk16xx_link_read_keys(struct vk16xx_link *link)
{
	static const u8 rearm = VK16XX_CMD_WRITE;
	const struct vk16xx_matrix *matrix = link->matrix;
	union vk16xx_answer answer = { .len = matrix->bytes };
	struct vk16xx_bus *bus = link->bus;
	int ret;

	link->shadow.writing = false;

	if (matrix->rearm) {
		ret = bus->ops->write(bus, &rearm, 1);
		if (ret)
			return ret;
	}

	ret = bus->ops->read(bus, matrix->command, answer.bytes, answer.len);
	if (ret)
		return ret;

	atomic64_set(&link->counters.answer, answer.word);

	return vk16xx_scan_decode(matrix, answer.bytes);
}

/* Reads the keys, and counts that as one read, even on a part that needs a command before it. */
static int vk16xx_link_read(struct vk16xx_link *link)
{
	int keys = vk16xx_link_read_keys(link);

	atomic64_inc(&link->counters.reads);
	if (keys < 0)
		atomic64_inc(&link->counters.failed_reads);

	return keys;
}

/**
 * vk16xx_link_poll() - read the keys, which also tells whether the chip is there
 * @link: the link to the chip
 * @known: the keys that are believed to be down. A read that agrees is not repeated, unless
 *	reads have been failing.
 *
 * Return: the set of keys that are down, or a negative number if that is not certain.
 */
int vk16xx_link_poll(struct vk16xx_link *link, int known)
{
	struct vk16xx_health *reads = &link->reads;
	int first, keys, error = reads->error;
	bool unchanged;

	if (!link->matrix)
		return -EAGAIN;
	if (vk16xx_link_backoff_ms(link, reads) && ktime_get() < vk16xx_link_retry_at(link, reads))
		return -EAGAIN;

	first = vk16xx_link_read(link);
	unchanged = error ? vk16xx_link_failed(first) : first == known;
	keys = unchanged ? first : vk16xx_link_read(link);
	if (first >= 0 && keys >= 0 && first != keys)
		atomic64_inc(&link->counters.disagreed);

	if (vk16xx_link_failed(first) != vk16xx_link_failed(keys)) {
		link->shadow.valid = false;
	} else if (vk16xx_link_failed(keys)) {
		error = keys;
	} else if (error) {
		/*
		 * The chip answers again. Frames that were sent meanwhile may be lost or
		 * garbled.
		 */
		link->shadow = (struct vk16xx_shadow){ };
		link->writes.tried = 0;
		error = 0;
	}
	if (!error)
		link->has_responded = true;
	vk16xx_link_record(link, reads, error);

	if (first == known || keys == known)
		return known;

	return keys == first ? keys : -EAGAIN;
}

/* Sets the directions of any GPIOs again, and makes the next flush send everything. */
void vk16xx_link_refresh(struct vk16xx_link *link)
{
	if (link->bus->ops->reclaim)
		link->bus->ops->reclaim(link->bus);
	link->shadow.valid = false;
}

/* Whether @error is a missing ACK from a part that may take its writes all the same */
static bool vk16xx_link_may_lack_ack(const struct vk16xx_link *link, int error)
{
	return error == -ENXIO && !link->chip->matrix && link->bus->ops->write_ignore_nak;
}

static void vk16xx_link_count_frame(struct vk16xx_link *link, int error, bool ignore_nak)
{
	bool excused = vk16xx_link_may_lack_ack(link, error) && !link->has_responded && !ignore_nak;

	atomic64_inc(&link->counters.frames);
	if (error && !excused)
		atomic64_inc(&link->counters.failed_frames);
}

/* Returns the number of frames sent, or an error. */
static int vk16xx_link_send(struct vk16xx_link *link, const struct vk16xx_state *state,
			    bool ignore_nak)
{
	struct vk16xx_bus *bus = link->bus;
	struct vk16xx_plan plan;
	unsigned int i;
	int ret;

	vk16xx_plan_build(link->chip, &link->shadow, state, &plan);

	for (i = 0; i < plan.count; i++) {
		const struct vk16xx_frame *frame = &plan.frames[i];

		if (ignore_nak)
			ret = bus->ops->write_ignore_nak(bus, frame->bytes, frame->len);
		else
			ret = bus->ops->write(bus, frame->bytes, frame->len);
		vk16xx_link_count_frame(link, ret, ignore_nak);
		if (ret) {
			link->shadow.valid = false;
			return ret;
		}
	}

	return plan.count;
}

/*
 * Some I2C parts without keys never give an ACK, but take their writes all the same.
 * A missing ACK is therefore a failure only if this chip has given one before.
 */
static int vk16xx_link_send_without_acks(struct vk16xx_link *link,
					 const struct vk16xx_state *state)
{
	int ret = vk16xx_link_send(link, state, true);

	if (ret <= 0)
		return ret;

	if (link->has_responded) {
		link->shadow.valid = false;
		return -ENXIO;
	}

	if (!link->no_ack_logged)
		dev_info(link->bus->dev,
			 "no ACK from the chip, which is normal for some: if the panel is dark, check the pins\n");
	link->no_ack_logged = true;

	return ret;
}

/*
 * Sends what differs between @state and the chip, and returns whether the bus was used.
 * This writes to the chip even while reads are failing, so that the display still works on
 * a board that cannot read DIO back.
 */
bool vk16xx_link_flush(struct vk16xx_link *link, const struct vk16xx_state *state)
{
	struct vk16xx_health *writes = &link->writes;
	bool guessed = link->shadow.valid && !link->has_responded;
	int ret;

	if (writes->error && ktime_get() < vk16xx_link_retry_at(link, writes))
		return false;

	ret = vk16xx_link_send(link, state, false);
	if (ret < 0 && !writes->error)
		ret = vk16xx_link_send(link, state, false);

	if (ret > 0 && link->bus->acked) {
		/*
		 * If this is the chip's first ACK, it may have missed earlier frames:
		 * resend all.
		 */
		link->shadow.valid = !guessed;
		link->has_responded = true;
	} else if (vk16xx_link_may_lack_ack(link, ret)) {
		ret = vk16xx_link_send_without_acks(link, state);
	}
	vk16xx_link_record(link, writes, min(ret, 0));

	return ret;
}

/* Sends all of @state before the panel stops, without waiting for the time of a retry. */
void vk16xx_link_finish(struct vk16xx_link *link, const struct vk16xx_state *state)
{
	link->reads.tried = 0;
	link->writes.tried = 0;
	vk16xx_link_refresh(link);
	vk16xx_link_flush(link, state);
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
