// SPDX-License-Identifier: GPL-2.0
/* The CRC-64 of a range: by the chip's engine, or by reading it. */

#include <linux/bitrev.h>
#include <linux/cleanup.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include "core.h"

#define SPI_MRAM_CRC_POLY	0x42f0e1eba9ea3693ULL

/* The engine takes about a millisecond for this much, and then others get the chip. */
#define SPI_MRAM_CRC_CHUNK	SZ_32K

/* For fewer bytes, the engine's commands take longer than reading. */
#define SPI_MRAM_CRC_MIN_LEN	256

/* Calibration checks this many bytes, and the one at the stop address. */
#define SPI_MRAM_CRC_TEST_LEN	8

/* Multiply two polynomials, modulo the CRC's. */
static u64 spi_mram_crc_multiply(u64 a, u64 b)
{
	u64 product = 0;

	for (; b; b >>= 1) {
		if (b & 1)
			product ^= a;
		a = a << 1 ^ (a >> 63 ? SPI_MRAM_CRC_POLY : 0);
	}

	return product;
}

/*
 * Carry a CRC on through @len zero bytes. The CRC is linear, so xoring this with
 * the engine's result, which starts from 0, carries it on through the real ones.
 */
static u64 spi_mram_crc_shift(u64 crc, u32 len)
{
	u64 power = BIT(BITS_PER_BYTE);

	for (; len && crc; len >>= 1) {
		if (len & 1)
			crc = spi_mram_crc_multiply(crc, power);
		power = spi_mram_crc_multiply(power, power);
	}

	return crc;
}

/* Between the engine's form of a result and ours, either way. */
static u64 spi_mram_crc_convert(const struct spi_mram_crc_engine *engine, u64 crc)
{
	if (!engine->reversed)
		return crc;

	return (u64)bitrev32(lower_32_bits(crc)) << 32 | bitrev32(upper_32_bits(crc));
}

/* This spoils @buf. */
static u64 spi_mram_crc_bytes(u64 crc, u8 *buf, u32 len, bool lsb_first)
{
	u32 i;

	for (i = 0; lsb_first && i < len; i++)
		buf[i] = bitrev8(buf[i]);

	return crc64_be(crc, buf, len);
}

/**
 * struct spi_mram_crc_job - a request that is under way
 * @request: what the user has asked for, and the result up to @addr
 * @addr: the start of the next chunk
 * @buf: %SPI_MRAM_CRC_CHUNK bytes
 * @any_order: the order of bits in a byte may still become the engine's
 * @crc: the result with the next chunk, which counts once no reset can have spoilt it
 * @by_chip: the engine has done that chunk
 */
struct spi_mram_crc_job {
	struct spi_mram_crc *request;
	u32 addr;
	u8 *buf;
	bool any_order;
	u64 crc;
	bool by_chip;
};

/* Return how many bytes the engine can take from @addr on. */
static u32 spi_mram_crc_room(const struct spi_mram_chip *chip, u32 addr)
{
	return spi_mram_room(addr, min(chip->part->size, chip->family->die_size));
}

/* Return how many sets of conventions turn @data into @result, and store the last in *@fit. */
static unsigned int spi_mram_crc_explain(const u8 *data, u64 result,
					 struct spi_mram_crc_engine *fit)
{
	u8 copy[SPI_MRAM_CRC_TEST_LEN + 1];
	struct spi_mram_crc_engine guess;
	unsigned int i, fits = 0;
	u64 crc;

	for (i = 0; i < 8; i++) {
		guess = (struct spi_mram_crc_engine) {
			.usable = true,
			.lsb_first = i & BIT(0),
			.reversed = i & BIT(1),
			.includes_stop = i & BIT(2),
		};
		memcpy(copy, data, sizeof(copy));
		crc = spi_mram_crc_bytes(0, copy, SPI_MRAM_CRC_TEST_LEN + guess.includes_stop,
					 guess.lsb_first);
		if (crc == spi_mram_crc_convert(&guess, result)) {
			*fit = guess;
			fits++;
		}
	}

	return fits;
}

/*
 * The datasheet leaves the engine's conventions open. Try it near @addr, whose
 * byte differs from its mirror image, and see which of them explain the result.
 */
static int spi_mram_crc_calibrate(struct spi_mram *mram, u32 addr)
{
	struct spi_mram_chip *chip = &mram->chip;
	u32 room = spi_mram_crc_room(chip, addr);
	struct spi_mram_crc_engine fit = {};
	u8 data[SPI_MRAM_CRC_TEST_LEN + 1];
	unsigned int fits = 0;
	u64 result = 0;
	int ret;

	if (room < sizeof(data))
		addr -= sizeof(data) - room;

	ret = spi_mram_read_array(mram, addr, sizeof(data), data);
	if (!ret)
		ret = chip->family->crc->run(chip, addr, addr + SPI_MRAM_CRC_TEST_LEN, &result);
	if (ret && ret != -EPROTO && ret != -EOPNOTSUPP)
		return ret;

	/* The engine is not to be judged by what a chip that was reset has said. */
	if (spi_mram_check_reset(chip))
		return -EPROTO;

	if (!ret)
		fits = spi_mram_crc_explain(data, result, &fit);

	/* If several conventions fit, wait for data that tells them apart. */
	if (fits > 1)
		return 0;

	if (!fits)
		dev_warn(mram->dev, "not using the CRC engine: %s\n",
			 ret ? "the controller cannot start it" : "its results make no sense");
	mram->crc_engine = fit;
	mram->crc_engine.calibrated = true;

	return 0;
}

/* Calibrate the engine on the @len bytes in the job's buffer, if they allow it. */
static int spi_mram_crc_try_calibration(struct spi_mram *mram, struct spi_mram_crc_job *job,
					u32 len)
{
	u32 i = 0;
	int ret;

	/* While every byte has been its own mirror image, the order of bits is still open. */
	while (i < len && job->buf[i] == bitrev8(job->buf[i]))
		i++;
	if (i == len)
		return 0;

	ret = spi_mram_crc_calibrate(mram, job->addr + i);
	if (!ret && !mram->crc_engine.usable)
		job->any_order = false;

	return ret;
}

/* Return whether the chip has a CRC engine that beats reading. The caller holds the lock. */
bool spi_mram_crc_engine_is_faster(const struct spi_mram *mram)
{
	const struct spi_mram_chip *chip = &mram->chip;
	u32 op_len = spi_mram_xfer_op_len(&chip->bus, &mram->read);

	return chip->family->crc && spi_mram_cmd_ns(&chip->mode.read, SZ_64K, op_len) >
				    chip->family->crc->us_per_64k * NSEC_PER_USEC;
}

static bool spi_mram_crc_wants_engine(const struct spi_mram *mram,
				      const struct spi_mram_crc *request)
{
	if (!mram->chip.family->crc || request->flags & SPI_MRAM_CRC_SOFTWARE)
		return false;
	if (request->flags & SPI_MRAM_CRC_PREFER_CHIP)
		return true;

	return request->length >= SPI_MRAM_CRC_MIN_LEN && spi_mram_crc_engine_is_faster(mram);
}

/* Have the engine do up to @len bytes. Return how many, or an error. */
static int spi_mram_crc_on_chip(struct spi_mram *mram, struct spi_mram_crc_job *job, u32 len)
{
	const struct spi_mram_crc_engine *engine = &mram->crc_engine;
	struct spi_mram_chip *chip = &mram->chip;
	u32 stop;
	u64 crc;
	int ret;

	/* A stop address past the last byte cannot be given. */
	len = min(len, spi_mram_crc_room(chip, job->addr) - !engine->includes_stop);
	if (!len)
		return 0;

	stop = job->addr + len - engine->includes_stop;
	ret = chip->family->crc->run(chip, job->addr, stop, &crc);
	if (ret)
		return ret;

	job->crc = spi_mram_crc_shift(job->request->crc, len) ^ spi_mram_crc_convert(engine, crc);

	return len;
}

/* Do the job's next chunk. Return its length, or an error. */
static int spi_mram_crc_chunk(struct spi_mram *mram, void *arg)
{
	const struct spi_mram_crc_engine *engine = &mram->crc_engine;
	struct spi_mram_crc_job *job = arg;
	struct spi_mram_crc *request = job->request;
	bool wanted = spi_mram_crc_wants_engine(mram, request), have_data, lsb_first;
	u32 len, read_len;
	int ret;

	len = min_t(u32, request->offset + request->length - job->addr,
		    spi_mram_room(job->addr, SPI_MRAM_CRC_CHUNK));
	read_len = min(len, mram->read_chunk);

	have_data = wanted && !engine->calibrated;
	if (have_data) {
		ret = spi_mram_read_array(mram, job->addr, read_len, job->buf);
		if (!ret)
			ret = spi_mram_crc_try_calibration(mram, job, read_len);
		if (ret)
			return ret;
	} else if (!wanted || !engine->usable) {
		job->any_order = false;
	}

	if (job->any_order && engine->usable && engine->lsb_first)
		request->status |= SPI_MRAM_CRC_LSB_FIRST;
	lsb_first = request->status & SPI_MRAM_CRC_LSB_FIRST;

	job->by_chip = wanted && engine->usable && engine->lsb_first == lsb_first;
	ret = job->by_chip ? spi_mram_crc_on_chip(mram, job, len) : 0;
	if (ret)
		return ret;

	job->by_chip = false;
	ret = have_data ? 0 : spi_mram_read_array(mram, job->addr, read_len, job->buf);
	if (ret)
		return ret;

	job->crc = spi_mram_crc_bytes(request->crc, job->buf, read_len, lsb_first);

	return read_len;
}

/* Compute or compare a CRC. The request has valid flags, and a range within the array. */
int spi_mram_crc(struct spi_mram *mram, struct spi_mram_crc *request)
{
	u8 *buf __free(kfree) = kmalloc(SPI_MRAM_CRC_CHUNK, GFP_KERNEL);
	struct spi_mram_crc_job job = {
		.request = request,
		.buf = buf,
		.any_order = request->flags & SPI_MRAM_CRC_ANY_ORDER,
	};
	int len;

	if (!buf)
		return -ENOMEM;

	request->status = request->flags & SPI_MRAM_CRC_LSB_FIRST;
	request->crc = request->seed;
	request->chip_bytes = 0;

	for (job.addr = request->offset; job.addr < request->offset + request->length;
	     job.addr += len) {
		if (fatal_signal_pending(current))
			return -EINTR;

		len = spi_mram_run(mram, spi_mram_crc_chunk, &job);
		if (len < 0)
			return len;

		request->crc = job.crc;
		if (job.by_chip)
			request->chip_bytes += len;
		cond_resched();
	}

	if (request->flags & SPI_MRAM_CRC_COMPARE && request->crc != request->expected)
		request->status |= SPI_MRAM_CRC_MISMATCH;

	return 0;
}
