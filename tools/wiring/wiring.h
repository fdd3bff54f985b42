/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * vk16xx-wiring: finds out how a panel is wired. A grid is one of the chip's GRID pins, and a
 * segment is one of its SEG pins; both count from 0. A stroke is one of the bars of a digit.
 */
#ifndef WIRING_H
#define WIRING_H

#include <stdbool.h>
#include <stdint.h>

#include "../common/sysfs.h"

#define TREE		"/sys/firmware/devicetree/base"

#define MAX_GRIDS	8
#define MAX_SEGMENTS	16
#define MAX_STROKES	14
#define MAX_KEYS	28
#define RAM_SIZE	16
#define WORD_SIZE	24

/* For each grid, a mask of segments */
struct picture {
	uint16_t grid[MAX_GRIDS];
};

/* What one LED is: part of a digit, an icon, or neither */
struct led {
	int digit;		/* from 1; 0 if none */
	int stroke;		/* from a = 0; the decimal point follows the last stroke */
	char icon[WORD_SIZE];
	int after_digit;	/* for a colon, the digit on its left, from 1; otherwise 0 */
};

struct key {
	unsigned int row, column;
};

struct wiring {
	int strokes;		/* 7 or 14 */
	int digits;
	struct led leds[MAX_GRIDS][MAX_SEGMENTS];
	struct key keys[MAX_KEYS];
	int num_keys;
};

/* files.c: after save_and_clear(), the panel's state is restored on exit or on a signal. */
extern int panel_folder;
bool try_write(const char *name, const void *data, long len);
void must_write(const char *name, const void *data, long len);
void save_and_clear(void);

/* panel.c: the panel's modes, and showing pictures on it */
bool on_raspberry_pi(void);
void panel_open(const char *name);
void panel_take_over(void);
void panel_need_all_modes(void);
int panel_grid_bytes(void);
int panel_grids(void);
bool panel_has(int grid, int segment);
void panel_show(const struct picture *picture);
void panel_show_again(void);
const char *panel_light_next_mode(void);

/* ask.c: asking questions, and undoing answers */
bool read_answer(char *answer);
const char *ask(const struct picture *picture, const char *question,
		bool (*valid)(const char *answer));
const char *ask_optional(const struct picture *picture, const char *question,
			 bool (*valid)(const char *answer));
bool going_back(void);
void ask_from_the_top(void);

/* leds.c, keys.c, overlay.c */
void find_leds(struct wiring *wiring);
bool find_led(const struct wiring *wiring, int digit, int stroke, int *grid, int *segment);
void find_keys(struct wiring *wiring);
const char *key_name(int index);
int key_code(int index);
void print_overlay(const struct wiring *wiring);

#endif
