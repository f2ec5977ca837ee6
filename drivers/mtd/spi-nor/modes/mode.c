// SPDX-License-Identifier: GPL-2.0
/* Listing the modes, ranking them, and putting one to use. */

#include <linux/property.h>

#include "../align/align.h"
#include "internal.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

int spi_nor_mode_list_init(struct spi_nor *nor)
{
	nor->params->modes = devm_kzalloc(nor->dev, sizeof(*nor->params->modes), GFP_KERNEL);
	if (!nor->params->modes)
		return -ENOMEM;

	return 0;
}

const struct spi_nor_mode *spi_nor_current_read(struct spi_nor *nor)
{
	return nor->params->modes->read;
}

/* Return the read on one lane that the others are compared with. */
const struct spi_nor_mode *spi_nor_plain_read(struct spi_nor *nor)
{
	return nor->params->modes->plain;
}

const char *spi_nor_proto_name(const struct spi_nor_mode *mode, char *name)
{
	u8 opcode_lanes = spi_nor_get_protocol_inst_nbits(mode->proto);
	char rate = spi_nor_protocol_is_dtr(mode->proto) ? 'D' : 'S';

	snprintf(name, SPI_NOR_PROTO_NAME_SIZE, "%u%c-%u%c-%u%c", opcode_lanes,
		 opcode_lanes == 1 ? 'S' : rate, spi_nor_get_protocol_addr_nbits(mode->proto), rate,
		 spi_nor_get_protocol_data_nbits(mode->proto), rate);

	return name;
}

/* With "m25p,fast-read", a read with no dummy cycles is only for where the fast one is slower. */
static bool spi_nor_prefers_fast_read(struct spi_nor *nor, const struct spi_nor_mode *read)
{
	const struct spi_nor_mode *fast = nor->params->modes->reads;

	if (read->dummy || !device_property_read_bool(nor->dev, "m25p,fast-read"))
		return false;

	return fast->proto == SNOR_PROTO_1_1_1 && !spi_nor_mode_blockers(nor, fast) &&
	       fast->hz >= read->hz;
}

/* For a part's list_modes: add a read that the controller claims. Return its entry, or NULL. */
struct spi_nor_mode *spi_nor_add_read(struct spi_nor *nor, const struct spi_nor_mode *read)
{
	struct spi_nor_modes *modes = nor->params->modes;
	struct spi_nor_mode *entry;

	if (spi_nor_prefers_fast_read(nor, read))
		return NULL;

	entry = &modes->reads[modes->nr_reads++];
	*entry = *read;

	return entry;
}

/* For a part's list_modes: add a write, if the controller claims it. */
void spi_nor_add_write(struct spi_nor *nor, u8 opcode, enum spi_nor_protocol proto)
{
	struct spi_nor_mode write = { .opcode = opcode, .proto = proto };
	struct spi_nor_modes *modes = nor->params->modes;

	if (!spi_nor_supports_array_op(nor, SPI_MEM_DATA_OUT, opcode, proto, 0))
		return;

	/*
	 * A read does not show that writes get their lanes too. Reading back cannot find
	 * a write that went to another address, and in flash only an erase undoes one.
	 */
	if (proto == SNOR_PROTO_1_1_1)
		write.verdict = SPI_NOR_MODE_PROVEN;
	else if (spi_nor_needs_erase(nor))
		write.needs = SPI_MEM_ALL_LANES;
	else if (proto != SNOR_PROTO_8_8_8_DTR && spi_nor_get_protocol_addr_nbits(proto) > 1)
		write.needs = SPI_MEM_ALL_LANES;
	else
		write.needs = spi_nor_quirks(nor)->lacks & SPI_MEM_ALL_LANES;

	modes->writes[modes->nr_writes++] = write;
}

/* Return the SPI_NOR_BLOCKED_* that keep a read or a write from being tried. */
unsigned int spi_nor_mode_blockers(struct spi_nor *nor, const struct spi_nor_mode *mode)
{
	unsigned int blockers = 0;

	if (mode->needs & ~spi_nor_quirks(nor)->can)
		blockers |= SPI_NOR_BLOCKED_ABILITY;
	if (spi_nor_clock(nor)->fixed && mode->hz && mode->hz < spi_nor_max_hz(nor))
		blockers |= SPI_NOR_BLOCKED_CLOCK;
	if (spi_nor_keeps_bootable(nor) && spi_nor_mode_lanes(mode) > 4)
		blockers |= SPI_NOR_BLOCKED_RESET;

	/* /WP and IO2 are one pin. */
	if (spi_nor_has_wp_gpio(nor) && spi_nor_mode_lanes(mode) > 2)
		blockers |= SPI_NOR_BLOCKED_WP;
	if (blockers)
		return blockers;

	return nor->params->mode_ops->blockers(nor, mode);
}

/* Return the bits a second that a mode moves at some clock. */
static u64 spi_nor_mode_rate(const struct spi_nor_mode *mode, u32 hz)
{
	return (u64)hz * spi_nor_mode_lanes(mode) << spi_nor_protocol_is_dtr(mode->proto);
}

/* Would @read, at @hz, be better than @other, which may be NULL? */
bool spi_nor_is_better_read(const struct spi_nor_mode *read, u32 hz,
			    const struct spi_nor_mode *other)
{
	if (!other)
		return true;
	if (spi_nor_mode_rate(read, hz) == spi_nor_mode_rate(other, other->hz))
		return read > other;

	return spi_nor_mode_rate(read, hz) > spi_nor_mode_rate(other, other->hz);
}

static bool spi_nor_takes_all_clocks(struct spi_nor *nor)
{
	struct spi_nor_mode *read;

	for (read = nor->params->modes->reads; read->opcode; read++) {
		if (spi_nor_mode_blockers(nor, read))
			continue;
		if (!spi_nor_try_clock(nor, read->hz))
			return false;
	}

	return true;
}

/* List the modes, and choose the plain ones. Return 0, or -EOPNOTSUPP, which is logged. */
int spi_nor_list_modes(struct spi_nor *nor)
{
	struct spi_nor_modes *modes = nor->params->modes;
	struct device *dev = nor->dev;
	struct spi_nor_mode *read;
	unsigned int blockers;
	bool too_fast = false;

	/* A refusal fixes the clock, and the list is then made again for that one. */
	do {
		*modes = (struct spi_nor_modes) { };
		nor->params->mode_ops->list_modes(nor);
	} while (!spi_nor_takes_all_clocks(nor));

	for (read = modes->reads; read->opcode; read++) {
		if (read->proto != SNOR_PROTO_1_1_1)
			continue;

		blockers = spi_nor_mode_blockers(nor, read);
		if (blockers == SPI_NOR_BLOCKED_CLOCK)
			too_fast = true;
		if (!blockers && spi_nor_is_better_read(read, read->hz, modes->plain))
			modes->plain = read;
	}

	if (!modes->plain && too_fast)
		return dev_err_probe(dev, -EOPNOTSUPP,
				     "no read is allowed at %u kHz, and the clock cannot change; lower spi-max-frequency\n",
				     spi_nor_max_hz(nor) / 1000);
	if (!modes->plain || !modes->nr_writes || modes->writes[0].verdict != SPI_NOR_MODE_PROVEN)
		return dev_err_probe(dev, -EOPNOTSUPP,
				     "the controller cannot read or write this chip on one lane\n");

	modes->plain->verdict = SPI_NOR_MODE_PROVEN;
	modes->read = modes->plain;
	modes->write = modes->writes;

	return 0;
}

/* Do the reads leave in doubt that the board has a write's lanes? */
static bool spi_nor_lanes_in_doubt(struct spi_nor *nor, const struct spi_nor_mode *write)
{
	bool wide_addr = spi_nor_get_protocol_addr_nbits(write->proto) > 1;
	bool beyond_read = spi_nor_mode_lanes(write) > spi_nor_mode_lanes(nor->params->modes->read);
	struct spi_nor_mode *read;

	for (read = nor->params->modes->reads; read->opcode; read++) {
		if (read->verdict == SPI_NOR_MODE_FAILED &&
		    (beyond_read || read->proto == write->proto))
			return true;

		/* On a broken lane the address goes astray, and no read-back finds the data. */
		if (wide_addr && beyond_read && read->proto == write->proto)
			return true;
	}

	return false;
}

static bool spi_nor_write_fits(struct spi_nor *nor, const struct spi_nor_mode *write)
{
	const struct spi_nor_mode *read = nor->params->modes->read;

	if (write->verdict == SPI_NOR_MODE_FAILED || spi_nor_mode_blockers(nor, write))
		return false;

	/* A chip in 8D takes nothing else. */
	if (read->proto == SNOR_PROTO_8_8_8_DTR || write->proto == SNOR_PROTO_8_8_8_DTR)
		return read->proto == write->proto;

	if (spi_nor_lanes_in_doubt(nor, write))
		return false;
	if (spi_nor_mode_lanes(write) <= spi_nor_mode_lanes(read))
		return true;

	/* On a flash, a lane that is not wired would cost an erase. */
	return spi_nor_quirks(nor)->can & SPI_MEM_ALL_LANES && !spi_nor_needs_erase(nor);
}

/* Choose the best write to go with the read in use. */
void spi_nor_choose_write(struct spi_nor *nor)
{
	struct spi_nor_modes *modes = nor->params->modes;
	struct spi_nor_mode *write;

	modes->write = modes->writes;
	for (write = modes->writes; write->opcode; write++)
		if (spi_nor_write_fits(nor, write))
			modes->write = write;
}

/* Choose the best modes that are proven. The chip has yet to be given them. */
void spi_nor_choose_proven(struct spi_nor *nor)
{
	struct spi_nor_modes *modes = nor->params->modes;
	struct spi_nor_mode *read;

	modes->read = modes->plain;
	for (read = modes->reads; read->opcode; read++)
		if (read->verdict == SPI_NOR_MODE_PROVEN && !spi_nor_mode_blockers(nor, read) &&
		    spi_nor_is_better_read(read, read->hz, modes->read))
			modes->read = read;

	spi_nor_choose_write(nor);
}

/* Give up on a read or a write until the next probe. */
void spi_nor_reject_mode(struct spi_nor *nor, struct spi_nor_mode *mode, const char *why)
{
	char name[SPI_NOR_PROTO_NAME_SIZE];

	mode->verdict = SPI_NOR_MODE_FAILED;
	mode->why = why;
	dev_warn(nor->dev, "not using %02Xh in %s: %s\n", mode->opcode,
		 spi_nor_proto_name(mode, name), why);
}

/* Give a read that works at a slow clock, but not at its own, the next slower one. */
void spi_nor_slow_read_down(struct spi_nor *nor, struct spi_nor_mode *read)
{
	u32 hz = spi_mem_clock_step_down(spi_nor_clock(nor), read->hz);
	char name[SPI_NOR_PROTO_NAME_SIZE];

	dev_warn(nor->dev, "%02Xh in %s fails at %u kHz, trying %u; check the wiring and spi-max-frequency\n",
		 read->opcode, spi_nor_proto_name(read, name), read->hz / 1000, hz / 1000);

	read->hz = hz;
	read->slowed = true;
	read->failures = 0;
}

static void spi_nor_destroy_map(struct spi_mem_dirmap_desc **desc)
{
	if (*desc)
		spi_mem_dirmap_destroy(*desc);
	*desc = NULL;
}

void spi_nor_destroy_maps(struct spi_nor *nor)
{
	spi_nor_destroy_map(&nor->dirmap.rdesc);
	spi_nor_destroy_map(&nor->dirmap.wdesc);
}

/* A mapping may keep the clock that is in force, so this comes after any change of that. */
static int spi_nor_create_map(struct spi_nor *nor, struct spi_mem_dirmap_desc **desc,
			      enum spi_mem_data_dir dir, const struct spi_nor_mode *mode)
{
	struct spi_mem_dirmap_info info = {
		.primary_op_tmpl = spi_nor_array_op(nor, dir, mode->opcode, mode->proto,
						    mode->dummy),
		.length = nor->mtd.size,
	};
	struct spi_mem_dirmap_desc *new;

	spi_nor_destroy_map(desc);
	new = spi_mem_dirmap_create(nor->spimem, &info);
	if (IS_ERR(new))
		return -EIO;
	*desc = new;

	return 0;
}

/* Put a read to use, on a chip that is in plain SPI. */
int spi_nor_apply_read(struct spi_nor *nor, struct spi_nor_mode *read)
{
	int ret;

	nor->params->modes->read = read;
	nor->read_opcode = read->opcode;
	nor->read_proto = read->proto;
	nor->read_dummy = read->dummy;
	spi_nor_set_read_align(nor, read->align);

	if (nor->params->mode_ops->enter) {
		ret = nor->params->mode_ops->enter(nor);
		if (ret)
			return ret;
	}

	ret = spi_nor_set_clock(nor, read->hz);
	if (ret)
		return ret;

	return spi_nor_create_map(nor, &nor->dirmap.rdesc, SPI_MEM_DATA_IN, read);
}

/* Put &spi_nor_modes.write to use. */
int spi_nor_apply_write(struct spi_nor *nor)
{
	const struct spi_nor_mode *write = nor->params->modes->write;

	nor->program_opcode = write->opcode;
	nor->write_proto = write->proto;

	return spi_nor_create_map(nor, &nor->dirmap.wdesc, SPI_MEM_DATA_OUT, write);
}

/* Put both to use, on a chip that is in plain SPI. */
int spi_nor_apply_modes(struct spi_nor *nor)
{
	int ret;

	ret = spi_nor_apply_read(nor, nor->params->modes->read);
	if (ret)
		return ret;

	return spi_nor_apply_write(nor);
}

/* Go back to one lane from a mode that may have confused the chip, which is idle. */
int spi_nor_fall_back(struct spi_nor *nor)
{
	struct spi_nor_modes *modes = nor->params->modes;
	int ret;

	if (nor->params->mode_ops->leave)
		nor->params->mode_ops->leave(nor);

	modes->read = modes->plain;
	modes->write = modes->writes;

	ret = spi_nor_reconnect(nor);
	if (ret)
		spi_nor_fault(nor);

	return ret;
}

/* Trace an attempt to set the modes up. If it has put new ones to use, log those. */
void spi_nor_report_modes(struct spi_nor *nor, int error)
{
	struct spi_nor_modes *modes = nor->params->modes;

	trace_spi_nor_mode(nor, error);
	if (error)
		return;
	if (modes->read == modes->logged_read && modes->write == modes->logged_write)
		return;

	if (modes->logged_read)
		dev_info(nor->dev, "now reads with %02Xh, writes with %02Xh, %u kHz requested\n",
			 nor->read_opcode, nor->program_opcode, spi_nor_hz(nor) / 1000);
	else
		dev_info(nor->dev, "%s %s (%u KiB), reads with %02Xh, writes with %02Xh, %u kHz requested\n",
			 nor->manufacturer->name, nor->info->name, (u32)nor->mtd.size / SZ_1K,
			 nor->read_opcode, nor->program_opcode, spi_nor_hz(nor) / 1000);

	modes->logged_read = modes->read;
	modes->logged_write = modes->write;
}
