// SPDX-License-Identifier: GPL-2.0-only
/* Reading the device tree, with an error that names each mistake */
#include "property.h"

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
EXPORT_SYMBOL_GPL(vk16xx_read_u32);

/* Visits the enabled children of the node @parent, if any, until one fails. */
int vk16xx_for_each_child(struct device *dev, const char *parent,
			  int (*visit)(struct fwnode_handle *node, void *context), void *context)
{
	struct fwnode_handle *node, *child;
	int ret = 0;

	node = device_get_named_child_node(dev, parent);
	if (!node)
		return 0;

	fwnode_for_each_available_child_node(node, child) {
		ret = visit(child, context);
		if (ret) {
			fwnode_handle_put(child);
			break;
		}
	}
	fwnode_handle_put(node);

	return ret;
}
