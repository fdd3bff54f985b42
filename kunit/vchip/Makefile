# SPDX-License-Identifier: GPL-2.0-only
obj-m += vchip.o
vchip-y := module.o board.o controller.o spi.o i2c.o debugfs.o \
	   pins.o commands.o commands-1650.o keys.o parts.o
