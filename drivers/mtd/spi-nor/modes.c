// SPDX-License-Identifier: GPL-2.0
/*
 * Choosing the commands that read and write the array.
 *
 * Controllers claim protocols that they garble, and boards declare lanes that are not wired. So
 * the fastest read is checked against one lane at a slow clock. One that fails gives way to a
 * slower clock or to fewer lanes. Nothing is stored for this.
 */

#include <linux/mtd/spi-nor.h>
#include <linux/property.h>
#include <linux/spi/spi-mem-levels.h>

#include "core.h"
#include "modes.h"

/* Data for the check is looked for at the start of so many parts of the array, and at its end. */
#define SPI_NOR_SAMPLE_PLACES	16

static unsigned int spi_nor_lanes(const struct spi_nor_mode *mode)
{
	return spi_nor_get_protocol_width(mode->proto);
}

/* Return the bits a second that a read moves at some clock. */
u64 spi_nor_rate(const struct spi_nor_mode *read, u32 hz)
{
	return (u64)hz * spi_nor_lanes(read) << spi_nor_protocol_is_dtr(read->proto);
}

/* Return what the controller and the board's pins put in the way of a read or a write. */
static u32 spi_nor_missing(struct spi_nor *nor, const struct spi_nor_mode *mode)
{
	u32 needs = mode->needs & ~nor->params->bus->quirks.can;

	/* /WP and IO2 are one pin. */
	if (nor->params->bus->wp && spi_nor_lanes(mode) > 2)
		needs |= SPI_NOR_HELD_WP;

	return needs;
}

/* Make @read the form of @row for this board. Return false if there is none. */
static bool spi_nor_fit_read(struct spi_nor *nor, const struct spi_nor_mode *row,
			     struct spi_nor_mode *read)
{
	struct spi_mem_clock *clock = &nor->params->bus->clock;
	u32 fixed_hz = spi_mem_clock_hz(clock) ?: SPI_NOR_ID_HZ;
	struct spi_nor_read_command command;

	*read = *row;
	nor->params->modes->ops->adapt(nor, read);
	spi_nor_set_read_settings(&command, 0, read->dummy, read->opcode, read->proto);
	if (!read->hz || spi_nor_spimem_check_readop(nor, &command))
		return false;

	read->top_hz = min_not_zero(max(row->hz, read->hz), clock->board_hz);
	read->hz = min(read->hz, read->top_hz);
	read->needs = spi_nor_missing(nor, read);
	if (clock->fixed && read->hz < fixed_hz)
		read->needs |= SPI_NOR_HELD_CLOCK;
	else if (clock->fixed)
		read->hz = fixed_hz;

	return true;
}

static void spi_nor_list_reads(struct spi_nor *nor)
{
	bool want_fast = device_property_read_bool(nor->dev, "m25p,fast-read");
	struct spi_nor_modes *modes = nor->params->modes;
	struct spi_nor_mode *fast = modes->reads, *read = modes->reads;
	const struct spi_nor_mode *row;

	for (row = modes->ops->reads; row->opcode; row++) {
		if (!spi_nor_fit_read(nor, row, read))
			continue;
		/* With the property, the read without dummy cycles is only a last resort. */
		if (want_fast && !read->dummy && read != fast && !fast->needs)
			continue;
		read++;
	}
	read->opcode = 0;
}

/* Return the fastest usable read that has at most so many lanes, or NULL. */
static struct spi_nor_mode *spi_nor_best_read(struct spi_nor *nor, unsigned int lanes)
{
	struct spi_nor_mode *read, *best = NULL;

	for (read = nor->params->modes->reads; read->opcode; read++) {
		if (read->needs || spi_nor_lanes(read) > lanes)
			continue;
		if (!best || spi_nor_rate(read, read->hz) >= spi_nor_rate(best, best->hz))
			best = read;
	}

	return best;
}

/* Give an idle flash in plain SPI the settings and the clock of the mode that has been chosen. */
int spi_nor_enter_mode(struct spi_nor *nor)
{
	struct spi_nor_modes *modes = nor->params->modes;
	int ret;

	ret = modes->ops->configure(nor);
	if (ret)
		return ret;

	return spi_mem_clock_set(&nor->params->bus->clock, modes->read.hz);
}

static int spi_nor_use_read(struct spi_nor *nor, const struct spi_nor_mode *read)
{
	int ret;

	nor->params->modes->read = *read;
	nor->params->read_align = read->align;
	nor->read_opcode = read->opcode;
	nor->read_proto = read->proto;
	nor->read_dummy = read->dummy;

	ret = spi_nor_enter_mode(nor);
	if (ret)
		return ret;

	/* A mapping may keep the clock that is in force, so it comes last. */
	return spi_nor_create_read_dirmap(nor);
}

/* A lane that is stuck shows only if data takes it to both levels, and is not all one byte. */
bool spi_nor_data_proves_lanes(struct spi_nor *nor, const u8 *data, size_t len)
{
	struct spi_mem_levels levels = {};

	spi_mem_add_levels(&levels, data, len);

	return spi_mem_is_varied(data, len) &&
	       spi_mem_all_lanes_toggled(levels, spi_nor_get_protocol_width(nor->read_proto));
}

static int spi_nor_read_all(struct spi_nor *nor, u32 from, size_t len, u8 *buf)
{
	size_t done;
	ssize_t ret;

	for (done = 0; done < len; done += ret) {
		ret = spi_nor_read_aligned(nor, from + done, len - done, buf + done);
		if (ret <= 0)
			return -EIO;
	}

	return 0;
}

static int spi_nor_own_test(struct spi_nor *nor)
{
	struct spi_nor_modes *modes = nor->params->modes;

	return modes->ops->test ? modes->ops->test(nor, &modes->sample) : 0;
}

/* Put @plain to use, and read a sample that is not all one byte, if the array shows one. */
static int spi_nor_take_sample(struct spi_nor *nor, const struct spi_nor_mode *plain)
{
	struct spi_nor_sample *sample = &nor->params->modes->sample;
	u32 place, size = nor->mtd.size;
	int ret;

	ret = spi_nor_use_read(nor, plain);
	if (ret)
		return ret;

	for (place = 0; place <= SPI_NOR_SAMPLE_PLACES; place++) {
		sample->addr = min(size / SPI_NOR_SAMPLE_PLACES * place, size - SPI_NOR_SAMPLE_LEN);
		ret = spi_nor_read_all(nor, sample->addr, SPI_NOR_SAMPLE_LEN, sample->data);
		if (ret)
			return ret;
		if (spi_mem_is_varied(sample->data, SPI_NOR_SAMPLE_LEN))
			break;
	}

	return spi_nor_own_test(nor);
}

/* Return -EILSEQ unless the read in use returns a part of the sample. */
static int spi_nor_compare_sample(struct spi_nor *nor, u32 offset, u32 len)
{
	struct spi_nor_modes *modes = nor->params->modes;
	int ret;

	ret = spi_nor_read_all(nor, modes->sample.addr + offset, len, modes->found);
	if (ret)
		return ret;

	return memcmp(modes->found, modes->sample.data + offset, len) ? -EILSEQ : 0;
}

/**
 * spi_nor_check_read() - put a read to use, and compare it with one lane
 * @nor: the flash, idle and in plain SPI
 * @read: the read
 * @plain: the read on one lane
 *
 * Return: 1 if all its lanes have been seen to work, 0 if it has passed on data that could not
 * show that, -EILSEQ if it has returned other data, or another negative error code.
 */
static int spi_nor_check_read(struct spi_nor *nor, const struct spi_nor_mode *read,
			      const struct spi_nor_mode *plain)
{
	const u8 *data = nor->params->modes->sample.data;
	int proven, ret;

	ret = spi_nor_take_sample(nor, plain);
	if (ret < 0)
		return ret;

	ret = spi_nor_use_read(nor, read);
	if (ret)
		return ret;

	proven = spi_nor_own_test(nor);
	if (proven < 0)
		return proven;

	ret = spi_nor_compare_sample(nor, 0, SPI_NOR_SAMPLE_LEN);
	if (ret)
		return ret;

	/* Controllers often send a short read at an odd address in another way. */
	ret = spi_nor_compare_sample(nor, 21, 3);
	if (ret)
		return ret;

	return proven || spi_nor_data_proves_lanes(nor, data, SPI_NOR_SAMPLE_LEN);
}

/* Double rate needs proof, and so do lanes on which another read has failed. */
static bool spi_nor_needs_proof(struct spi_nor *nor, const struct spi_nor_mode *read)
{
	const struct spi_nor_mode *other;

	for (other = nor->params->modes->reads; other->opcode; other++)
		if (other->needs & SPI_NOR_HELD_FAILED && spi_nor_lanes(read) > 1 &&
		    spi_nor_lanes(other) == spi_nor_lanes(read))
			return true;

	return spi_nor_protocol_is_dtr(read->proto);
}

/* Return whether a read that has failed its check passes it at a slow clock. */
static bool spi_nor_works_slowly(struct spi_nor *nor, struct spi_nor_mode read,
				 const struct spi_nor_mode *plain)
{
	read.hz = SPI_MEM_SLOW_HZ;
	if (spi_nor_find(nor, nor->params->modes->ops->busy_ms))
		return false;

	return spi_nor_check_read(nor, &read, plain) >= 0;
}

/* Note how a read has come out of spi_nor_check_read(), if that was not good enough. */
static void spi_nor_demote_read(struct spi_nor *nor, struct spi_nor_mode *read,
				const struct spi_nor_mode *plain, int result)
{
	u32 slower_hz = spi_mem_clock_step_down(&nor->params->bus->clock, read->hz);

	if (!result) {
		read->needs |= SPI_NOR_HELD_NO_DATA;
	} else if (result == -EPERM) {
		read->needs |= SPI_NOR_HELD_GUARD;
	} else if (slower_hz && spi_nor_works_slowly(nor, *read, plain)) {
		read->hz = slower_hz;
		read->slowed = true;
	} else {
		read->needs |= SPI_NOR_HELD_FAILED;
	}
}

/* Put the fastest read to use that passes its check. */
static int spi_nor_select_read_mode(struct spi_nor *nor, const struct spi_nor_mode *plain)
{
	struct spi_nor_modes *modes = nor->params->modes;
	struct spi_nor_mode *read;
	bool is_retry = false;
	int ret;

	while ((read = spi_nor_best_read(nor, 8))) {
		ret = spi_nor_check_read(nor, read, plain);
		modes->unproven = ret <= 0;
		if (ret > 0 || (!ret && !spi_nor_needs_proof(nor, read)))
			return 0;

		/* One failure may have come from a passing fault. */
		is_retry = ret < 0 && !is_retry;
		if (!is_retry)
			spi_nor_demote_read(nor, read, plain, ret);

		ret = spi_nor_find(nor, modes->ops->busy_ms);
		if (ret)
			return ret;
	}

	dev_err(nor->dev, "no read works; check the wiring, the clock and the dummy cycles\n");

	return -EIO;
}

/* A write cannot be checked by reading. So it gets only lanes that the read in use has too. */
static bool spi_nor_write_fits(struct spi_nor *nor, const struct spi_nor_mode *write)
{
	struct spi_nor_pp_command command = { write->opcode, write->proto };
	struct spi_nor_modes *modes = nor->params->modes;

	if (spi_nor_spimem_check_pp(nor, &command))
		return false;

	if (nor->reg_proto != SNOR_PROTO_1_1_1)
		return write->proto == nor->reg_proto;

	/* With its address on a broken lane, a write would land somewhere else. */
	if (spi_nor_get_protocol_addr_nbits(write->proto) > 1)
		return write->proto == nor->read_proto && !modes->unproven;

	return spi_nor_lanes(write) <= spi_nor_lanes(&modes->read);
}

static int spi_nor_select_write_mode(struct spi_nor *nor)
{
	struct spi_nor_modes *modes = nor->params->modes;
	const struct spi_nor_mode *write, *best = NULL;

	modes->write_needs = 0;
	for (write = modes->ops->writes; write->opcode; write++) {
		if (!spi_nor_write_fits(nor, write))
			continue;

		modes->write_needs = spi_nor_missing(nor, write);
		if (!modes->write_needs)
			best = write;
	}
	if (!best)
		return -EOPNOTSUPP;

	nor->program_opcode = best->opcode;
	nor->write_proto = best->proto;

	return spi_nor_create_write_dirmap(nor);
}

/**
 * spi_nor_select_mode() - put the fastest read and write to use that work on this board
 * @nor: the flash, idle and in plain SPI
 *
 * Return: 0, or a negative error code.
 */
int spi_nor_select_mode(struct spi_nor *nor)
{
	const struct spi_nor_mode *one_lane;
	struct spi_nor_mode plain;
	int ret;

	spi_nor_list_reads(nor);
	one_lane = spi_nor_best_read(nor, 1);
	if (!one_lane) {
		dev_err(nor->dev, "no read on one lane is possible at %u kHz; lower spi-max-frequency\n",
			nor->spimem->spi->max_speed_hz / 1000);
		return -EOPNOTSUPP;
	}
	plain = *one_lane;
	plain.hz = min_t(u32, plain.hz, SPI_MEM_SLOW_HZ);

	ret = spi_nor_select_read_mode(nor, &plain);
	if (ret)
		return ret;

	ret = spi_nor_select_write_mode(nor);
	if (ret)
		return ret;

	dev_info(nor->dev, "%s %s (%u KiB), reads with %02Xh, writes with %02Xh, %u kHz requested\n",
		 nor->manufacturer->name, nor->info->name, (u32)nor->mtd.size / SZ_1K,
		 nor->read_opcode, nor->program_opcode, nor->spimem->spi->max_speed_hz / 1000);

	return 0;
}

/* For a post_scan fixup, after spi_nor_bus_attach(). This sends the flash nothing. */
int spi_nor_modes_init(struct spi_nor *nor, const struct spi_nor_mode_ops *ops)
{
	struct spi_nor_flash_parameter *params = nor->params;
	struct spi_mem_clock *clock = &params->bus->clock;

	params->modes = devm_kzalloc(nor->dev, sizeof(*params->modes), GFP_KERNEL);
	if (!params->modes)
		return -ENOMEM;

	params->modes->ops = ops;
	params->read_boundary = min_not_zero(params->read_boundary, params->bus->quirks.max_read);

	/*
	 * Only a try shows whether a controller takes another clock. Those that need a spare chip
	 * select for that take any, and their failure is a bus error.
	 */
	if (spi_mem_clock_set(clock, SPI_MEM_SLOW_HZ) && !clock->spare) {
		clock->fixed = true;
		clock->refused = true;
	}

	return 0;
}
