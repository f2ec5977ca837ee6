// SPDX-License-Identifier: GPL-2.0
/*
 * A group can be merged only into a folder that exists, and the driver core would create that
 * after the probe. So the probe creates it. The bind uevent still follows all the files.
 */

#include "groups.h"
#include "../core.h"

/* Create the core's folder, with the part's files in it. They are removed along with it. */
int spi_nor_add_groups(struct spi_nor *nor)
{
	const struct attribute_group *const *group;
	int ret;

	for (group = spi_nor_sysfs_groups; *group; group++) {
		ret = devm_device_add_group(nor->dev, *group);
		if (ret)
			return ret;
	}

	for (group = nor->params->groups; group && *group; group++) {
		ret = sysfs_merge_group(&nor->dev->kobj, *group);
		if (ret)
			return ret;
	}

	return 0;
}
