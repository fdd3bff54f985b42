# SPDX-License-Identifier: GPL-2.0-only

ifneq ($(KBUILD_EXTMOD),)
CONFIG_VK16XX := m
CONFIG_VK16XX_SPI := $(if $(CONFIG_SPI_MASTER),m)
CONFIG_VK16XX_I2C := $(if $(CONFIG_I2C),m)
endif

obj-$(CONFIG_VK16XX) += vk16xx.o
vk16xx-y := core.o sysfs.o debugfs.o dt.o display.o linedisp.o leds.o keypad.o
vk16xx-y += wanted.o job.o thread.o
vk16xx-y += $(addprefix text/,charset.o text.o layout.o segments.o)
vk16xx-y += $(addprefix chip/,chips.o link.o plan.o scan.o)
vk16xx-y += $(addprefix bus/,platform.o gpio-2wire.o gpio-3wire.o gpio-lines.o gpio-share.o)

obj-$(CONFIG_VK16XX_SPI) += vk16xx-spi.o
vk16xx-spi-y := bus/spi.o

obj-$(CONFIG_VK16XX_I2C) += vk16xx-i2c.o
vk16xx-i2c-y := bus/i2c.o

# The kernel's linedisp serves if it is built, has linedisp_ops (6.9), and its
# private header is at hand. LINEDISP=kernel or LINEDISP=standin overrules.
vk16xx-aux := $(srctree)/drivers/auxdisplay
vk16xx-has-core := $(and $(CONFIG_LINEDISP), \
	$(shell grep -ls linedisp_ops $(vk16xx-aux)/line-display.h))
vk16xx-linedisp := $(or $(LINEDISP),$(if $(vk16xx-has-core),kernel,standin))

ifeq ($(vk16xx-linedisp),standin)
vk16xx-y += text/standin.o
ccflags-y += -DVK16XX_STANDIN
else ifneq ($(vk16xx-linedisp),kernel)
$(error LINEDISP must be "kernel" or "standin", not "$(LINEDISP)")
else ifeq ($(vk16xx-has-core),)
$(error LINEDISP=kernel needs the source tree of Linux 6.9 or later, with CONFIG_LINEDISP)
else
ccflags-y += -I$(vk16xx-aux)
endif
