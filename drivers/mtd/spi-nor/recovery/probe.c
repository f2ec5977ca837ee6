// SPDX-License-Identifier: GPL-2.0
/* The first setup of a flash that has recovery, and its return to the power-on state. */

#include <linux/cleanup.h>

#include "../align/align.h"
#include "../lifetime/lifetime.h"
#include "../wakeup/wakeup.h"
#include "access.h"
#include "array.h"

/**
 * spi_nor_recovery_init() - give a flash reset detection and recovery
 * @nor: the flash, on spi-mem, from its post_scan fixup
 * @ops: how it shows a reset
 * @array_ops: how it stores data
 *
 * This sends nothing. The fixup goes on to allocate all else that requests will use, and then
 * calls spi_nor_recovery_start().
 *
 * Return: 0, or a negative error code.
 */
int spi_nor_recovery_init(struct spi_nor *nor, const struct spi_nor_recovery_ops *ops,
			  const struct spi_nor_array_ops *array_ops)
{
	int ret;

	/* The core would reset the flash without waiting for it. */
	nor->flags &= ~SNOR_F_SOFT_RESET;
	nor->cmd_ext_type = SPI_NOR_EXT_REPEAT;

	ret = spi_nor_keep_name(nor);
	if (ret)
		return ret;

	ret = spi_nor_pins_init(nor);
	if (ret)
		return ret;

	ret = spi_nor_align_init(nor);
	if (ret)
		return ret;

	ret = spi_nor_array_init(nor, array_ops);
	if (ret)
		return ret;

	ret = spi_nor_access_init(nor);
	if (ret)
		return ret;

	return spi_nor_state_init(nor, ops);
}

static int spi_nor_release_chip(struct spi_nor *nor)
{
	const struct spi_nor_recovery_ops *ops = spi_nor_recovery_ops(nor);
	int ret;

	if (nor->params->hooks.wake)
		nor->params->hooks.wake(nor);
	spi_nor_drop_mark(nor);

	if (spi_nor_is_set_up(nor)) {
		ret = spi_nor_check_reset(nor);
		if (!ret)
			ret = ops->release(nor);
		if (!ret)
			return 0;
	}

	/* One passing bus error must not leave a board that cannot boot. */
	ret = spi_nor_find(nor);
	if (ret)
		return ret;

	return ops->release(nor);
}

static void spi_nor_disconnect(struct spi_nor *nor)
{
	const struct spi_nor_mode_hooks *modes = nor->params->hooks.modes;
	int ret;

	guard(mutex)(&nor->lock);
	guard(mtd_chip)(spi_nor_chip_lock(nor));

	if (mtd_chip_is(spi_nor_state(nor), MTD_CHIP_GONE))
		return;

	ret = spi_nor_release_chip(nor);
	if (ret)
		dev_warn(nor->dev, "cannot reset the chip (%pe); it may need a power cycle\n",
			 ERR_PTR(ret));

	if (modes)
		modes->stop(nor);
	mtd_chip_set(spi_nor_state(nor), MTD_CHIP_GONE);
}

/* Leave the flash as it powers up, and fail all later requests. This is a shutdown fixup. */
void spi_nor_recovery_stop(struct spi_nor *nor)
{
	if (!spi_nor_has_recovery(nor))
		return;

	spi_nor_disconnect(nor);
	spi_nor_access_exit(nor);
}

/* On removal this follows mtd_device_unregister(), in which mtdblock writes out its cache. */
static void spi_nor_recovery_stop_action(void *nor)
{
	spi_nor_recovery_stop(nor);
}

static int spi_nor_connect(struct spi_nor *nor)
{
	const struct spi_nor_mode_hooks *modes = nor->params->hooks.modes;
	int ret;

	guard(mtd_chip)(spi_nor_chip_lock(nor));

	ret = spi_nor_recovery_ops(nor)->setup(nor, true);
	if (ret)
		return spi_nor_setup_error(nor, ret);

	if (modes) {
		ret = modes->start(nor);
		if (ret)
			return ret;
	}

	mtd_chip_set(spi_nor_state(nor), MTD_CHIP_READY);
	spi_nor_disarm(nor);

	return 0;
}

/**
 * spi_nor_recovery_start() - set the flash up for the first time
 * @nor: the flash
 *
 * At removal, requests stop before any device resource from ahead of this call is freed. So
 * allocate all that requests use first.
 *
 * Return: 0, or a negative error code.
 */
int spi_nor_recovery_start(struct spi_nor *nor)
{
	int ret;

	mtd_chip_set(spi_nor_state(nor), MTD_CHIP_UNKNOWN);

	ret = devm_add_action_or_reset(nor->dev, spi_nor_recovery_stop_action, nor);
	if (ret)
		return ret;

	return spi_nor_connect(nor);
}
