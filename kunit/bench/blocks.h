/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BLOCKS_H
#define BLOCKS_H

#include <linux/types.h>

void __sanitizer_cov_trace_pc(void);
void blocks_start(bool locked);
unsigned long blocks_stop(void);

#endif
