// SPDX-License-Identifier: GPL-2.0
/* XMC XM25LU64C: choosing a mode, giving it to the chip, and taking it back. */

#include <linux/bitfield.h>
#include <linux/delay.h>

#include "xmc.h"

#define XMC_OP_EXIT_QPI		0xff
#define XMC_OP_SET_WRAP		0x77
#define XMC_RESET_US		28

/**
 * struct xmc_read - one way to read the array
 * @opcode: the opcode
 * @proto: the protocol
 * @dummy: mode and dummy cycles, for each value of the DC bits (section 6.1.13)
 * @mhz: the clock limit for each
 */
struct xmc_read {
	u8 opcode;
	enum spi_nor_protocol proto;
	u8 dummy[4];
	u8 mhz[4];
};

/*
 * Of two that move data equally fast, the later has less to send first. One of
 * these is at full speed for any DC bits, so those are never changed.
 */
static const struct xmc_read xmc_reads[] = {
	{ 0x0b, SNOR_PROTO_1_1_1,     { 8, 8, 8,  8 }, { 133, 133, 133, 133 } },
	{ 0x03, SNOR_PROTO_1_1_1,     { 0, 0, 0,  0 }, {  80,  80,  80,  80 } },
	{ 0x3b, SNOR_PROTO_1_1_2,     { 8, 8, 8,  8 }, { 133, 133, 133, 133 } },
	{ 0xbb, SNOR_PROTO_1_2_2,     { 4, 8, 4,  8 }, { 108, 133, 108, 133 } },
	{ 0x6b, SNOR_PROTO_1_1_4,     { 8, 8, 8,  8 }, { 133, 133, 133, 133 } },
	{ 0xeb, SNOR_PROTO_1_4_4,     { 6, 4, 8, 10 }, { 133,  54, 133, 133 } },
	{ 0xed, SNOR_PROTO_1_4_4_DTR, { 8, 4, 6, 10 }, {  80,  66,  66,  80 } },
};

static struct spi_mem_op xmc_read_op(struct spi_nor *nor, const struct xmc_read *read,
				     unsigned int dc)
{
	return mnor_array_op(nor, SPI_MEM_DATA_IN, read->opcode, read->proto, read->dummy[dc]);
}

static u32 xmc_read_hz(struct mnor *m, const struct xmc_read *read, unsigned int dc)
{
	return min_t(u32, m->board_hz ?: U32_MAX, read->mhz[dc] * HZ_PER_MHZ);
}

static const struct xmc_read *xmc_choose_read(struct mnor *m, unsigned int dc, bool quad)
{
	const struct xmc_read *read, *best = NULL;
	u32 rate, best_rate = 0;
	struct spi_mem_op op;

	for (read = xmc_reads; read < xmc_reads + ARRAY_SIZE(xmc_reads); read++) {
		op = xmc_read_op(&m->nor, read, dc);
		rate = xmc_read_hz(m, read, dc) * op.data.buswidth << op.data.dtr;

		if (rate >= best_rate && (quad || op.data.buswidth < 4) &&
		    (!op.data.dtr || xmc_has_dtr(&m->nor)) && mnor_can_run(m, op)) {
			best = read;
			best_rate = rate;
		}
	}

	return best;
}

/* The core would send the opcode at double rate too, so it is given a ready-made mapping. */
static int xmc_map_dtr_read(struct spi_nor *nor, struct spi_mem_op op)
{
	struct spi_mem_dirmap_info info = { .op_tmpl = op, .length = nor->mtd.size };

	nor->dirmap.rdesc = devm_spi_mem_dirmap_create(nor->dev, nor->spimem, &info);

	return PTR_ERR_OR_ZERO(nor->dirmap.rdesc);
}

static int xmc_choose_mode(struct mnor *m)
{
	struct spi_nor *nor = &m->nor;
	struct xmc *chip = m->priv;
	unsigned int dc = FIELD_GET(XMC_DC, chip->status);
	const struct xmc_read *read = xmc_choose_read(m, dc, true);
	bool quad;
	int ret;

	/* QE gives up /WP and /HOLD, so only a board that is wired for quad gets it. */
	quad = read && spi_nor_get_protocol_data_nbits(read->proto) == 4;
	ret = quad ? xmc_set_volatile(m, chip->status | XMC_QE) : 0;
	if (ret == -EPERM) {
		dev_warn(nor->dev, "not using four lanes: the status registers are protected\n");
		quad = false;
		read = xmc_choose_read(m, dc, false);
	} else if (ret) {
		return ret;
	}
	if (!read)
		return -EOPNOTSUPP;

	nor->read_opcode = read->opcode;
	nor->read_proto = read->proto;
	nor->read_dummy = read->dummy[dc];

	/*
	 * Section 8.6 asks for this. It also makes the mode byte harmless on a controller
	 * whose lanes keep the last address bits through the dummy phase.
	 */
	if (spi_nor_get_protocol_addr_nbits(read->proto) > 1)
		m->read_align = 4;

	if (quad && mnor_can_run(m, mnor_array_op(nor, SPI_MEM_DATA_OUT, SPINOR_OP_PP_1_1_4,
						  SNOR_PROTO_1_1_4, 0))) {
		nor->program_opcode = SPINOR_OP_PP_1_1_4;
		nor->write_proto = SNOR_PROTO_1_1_4;
	}

	ret = mnor_set_clock(nor, xmc_read_hz(m, read, dc));
	if (ret || !spi_nor_protocol_is_dtr(read->proto))
		return ret;

	return xmc_map_dtr_read(nor, xmc_read_op(nor, read, dc));
}

/* Let what is running or suspended finish, since a reset would spoil it. Return the status. */
static int xmc_finish(struct spi_nor *nor)
{
	int resumes, status;

	/* A program can be suspended within a suspended erase. */
	for (resumes = 0; resumes <= 2; resumes++) {
		status = xmc_wait(nor, 1, USEC_PER_MSEC, XMC_BLOCK_ERASE_MAX_US);
		if (status >= 0)
			status = xmc_read_status(nor, XMC_SUS | XMC_WRITABLE);
		if (status < 0 || !(status & XMC_SUS))
			return status < 0 ? status : status & XMC_WRITABLE;

		status = mnor_command(nor, XMC_OP_RESUME);
		if (status)
			return status;
	}

	return -EPROTO;
}

/* Reset the chip, unless that would lift a lock-down. Return the status from before. */
static int xmc_reset(struct spi_nor *nor)
{
	int ret, status = xmc_finish(nor);

	if (status < 0 || status & XMC_SRP1)
		return status;

	ret = mnor_command(nor, SPINOR_OP_SRSTEN) ?: mnor_command(nor, SPINOR_OP_SRST);
	fsleep(XMC_RESET_US);

	return ret ?: status;
}

/* A chip that cannot be reset needs this. */
static int xmc_end_wrap(struct spi_nor *nor)
{
	struct spi_mem_op op = SPI_MEM_OP(SPI_MEM_OP_CMD(XMC_OP_SET_WRAP, 1), SPI_MEM_OP_NO_ADDR,
					  SPI_MEM_OP_NO_DUMMY,
					  SPI_MEM_OP_DATA_OUT(4, nor->bouncebuf, 4));

	memset(nor->bouncebuf, 0xff, op.data.nbytes);

	return spi_mem_supports_op(nor->spimem, &op) ? spi_mem_exec_op(nor->spimem, &op) : 0;
}

/*
 * The reset ends a wrap, and is the only way to see the stored status bits. What a
 * boot loader made of the volatile ones is then put back, but for dummy cycles and QE.
 */
int xmc_setup(struct mnor *m, bool first)
{
	const u32 mode_bits = XMC_DC | XMC_QE;
	struct spi_nor *nor = &m->nor;
	struct xmc *chip = m->priv;
	int found, stored, ret;
	u32 wanted, changed = 0;

	chip->erasing.len = 0;
	chip->suspended = false;

	found = xmc_reset(nor);
	stored = found < 0 ? found : xmc_read_status(nor, XMC_BUSY | XMC_WRITABLE);
	if (stored < 0)
		return stored;
	if (stored & XMC_BUSY)
		return -EPROTO;
	stored &= XMC_WRITABLE;

	ret = found & XMC_SRP1 && found & XMC_QE ? xmc_end_wrap(nor) : 0;
	if (ret)
		return ret;

	/* A store that was reported as failed may have happened all the same. */
	if (!first && !((found | chip->stored) & XMC_SRP1))
		changed = (stored ^ chip->stored) & ~mode_bits;
	if (first || !(found & XMC_SRP1))
		chip->stored = stored;

	wanted = first ? (found & ~mode_bits) | (stored & mode_bits) :
			 (chip->status & ~changed) | (stored & changed);
	ret = xmc_set_volatile(m, wanted);

	/* The stored bits protect themselves. That will do, unless the mode needs others. */
	if (ret == -EPERM && !((wanted ^ stored) & mode_bits)) {
		dev_warn(nor->dev, "volatile settings are lost: the status registers are protected\n");
		chip->status = stored;
		ret = 0;
	}

	return ret ?: first ? xmc_choose_mode(m) : 0;
}

/* Return the bits in which a reset would show. Behind a lock-down, the stored ones are unknown. */
u32 xmc_witness(const struct xmc *chip)
{
	return (chip->status ^ chip->stored) | (chip->status & XMC_SRP1);
}

int xmc_check(struct mnor *m, bool thorough)
{
	struct xmc *chip = m->priv;
	u32 differ = xmc_witness(chip);
	u32 mask = differ & XMC_SR2 ? XMC_SR2 : differ & XMC_SR3 ? XMC_SR3 : differ ? XMC_SR1 : 0;
	int status;

	mask = thorough ? XMC_BUSY | XMC_WRITABLE : mask & XMC_WRITABLE;
	status = xmc_read_status(&m->nor, mask);
	if (status < 0)
		return status;
	if ((status ^ chip->status) & mask)
		return -EPROTO;
	m->protected = xmc_protected(m, chip->status);

	/* Zeros could also be a chip that is not there. A busy one does not give its ID. */
	return chip->status & mask || chip->erasing.len ? 0 : mnor_check_id(m);
}

int xmc_release(struct mnor *m)
{
	return min(xmc_reset(&m->nor), 0);
}

/* Take a chip that may be in QPI, and is not busy, back to SPI. */
int xmc_leave_protocol(struct spi_nor *nor)
{
	return nor->reg_proto == SNOR_PROTO_4_4_4 ? mnor_command(nor, XMC_OP_EXIT_QPI) : 0;
}
