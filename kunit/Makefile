# SPDX-License-Identifier: GPL-2.0-only
# In a kernel tree, this directory and dts are inside the driver's directory, and the tests are
# built in. Outside a kernel tree, everything here is built as modules.

vk16xx-test-y := $(patsubst $(src)/%.c,%.o,$(sort $(wildcard $(src)/rig/*.c $(src)/suites/*.c)))
vk16xx-test-y += $(patsubst %,fixtures/%.dtbo.o,symbols virtual-header panels mistakes spi-on)
vk16xx-test-y += $(patsubst %,overlays/vk16xx%.dtbo.o,-spi -tm1637-6digit -tm1637-clock -tm1638-ledkey)
vk16xx-test-y += overlays/vk16xx.dtbo.o
ccflags-y += -I$(src)/rig

ifeq ($(KBUILD_EXTMOD),)
obj-$(CONFIG_VK16XX_KUNIT_TEST) += vchip/ vk16xx-test.o
ccflags-y += -I$(src)/..
else
obj-m += vchip/ bench/blocks.o vk16xx-test.o
ccflags-y += -I$(src)/../drivers/auxdisplay/vk16xx

# These suites need a guest with user space or with its own boot arguments, so they are only built
# as modules.
vk16xx-test-y += leaks/leak-test.o lowres/lowres-test.o
vk16xx-test-y += $(addprefix bench/,bench.o clocks.o sharing.o spinning.o text.o time.o)
endif

# The fixtures are wrong on purpose in places, so dtc is told not to warn.
DTC_FLAGS += -q
$(obj)/fixtures/virtual-header.dtbo: DTC_FLAGS += -@
$(obj)/%.dtbo: dtc_cpp_flags += -I$(src)/../dts -I$(srctree)/include/uapi

$(obj)/overlays/%.dtbo: $(src)/../dts/%-overlay.dts FORCE
	$(call if_changed_dep,dtc)
