// SPDX-License-Identifier: GPL-2.0
/* What is known of a flash's controller, and the one clock that all commands share. */

#include "bus.h"

/**
 * struct spi_nor_controller - the controller of a flash on spi-mem
 * @quirks: what is known of it
 * @clock: the flash's clock
 * @id_hz: the fastest clock at which a flash in an unknown state is spoken to
 * @max_hz: the fastest that may be used at all
 *
 * This is needed before the flash has its parameters. So it is kept in &spi_nor.priv, which
 * is the controller's, and which spi-mem leaves free.
 */
struct spi_nor_controller {
	struct spi_mem_quirks quirks;
	struct spi_mem_clock clock;
	u32 id_hz;
	u32 max_hz;
};

/* Before the scan, look the controller up. This sends the flash nothing. */
int spi_nor_controller_init(struct spi_nor *nor)
{
	struct spi_nor_controller *controller;
	int ret;

	controller = devm_kzalloc(nor->dev, sizeof(*controller), GFP_KERNEL);
	if (!controller)
		return -ENOMEM;
	nor->priv = controller;

	ret = spi_mem_get_quirks(nor->spimem, &controller->quirks);
	if (ret)
		return ret;

	return spi_mem_clock_init(&controller->clock, nor->spimem, &controller->quirks);
}

const struct spi_mem_quirks *spi_nor_quirks(struct spi_nor *nor)
{
	struct spi_nor_controller *controller = nor->priv;

	return &controller->quirks;
}

const struct spi_mem_clock *spi_nor_clock(struct spi_nor *nor)
{
	struct spi_nor_controller *controller = nor->priv;

	return &controller->clock;
}

u32 spi_nor_id_hz(struct spi_nor *nor)
{
	struct spi_nor_controller *controller = nor->priv;

	return controller->id_hz;
}

u32 spi_nor_max_hz(struct spi_nor *nor)
{
	struct spi_nor_controller *controller = nor->priv;

	return controller->max_hz;
}

static void spi_nor_fix_clock(struct spi_nor *nor)
{
	struct spi_nor_controller *controller = nor->priv;

	controller->clock.fixed = true;
	controller->max_hz = spi_nor_hz(nor) ?: controller->id_hz;
}

/* Before the first operation, go down to @id_hz if the board's clock is faster. */
void spi_nor_start_clock(struct spi_nor *nor, u32 id_hz)
{
	struct spi_nor_controller *controller = nor->priv;

	controller->id_hz = id_hz;
	controller->max_hz = controller->clock.board_hz ?: U32_MAX;

	spi_mem_clock_start(&controller->clock, &controller->quirks, id_hz);
	if (controller->clock.fixed)
		spi_nor_fix_clock(nor);
}

/* Change the clock, unless it is fixed. Return 0, or -EIO if the controller refuses. */
int spi_nor_set_clock(struct spi_nor *nor, u32 hz)
{
	struct spi_nor_controller *controller = nor->priv;

	return spi_mem_clock_set(&controller->clock, hz);
}

/* Go down to a clock that the flash takes in plain SPI, if the present one is faster. */
int spi_nor_lower_clock(struct spi_nor *nor)
{
	return spi_nor_set_clock(nor, min(spi_nor_hz(nor), spi_nor_id_hz(nor)));
}

/**
 * spi_nor_try_clock() - find out whether the controller takes a clock, sending nothing at it
 * @nor: the flash
 * @hz: the rate
 *
 * Return: false if it has refused. The clock is then fixed, and spi_nor_max_hz() has changed.
 */
bool spi_nor_try_clock(struct spi_nor *nor, u32 hz)
{
	struct spi_nor_controller *controller = nor->priv;
	u32 old_hz = spi_nor_hz(nor) ?: controller->id_hz;
	int ret;

	/* Those that need a spare take any clock, and a bus error must not pass for a refusal. */
	if (controller->clock.spare)
		return true;

	ret = spi_nor_set_clock(nor, hz);
	if (!ret)
		ret = spi_nor_set_clock(nor, old_hz);
	if (!ret)
		return true;

	controller->clock.refused = true;
	spi_nor_fix_clock(nor);

	return false;
}

/* Give the device the clock that it came with, for whoever has it next. */
void spi_nor_restore_clock(struct spi_nor *nor)
{
	struct spi_nor_controller *controller = nor->priv;

	spi_mem_clock_release(&controller->clock);
}
