# SPDX-License-Identifier: GPL-2.0-only
obj-m += vchip/ bench/blocks.o vk16xx-test.o
vk16xx-test-y := $(patsubst $(M)/%.c,%.o,$(sort $(wildcard $(M)/rig/*.c $(M)/suites/*.c))) \
		 $(addprefix bench/,bench.o clocks.o sharing.o stopwatch.o text.o time.o)
ccflags-y += -I$(M)/rig
