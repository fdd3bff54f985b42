// SPDX-License-Identifier: GPL-2.0-only
#include "rig.h"

/* A panel that shows 123 at brightness 3, with KEY_A held */
struct rig *rig_make_busy(struct rig *rig)
{
	rig_show(rig, "123");
	rig_set(rig, "brightness", "3");
	rig_open(rig);
	rig_key(rig, 1, 1, true);
	rig_wait(50);
	EXPECT_EVENTS(rig, "@0 +30");
	vchip_clear_stats(rig->chip);

	return rig;
}

void rig_expect_busy(struct rig *rig)
{
	EXPECT_LIT(rig, 4, "06 5B 4F 00");
	KUNIT_EXPECT_EQ(rig->test, rig->chip->pulse_width, 2);
	KUNIT_EXPECT_EQ(rig->test, rig->chip->grids,
			rig->chip->part.modes ? 4 : rig->chip->part.grids);
	EXPECT_FILE(rig, "status", "ok");
}
