// SPDX-License-Identifier: GPL-2.0
/* Repeating a read, a write or an erase that a reset has spoilt. On an MRAM that does no harm. */

#include <linux/iopoll.h>

#include "../lifetime/lifetime.h"
#include "../wakeup/wakeup.h"
#include "repeat.h"

#define SPI_NOR_REQUEST_TRIES	4

/**
 * struct spi_nor_repeat - what a repeat needs; this outlives the binding
 * @read: the core's own read
 * @write: its write
 * @erase: its erase
 * @wait: the part's call that waits until it is no longer busy
 */
struct spi_nor_repeat {
	int (*read)(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u_char *buf);
	int (*write)(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
		     const u_char *buf);
	int (*erase)(struct mtd_info *mtd, struct erase_info *instr);
	int (*wait)(struct spi_nor *nor);
};

/*
 * Return whether a request that has ended with @ret should be repeated, and make the chip ready
 * for that. @recoveries is their count from before the request.
 */
static bool spi_nor_should_repeat(struct spi_nor *nor, int ret, unsigned int recoveries,
				  unsigned int tries)
{
	if ((ret != -EIO && ret != -ETIMEDOUT) || tries == SPI_NOR_REQUEST_TRIES)
		return false;

	guard(mtd_chip)(spi_nor_chip_lock(nor));

	/* Another task may have met the reset too, and recovered the chip already. */
	if (!mtd_chip_is(spi_nor_state(nor), MTD_CHIP_UNKNOWN))
		return spi_nor_recoveries(nor) != recoveries;

	/* A chip that is still busy must not be asked for its marker. */
	if (nor->params->repeat->wait(nor) >= 0 && !spi_nor_check_reset(nor))
		return false;

	/* The supply may not be back yet. */
	read_poll_timeout(spi_nor_find, ret, ret != -EPROTO, MTD_CHIP_DIP_POLL_US, MTD_CHIP_DIP_US,
			  false, nor);

	return !spi_nor_recover(nor);
}

static int spi_nor_repeat_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen,
			       u_char *buf)
{
	struct spi_nor *nor = mtd_to_spi_nor(mtd);
	unsigned int recoveries, tries = 0;
	int ret;

	do {
		recoveries = spi_nor_recoveries(nor);
		*retlen = 0;
		ret = nor->params->repeat->read(mtd, from, len, retlen, buf);
	} while (spi_nor_should_repeat(nor, ret, recoveries, ++tries));

	return ret;
}

static int spi_nor_repeat_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
				const u_char *buf)
{
	struct spi_nor *nor = mtd_to_spi_nor(mtd);
	unsigned int recoveries, tries = 0;
	int ret;

	do {
		recoveries = spi_nor_recoveries(nor);
		*retlen = 0;
		ret = nor->params->repeat->write(mtd, to, len, retlen, buf);
	} while (spi_nor_should_repeat(nor, ret, recoveries, ++tries));

	return ret;
}

static int spi_nor_repeat_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	struct spi_nor *nor = mtd_to_spi_nor(mtd);
	unsigned int recoveries, tries = 0;
	int ret;

	do {
		recoveries = spi_nor_recoveries(nor);
		instr->fail_addr = MTD_FAIL_ADDR_UNKNOWN;
		ret = nor->params->repeat->erase(mtd, instr);
	} while (spi_nor_should_repeat(nor, ret, recoveries, ++tries));

	return ret;
}

/* Have the requests of a chip that has recovery repeated after a reset. */
int spi_nor_repeat_init(struct spi_nor *nor, int (*wait)(struct spi_nor *nor))
{
	struct mtd_info *mtd = &nor->mtd;
	struct spi_nor_repeat *repeat;

	repeat = spi_nor_zalloc(nor, sizeof(*repeat));
	if (!repeat)
		return -ENOMEM;

	*repeat = (struct spi_nor_repeat) { mtd->_read, mtd->_write, mtd->_erase, wait };
	nor->params->repeat = repeat;
	mtd->_read = spi_nor_repeat_read;
	mtd->_write = spi_nor_repeat_write;
	mtd->_erase = spi_nor_repeat_erase;

	return 0;
}
