// SPDX-License-Identifier: GPL-2.0
/* Giving a flash its modes at probe, and again after each recovery. */

#include "internal.h"

static int spi_nor_start_modes(struct spi_nor *nor)
{
	int ret;

	ret = spi_nor_list_modes(nor);
	if (ret)
		return ret;

	ret = spi_nor_apply_modes(nor);
	if (ret)
		return spi_nor_setup_error(nor, ret);

	ret = spi_nor_probe_window(nor);
	if (ret)
		return spi_nor_setup_error(nor, ret);

	ret = spi_nor_negotiate(nor);
	if (ret)
		return spi_nor_setup_error(nor, ret);

	return 0;
}

static int spi_nor_restore_modes(struct spi_nor *nor)
{
	const struct spi_nor_modes *modes = nor->params->modes;

	/* The flash may have refused a setting that the modes in use need. */
	if (spi_nor_mode_blockers(nor, modes->read) || spi_nor_mode_blockers(nor, modes->write)) {
		spi_nor_choose_proven(nor);
		spi_nor_retry_proof(nor);
	}

	return spi_nor_apply_modes(nor);
}

static const struct spi_nor_mode_hooks spi_nor_mode_hooks = {
	.start = spi_nor_start_modes,
	.restore = spi_nor_restore_modes,
	.report = spi_nor_report_modes,
	.stop = spi_nor_destroy_maps,
	.prepare_change = spi_nor_guard_window,
	.write = spi_nor_write_in_mode,
	.wants_data = spi_nor_wants_data,
	.use_data = spi_nor_use_data,
};

/* Comes between spi_nor_recovery_init() and spi_nor_recovery_start(), and sends nothing. */
int spi_nor_modes_init(struct spi_nor *nor, const struct spi_nor_mode_ops *ops)
{
	int ret;

	ret = spi_nor_mode_list_init(nor);
	if (ret)
		return ret;

	ret = spi_nor_proof_init(nor);
	if (ret)
		return ret;

	ret = spi_nor_readback_init(nor);
	if (ret)
		return ret;

	ret = spi_nor_window_init(nor);
	if (ret)
		return ret;

	nor->params->mode_ops = ops;
	nor->params->hooks.modes = &spi_nor_mode_hooks;

	return 0;
}
