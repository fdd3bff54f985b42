# SPDX-License-Identifier: GPL-2.0-only

KDIR ?= $(or $(KERNEL_SRC),/lib/modules/$(shell uname -r)/build)
CFLAGS ?= -O2 -g
BUILD ?= build

DRIVER := drivers/auxdisplay/vk16xx
OVERLAYS := $(patsubst dts/%-overlay.dts,$(BUILD)/overlays/%.dtbo,$(wildcard dts/*-overlay.dts))
TOOLS := $(BUILD)/vk16xx-clock $(BUILD)/vk16xx-wiring
WARNINGS := -Wall -Wextra

# The values of these variables are literal text, so keep make from expanding any $ in them.
override TEXT := $(value TEXT)
override DTOVERLAY := $(value DTOVERLAY)
override DTS := $(value DTS)
override PROGRAM := $(value PROGRAM)
export TEXT DTOVERLAY DTS PROGRAM

all: modules overlays tools $(BUILD)/vk16xx-check	## build the modules, the overlays, the tools and vk16xx-check

modules:	## build the modules; takes KDIR or KERNEL_SRC, ARCH, CROSS_COMPILE, LINEDISP=kernel|standin
modules_install:	## install those modules, without DKMS; takes INSTALL_MOD_PATH too
modules modules_install:
	@test -e '$(KDIR)/Makefile' || { echo "error: no kernel headers in $(KDIR):" \
		"install your kernel's, or set KDIR" >&2; exit 1; }
	@test $(words $(CURDIR)) = 1 || { echo "error: there is a space in '$(CURDIR)'," \
		"and the kernel's build cannot work there" >&2; exit 1; }
	$(MAKE) -C '$(KDIR)' M='$(CURDIR)/$(DRIVER)' $@

# If the modules are to be both built and installed, build them first, even under make -j.
modules_install: $(filter all modules,$(MAKECMDGOALS))

overlays: $(OVERLAYS)	## build the Raspberry Pi overlays, in build/overlays

tools: $(TOOLS)	## build vk16xx-clock and vk16xx-wiring, in build

dtbo:	## compile and check an overlay of your own, in build; takes DTS=my-panel.dts
	@scripts/dtbo

demo:	## try it on an emulated Raspberry Pi; takes TEXT, PROGRAM, and CHIP or DTOVERLAY
	@scripts/demo

test:	## run the tests and linters; takes ONLY=slow or ONLY="kunit pi", SUITE=vk16xx-text, LINUX=newest
	@scripts/test $(ONLY)

kunit:	## run the suites with the kernel's kunit.py, on any Linux PC; takes KSRC=/path/to/linux, SUITE
	@scripts/kunit

bench:	## measure the bus traffic and timing, on simulated time
	@scripts/bench

install:	## install through DKMS, with the overlays; takes OVERLAY_DIR, or DESTDIR and CROSS_COMPILE
	@scripts/install install

uninstall:	## remove what install put in place
	@scripts/install uninstall

deb:	## build the DKMS package, in build
	@scripts/deb

clean:	## remove what was built here; the cached kernels stay
	rm -rf $(BUILD) $(foreach folder,./ $(sort $(dir $(wildcard $(DRIVER)/*.c $(DRIVER)/*/*.c))), \
		$(addprefix $(folder),*.o *.ko *.mod *.mod.c .*.cmd .*.o .*.d Module.symvers modules.order))

help:	## print this list
	@sed -n 's/^\([a-z_]*\):.*## /\1\t/p' Makefile | expand -t 17

define dtc
	@mkdir -p $(@D)
	$(CPP) -undef -x assembler-with-cpp -Idts -o $@.dts $<
	dtc $(1) -I dts -O dtb -o $@ $@.dts
	@rm $@.dts
endef

# dtc does not recognise a fragment whose body is __dormant__, and warns that it has no reg
# property.
$(BUILD)/overlays/%.dtbo: dts/%-overlay.dts $(wildcard dts/*.dts*)
	$(call dtc,-Wno-unit_address_vs_reg)

$(BUILD)/fixtures/virtual-header.dtbo: kunit/fixtures/virtual-header.dtso kunit/fixtures/buses.dtsi
	$(call dtc,-@)

$(BUILD)/fixtures/%.dtb: kunit/fixtures/%.dts kunit/fixtures/buses.dtsi
	$(call dtc,-@)

$(BUILD)/vk16xx-clock: $(wildcard tools/clock/*.[ch])
$(BUILD)/vk16xx-wiring: $(wildcard tools/wiring/*.[ch])
$(TOOLS): $(wildcard tools/common/*.[ch])
	@mkdir -p $(@D)
	$(CC) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.c,$^)

$(BUILD)/vk16xx-check: scripts/join-check packaging/system.sh $(wildcard tools/check/*.sh) $(OVERLAYS) \
		$(DRIVER)/chip/parts.h debian/changelog
	scripts/join-check $(OVERLAYS) >$@.$$$$ && chmod 755 $@.$$$$ && mv $@.$$$$ $@

$(BUILD)/countdown: Documentation/examples/countdown.c
	@mkdir -p $(@D)
	$(CC) $(WARNINGS) -Wno-unused-parameter $(CFLAGS) -o $@ $<

$(BUILD)/dtparams: scripts/lib/dtparams.c
	@mkdir -p $(@D)
	$(CC) $(WARNINGS) $(CFLAGS) -o $@ $< -lfdt

.PHONY: all modules modules_install overlays tools dtbo demo test kunit bench install uninstall deb clean help
