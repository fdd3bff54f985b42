// SPDX-License-Identifier: GPL-2.0-only
/*
 * A countdown timer. A short press of any key adds a minute, and a long press clears the time.
 * Documentation/products.md explains its methods.
 */
#include <err.h>
#include <fcntl.h>
#include <linux/input.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define LONG_PRESS_MS	1000
#define LONG_BITS	(8 * sizeof(long))

enum action { NOTHING, PRESS, RELEASE };

static volatile sig_atomic_t stopping;

/* For each key code: whether the key is down, and whether a fault may cause its next press */
static bool down[KEY_CNT], suspect[KEY_CNT];

static void stop(int signal)
{
	stopping = 1;
}

static long long now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

static void put(const char *file, const char *text)
{
	int fd = open(file, O_WRONLY);

	if (fd < 0 || write(fd, text, strlen(text)) < 0)
		err(1, "cannot write '%s' to %s", text, file);
	close(fd);
}

/* Returns the number that a file starts with, or 0 if there is none. */
static int get(const char *file)
{
	char text[16] = "";
	int fd = open(file, O_RDONLY), len = read(fd, text, sizeof(text) - 1);

	close(fd);
	return len > 0 ? atoi(text) : 0;
}

/* From now on the panel goes dark 2 s after the last write to "repeat". Returns its brightness. */
static int start_watchdog(void)
{
	/* If an earlier run was killed, the panel is dark, but its pattern has the brightness. */
	int brightness = get("pattern") ?: get("brightness") ?: get("max_brightness");
	char pattern[64];

	if (access("pattern", F_OK))
		put("trigger", "pattern");	/* fails unless ledtrig-pattern is loaded */
	for (int i = 0; i < 100 && (access("pattern", W_OK) || access("repeat", W_OK)); i++)
		usleep(50000);			/* udev is giving the new files to our group */
	snprintf(pattern, sizeof(pattern), "%d 2000 %d 0 0 0 0 0", brightness, brightness);
	put("repeat", "1");
	put("pattern", pattern);
	return brightness;
}

/* Opens the input device, and notes which keys are already held. */
static int open_keys(const char *device)
{
	int fd = open(device, O_RDONLY | O_NONBLOCK);
	unsigned long held[KEY_CNT / LONG_BITS];

	/* Without the grab, the keys would also type on the console. */
	if (fd < 0 || ioctl(fd, EVIOCGRAB, 1) || ioctl(fd, EVIOCGKEY(sizeof(held)), held) < 0)
		err(1, "%s", device);
	for (int code = 0; code < KEY_CNT; code++)
		down[code] = held[code / LONG_BITS] >> code % LONG_BITS & 1;
	return fd;
}

/*
 * A fault releases a held key, and presses it again later. So distrust each key that is down, and
 * each key with events that are still unread, since that key may have been down during the fault.
 */
static void distrust_keys(int fd)
{
	struct input_event event;

	while (read(fd, &event, sizeof(event)) > 0) {
		if (event.type == EV_KEY) {
			down[event.code] = event.value;
			suspect[event.code] = true;
		}
	}
	for (int code = 0; code < KEY_CNT; code++)
		suspect[code] |= down[code];
}

/* Reads one event. A repeat, and the first press of a distrusted key, count as NOTHING. */
static enum action read_key(int fd)
{
	struct input_event event;

	if (read(fd, &event, sizeof(event)) < 0)
		err(1, "keys");
	if (event.type != EV_KEY || event.value == 2)
		return NOTHING;

	down[event.code] = event.value;
	if (!event.value)
		return RELEASE;
	if (!suspect[event.code])
		return PRESS;

	suspect[event.code] = false;
	return NOTHING;
}

int main(int argc, char **argv)
{
	/* poll() looks at status last, so it never reports a fault's release before the fault. */
	struct pollfd fds[] = { { .events = POLLIN }, { .events = POLLPRI } };
	struct pollfd *keys = &fds[0], *status = &fds[1];
	long long ends_at = 0, pressed_at = 0, now, left;
	char text[32], level[16];

	if (argc != 3)
		errx(2, "usage: countdown /sys/class/leds/led-panel /dev/input/event0");
	keys->fd = open_keys(argv[2]);
	status->fd = chdir(argv[1]) ? -1 : open("device/status", O_RDONLY);
	if (status->fd < 0)
		err(1, "%s/device/status", argv[1]);
	signal(SIGINT, stop);
	signal(SIGTERM, stop);
	snprintf(level, sizeof(level), "%d", start_watchdog());

	while (!stopping) {
		enum action action = NOTHING;

		if (poll(fds, 2, 100) < 0)
			continue;
		now = now_ms();

		/* A fault releases the keys, so cancel the press whatever status reads by now. */
		if (status->revents) {
			ssize_t len = pread(status->fd, text, sizeof(text), 0);

			if (len < 0 || write(STDOUT_FILENO, text, len) < 0)
				err(1, "status");
			pressed_at = 0;
			distrust_keys(keys->fd);
		} else if (keys->revents) {
			action = read_key(keys->fd);
		}

		if (action == PRESS) {
			pressed_at = now;
		} else if (pressed_at && action == RELEASE) {
			ends_at = (ends_at > now ? ends_at : now) + 60000;	/* a short press */
			pressed_at = 0;
		} else if (pressed_at && now - pressed_at >= LONG_PRESS_MS) {
			ends_at = 0;						/* a long press */
			pressed_at = 0;
		}

		left = ends_at > now ? (ends_at - now + 999) / 1000 : 0;
		snprintf(text, sizeof(text), "%02lld:%02lld", left / 60, left % 60);
		put("device/display/message", text);
		put("repeat", "1");	/* tells the watchdog that we are alive */
	}

	put("device/display/message", "\n");
	put("trigger", "none");		/* removes the watchdog, and sets the brightness to 0 */
	put("brightness", level);
	return 0;
}
