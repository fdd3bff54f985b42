# SPDX-License-Identifier: GPL-2.0-only
# The Makefile of a release that has only its file list: installs them empty, but for dkms.conf.

VERSION := $(notdir $(CURDIR))
PREFIX ?= /usr/local
UDEV_DIR ?= /etc/udev/rules.d
OVERLAY_DIR ?= /boot/firmware/overlays

install:
	sed 's|^/usr/local|$(PREFIX)|; s|^/etc/udev/rules.d|$(UDEV_DIR)|' installed | \
		sed 's|^/boot/firmware/overlays|$(OVERLAY_DIR)|; s|^|$(DESTDIR)|' | \
		xargs -n 1 install -D -m 644 /dev/null
	sed 's/#MODULE_VERSION#/$(VERSION)/' packaging/dkms.conf >$(DESTDIR)/usr/src/vk16xx-$(VERSION)/dkms.conf
	$(if $(DESTDIR),,dkms install vk16xx/$(VERSION))
