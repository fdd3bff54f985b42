/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BLOCKS_H
#define BLOCKS_H

void __sanitizer_cov_trace_pc(void);
void blocks_start(void);
unsigned long blocks_stop(void);

#endif
