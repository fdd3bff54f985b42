# SPDX-License-Identifier: GPL-2.0-only
obj-m += vchip.o
vchip-y := board.o pins.o commands.o keys.o parts.o debugfs.o
