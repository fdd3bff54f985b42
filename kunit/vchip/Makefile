# SPDX-License-Identifier: GPL-2.0-only
obj-m += vchip.o
vchip-y := module.o board.o spi.o pins.o commands.o commands-1650.o keys.o parts.o debugfs.o
