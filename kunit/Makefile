# SPDX-License-Identifier: GPL-2.0-only
obj-m += vchip/ blocks.o vk16xx-test.o
vk16xx-test-y := rig.o rig-io.o rig-keys.o pure.o \
		 cells-test.o plan-test.o vchip-test.o text-test.o sysfs-test.o keys-test.o \
		 parts-test.o wiring-test.o probe-test.o fault-test.o lifecycle-test.o \
		 traffic-test.o mix-test.o leak-test.o bench.o
