// SPDX-License-Identifier: GPL-2.0-only
/*
 * Questions and answers. Every answer is kept. To take one back, the interview
 * starts again from the top and is fed all the others, without asking.
 */
#include <ctype.h>
#include <err.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "wiring.h"

#define MAX_ANSWERS	1024

static char answers[MAX_ANSWERS][WORD_SIZE];
static int given, used;
static bool back;

/*
 * Reads a line, in lower case and without spaces; false at the end of input.
 * Unbuffered, so that poll() tells the truth while we wait for keys.
 */
bool read_answer(char *answer)
{
	size_t len = 0;
	unsigned char c;

	/* vk16xx-clock gives way for five seconds after each write. */
	while (!poll(&(struct pollfd){ STDIN_FILENO, POLLIN, 0 }, 1, 2000))
		panel_show_again();

	while (read(STDIN_FILENO, &c, 1) == 1) {
		if (c == '\n') {
			answer[len] = '\0';
			return true;
		}
		if (!isspace(c) && len < WORD_SIZE - 1)
			answer[len++] = tolower(c);
	}

	return false;
}

void ask_from_the_top(void)
{
	used = 0;
	back = false;
}

/* If so, ask() answers "" to everything until ask_from_the_top(). */
bool going_back(void)
{
	return back;
}

const char *ask(const struct picture *picture, const char *question,
		bool (*valid)(const char *answer))
{
	if (used == MAX_ANSWERS)
		errx(1, "too many answers");

	while (!back && used == given) {
		panel_show(picture);
		fprintf(stderr, "%s > ", question);
		if (!read_answer(answers[given]))
			errx(1, "the input ended before the last question");

		if (!strcmp(answers[given], "back")) {
			given -= given > 0;
			back = true;
		} else if (valid(answers[given])) {
			given++;
		} else {
			fprintf(stderr, "'%s' is not one of the answers.\n", answers[given]);
		}
	}

	return back ? "" : answers[used++];
}
