// SPDX-License-Identifier: GPL-2.0
/* The CRC-64 of a range: by the chip's engine, or by reading it. */

#include <linux/bitrev.h>
#include <linux/cleanup.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/spi/spi-mem-compat.h>
#include <linux/time64.h>

#include "core.h"
#include "split.h"

#define SPI_MRAM_CRC_POLY	0x42f0e1eba9ea3693ULL

/* The lock is given up after each piece. */
#define SPI_MRAM_CRC_PIECE	SZ_32K

/* For fewer bytes, the engine's commands take longer than reading. */
#define SPI_MRAM_CRC_MIN_LEN	256

/* Calibration checks this many bytes, and the one at the stop address. */
#define SPI_MRAM_CRC_TRIAL_LEN	8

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
static u64 spi_mram_crc_convert(const struct spi_mram_engine *engine, u64 crc)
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

/* What the engine's addresses are relative to. */
static u32 spi_mram_crc_span(const struct spi_mram *mram)
{
	return min(mram->part->size, mram->family->die_size);
}

/*
 * The datasheet leaves the engine's conventions open. Try it near @addr, whose
 * byte differs from its mirror image, and see which of them explain the result.
 */
static int spi_mram_crc_calibrate(struct spi_mram *mram, u32 addr)
{
	u8 data[SPI_MRAM_CRC_TRIAL_LEN + 1], copy[sizeof(data)];
	u32 room = spi_mram_room(addr, spi_mram_crc_span(mram)), done;
	struct spi_mram_engine guess, fit = {};
	unsigned int i, fits = 0;
	u64 result = 0, crc;
	int ret;

	if (room < sizeof(data))
		addr -= sizeof(data) - room;

	ret = spi_mram_read(mram, addr, sizeof(data), data, &done) ?:
	      mram->family->crc->run(mram, addr, addr + SPI_MRAM_CRC_TRIAL_LEN, &result);
	if (ret && ret != -EPROTO && ret != -EOPNOTSUPP)
		return ret;

	/* The engine is not to be judged by what a chip that was reset has said. */
	if (spi_mram_ping(mram))
		return -EPROTO;

	for (i = 0; !ret && i < 8; i++) {
		guess = (struct spi_mram_engine) {
			.usable = true,
			.lsb_first = i & BIT(0),
			.reversed = i & BIT(1),
			.includes_stop = i & BIT(2),
		};
		memcpy(copy, data, sizeof(data));
		crc = spi_mram_crc_bytes(0, copy, SPI_MRAM_CRC_TRIAL_LEN + guess.includes_stop,
					 guess.lsb_first);
		if (crc == spi_mram_crc_convert(&guess, result)) {
			fit = guess;
			fits++;
		}
	}

	/* If several do, wait for more telling data. */
	if (fits > 1)
		return 0;

	if (!fits)
		dev_warn(mram->dev, "not using the CRC engine: %s\n",
			 ret ? "the controller cannot start it" : "its results make no sense");
	mram->engine = fit;
	mram->engine.calibrated = true;

	return 0;
}

/* Return whether the chip has a CRC engine that beats reading. The caller holds the lock. */
bool spi_mram_engine_is_faster(struct spi_mram *mram)
{
	const struct spi_mram_crc_ops *ops = mram->family->crc;

	return ops && spi_mram_bus_ps(&mram->bus, &mram->mode.read, SZ_64K) >
		      (u64)ops->us_per_64k * NSEC_PER_USEC * PSEC_PER_NSEC;
}

static bool spi_mram_crc_wants_engine(struct spi_mram *mram, const struct spi_mram_crc *request)
{
	if (!mram->family->crc || request->flags & SPI_MRAM_CRC_SOFTWARE)
		return false;
	if (request->flags & SPI_MRAM_CRC_PREFER_CHIP)
		return true;

	return request->length >= SPI_MRAM_CRC_MIN_LEN && spi_mram_engine_is_faster(mram);
}

/* Have the engine do the start of a range. Return how much, or an error. */
static int spi_mram_crc_on_chip(struct spi_mram *mram, struct spi_mram_crc *request,
				u32 addr, u32 len)
{
	const struct spi_mram_engine *engine = &mram->engine;
	u64 crc;
	int ret;

	/* A stop address past the last byte cannot be given. */
	len = min(len, spi_mram_room(addr, spi_mram_crc_span(mram)) - !engine->includes_stop);
	if (!len)
		return 0;

	ret = mram->family->crc->run(mram, addr, addr + len - engine->includes_stop, &crc);
	if (ret)
		return ret;

	request->crc = spi_mram_crc_shift(request->crc, len) ^ spi_mram_crc_convert(engine, crc);
	request->chip_bytes += len;

	return len;
}

/* Carry a request on from @addr. Return by how many bytes, or an error. */
static int spi_mram_crc_piece(struct spi_mram *mram, struct spi_mram_crc *request,
			      u32 addr, u8 *buf, bool *any_order)
{
	u32 len = min_t(u32, request->offset + request->length - addr,
			spi_mram_room(addr, SPI_MRAM_CRC_PIECE));
	bool wanted = spi_mram_crc_wants_engine(mram, request);
	u32 read_len = spi_mram_piece_len(mram, &mram->mode.read, len), done = 0, i;
	const struct spi_mram_engine *engine = &mram->engine;
	int ret;

	if (wanted && !engine->calibrated) {
		ret = spi_mram_read(mram, addr, read_len, buf, &done);
		for (i = 0; !ret && i < read_len && buf[i] == bitrev8(buf[i]); i++)
			;
		if (!ret && i < read_len)
			ret = spi_mram_crc_calibrate(mram, addr + i);
		if (ret)
			return ret;

		/* The order stays open while every byte has been its own mirror image. */
		if (i < read_len && !engine->usable)
			*any_order = false;
	} else if (!wanted || !engine->usable) {
		*any_order = false;
	}

	if (*any_order && engine->usable && engine->lsb_first)
		request->status |= SPI_MRAM_CRC_LSB_FIRST;

	if (wanted && engine->usable &&
	    engine->lsb_first == !!(request->status & SPI_MRAM_CRC_LSB_FIRST)) {
		ret = spi_mram_crc_on_chip(mram, request, addr, len);
		if (ret)
			return ret;
	}

	ret = done ? 0 : spi_mram_read(mram, addr, read_len, buf, &done);
	if (ret)
		return ret;
	request->crc = spi_mram_crc_bytes(request->crc, buf, read_len,
					  request->status & SPI_MRAM_CRC_LSB_FIRST);

	return read_len;
}

/**
 * spi_mram_crc() - compute or compare a CRC
 * @mram: the device
 * @request: has valid flags and a range within the array; receives the result
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_crc(struct spi_mram *mram, struct spi_mram_crc *request)
{
	u8 *buf __free(kfree) = kmalloc(SPI_MRAM_CRC_PIECE, GFP_KERNEL);
	bool any_order = request->flags & SPI_MRAM_CRC_ANY_ORDER;
	u32 addr, end = request->offset + request->length;
	int ret;

	if (!buf)
		return -ENOMEM;

	request->status = request->flags & SPI_MRAM_CRC_LSB_FIRST;
	request->crc = request->seed;
	request->chip_bytes = 0;

	for (addr = request->offset; addr < end; addr += ret) {
		if (fatal_signal_pending(current))
			return -EINTR;

		ret = spi_mram_begin(mram) ?:
		      spi_mram_crc_piece(mram, request, addr, buf, &any_order);
		ret = spi_mram_end_read(mram, ret);
		if (ret < 0)
			return ret;
		spi_mram_give_way(mram);
	}

	if (request->flags & SPI_MRAM_CRC_COMPARE && request->crc != request->expected)
		request->status |= SPI_MRAM_CRC_MISMATCH;

	return 0;
}
