// SPDX-License-Identifier: GPL-2.0
/* Managed parts: listing the modes, ranking them, and putting one to use. */

#include "managed.h"

const char *mnor_proto_name(const struct mnor_mode *mode, char *name)
{
	u8 opcode_lanes = spi_nor_get_protocol_inst_nbits(mode->proto);
	char rate = spi_nor_protocol_is_dtr(mode->proto) ? 'D' : 'S';

	snprintf(name, MNOR_PROTO_NAME_SIZE, "%u%c-%u%c-%u%c", opcode_lanes,
		 opcode_lanes == 1 ? 'S' : rate, spi_nor_get_protocol_addr_nbits(mode->proto), rate,
		 spi_nor_get_protocol_data_nbits(mode->proto), rate);

	return name;
}

/* With "m25p,fast-read", a read with no dummy cycles is only for where the fast one is slower. */
static bool mnor_prefers_fast_read(struct mnor *m, const struct mnor_mode *read)
{
	const struct mnor_mode *fast = m->modes.reads;

	if (read->dummy || !device_property_read_bool(m->nor.dev, "m25p,fast-read"))
		return false;

	return fast->proto == SNOR_PROTO_1_1_1 && !mnor_bars(m, fast) && fast->hz >= read->hz;
}

/* For &mnor_ops.list_modes: add a read that the controller claims. Return its entry, or NULL. */
struct mnor_mode *mnor_add_read(struct mnor *m, const struct mnor_mode *read)
{
	struct mnor_mode *entry;

	if (mnor_prefers_fast_read(m, read))
		return NULL;

	entry = &m->modes.reads[m->modes.nr_reads++];
	*entry = *read;

	return entry;
}

/* For &mnor_ops.list_modes: add a write, if the controller claims it. */
void mnor_add_write(struct mnor *m, u8 opcode, enum spi_nor_protocol proto)
{
	struct mnor_mode write = { .opcode = opcode, .proto = proto };

	if (!mnor_can_run(m, SPI_MEM_DATA_OUT, opcode, proto, 0))
		return;

	/*
	 * A read does not show that writes get their lanes too. Reading back cannot find
	 * a write that went to another address, and in flash only an erase undoes one.
	 */
	if (proto == SNOR_PROTO_1_1_1)
		write.verdict = MNOR_PROVEN;
	else if (m->ops->rewrite)
		write.needs = SPI_MEM_ALL_LANES;
	else if (proto != SNOR_PROTO_8_8_8_DTR && spi_nor_get_protocol_addr_nbits(proto) > 1)
		write.needs = SPI_MEM_ALL_LANES;
	else
		write.needs = m->quirks.lacks & SPI_MEM_ALL_LANES;

	m->modes.writes[m->modes.nr_writes++] = write;
}

/* Return the MNOR_BAR_* that keep a read or a write from being tried. */
unsigned int mnor_bars(struct mnor *m, const struct mnor_mode *mode)
{
	unsigned int bars = 0;

	if (mode->needs & ~m->quirks.can)
		bars |= MNOR_BAR_ABILITY;
	if (m->clock.fixed && mode->hz && mode->hz < m->max_hz)
		bars |= MNOR_BAR_CLOCK;
	if (m->keep_bootable && mnor_lanes(mode) > 4)
		bars |= MNOR_BAR_RESET;

	/* /WP and IO2 are one pin. */
	if (m->wp && mnor_lanes(mode) > 2)
		bars |= MNOR_BAR_WP;
	if (bars)
		return bars;

	return m->ops->bars(m, mode);
}

/* Would @read, at @hz, be better than @other, which may be NULL? */
bool mnor_is_better(const struct mnor_mode *read, u32 hz, const struct mnor_mode *other)
{
	if (!other)
		return true;
	if (mnor_rate(read, hz) == mnor_rate(other, other->hz))
		return read > other;

	return mnor_rate(read, hz) > mnor_rate(other, other->hz);
}

static bool mnor_takes_all_clocks(struct mnor *m)
{
	struct mnor_mode *read;

	for (read = m->modes.reads; read->opcode; read++)
		if (!mnor_bars(m, read) && !mnor_try_clock(m, read->hz))
			return false;

	return true;
}

/* List the modes, and choose the plain ones. Return 0, or -EOPNOTSUPP, which is logged. */
int mnor_list_modes(struct mnor *m)
{
	struct mnor_modes *modes = &m->modes;
	struct device *dev = m->nor.dev;
	struct mnor_mode *read;
	bool too_fast = false;

	/* Once the clock is fixed, no other is asked for. */
	do {
		*modes = (struct mnor_modes) { };
		m->ops->list_modes(m);
	} while (!mnor_takes_all_clocks(m));

	for (read = modes->reads; read->opcode; read++) {
		if (read->proto != SNOR_PROTO_1_1_1)
			continue;
		if (mnor_bars(m, read) == MNOR_BAR_CLOCK)
			too_fast = true;
		if (!mnor_bars(m, read) && mnor_is_better(read, read->hz, modes->plain))
			modes->plain = read;
	}

	if (!modes->plain && too_fast)
		return dev_err_probe(dev, -EOPNOTSUPP,
				     "no read is allowed at %u kHz, and the clock cannot change; lower spi-max-frequency\n",
				     m->max_hz / 1000);
	if (!modes->plain || !modes->nr_writes || modes->writes[0].verdict != MNOR_PROVEN)
		return dev_err_probe(dev, -EOPNOTSUPP,
				     "the controller cannot read or write this chip on one lane\n");

	modes->plain->verdict = MNOR_PROVEN;
	modes->read = modes->plain;
	modes->write = modes->writes;

	return 0;
}

/* Do the reads leave in doubt that the board has a write's lanes? */
static bool mnor_lanes_in_doubt(struct mnor *m, const struct mnor_mode *write)
{
	bool wide_addr = spi_nor_get_protocol_addr_nbits(write->proto) > 1;
	bool beyond_read = mnor_lanes(write) > mnor_lanes(m->modes.read);
	struct mnor_mode *read;

	for (read = m->modes.reads; read->opcode; read++) {
		if (read->verdict == MNOR_FAILED && (beyond_read || read->proto == write->proto))
			return true;

		/* On a broken lane the address goes astray, and no read-back finds the data. */
		if (wide_addr && beyond_read && read->proto == write->proto)
			return true;
	}

	return false;
}

static bool mnor_write_fits(struct mnor *m, const struct mnor_mode *write)
{
	const struct mnor_mode *read = m->modes.read;

	if (write->verdict == MNOR_FAILED || mnor_bars(m, write))
		return false;

	/* A chip in 8D takes nothing else. */
	if (read->proto == SNOR_PROTO_8_8_8_DTR || write->proto == SNOR_PROTO_8_8_8_DTR)
		return read->proto == write->proto;

	if (mnor_lanes_in_doubt(m, write))
		return false;
	if (mnor_lanes(write) <= mnor_lanes(read))
		return true;

	/* On a flash, a lane that is not wired would cost an erase. */
	return m->quirks.can & SPI_MEM_ALL_LANES && !m->ops->rewrite;
}

/* Choose the best write to go with the read in use. */
void mnor_choose_write(struct mnor *m)
{
	struct mnor_mode *write;

	m->modes.write = m->modes.writes;
	for (write = m->modes.writes; write->opcode; write++)
		if (mnor_write_fits(m, write))
			m->modes.write = write;
}

/* Choose the best modes that are proven. The chip has yet to be given them. */
void mnor_choose_proven(struct mnor *m)
{
	struct mnor_mode *read;

	m->modes.read = m->modes.plain;
	for (read = m->modes.reads; read->opcode; read++)
		if (read->verdict == MNOR_PROVEN && !mnor_bars(m, read) &&
		    mnor_is_better(read, read->hz, m->modes.read))
			m->modes.read = read;

	mnor_choose_write(m);
}

/* Give up on a read or a write until the next probe. */
void mnor_reject(struct mnor *m, struct mnor_mode *mode, const char *why)
{
	char name[MNOR_PROTO_NAME_SIZE];

	mode->verdict = MNOR_FAILED;
	mode->why = why;
	dev_warn(m->nor.dev, "not using %02Xh in %s: %s\n", mode->opcode,
		 mnor_proto_name(mode, name), why);
}

static void mnor_unmap(struct spi_mem_dirmap_desc **desc)
{
	if (*desc)
		spi_mem_dirmap_destroy(*desc);
	*desc = NULL;
}

void mnor_unmap_all(struct mnor *m)
{
	mnor_unmap(&m->nor.dirmap.rdesc);
	mnor_unmap(&m->nor.dirmap.wdesc);
}

/* A mapping may keep the clock that is in force, so this comes after any change of that. */
static int mnor_map(struct mnor *m, struct spi_mem_dirmap_desc **desc, enum spi_mem_data_dir dir,
		    const struct mnor_mode *mode)
{
	struct spi_mem_dirmap_info info = {
		.op_tmpl = mnor_array_op(&m->nor, dir, mode->opcode, mode->proto, mode->dummy),
		.length = m->nor.mtd.size,
	};
	struct spi_mem_dirmap_desc *new;

	mnor_unmap(desc);
	new = spi_mem_dirmap_create(m->nor.spimem, &info);
	if (IS_ERR(new))
		return -EIO;
	*desc = new;

	return 0;
}

/* Put &mnor_modes.read to use, on a chip that is in plain SPI. */
int mnor_apply_read(struct mnor *m)
{
	const struct mnor_mode *read = m->modes.read;
	struct spi_nor *nor = &m->nor;
	int ret;

	nor->read_opcode = read->opcode;
	nor->read_proto = read->proto;
	nor->read_dummy = read->dummy;
	m->granule = read->proto == SNOR_PROTO_8_8_8_DTR ? 2 : 1;

	if (m->ops->enter) {
		ret = m->ops->enter(m);
		if (ret)
			return ret;
	}

	ret = mnor_set_clock(m, read->hz);
	if (ret)
		return ret;

	return mnor_map(m, &nor->dirmap.rdesc, SPI_MEM_DATA_IN, read);
}

/* Put &mnor_modes.write to use. */
int mnor_apply_write(struct mnor *m)
{
	const struct mnor_mode *write = m->modes.write;
	struct spi_nor *nor = &m->nor;

	nor->program_opcode = write->opcode;
	nor->write_proto = write->proto;

	return mnor_map(m, &nor->dirmap.wdesc, SPI_MEM_DATA_OUT, write);
}

/* Put both to use, on a chip that is in plain SPI. */
int mnor_apply_modes(struct mnor *m)
{
	int ret;

	ret = mnor_apply_read(m);
	if (ret)
		return ret;

	return mnor_apply_write(m);
}

/* Find the chip in whatever state it is, and give it the chosen modes, if it still can. */
int mnor_reconnect(struct mnor *m)
{
	int ret;

	ret = mnor_find(m);
	if (ret)
		return ret;

	ret = m->ops->setup(m, false);
	if (ret)
		return ret;

	/* The chip may have refused a setting. The next varied data proves a mode in between. */
	if (mnor_bars(m, m->modes.read) || mnor_bars(m, m->modes.write)) {
		mnor_choose_proven(m);
		m->modes.wants_data = true;
		m->modes.lanes_shown = 0;
	}

	return mnor_apply_modes(m);
}

/* Go back to one lane from a mode that may have confused the chip, which is idle. */
int mnor_fall_back(struct mnor *m)
{
	int ret;

	if (m->ops->leave)
		m->ops->leave(m);

	m->modes.read = m->modes.plain;
	m->modes.write = m->modes.writes;

	ret = mnor_reconnect(m);
	if (ret)
		m->state = MNOR_UNSURE;

	return ret;
}

/* Log the modes in use, unless that has been done. */
void mnor_log_modes(struct mnor *m)
{
	struct mnor_modes *modes = &m->modes;
	struct spi_nor *nor = &m->nor;

	if (modes->read == modes->logged_read && modes->write == modes->logged_write)
		return;

	if (modes->logged_read)
		dev_info(nor->dev, "now reads with %02Xh, writes with %02Xh, at %u kHz\n",
			 nor->read_opcode, nor->program_opcode, mnor_hz(m) / 1000);
	else
		dev_info(nor->dev, "%s %s (%u KiB), reads with %02Xh, writes with %02Xh, at %u kHz\n",
			 nor->manufacturer->name, nor->info->name, (u32)nor->mtd.size / SZ_1K,
			 nor->read_opcode, nor->program_opcode, mnor_hz(m) / 1000);

	modes->logged_read = modes->read;
	modes->logged_write = modes->write;
}
