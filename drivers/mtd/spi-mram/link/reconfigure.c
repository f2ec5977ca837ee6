// SPDX-License-Identifier: GPL-2.0
/* Changing a setting, and undoing that if the link does not survive it. */

#include <linux/cleanup.h>
#include <linux/slab.h>

#include "internal.h"

/**
 * struct spi_mram_undo - all that is needed to take a change of a setting back
 * @setting: its old value
 * @chip: the family's state
 * @plan: what had been ruled out
 * @mode: the mode
 */
struct spi_mram_undo {
	struct spi_mram_setting setting;
	struct spi_mram_chip_backup chip;
	struct spi_mram_plan_backup plan;
	struct spi_mram_mode mode;
};

static int spi_mram_change_setting(struct spi_mram_link *link,
				   const struct spi_mram_setting *setting)
{
	struct spi_mram_limits usable = spi_mram_usable_limits(link);

	return link->chip.config->set(&link->chip, setting, &usable);
}

static int spi_mram_undo_setting(struct spi_mram_link *link, struct spi_mram_undo *undo)
{
	/* A persistent setting may have been stored already. */
	if (undo->setting.flags & SPI_MRAM_SETTING_PERSISTENT &&
	    !spi_mram_reset_and_configure(link))
		spi_mram_change_setting(link, &undo->setting);

	/* A mode that has failed meanwhile is still reported. */
	undo->plan.excluded.failure = link->excluded.failure;
	spi_mram_restore_plan(link, &undo->plan);
	spi_mram_chip_restore(&link->chip, &undo->chip);
	link->mode = undo->mode;
	link->mode_works = true;

	return spi_mram_recover(link);
}

/**
 * spi_mram_reconfigure() - change a setting, and follow the chip through it
 * @link: the link
 * @setting: the change
 *
 * Return: 0, -EBUSY if no mode works with the change, which has then been
 * undone, or another negative error code.
 */
int spi_mram_reconfigure(struct spi_mram_link *link, const struct spi_mram_setting *setting)
{
	struct spi_mram_reference *ref __free(kfree) = spi_mram_alloc_reference();
	struct spi_mram_undo undo = { .setting = *setting, .mode = link->mode };
	u32 errors = link->bus.errors;
	int ret;

	if (!ref)
		return -ENOMEM;

	spi_mram_chip_save(&link->chip, &undo.chip);
	spi_mram_save_plan(link, &undo.plan);
	ret = link->chip.config->get(&link->chip, &undo.setting);
	if (ret)
		return ret;

	ret = spi_mram_take_reference(link, ref);
	if (ret)
		return ret;

	/* A refusal changes nothing, but a bus error may have come half way. */
	ret = spi_mram_change_setting(link, setting);
	if (ret <= 0 && link->bus.errors == errors)
		return ret;

	if (ret > 0)
		ret = spi_mram_follow_setting(link, ref);
	if (!ret)
		return 0;

	if (spi_mram_undo_setting(link, &undo))
		return -EIO;
	if (ret == -EOPNOTSUPP || ret == -EILSEQ || ret == -EPROTO)
		return -EBUSY;

	return ret;
}
