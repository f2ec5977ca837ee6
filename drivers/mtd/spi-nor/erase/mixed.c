// SPDX-License-Identifier: GPL-2.0
/* Erasing a range by the fastest mix of commands, whatever erase size MTD has been told. */

#include <linux/mtd/request.h>

#include "mixed.h"

static bool spi_nor_any_protected(struct spi_nor *nor)
{
	const struct spi_nor_hooks *hooks = &nor->params->hooks;
	struct mtd_range all = { 0, nor->mtd.size };

	return hooks->is_protected && hooks->is_protected(nor, all);
}

/* Carry out an erase that spi_nor_begin_change() has begun, letting readers in between commands. */
int spi_nor_erase_mixed(struct spi_nor *nor, struct spi_nor_request *req)
{
	const struct spi_nor_erase_ops *ops = nor->params->erase_ops;
	const struct spi_nor_eraser *eraser;
	u32 addr, left;
	int ret;

	while (*req->done < req->range.len) {
		if (mtd_request_killed(&nor->mtd, req->range.len))
			return -EINTR;

		addr = req->range.start + *req->done;
		left = req->range.len - *req->done;
		eraser = spi_nor_plan_erase(ops->erasers, addr, left, spi_nor_any_protected(nor));
		if (!eraser)
			return -EINVAL;

		ret = ops->erase(nor, eraser, addr);
		if (ret)
			return ret;
		*req->done += eraser->size;

		ret = spi_nor_yield(nor, 0);
		if (ret)
			return ret;
	}

	return 0;
}
