// SPDX-License-Identifier: GPL-2.0-only
/*
 * The table of parts. Where a part has shared pins, SEG14 becomes GRID5, then
 * SEG13 GRID6, then SEG12 GRID7.
 */
#include <linux/module.h>

#include "chips.h"

static const struct vk16xx_matrix vk16xx_keys_10x2 = {
	.rows = 2, .cols = 10, .bytes = 5, .first = { 0, 1 }, .odd_shift = 3,
};

static const struct vk16xx_matrix vk16xx_keys_5x1 = {
	.rows = 1, .cols = 5, .bytes = 3, .first = { 1 }, .odd_shift = 3,
};

static const struct vk16xx_matrix vk16xx_keys_8x3 = {
	.rows = 3, .cols = 8, .bytes = 4, .first = { 2, 1, 0 }, .odd_shift = 4,
};

static const struct vk16xx_matrix vk16xx_keys_7x1 = {
	.rows = 1, .cols = 7, .bytes = 1, .coded = true, .first = { 0xf7 },
};

static const struct vk16xx_matrix vk16xx_keys_8x2 = {
	.rows = 2, .cols = 8, .bytes = 1, .coded = true, .first = { 0xf7, 0xef },
	.rearm = true,
};

static const struct vk16xx_chip vk1q68d = {
	.modes = { { 4, 0x3bff }, { 5, 0x1bff }, { 6, 0x0bff }, { 7, 0x03ff } },
	.num_modes = 4,
	.read_wait_ns = 1000,
	.matrix = &vk16xx_keys_10x2,
};

/* The TM1668's sheet has no timing pages: its read wait is inferred from this part. */
static const struct vk16xx_chip tm1628 = {
	.modes = { { 4, 0x3bff }, { 5, 0x1bff }, { 6, 0x0bff }, { 7, 0x03ff } },
	.num_modes = 4,
	.mode_darkens = true,
	.read_wait_ns = 2000,
	.matrix = &vk16xx_keys_10x2,
};

static const struct vk16xx_chip vk1624 = {
	.modes = { { 4, 0x3fff }, { 5, 0x1fff }, { 6, 0x0fff }, { 7, 0x07ff } },
	.num_modes = 4,
};

static const struct vk16xx_chip vk1620 = {
	.modes = { { 4, 0x30ff }, { 5, 0x10ff }, { 6, 0x00ff } },
	.num_modes = 3,
	.mode_darkens = true,
};

static const struct vk16xx_chip vk1618 = {
	.modes = { { 4, 0x381f }, { 5, 0x181f }, { 6, 0x081f }, { 7, 0x001f } },
	.num_modes = 4,
	.read_wait_ns = 1000,
	.matrix = &vk16xx_keys_5x1,
};

static const struct vk16xx_chip vk1616 = {
	.modes = { { 4, 0x007f } },
	.num_modes = 1,
};

static const struct vk16xx_chip tm1638 = {
	.modes = { { 8, 0x03ff } },
	.num_modes = 1,
	.no_mode_command = true,
	.read_wait_ns = 2000,
	.matrix = &vk16xx_keys_8x3,
};

static const struct vk16xx_chip vk1651 = {
	.modes = { { 4, 0x007f } },
	.num_modes = 1,
	.no_mode_command = true,
	.two_wire = true,
	.matrix = &vk16xx_keys_7x1,
};

static const struct vk16xx_chip tm1637 = {
	.modes = { { 6, 0x00ff } },
	.num_modes = 1,
	.no_mode_command = true,
	.two_wire = true,
	.matrix = &vk16xx_keys_8x2,
};

const struct of_device_id vk16xx_of_match[] = {
	{ .compatible = "fdhisi,fd628", .data = &vk1q68d },
	{ .compatible = "fed,fed1628", .data = &vk1q68d },
	{ .compatible = "princeton,pt6964", .data = &vk1q68d },
	{ .compatible = "titanmec,tm1616", .data = &vk1616 },
	{ .compatible = "titanmec,tm1618", .data = &vk1618 },
	{ .compatible = "titanmec,tm1620", .data = &vk1620 },
	{ .compatible = "titanmec,tm1628", .data = &tm1628 },
	{ .compatible = "titanmec,tm1637", .data = &tm1637 },
	{ .compatible = "titanmec,tm1638", .data = &tm1638 },
	{ .compatible = "titanmec,tm1651", .data = &vk1651 },
	{ .compatible = "titanmec,tm1668", .data = &tm1628 },
	{ .compatible = "vinka,vk1616", .data = &vk1616 },
	{ .compatible = "vinka,vk1618", .data = &vk1618 },
	{ .compatible = "vinka,vk1620", .data = &vk1620 },
	{ .compatible = "vinka,vk1624", .data = &vk1624 },
	{ .compatible = "vinka,vk1628", .data = &vk1q68d },
	{ .compatible = "vinka,vk1628a", .data = &vk1q68d },
	{ .compatible = "vinka,vk1651", .data = &vk1651 },
	{ .compatible = "vinka,vk1668", .data = &vk1q68d },
	{ .compatible = "vinka,vk1q68d", .data = &vk1q68d },
	{ .compatible = "vinka,vk1s68c", .data = &vk1q68d },
	{ }
};
MODULE_DEVICE_TABLE(of, vk16xx_of_match);
