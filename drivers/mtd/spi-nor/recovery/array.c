// SPDX-License-Identifier: GPL-2.0
/* The driver's own reads and writes of the array. The caller holds the chip lock. */

#include "../align/align.h"
#include "array.h"

/* A short write has to wait for this, and then for its own program, within 1.5 ms. */
#define SPI_NOR_TURN_US		1000

/* For a board that names no clock */
#define SPI_NOR_FASTEST_HZ	(200 * HZ_PER_MHZ)

/**
 * struct spi_nor_array - a flash's array
 * @ops: the part's operations
 * @scratch: see spi_nor_scratch()
 * @usable_size: the addresses below this are not known to go astray in the controller
 * @read_pace: how much is read between two looks for a waiting request
 * @write_pace: and how much is written, where no page limits that
 */
struct spi_nor_array {
	const struct spi_nor_array_ops *ops;
	u8 *scratch;
	u32 usable_size;
	struct mtd_pace read_pace;
	struct mtd_pace write_pace;
};

int spi_nor_array_init(struct spi_nor *nor, const struct spi_nor_array_ops *ops)
{
	struct spi_nor_array *array;

	array = devm_kzalloc(nor->dev, sizeof(*array), GFP_KERNEL);
	if (!array)
		return -ENOMEM;

	array->scratch = devm_kmalloc(nor->dev, SPI_NOR_SCRATCH_SIZE, GFP_KERNEL);
	if (!array->scratch)
		return -ENOMEM;

	array->ops = ops;
	array->usable_size = nor->mtd.size;
	array->read_pace.run_us = SPI_NOR_TURN_US;
	array->write_pace.run_us = SPI_NOR_TURN_US;
	nor->params->array = array;

	return 0;
}

const struct spi_nor_array_ops *spi_nor_array_ops(struct spi_nor *nor)
{
	return nor->params->array->ops;
}

/* Return %SPI_NOR_SCRATCH_SIZE bytes, DMA-safe, for the holder of &spi_nor.lock. */
u8 *spi_nor_scratch(struct spi_nor *nor)
{
	return nor->params->array->scratch;
}

struct mtd_pace *spi_nor_read_pace(struct spi_nor *nor)
{
	return &nor->params->array->read_pace;
}

struct mtd_pace *spi_nor_write_pace(struct spi_nor *nor)
{
	return &nor->params->array->write_pace;
}

/* Return the rate of a protocol's data, for mtd_pace_len(). */
u32 spi_nor_wire_rate(struct spi_nor *nor, enum spi_nor_protocol proto)
{
	unsigned int bits = spi_nor_get_protocol_data_nbits(proto);

	if (spi_nor_protocol_is_dtr(proto))
		bits *= 2;

	return mtd_pace_wire_rate(spi_nor_hz(nor) ?: SPI_NOR_FASTEST_HZ, bits);
}

u32 spi_nor_usable_size(struct spi_nor *nor)
{
	return nor->params->array->usable_size;
}

void spi_nor_set_usable_size(struct spi_nor *nor, u32 size)
{
	nor->params->array->usable_size = size;
}

/* Return -EIO if a range goes beyond what the controller can reach. */
int spi_nor_check_usable(struct spi_nor *nor, struct mtd_range range)
{
	return mtd_range_end(range) <= spi_nor_usable_size(nor) ? 0 : -EIO;
}

/* Read a range from a flash that is idle. Trust the data only after spi_nor_check_reset(). */
int spi_nor_read_array(struct spi_nor *nor, u32 addr, u32 len, u8 *buf)
{
	u32 done;
	int ret;

	ret = spi_nor_arm(nor);
	if (ret)
		return ret;

	for (done = 0; done < len; done += ret) {
		ret = spi_nor_read_unaligned(nor, addr + done, len - done, buf + done);
		if (ret < 0)
			return ret;
	}

	return 0;
}

static int spi_nor_write_granules(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf)
{
	const struct spi_nor_mode_hooks *modes = nor->params->hooks.modes;

	if (modes)
		return modes->write(nor, addr, len, buf);

	return spi_nor_array_ops(nor)->write(nor, addr, len, buf);
}

/* Store the start of a range. Return how much, or a negative error code. */
int spi_nor_write_array(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf)
{
	u32 granule = spi_nor_granule(nor);
	u32 head = addr & (granule - 1);
	u8 pair[2];
	int ret;

	if (!head && len >= granule)
		return spi_nor_write_granules(nor, addr, round_down(len, granule), buf);

	/* Padding with FFh, as the core does, would replace the neighbour in an MRAM. */
	ret = spi_nor_read_array(nor, addr - head, sizeof(pair), pair);
	if (ret)
		return ret;
	pair[head] = *buf;

	ret = spi_nor_write_granules(nor, addr - head, sizeof(pair), pair);
	if (ret < 0)
		return ret;

	return 1;
}

static int spi_nor_verify_piece(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf)
{
	u8 *found = spi_nor_scratch(nor);
	int ret;
	u32 i;

	ret = spi_nor_read_array(nor, addr, len, found);
	if (ret)
		return ret;

	ret = spi_nor_check_reset(nor);
	if (ret)
		return ret;

	/* Leave a 0 only where a bit should have been programmed, and is not. */
	for (i = 0; buf && i < len; i++)
		found[i] = ~found[i] | buf[i];
	if (!memchr_inv(found, 0xff, len))
		return 0;

	dev_err_ratelimited(nor->dev, "the chip ignored a write or erase at %#x; check its supply\n",
			    addr);

	return -EIO;
}

/**
 * spi_nor_verify() - check the outcome of a program or an erase
 * @nor: the flash, which is idle
 * @addr: where to start
 * @len: how many bytes
 * @buf: their bits that are 0 should be so in the array; NULL if it should be all FFh
 *
 * Return: 0, or a negative error code; -EIO for a difference, which is logged.
 */
int spi_nor_verify(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf)
{
	u32 done, n;
	int ret;

	for (done = 0; done < len; done += n) {
		if (done) {
			ret = spi_nor_yield(nor, 0);
			if (ret)
				return ret;
		}

		n = min_t(u32, len - done, SPI_NOR_SCRATCH_SIZE);
		ret = spi_nor_verify_piece(nor, addr + done, n, buf ? buf + done : NULL);
		if (ret)
			return ret;
	}

	return 0;
}
