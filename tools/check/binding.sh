# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The middle steps of vk16xx-check: from a node of the device tree to a device that has our driver.

# find_device NODE: sets $device to the sysfs folder of NODE's device, $id to the device's name, $bus
# to its bus, and $module to our module and driver for that bus. Fails if NODE has no device.
find_device() {
	for device in /sys/bus/platform/devices/* /sys/bus/spi/devices/* /sys/bus/i2c/devices/*; do
		# shellcheck disable=SC3013 # -ef is in POSIX since 2024, and in dash and busybox
		[ "$device/of_node" -ef "$1" ] || continue
		id=${device##*/}
		bus=${device#/sys/bus/}
		bus=${bus%%/*}
		module=vk16xx-$bus
		[ "$bus" != platform ] || module=vk16xx
		return 0
	done
	device='' id=''
	return 1
}

has_our_driver() { [ -n "$device" ] && [ -e "/sys/bus/$bus/drivers/$module/$id" ]; }

# find_panel NODE: like find_device, but also sets $name to the name that the user knows the panel by.
find_panel() {
	find_device "$1"
	name=${1##*/}
	name=${name%%@*}
	[ -z "$device" ] || [ "$bus" != platform ] || name=$id
	value_of "$1/label"
	name=${value:-$name}
	has_our_driver || return 0

	# The LED core renames a panel whose name is taken. An icon's LED has a longer name than the panel's.
	shortest=
	for led in "$device"/leds/*; do
		[ -n "$shortest" ] && [ ${#shortest} -le ${#led} ] || shortest=$led
	done
	[ ! -e "$shortest" ] || name=${shortest##*/}
}

# explain_disabled NODE: names the highest disabled node on the path to NODE.
explain_disabled() {
	off=$1
	until enabled "${off%/*}"; do
		off=${off%/*}
	done
	echo "the node ${off#"$tree"} is disabled"
}

# Sets $reason to what the probe of the device $id waits for, if the kernel says. Fails unless that
# probe is deferred.
is_deferred() {
	[ -r $debugfs/devices_deferred ] || return
	while read -r deferred reason; do
		[ "$deferred" != "$id" ] || return 0
	done <$debugfs/devices_deferred
	return 1
}

# i2c-gpio defers its probe, and gives no reason, even if one of its pins is merely in use.
remedy_for_deferral() {
	if [ -n "$reason" ]; then
		remedy 'load the driver of the device that it waits for, or enable that device.'
	else
		remedy 'check that each of its pins is free, and that their controller has a driver.'
	fi
}

# explain_no_device NODE: the kernel makes a device for NODE only once NODE's parent has a driver.
explain_no_device() {
	parent=${1%/*}
	value_of "$parent/compatible"
	kind=$value
	find_device "$parent"

	if [ "$parent" = $tree ] || [ -e "$device/driver" ]; then
		failed "the kernel has made no device for this node."
		dmesg | grep -F -e "${1#"$tree"}" | tail -n 3 | quote
		remedy 'check its reg, and that no other node has the same chip select or address.'
	elif is_deferred; then
		failed "there is no device, since its controller ${parent#"$tree"} is waiting${reason:+: $reason}."
		remedy_for_deferral
	else
		failed "there is no device, since its controller ${parent#"$tree"} has no driver."
		[ -z "$id" ] || log_of "$id" | quote
		case $kind in
		i2c-gpio | spi-gpio) remedy "run sudo modprobe $kind." ;;
		*) remedy "load that controller's driver, or build it into the kernel." ;;
		esac
	fi
}

explain_no_module() {
	if grep -qs "^\([^:]*/\)\{0,1\}$module\.ko[^:]*:" "/lib/modules/$(uname -r)/modules.dep"; then
		failed "the module $module is not loaded."
		remedy "run sudo modprobe $module."
	else
		failed "there is no module $module for Linux $(uname -r)."
		remedy "build and install it for this kernel$(by_refresh)."
	fi
}

explain_other_driver() {
	other=$(readlink "$device/driver")
	failed "another driver, ${other##*/}, has the panel."
	other=$(readlink "$device/driver/module")

	if [ -n "$other" ] && [ -e "/sys/module/${other##*/}/initstate" ]; then
		remedy "put the line 'blacklist ${other##*/}' in /etc/modprobe.d/vk16xx.conf, and reboot."
	else
		remedy 'that driver is built in, so use a kernel without it.'
	fi
}

# A refusal that is the device tree's fault names a node, whose path starts with a '/'.
explain_no_driver() {
	refusal=$(log_of "$id" | grep -F ': error -' | tail -n 2)
	[ -n "$refusal" ] || refusal=$(log_of "$id" | grep -F 'failed with error' | tail -n 1)

	if is_deferred; then
		failed "the probe is deferred${reason:+: $reason}."
		remedy_for_deferral
	elif [ -n "$refusal" ]; then
		failed 'the driver refused the panel:'
		printf '%s\n' "$refusal" | quote
		case ${refusal##*"$newline"} in
		*': /'*) remedy "correct that in the panel's overlay or its parameters, and reboot." ;;
		*) remedy "look that line up in the manual's troubleshooting.md." ;;
		esac
	else
		failed 'the driver does not have the panel, and the log does not say why.'
		[ -r $debugfs/devices_deferred ] || say 'Without debugfs, a deferred probe cannot be seen.'
		remedy "probe it with 'echo $id | sudo tee /sys/bus/$bus/drivers/$module/bind', and check again."
	fi
}

# explain_unbound NODE: says why our driver does not have the panel. Call find_panel first.
explain_unbound() {
	if ! enabled "$1"; then
		failed "$(explain_disabled "$1")."
		remedy 'give that node status = "okay", in the device tree or in an overlay.'
	elif [ -z "$device" ]; then
		explain_no_device "$1"
	elif [ ! -d "/sys/bus/$bus/drivers/$module" ]; then
		explain_no_module
	elif [ -e "$device/driver" ]; then
		explain_other_driver
	else
		explain_no_driver
	fi
}
