// SPDX-License-Identifier: GPL-2.0
/*
 * The Everspin EMxxLX's registers: its configuration, its protocol and its block protection.
 * A chip has up to four dies, each with registers of its own. A write to those of the selected
 * die may or may not reach the others (section 5.10).
 */

#include <linux/delay.h>
#include <linux/iopoll.h>

#include "bus.h"
#include "core.h"
#include "everspin.h"

/* This driver starts no CRC, so allowing its interrupt has no effect. Every reset masks it. */
#define EMXXLX_MARKER		EMXXLX_INT_CRC_DONE

/* The address length of register commands */
u8 emxxlx_nor_addr_nbytes(struct spi_nor *nor)
{
	struct emxxlx_nor *chip = nor->params->priv;

	if (nor->reg_proto != SNOR_PROTO_1_1_1)
		return 4;

	return chip->vcr[EMXXLX_CR_ADDRESS] == EMXXLX_ADDRESS_4_BYTES ? 4 : 3;
}

static int emxxlx_nor_read_cr(struct spi_nor *nor, u8 opcode, u8 reg)
{
	struct spi_nor_cmd cmd = { opcode, SPI_MEM_DATA_IN, emxxlx_nor_addr_nbytes(nor) };
	u8 value;
	int ret;

	ret = spi_nor_exec(nor, cmd, reg, &value, 1);
	if (ret)
		return ret;

	return value | emxxlx_reserved_bits(reg);
}

/* The write latch is open. In 8D, the value also goes to the next register. */
static int emxxlx_nor_write_cr(struct spi_nor *nor, u8 reg, u8 value)
{
	struct spi_nor_cmd cmd = { EMXXLX_OP_WRITE_VCR, SPI_MEM_DATA_OUT,
				   emxxlx_nor_addr_nbytes(nor) };

	return spi_nor_exec(nor, cmd, reg, &value, 1);
}

static int emxxlx_nor_send_die(struct spi_nor *nor, u8 die)
{
	struct spi_nor_cmd cmd = { EMXXLX_OP_WRITE_DIE, SPI_MEM_DATA_OUT };

	/* To another maker's flash, this opcode could mean an erase. */
	if (!nor->info || emxxlx_nr_dies(nor->mtd.size) == 1)
		return 0;

	return spi_nor_exec(nor, cmd, 0, &die, 1);
}

/* Select a die that is idle, and read that back. */
int emxxlx_nor_select_die(struct spi_nor *nor, u8 die)
{
	struct emxxlx_nor *chip = nor->params->priv;
	int ret;

	if (emxxlx_nr_dies(nor->mtd.size) == 1)
		return 0;

	chip->die = die;
	ret = emxxlx_nor_send_die(nor, die);
	if (ret)
		return ret;

	ret = spi_nor_read_byte(nor, EMXXLX_OP_READ_DIE);
	if (ret < 0)
		return ret;

	return ret != U8_MAX && (ret & EMXXLX_DIE_NUMBER) == die ? 0 : -EPROTO;
}

static int emxxlx_nor_send_to_all_dies(struct spi_nor *nor, u8 opcode)
{
	int die, ret;

	for (die = emxxlx_nr_dies(nor->mtd.size) - 1; die >= 0; die--) {
		ret = emxxlx_nor_select_die(nor, die);
		if (ret)
			return ret;

		ret = spi_nor_send_opcode(nor, opcode);
		if (ret)
			return ret;
	}

	return 0;
}

/* Wait for the selected die, and return its flag status. */
static int emxxlx_nor_wait(struct spi_nor *nor)
{
	int fsr, ret;

	ret = read_poll_timeout(spi_nor_read_byte, fsr, fsr < 0 || fsr & EMXXLX_FSR_READY, 100,
				EMXXLX_DIE_BUSY_MS * USEC_PER_MSEC, false, nor, EMXXLX_OP_READ_FSR);

	return ret ?: fsr;
}

/* Wait for each die, and clear its error flags. Return the flag status that die 0 had. */
static int emxxlx_nor_wait_and_clear(struct spi_nor *nor)
{
	int die, ret, fsr = 0;

	for (die = emxxlx_nr_dies(nor->mtd.size) - 1; die >= 0; die--) {
		ret = emxxlx_nor_send_die(nor, die);
		if (ret)
			return ret;

		fsr = emxxlx_nor_wait(nor);
		if (fsr < 0)
			return fsr;
	}

	ret = emxxlx_nor_send_to_all_dies(nor, EMXXLX_OP_CLEAR_FSR);

	return ret ?: fsr;
}

/* Return -EPROTO if the selected die has been reset since emxxlx_nor_configure(). */
int emxxlx_nor_check_marker(struct spi_nor *nor)
{
	struct spi_nor_cmd cmd = { EMXXLX_OP_READ_VCR, SPI_MEM_DATA_IN, 4 };
	struct emxxlx_nor *chip = nor->params->priv;
	u8 regs[3];
	int ret;

	ret = chip->boots_in_xip ? spi_nor_check_id(nor) : 0;
	if (ret)
		return ret;

	if (nor->reg_proto == SNOR_PROTO_1_1_1) {
		ret = emxxlx_nor_read_cr(nor, EMXXLX_OP_READ_VCR, EMXXLX_CR_INT_MASK);
		if (ret < 0)
			return ret;

		return ret == EMXXLX_MARKER ? 0 : -EPROTO;
	}

	/* Eight lanes that nobody drives can spell any byte, but not a different one after it. */
	ret = spi_nor_exec(nor, cmd, EMXXLX_CR_INT_MASK - 1, regs, sizeof(regs));
	if (ret)
		return ret;

	return regs[1] == EMXXLX_MARKER && regs[2] != EMXXLX_MARKER ? 0 : -EPROTO;
}

/* Select a die, and return the writable bits of its status register. */
static int emxxlx_nor_read_status(struct spi_nor *nor, u8 die)
{
	int sr, ret;

	ret = emxxlx_nor_select_die(nor, die);
	if (ret)
		return ret;

	sr = spi_nor_read_byte(nor, EMXXLX_OP_READ_SR);
	if (sr < 0)
		return sr;

	return sr & EMXXLX_SR_WIP ? -EPROTO : sr & EMXXLX_SR_WRITABLE;
}

/* Dies that differ each protect their share of their own range. All between those counts too. */
static int emxxlx_nor_read_protection(struct spi_nor *nor)
{
	struct emxxlx_nor *chip = nor->params->priv;
	u8 in_all = U8_MAX, in_any = 0;
	struct mtd_range range;
	u32 start = 0, end = 0;
	int die, status = 0;

	for (die = emxxlx_nr_dies(nor->mtd.size) - 1; die >= 0; die--) {
		status = emxxlx_nor_read_status(nor, die);
		if (status < 0)
			return status;
		in_all &= status;
		in_any |= status;

		range = emxxlx_range_in_die(emxxlx_protected_range(nor->mtd.size, status), die);
		if (range.len) {
			start = range.start;
			end = max(end, mtd_range_end(range));
		}
	}

	chip->status = status | (in_any & EMXXLX_SR_HARDWARE);
	chip->dies_differ = in_all != in_any;
	nor->params->protection->range = (struct mtd_range) { start, end - start };

	return 0;
}

/* Close the write latches, learn what is now protected, and make sure that no reset has come. */
static int emxxlx_nor_end_register_writes(struct spi_nor *nor)
{
	int ret;

	ret = emxxlx_nor_send_to_all_dies(nor, EMXXLX_OP_WRITE_DISABLE);
	if (ret)
		return ret;

	ret = emxxlx_nor_read_protection(nor);
	if (ret)
		return ret;

	return emxxlx_nor_check_marker(nor);
}

/* Read a mask of registers, each into its place in @values. */
static int emxxlx_nor_read_crs(struct spi_nor *nor, u8 opcode, unsigned long regs, u8 *values)
{
	unsigned int reg;
	int ret;

	for_each_set_bit(reg, &regs, EMXXLX_NR_VCRS) {
		ret = emxxlx_nor_read_cr(nor, opcode, reg);
		if (ret < 0)
			return ret;
		values[reg] = ret;
	}

	return 0;
}

/* A boot ROM expects the stored settings, whatever a boot loader has made of them. */
static int emxxlx_nor_keep_boot_settings(struct spi_nor *nor, const u8 *stored)
{
	static const u8 wide_modes[] = {
		EMXXLX_IO_2S, EMXXLX_IO_4S, EMXXLX_IO_4D, EMXXLX_IO_8S, EMXXLX_IO_8D,
	};
	struct emxxlx_nor *chip = nor->params->priv;
	u8 *vcr = chip->vcr;

	if (memchr(wide_modes, stored[EMXXLX_CR_IO_MODE] | EMXXLX_IO_STROBE, sizeof(wide_modes)))
		return dev_err_probe(nor->dev, -EOPNOTSUPP,
				     "with broken-flash-reset the chip has to boot in plain SPI; use spi-mram\n");

	/* A value that the datasheet does not list stands for the default, and is not copied. */
	if (emxxlx_dummy_cycles(nor->mtd.size, stored[EMXXLX_CR_DUMMY]) == stored[EMXXLX_CR_DUMMY])
		vcr[EMXXLX_CR_DUMMY] = stored[EMXXLX_CR_DUMMY];
	if (stored[EMXXLX_CR_WRAP] >= EMXXLX_WRAP_16_BYTES)
		vcr[EMXXLX_CR_WRAP] = stored[EMXXLX_CR_WRAP];
	vcr[EMXXLX_CR_ADDRESS] = EMXXLX_ADDRESS_3_BYTES;
	if (stored[EMXXLX_CR_ADDRESS] == EMXXLX_ADDRESS_4_BYTES)
		vcr[EMXXLX_CR_ADDRESS] = EMXXLX_ADDRESS_4_BYTES;

	if (vcr[EMXXLX_CR_WRAP] != EMXXLX_WRAP_NONE)
		nor->params->read_boundary = 16;

	return 0;
}

/* At probe, learn the settings that a boot loader has left and the driver has no use for. */
int emxxlx_nor_learn(struct spi_nor *nor)
{
	struct emxxlx_nor *chip = nor->params->priv;
	u8 stored[EMXXLX_NR_VCRS], *vcr = chip->vcr;
	int fsr, ret;

	/* Only one die has given the ID, and the others may be in any protocol. */
	ret = emxxlx_nor_send_to_all_dies(nor, EMXXLX_OP_WRITE_DISABLE);
	if (ret == -EPROTO)
		ret = spi_nor_find(nor, EMXXLX_DIE_BUSY_MS);
	if (ret)
		return ret;

	fsr = emxxlx_nor_wait_and_clear(nor);
	if (fsr < 0)
		return fsr;

	memset(vcr, U8_MAX, sizeof(chip->vcr));
	if (fsr & EMXXLX_FSR_ADDR4)
		vcr[EMXXLX_CR_ADDRESS] = EMXXLX_ADDRESS_4_BYTES;

	ret = emxxlx_nor_read_crs(nor, EMXXLX_OP_READ_VCR,
				  BIT(EMXXLX_CR_IO_MODE) | BIT(EMXXLX_CR_DRIVE) |
				  BIT(EMXXLX_CR_DELAY) | BIT(EMXXLX_CR_MISC), vcr);
	if (ret)
		return ret;

	ret = emxxlx_nor_read_crs(nor, EMXXLX_OP_READ_NVCR,
				  BIT(EMXXLX_CR_IO_MODE) | BIT(EMXXLX_CR_DUMMY) |
				  GENMASK(EMXXLX_CR_WRAP, EMXXLX_CR_ADDRESS), stored);
	if (ret)
		return ret;

	ret = emxxlx_nor_read_protection(nor);
	if (ret)
		return ret;

	ret = spi_nor_check_id(nor);
	if (ret)
		return ret;

	if (chip->dies_differ)
		dev_warn(nor->dev, "the dies differ in their protection; write protected_range\n");
	if (vcr[EMXXLX_CR_IO_MODE] != (EMXXLX_IO_SPI & ~EMXXLX_IO_STROBE))
		vcr[EMXXLX_CR_IO_MODE] = EMXXLX_IO_SPI;
	/* The driver needs erases that leave FFh, and writes that do not wrap at a page. */
	vcr[EMXXLX_CR_MISC] |= EMXXLX_MISC_ERASE_TO_1 | EMXXLX_MISC_NO_PAGES;
	chip->boots_in_xip = stored[EMXXLX_CR_XIP] != U8_MAX;

	return nor->params->bus->keep_bootable ? emxxlx_nor_keep_boot_settings(nor, stored) : 0;
}

static int emxxlx_nor_set_addr_mode(struct spi_nor *nor)
{
	if (emxxlx_nor_addr_nbytes(nor) == 4)
		return spi_nor_send_opcode(nor, EMXXLX_OP_ENTER_ADDR4);

	return spi_nor_send_opcode(nor, EMXXLX_OP_EXIT_ADDR4);
}

/* Any write may put all registers in force, and with them another address length (section 5.4). */
static int emxxlx_nor_set_cr(struct spi_nor *nor, u8 reg, u8 value)
{
	int ret;

	ret = emxxlx_nor_write_cr(nor, reg, value);
	if (ret)
		return ret;

	ret = emxxlx_nor_set_addr_mode(nor);
	if (ret)
		return ret;

	ret = emxxlx_nor_read_cr(nor, EMXXLX_OP_READ_VCR, reg);
	if (ret < 0)
		return ret;

	return ret == value ? 0 : -EPROTO;
}

/* The marker comes last. A reset before that has closed the write latch, so it is not set then. */
static int emxxlx_nor_configure_die(struct spi_nor *nor, u8 die)
{
	/* The first two decide how a command is framed. */
	static const u8 regs[] = {
		EMXXLX_CR_IO_MODE, EMXXLX_CR_ADDRESS, EMXXLX_CR_DUMMY, EMXXLX_CR_DRIVE,
		EMXXLX_CR_DELAY, EMXXLX_CR_XIP, EMXXLX_CR_WRAP, EMXXLX_CR_MISC,
	};
	struct emxxlx_nor *chip = nor->params->priv;
	int i, ret;

	ret = emxxlx_nor_select_die(nor, die);
	if (ret)
		return ret;

	ret = emxxlx_nor_set_addr_mode(nor);
	if (ret)
		return ret;

	for (i = 0; i < ARRAY_SIZE(regs); i++) {
		ret = emxxlx_nor_set_cr(nor, regs[i], chip->vcr[regs[i]]);
		if (ret)
			return ret;
	}

	/* A CRC that an earlier driver has run must not pull INT# low once the marker is set. */
	ret = emxxlx_nor_write_cr(nor, EMXXLX_CR_INT_STATUS, EMXXLX_INT_CRC_DONE);
	if (ret)
		return ret;

	return emxxlx_nor_set_cr(nor, EMXXLX_CR_INT_MASK, EMXXLX_MARKER);
}

static int emxxlx_nor_check_all_markers(struct spi_nor *nor)
{
	int die, ret;

	for (die = emxxlx_nr_dies(nor->mtd.size) - 1; die >= 0; die--) {
		ret = emxxlx_nor_send_die(nor, die);
		if (ret)
			return ret;

		ret = emxxlx_nor_check_marker(nor);
		if (ret)
			return ret;
	}

	return 0;
}

/* Switch from SPI to 8D, with the write latches open. One write has to reach all dies for that. */
static int emxxlx_nor_enter_8d(struct spi_nor *nor)
{
	int ret;

	ret = emxxlx_nor_write_cr(nor, EMXXLX_CR_IO_MODE, EMXXLX_IO_8D);
	nor->reg_proto = SNOR_PROTO_8_8_8_DTR;
	if (!ret)
		ret = emxxlx_nor_check_all_markers(nor);

	/* Without a data strobe the controller can read nothing in 8D, but it can still write. */
	if (ret) {
		emxxlx_nor_send_die(nor, 0);
		emxxlx_nor_write_cr(nor, EMXXLX_CR_IO_MODE, EMXXLX_IO_SPI);
	}

	return ret;
}

/* Give all dies their settings, for the read that has been chosen. */
int emxxlx_nor_configure(struct spi_nor *nor)
{
	struct emxxlx_nor *chip = nor->params->priv;
	int die, events, ret;

	/* 13h has no dummy cycles, but the tuning pattern is read with some. */
	if (!nor->params->bus->keep_bootable)
		chip->vcr[EMXXLX_CR_DUMMY] = nor->read_dummy ?: BITS_PER_BYTE;
	chip->latch_open = false;

	ret = emxxlx_nor_wait_and_clear(nor);
	if (ret < 0)
		return ret;

	ret = emxxlx_nor_send_to_all_dies(nor, EMXXLX_OP_WRITE_ENABLE);
	if (ret)
		return ret;

	for (die = emxxlx_nr_dies(nor->mtd.size) - 1; die >= 0; die--) {
		ret = emxxlx_nor_configure_die(nor, die);
		if (ret)
			return ret;
	}

	events = emxxlx_nor_read_cr(nor, EMXXLX_OP_READ_VCR, EMXXLX_CR_INT_STATUS);
	if (events < 0)
		return events;

	if (nor->read_proto == SNOR_PROTO_8_8_8_DTR) {
		ret = emxxlx_nor_enter_8d(nor);
		if (ret)
			return ret;
	}

	ret = emxxlx_nor_end_register_writes(nor);
	if (ret)
		return ret;

	if (events & EMXXLX_INT_POWER_ON_ERROR)
		dev_warn_ratelimited(nor->dev, "the chip flags a power-on error; check its contents\n");

	return 0;
}

/* Return the chip to its stored settings, which are all that firmware can count on. */
int emxxlx_nor_release(struct spi_nor *nor, bool for_good)
{
	int ret;

	ret = emxxlx_nor_wait_and_clear(nor);
	if (ret < 0)
		return ret;

	ret = spi_nor_send_opcode(nor, EMXXLX_OP_RESET_ENABLE);
	ndelay(EMXXLX_RESET_NS);
	if (!ret)
		ret = spi_nor_send_opcode(nor, EMXXLX_OP_RESET);
	ndelay(EMXXLX_RESET_NS);

	return ret;
}

/* Return whether the selected die of an EMxxLX answers in &spi_nor.reg_proto, or an error. */
static int emxxlx_nor_answers(struct spi_nor *nor)
{
	struct spi_nor_cmd cmd = { EMXXLX_OP_READ_ID_MULTI, SPI_MEM_DATA_IN };
	u8 id[EMXXLX_ID_LEN];
	int ret;

	ret = spi_nor_exec(nor, cmd, 0, id, sizeof(id));
	if (ret)
		return ret;

	return !!emxxlx_size_by_id(id);
}

/* With a die in SPI, a select on four lanes would leave IO3 low, and so reset a DFN package. */
static int emxxlx_nor_send_next_die(struct spi_nor *nor, u8 die, bool one_is_in_spi)
{
	enum spi_nor_protocol proto = nor->reg_proto;
	int ret;

	if (one_is_in_spi && proto == SNOR_PROTO_4_4_4)
		nor->reg_proto = SNOR_PROTO_1_1_1;
	ret = emxxlx_nor_send_die(nor, die);
	nor->reg_proto = proto;

	return ret;
}

/* If an EMxxLX, or some of its dies, listens in &spi_nor.reg_proto, take it to plain SPI. */
int emxxlx_nor_leave_protocol(struct spi_nor *nor)
{
	int die, nr_dies = nor->info ? emxxlx_nr_dies(nor->mtd.size) : 1;
	bool moved = false;
	int ret = 0;

	for (die = nr_dies - 1; !ret && die >= 0; die--) {
		ret = emxxlx_nor_send_die(nor, die);
		if (ret)
			return ret;

		ret = emxxlx_nor_answers(nor);
	}
	if (ret <= 0)
		return ret;

	/* Dies that all decode a register write have to agree on its address length. */
	ret = spi_nor_send_opcode(nor, EMXXLX_OP_ENTER_ADDR4);
	if (ret)
		return ret;

	for (die = nr_dies - 1; die >= 0; die--) {
		ret = emxxlx_nor_send_die(nor, die);
		if (ret)
			return ret;

		ret = spi_nor_write_enable(nor);
		if (ret)
			return ret;
	}

	for (die = 0; !ret && die < nr_dies; die++) {
		ret = emxxlx_nor_send_next_die(nor, die, moved);
		if (ret)
			return ret;

		ret = emxxlx_nor_answers(nor);
		if (ret > 0) {
			ret = emxxlx_nor_write_cr(nor, EMXXLX_CR_IO_MODE, EMXXLX_IO_SPI);
			moved = true;
		}
	}

	return ret;
}

/* The write latches are open. A write to another die may have reached this one already. */
static int emxxlx_nor_write_die_status(struct spi_nor *nor, u8 die, u8 status)
{
	struct spi_nor_cmd cmd = { EMXXLX_OP_WRITE_SR, SPI_MEM_DATA_OUT };
	int ret;

	ret = emxxlx_nor_read_status(nor, die);
	if (ret < 0 || ret == status)
		return min(ret, 0);

	ret = spi_nor_exec(nor, cmd, 0, &status, 1);
	udelay(EMXXLX_WRITE_SR_US);
	if (ret)
		return ret;

	/* Nothing but a status read is allowed meanwhile, not even a die select. */
	ret = emxxlx_nor_wait(nor);

	return min(ret, 0);
}

static int emxxlx_nor_write_status_to_all_dies(struct spi_nor *nor, u8 status)
{
	int die, ret;

	ret = emxxlx_nor_send_to_all_dies(nor, EMXXLX_OP_WRITE_ENABLE);
	if (ret)
		return ret;

	for (die = emxxlx_nr_dies(nor->mtd.size) - 1; die >= 0; die--) {
		ret = emxxlx_nor_write_die_status(nor, die, status);
		if (ret)
			return ret;
	}

	return 0;
}

static int emxxlx_nor_write_status(struct spi_nor *nor, u8 mask, u8 value)
{
	struct emxxlx_nor *chip = nor->params->priv;
	u8 status = (chip->status & ~mask) | value;
	int ret;

	if (status == chip->status && !chip->dies_differ)
		return 0;

	spi_nor_assert_wp(nor, false);
	ret = emxxlx_nor_write_status_to_all_dies(nor, status);
	spi_nor_assert_wp(nor, true);
	if (ret)
		return ret;

	ret = emxxlx_nor_wait_and_clear(nor);
	if (ret < 0)
		return ret;

	ret = emxxlx_nor_end_register_writes(nor);
	if (ret || (chip->status == status && !chip->dies_differ))
		return ret;
	if (!(chip->status & EMXXLX_SR_HARDWARE))
		return -EPROTO;

	dev_err_ratelimited(nor->dev, "cannot change the protection while WP# is low\n");

	return -EPERM;
}

/* A level is the block protection bits of the status register, as they lie there. */
static struct mtd_range emxxlx_nor_level_range(u32 size, unsigned int level)
{
	return emxxlx_protected_range(size, FIELD_PREP(EMXXLX_SR_LEVEL, level));
}

/* Would @status protect just what is protected now? Several levels protect the same range. */
static bool emxxlx_nor_keeps_range(struct spi_nor *nor, u8 status)
{
	return mtd_range_same(emxxlx_protected_range(nor->mtd.size, status),
			      nor->params->protection->range);
}

static int emxxlx_nor_set_level(struct spi_nor *nor, unsigned int level, struct mtd_range may_free)
{
	u8 value = FIELD_PREP(EMXXLX_SR_LEVEL, level);
	struct emxxlx_nor *chip = nor->params->priv;

	if (!chip->dies_differ && emxxlx_nor_keeps_range(nor, value))
		return 0;

	return emxxlx_nor_write_status(nor, EMXXLX_SR_LEVEL, value);
}

/* WP# acts only while opcodes go on one lane (Table 1). */
static enum spi_nor_guard emxxlx_nor_get_guard(struct spi_nor *nor)
{
	struct emxxlx_nor *chip = nor->params->priv;

	if (!(chip->status & EMXXLX_SR_HARDWARE) || nor->reg_proto != SNOR_PROTO_1_1_1)
		return SPI_NOR_GUARD_NONE;

	return SPI_NOR_GUARD_WP;
}

static int emxxlx_nor_set_guard(struct spi_nor *nor, enum spi_nor_guard guard)
{
	struct emxxlx_nor *chip = nor->params->priv;
	u8 before = chip->status;
	int ret;

	if (guard != SPI_NOR_GUARD_NONE && guard != SPI_NOR_GUARD_WP)
		return -EOPNOTSUPP;

	/* Dies that differ would all get the range of die 0, which may protect less. */
	if (chip->dies_differ && !emxxlx_nor_keeps_range(nor, before))
		return -EINVAL;

	ret = emxxlx_nor_write_status(nor, EMXXLX_SR_HARDWARE,
				      guard == SPI_NOR_GUARD_WP ? EMXXLX_SR_HARDWARE : 0);
	if (ret || chip->status == before || !(nor->spimem->spi->mode & SPI_TX_OCTAL))
		return ret;

	/* The guard rules out 8D. */
	nor->params->recovery.reselect = true;

	return spi_nor_recover(nor);
}

const struct spi_nor_protection_ops emxxlx_nor_protection_ops = {
	.table = { EMXXLX_NR_LEVELS, emxxlx_nor_level_range },
	.set_level = emxxlx_nor_set_level,
	.get_guard = emxxlx_nor_get_guard,
	.set_guard = emxxlx_nor_set_guard,
};
