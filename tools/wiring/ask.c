// SPDX-License-Identifier: GPL-2.0-only
/*
 * Asks the user questions, and records every answer. To undo the last answer, the questions start
 * again from the first, and the remaining answers are replayed without prompting.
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
 * Reads a line, converts it to lower case and drops its spaces. Returns false at the end of input.
 * The read is unbuffered, because poll() would not see input that waits in a stdio buffer.
 */
bool read_answer(char *answer)
{
	size_t len = 0;
	unsigned char c;

	/* Keep redrawing, or vk16xx-clock would take the panel back after five seconds. */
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

/* Whether the user has typed "back". ask() then returns "" until ask_from_the_top() is called. */
bool going_back(void)
{
	return back;
}

/* Returns NULL if the input has ended. */
static const char *try_to_ask(const struct picture *picture, const char *question,
			      bool (*valid)(const char *answer))
{
	if (used == MAX_ANSWERS)
		errx(1, "too many answers");

	while (!back && used == given) {
		panel_show(picture);
		fprintf(stderr, "%s > ", question);
		if (!read_answer(answers[given]))
			return NULL;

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

const char *ask(const struct picture *picture, const char *question,
		bool (*valid)(const char *answer))
{
	const char *answer = try_to_ask(picture, question, valid);

	if (!answer)
		errx(1, "the input ended before the last question");

	return answer;
}

/* Like ask(), but the end of the input counts as Enter, so a script may leave this answer out. */
const char *ask_optional(const struct picture *picture, const char *question,
			 bool (*valid)(const char *answer))
{
	const char *answer = try_to_ask(picture, question, valid);

	if (!answer)
		fputs("the input has ended, which counts as Enter.\n", stderr);

	return answer ?: "";
}
