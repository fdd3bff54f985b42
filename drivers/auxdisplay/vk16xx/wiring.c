// SPDX-License-Identifier: GPL-2.0-only
/* Reads the digits and icons from the device tree, and refuses what cannot work */
#include <linux/bitmap.h>
#include <linux/string.h>

#include "vk16xx.h"

/* What has been described so far */
struct vk16xx_claims {
	DECLARE_BITMAP(bits, VK16XX_MAX_RAM * BITS_PER_BYTE);
	unsigned long positions;
};

/* Reads an optional property of one cell; *value keeps its default without it. */
int vk16xx_read_u32(struct device *dev, struct fwnode_handle *node, const char *name,
		    u32 min, u32 max, u32 *value)
{
	if (!fwnode_property_present(node, name))
		return 0;

	if (fwnode_property_count_u32(node, name) != 1 ||
	    fwnode_property_read_u32(node, name, value))
		return vk16xx_refuse(dev, node, "%s must be one cell", name);

	if (*value < min || *value > max)
		return vk16xx_refuse(dev, node, "%s is %u, and must be %u to %u",
				     name, *value, min, max);

	return 0;
}

/* Visits the enabled children of the node @parent, if any, until one fails. */
int vk16xx_for_each_child(struct vk16xx *vk, const char *parent,
			  int (*visit)(struct vk16xx *, struct fwnode_handle *, void *),
			  void *context)
{
	struct fwnode_handle *node, *child;
	int ret = 0;

	node = device_get_named_child_node(vk->dev, parent);
	if (!node)
		return 0;

	fwnode_for_each_available_child_node(node, child) {
		ret = visit(vk, child, context);
		if (ret) {
			fwnode_handle_put(child);
			break;
		}
	}
	fwnode_handle_put(node);

	return ret;
}

/* Returns the RAM bit of the LED at a <grid segment> pair, or an error. */
static int vk16xx_wiring_claim(struct vk16xx *vk, struct fwnode_handle *node,
			       struct vk16xx_claims *claims, const u32 *pair)
{
	unsigned int grid_bits = vk16xx_grid_bytes(vk->chip) * BITS_PER_BYTE;
	struct vk16xx_layout *layout = &vk->layout;
	u32 grid = pair[0], segment = pair[1];
	unsigned int bit;

	if (grid >= vk16xx_max_grids(vk->chip))
		return vk16xx_refuse(vk->dev, node, "this part has no grid %u", grid);
	if (segment >= grid_bits || !(vk16xx_all_segments(vk->chip) & BIT(segment)))
		return vk16xx_refuse(vk->dev, node, "this part has no segment %u", segment);

	bit = grid * grid_bits + segment;
	if (__test_and_set_bit(bit, claims->bits))
		return vk16xx_refuse(vk->dev, node, "LED <%u %u> is claimed twice", grid, segment);

	layout->grids = max(layout->grids, grid + 1);
	layout->segments |= BIT(segment);
	if (vk16xx_layout_best_mode(layout, vk->chip) < 0)
		return vk16xx_refuse(vk->dev, node,
				     "grid %u and segment %u are in use, but a shared pin leaves no mode with both",
				     layout->grids - 1, fls(layout->segments) - 1);

	return bit;
}

static int vk16xx_wiring_digit(struct vk16xx *vk, struct fwnode_handle *node, void *context)
{
	struct vk16xx_layout *layout = &vk->layout;
	struct vk16xx_claims *claims = context;
	u32 pairs[2 * (VK16XX_SEG14 + 1)];
	int cells, leds, strokes, i, ret;
	u32 at = U32_MAX;

	ret = vk16xx_read_u32(vk->dev, node, "reg", 0, VK16XX_MAX_DIGITS - 1, &at);
	if (ret)
		return ret;
	if (at == U32_MAX)
		return vk16xx_refuse(vk->dev, node, "reg, the digit's position, is missing");
	if (__test_and_set_bit(at, &claims->positions))
		return vk16xx_refuse(vk->dev, node, "position %u is repeated", at);

	cells = fwnode_property_count_u32(node, "segments");
	leds = cells / 2;
	strokes = leds < VK16XX_SEG14 ? VK16XX_SEG7 : VK16XX_SEG14;
	if (cells % 2 || leds < strokes || leds > strokes + 1 ||
	    fwnode_property_read_u32_array(node, "segments", pairs, cells))
		return vk16xx_refuse(vk->dev, node,
				     "segments must be 7, 8, 14 or 15 <grid segment> pairs");
	if (layout->strokes && layout->strokes != strokes)
		return vk16xx_refuse(vk->dev, node, "7- and 14-segment digits are mixed");

	layout->strokes = strokes;
	if (leds > strokes)
		layout->face.points |= BIT(at);

	for (i = 0; i < leds; i++) {
		ret = vk16xx_wiring_claim(vk, node, claims, &pairs[2 * i]);
		if (ret < 0)
			return ret;
		layout->bits[at][i] = ret;
	}

	return 0;
}

static int vk16xx_wiring_colon(struct vk16xx *vk, struct fwnode_handle *node,
			       struct vk16xx_led *led)
{
	struct vk16xx_face *face = &vk->layout.face;
	u32 after = max(face->digits / 2, 1U) - 1;
	const char *function = "";
	int ret;

	fwnode_property_read_string(node, "function", &function);
	if (strcmp(function, "colon") || !face->digits) {
		if (fwnode_property_present(node, "vinka,after-digit"))
			return vk16xx_refuse(vk->dev, node,
					     "vinka,after-digit needs digits, and the function \"colon\"");
		return 0;
	}

	ret = vk16xx_read_u32(vk->dev, node, "vinka,after-digit", 0, face->digits - 1, &after);
	if (ret)
		return ret;

	led->colon = BIT(after);
	face->colons |= led->colon;

	return 0;
}

static int vk16xx_wiring_led(struct vk16xx *vk, struct fwnode_handle *node, void *claims)
{
	struct vk16xx_led *led = &vk->leds[vk->num_leds++];
	u32 pair[2];
	int bit;

	if (fwnode_property_count_u32(node, "reg") != ARRAY_SIZE(pair) ||
	    fwnode_property_read_u32_array(node, "reg", pair, ARRAY_SIZE(pair)))
		return vk16xx_refuse(vk->dev, node, "reg must be <grid segment>");

	bit = vk16xx_wiring_claim(vk, node, claims, pair);
	if (bit < 0)
		return bit;

	led->vk = vk;
	led->bit = bit;

	return vk16xx_wiring_colon(vk, node, led);
}

static int vk16xx_wiring_count(struct vk16xx *vk, struct fwnode_handle *node, void *context)
{
	unsigned int *count = context;

	(*count)++;
	return 0;
}

int vk16xx_wiring_probe(struct vk16xx *vk)
{
	struct vk16xx_claims claims = { };
	unsigned int leds = 0;
	int ret;

	ret = vk16xx_for_each_child(vk, "digits", vk16xx_wiring_digit, &claims);
	if (ret)
		return ret;

	vk->layout.face.digits = ffz(claims.positions);
	if (claims.positions >> vk->layout.face.digits)
		return dev_err_probe(vk->dev, -EINVAL, "%pfw/digits: position %u is missing\n",
				     dev_fwnode(vk->dev), vk->layout.face.digits);

	vk16xx_for_each_child(vk, "leds", vk16xx_wiring_count, &leds);
	vk->leds = devm_kcalloc(vk->dev, leds, sizeof(*vk->leds), GFP_KERNEL);
	if (!vk->leds)
		return -ENOMEM;

	ret = vk16xx_for_each_child(vk, "leds", vk16xx_wiring_led, &claims);
	if (ret)
		return ret;

	vk->wanted.mode = vk16xx_layout_best_mode(&vk->layout, vk->chip);

	return 0;
}
