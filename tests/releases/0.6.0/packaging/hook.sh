#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Runs vk16xx's refresh script after dpkg, after a kernel's own make install, and after
# update-initramfs. On Ubuntu, update-initramfs runs hooks that replace a Pi's overlays; this hook
# is installed as zzzz-vk16xx so that it runs after them.
# This hook always exits with 0: a failure would abort a kernel's installation, and might leave
# the system with nothing to boot.

refresh='#PREFIX#/share/vk16xx/refresh'
[ -x $refresh ] && [ "$(id -u)" = 0 ] && [ ! -e /etc/dkms/no-autoinstall ] || exit 0

# Do nothing under dpkg --root, which installs into another system. Do nothing inside a package's
# maintainer script either, since dpkg runs this hook again when it finishes. The exception is a
# script that was started by dpkg-reconfigure, which does not run this hook again.
[ -z "${DPKG_ROOT%/}" ] || exit 0
[ -z "${DPKG_MAINTSCRIPT_PACKAGE:-}" ] || [ -n "${DEBCONF_RECONFIGURE:-}" ] || exit 0
dpkg-query -Wf '${db:Status-Status}' vk16xx-dkms 2>/dev/null | grep -q '^half-\|^unpacked' ||
	VK16XX_HOOK=1 $refresh "${1:-}" </dev/null >&2
exit 0
