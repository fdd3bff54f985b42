/* SPDX-License-Identifier: GPL-2.0-only */
/* From UTF-8 to the characters that a panel has: ASCII, and the degree sign */
#ifndef VK16XX_CHARSET_H
#define VK16XX_CHARSET_H

#include <linux/types.h>

#define VK16XX_DEGREE		0xb0

unsigned int vk16xx_charset_take(const u8 **bytes, const u8 *end, u8 *chars);
void vk16xx_charset_mend_seg7(u8 *map);

#endif
