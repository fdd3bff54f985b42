/* SPDX-License-Identifier: GPL-2.0-only */
/* The parts, as data. Grids, segments and keys count from 0. */
#ifndef VK16XX_CHIPS_H
#define VK16XX_CHIPS_H

#include <linux/bitops.h>
#include <linux/log2.h>
#include <linux/mod_devicetable.h>
#include <linux/types.h>

#define VK16XX_CMD_MODE		0x00	/* plus the mode's index */
#define VK16XX_CMD_WRITE	0x40	/* with an incrementing address */
#define VK16XX_CMD_READ_KEYS	0x42
#define VK16XX_CMD_OFF		0x80
#define VK16XX_CMD_ON		0x88	/* plus the pulse width, 0 to 7 */
#define VK16XX_CMD_ADDRESS	0xc0	/* plus the address; data follow */

#define VK16XX_MIN_HZ		1000
#define VK16XX_3WIRE_DEFAULT_HZ	500000
#define VK16XX_3WIRE_MAX_HZ	1000000
#define VK16XX_2WIRE_DEFAULT_HZ	100000
#define VK16XX_2WIRE_MAX_HZ	250000	/* Titan's limit for key reads; we hold every part to it */

#define VK16XX_T_HOLD_NS	100
#define VK16XX_T_CLK_STB_NS	1000U	/* last rising edge to STB high */
#define VK16XX_PW_STB_NS	1000U	/* STB high */

#define VK16XX_MAX_BRIGHTNESS	8
#define VK16XX_MAX_RAM		16
#define VK16XX_MAX_MODES	4
#define VK16XX_MAX_KEY_BYTES	5
#define VK16XX_MAX_KEY_ROWS	3
#define VK16XX_MAX_SCAN_CODES	31	/* so that a set of keys fits an int */

/**
 * struct vk16xx_mode - one way to share the pins between grids and segments
 * @grids: how many grids are scanned
 * @segments: mask of the segments that have a pin
 */
struct vk16xx_mode {
	u8 grids;
	u16 segments;
};

/**
 * struct vk16xx_matrix - the keys, and how a key read reports them
 * @rows: K inputs
 * @cols: KS outputs
 * @bytes: length of a key read
 * @coded: the read names one key, instead of having a bit for each
 * @first: for each row, column 0's bit; or its code, which later columns count
 *	down from
 * @odd_shift: a byte holds two columns, this many bits apart
 * @rearm: the chip may answer a read with "no key" if no other command has come
 *	since the last one
 */
struct vk16xx_matrix {
	u8 rows;
	u8 cols;
	u8 bytes;
	bool coded;
	u8 first[VK16XX_MAX_KEY_ROWS];
	u8 odd_shift;
	bool rearm;
};

/**
 * struct vk16xx_chip - a part and its true clones
 * @modes: by rising number of grids; the last is the power-on mode
 * @num_modes: entries in @modes
 * @no_mode_command: the part has one mode, and no command to select it
 * @mode_darkens: even a command for the mode that it is in switches it off
 * @two_wire: the bus has start, stop and ACK, and no STB. A grid is one byte of
 *	RAM on these parts, and two on the others.
 * @read_wait_ns: from a read command's last rising edge to the next falling one
 * @matrix: NULL on a part that has no keys, and so never answers
 */
struct vk16xx_chip {
	struct vk16xx_mode modes[VK16XX_MAX_MODES];
	u8 num_modes;
	bool no_mode_command;
	bool mode_darkens;
	bool two_wire;
	u16 read_wait_ns;
	const struct vk16xx_matrix *matrix;
};

/**
 * struct vk16xx_state - all that a chip can be told
 * @ram: the picture
 * @mode: index into the part's modes
 * @brightness: 0 is off
 */
struct vk16xx_state {
	u8 ram[VK16XX_MAX_RAM];
	u8 mode;
	u8 brightness;
};

extern const struct of_device_id vk16xx_of_match[];

static inline unsigned int vk16xx_grid_bytes(const struct vk16xx_chip *chip)
{
	return chip->two_wire ? 1 : 2;
}

static inline unsigned int vk16xx_max_grids(const struct vk16xx_chip *chip)
{
	return chip->modes[chip->num_modes - 1].grids;
}

static inline u16 vk16xx_all_segments(const struct vk16xx_chip *chip)
{
	return chip->modes[0].segments;
}

static inline unsigned int vk16xx_ram_size(const struct vk16xx_chip *chip)
{
	return vk16xx_max_grids(chip) * vk16xx_grid_bytes(chip);
}

/* The bits of the byte at @address that have a pin in some mode */
static inline u8 vk16xx_ram_mask(const struct vk16xx_chip *chip, unsigned int address)
{
	return vk16xx_all_segments(chip) >> (address % vk16xx_grid_bytes(chip) * BITS_PER_BYTE);
}

static inline unsigned int vk16xx_row_shift(const struct vk16xx_matrix *matrix)
{
	return order_base_2(matrix->cols);
}

int vk16xx_scan_decode(const struct vk16xx_matrix *matrix, const u8 *data);

#endif
