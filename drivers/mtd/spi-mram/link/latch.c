// SPDX-License-Identifier: GPL-2.0
/*
 * The write latch. Opening it would double the time of a short write, so it stays open through
 * a series of writes to one die. In some families it is also the marker: a reset closes it, and
 * changes nothing else. The access layer has it closed after a pause.
 */

#include <linux/jiffies.h>

#include "internal.h"

/* The latch has just been needed. */
void spi_mram_touch_latch(struct spi_mram_link *link)
{
	link->latch.used_at = jiffies;
}

/* Make sure that spi_mram_check_reset() sees any reset from now on. */
int spi_mram_set_marker(struct spi_mram_link *link)
{
	const struct spi_mram_chip_ops *ops = link->chip.family->ops;

	if (!ops->set_marker)
		return 0;

	spi_mram_touch_latch(link);

	return ops->set_marker(&link->chip, true);
}

/**
 * spi_mram_open_latch() - let the die that holds an address be written
 * @link: the link
 * @addr: the address
 * @refresh: ask the chip even if a series of writes to that die is under way
 * @protected: receives the part of the array that the die takes to be protected
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_open_latch(struct spi_mram_link *link, u32 addr, bool refresh,
			struct mtd_range *protected)
{
	const struct spi_mram_family *family = link->chip.family;
	u32 die_start = round_down(addr, family->die_size);
	struct spi_mram_latch *latch = &link->latch;
	int ret;

	if (latch->writing && latch->die_start != die_start)
		spi_mram_close_latch(link);
	if (!mtd_chip_is_ready(&link->state))
		return -EIO;

	spi_mram_touch_latch(link);
	if (!latch->writing || refresh) {
		ret = family->write->enable(&link->chip, addr, &latch->protected);
		if (ret)
			return ret;

		latch->writing = true;
		latch->die_start = die_start;
	}
	*protected = latch->protected;

	return 0;
}

/* End a series of writes without a command, since the chip is about to be set up anew. */
void spi_mram_forget_latch(struct spi_mram_link *link)
{
	link->latch.writing = false;
}

static bool spi_mram_is_awake(const struct spi_mram_link *link)
{
	return mtd_chip_is_ready(&link->state) || mtd_chip_is(&link->state, MTD_CHIP_UNKNOWN);
}

/**
 * spi_mram_close_latch() - end a series of writes, and take the marker away
 * @link: the link, in any state
 *
 * If the chip fails this, it is set up anew before its next use.
 */
void spi_mram_close_latch(struct spi_mram_link *link)
{
	const struct spi_mram_family *family = link->chip.family;
	bool writing = link->latch.writing;
	int ret = 0;

	spi_mram_forget_latch(link);
	if (!spi_mram_is_awake(link))
		return;

	/* After a fault the chip may be busy, or in no known interface. */
	if (writing && mtd_chip_is_ready(&link->state))
		ret = family->write->disable(&link->chip);
	else if (family->ops->set_marker && link->chip.iface)
		ret = family->ops->set_marker(&link->chip, false);
	if (ret)
		mtd_chip_fault(&link->state);
}

/* Return whether spi_mram_close_latch() may have anything to do. */
bool spi_mram_latch_may_be_open(const struct spi_mram_link *link)
{
	if (!spi_mram_is_awake(link))
		return false;

	return link->latch.writing || link->chip.family->ops->set_marker;
}

/* Return whether there is no reason to keep the latch open any longer. */
bool spi_mram_latch_is_idle(const struct spi_mram_link *link)
{
	unsigned long until = link->latch.used_at + msecs_to_jiffies(SPI_MRAM_IDLE_MS);

	return !mtd_chip_is_ready(&link->state) || time_after_eq(jiffies, until);
}
