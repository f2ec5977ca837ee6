// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: block protection, the OTP area (section 14) and the CRC engine (section 20). */

#include "everspin.h"

/* The sub-command, and the option for a range */
#define EVERSPIN_CRC_RANGE	0x27fe

#define EVERSPIN_GPR_DUMMY	8

/* A level is the top/bottom bit above BP3 to BP0, so that the ranges at each end are in order. */
#define EVERSPIN_LEVEL_BP2_0	GENMASK(2, 0)
#define EVERSPIN_LEVEL_BP3	BIT(3)
#define EVERSPIN_LEVEL_BOTTOM	BIT(4)

static unsigned int everspin_sr_to_level(u8 sr)
{
	return FIELD_PREP(EVERSPIN_LEVEL_BP2_0, FIELD_GET(EMXXLX_SR_BP2_0, sr)) |
	       FIELD_PREP(EVERSPIN_LEVEL_BP3, FIELD_GET(EMXXLX_SR_BP3, sr)) |
	       FIELD_PREP(EVERSPIN_LEVEL_BOTTOM, FIELD_GET(EMXXLX_SR_BOTTOM, sr));
}

static u8 everspin_level_to_sr(unsigned int level)
{
	return FIELD_PREP(EMXXLX_SR_BP2_0, FIELD_GET(EVERSPIN_LEVEL_BP2_0, level)) |
	       FIELD_PREP(EMXXLX_SR_BP3, FIELD_GET(EVERSPIN_LEVEL_BP3, level)) |
	       FIELD_PREP(EMXXLX_SR_BOTTOM, FIELD_GET(EVERSPIN_LEVEL_BOTTOM, level));
}

static struct mtd_range everspin_level_range(u32 size, unsigned int level)
{
	return emxxlx_protected_range(size, everspin_level_to_sr(level));
}

/* Return how many bytes a status register names, if the dies that hold them all agree, or 0. */
static u32 everspin_enforced_len(struct spi_mram_chip *chip, u8 sr, const u8 *of_dies)
{
	struct mtd_range range = emxxlx_protected_range(chip->part->size, sr), own;
	unsigned int die;
	u32 enforced = 0;

	for (die = 0; die < chip->nr_dies; die++) {
		own = emxxlx_protected_range(chip->part->size, of_dies[die]);
		enforced += mtd_range_overlap(range, emxxlx_range_in_die(own, die));
	}

	return enforced == range.len ? enforced : 0;
}

/* Soldering can leave the dies different. Then report the most that is really protected. */
static int everspin_get_protection(struct spi_mram_chip *chip, struct spi_mram_protection *state)
{
	unsigned int dies = chip->nr_dies, die;
	u8 sr[EMXXLX_MAX_DIES];
	u32 most = 0, total = 0, len;
	struct mtd_range own;
	int ret;

	for (die = 0; die < dies; die++) {
		ret = everspin_read_die_reg(chip, die, EMXXLX_OP_READ_SR);
		if (ret < 0)
			return ret;
		if (ret & EMXXLX_SR_WIP)
			return -EPROTO;

		sr[die] = ret & EMXXLX_SR_WRITABLE;
		state->guarded |= !!(sr[die] & EMXXLX_SR_HARDWARE);
		state->mixed |= sr[die] != sr[0];
	}

	for (die = 0; die < dies; die++) {
		len = everspin_enforced_len(chip, sr[die], sr);
		if (len > most || !state->mixed) {
			most = len;
			state->level = everspin_sr_to_level(sr[die]);
		}

		own = emxxlx_protected_range(chip->part->size, sr[die]);
		total += emxxlx_range_in_die(own, die).len;
	}
	state->protects_more = total > most;

	return 0;
}

/* Table 21 leaves open whether one write reaches all dies, so each is looked at in turn. */
static int everspin_write_status(struct spi_mram_chip *chip, u8 sr)
{
	unsigned int die;
	int ret;

	for (die = 0; die < chip->nr_dies; die++) {
		ret = everspin_read_die_reg(chip, die, EMXXLX_OP_READ_SR);
		if (ret < 0)
			return ret;
		if (!((ret ^ sr) & EMXXLX_SR_WRITABLE))
			continue;

		ret = everspin_store(chip, die, EMXXLX_OP_WRITE_SR, 0, &sr, 1);
		if (ret)
			return ret;
	}

	return 0;
}

/* A board with two lanes may rely on WP#, which is promised only in plain SPI (Table 1). */
static int everspin_write_status_in_spi(struct spi_mram_chip *chip, u8 sr)
{
	int ret;

	ret = everspin_set_iface(chip, chip->family->ifaces);
	if (ret)
		return ret;

	ret = everspin_write_status(chip, sr);
	if (ret)
		return ret;

	ret = everspin_set_iface(chip, chip->mode.iface);
	if (ret)
		return ret;

	return everspin_choose_check(chip);
}

static int everspin_set_protection(struct spi_mram_chip *chip,
				   const struct spi_mram_protection *state)
{
	u8 sr = everspin_level_to_sr(state->level);

	if (state->guarded)
		sr |= EMXXLX_SR_HARDWARE;

	if (chip->iface->proto.cmd == SPI_MRAM_2S && !chip->keep_bootable)
		return everspin_write_status_in_spi(chip, sr);

	return everspin_write_status(chip, sr);
}

const struct spi_mram_protect_ops everspin_protect_ops = {
	.table = { EMXXLX_NR_LEVELS, everspin_level_range },
	.get = everspin_get_protection,
	.set = everspin_set_protection,
};

static int everspin_otp_load(struct spi_mram_chip *chip, u32 offset, u8 *buf, u32 len)
{
	int ret = everspin_select_die(chip, 0);

	if (ret)
		return ret;

	return everspin_read_area(chip, EMXXLX_OP_READ_OTP, chip->mode.hz, offset, buf, len);
}

static int everspin_otp_read(struct spi_mram_chip *chip, u8 *buf)
{
	return everspin_otp_load(chip, 0, buf, EMXXLX_OTP_SIZE);
}

static int everspin_otp_write(struct spi_mram_chip *chip, u32 offset, u8 *buf, u32 len)
{
	struct spi_mram_cmd cmd = spi_mram_get_cmd(chip, EMXXLX_OP_WRITE_OTP);
	u32 done, n;
	int ret;

	for (done = 0; done < len; done += n) {
		ret = spi_mram_cmd_max_len(&chip->bus, &cmd, offset + done, len - done);
		if (ret < 0)
			return ret;

		n = ret;
		ret = everspin_store(chip, 0, EMXXLX_OP_WRITE_OTP, offset + done, buf + done, n);
		if (ret)
			return ret;
	}

	return 0;
}

static int everspin_otp_locked(struct spi_mram_chip *chip)
{
	u8 control;
	int ret;

	ret = everspin_otp_load(chip, EMXXLX_OTP_SIZE, &control, 1);
	if (ret)
		return ret;

	return !(control & EMXXLX_OTP_UNLOCKED);
}

static int everspin_otp_lock(struct spi_mram_chip *chip, u32 regions)
{
	u8 control = (u8)~EMXXLX_OTP_UNLOCKED;
	int locked = everspin_otp_locked(chip);

	if (locked < 0)
		return locked;
	if (locked)
		return 0;

	return everspin_otp_write(chip, EMXXLX_OTP_SIZE, &control, 1);
}

/* The control byte stays as it is, so the lock holds again afterwards. */
static int everspin_otp_override(struct spi_mram_chip *chip, bool on)
{
	struct everspin *priv = chip->priv;
	u8 lock = on ? 0 : EMXXLX_MISC_OTP_LOCK;
	int ret;

	ret = everspin_set_cr(chip, EVERSPIN_VCR, EMXXLX_CR_MISC,
			      (everspin_misc(chip) & ~EMXXLX_MISC_OTP_LOCK) | lock);
	if (ret)
		return ret;

	priv->vcr[EMXXLX_CR_MISC] = (priv->vcr[EMXXLX_CR_MISC] & ~EMXXLX_MISC_OTP_LOCK) | lock;

	return 0;
}

static bool everspin_otp_is_overridden(const struct spi_mram_chip *chip)
{
	const struct everspin *priv = chip->priv;

	return !(priv->vcr[EMXXLX_CR_MISC] & EMXXLX_MISC_OTP_LOCK);
}

const struct spi_mram_otp_ops everspin_otp_ops = {
	.size = EMXXLX_OTP_SIZE,
	.region_size = EMXXLX_OTP_SIZE,
	.read = everspin_otp_read,
	.write = everspin_otp_write,
	.locked = everspin_otp_locked,
	.lock = everspin_otp_lock,
	.override = everspin_otp_override,
	.is_overridden = everspin_otp_is_overridden,
};

static int everspin_crc_start(struct spi_mram_chip *chip, u32 start, u32 stop, u64 expected)
{
	struct spi_mram_cmd cmd = spi_mram_get_cmd(chip, EMXXLX_OP_WRITE_VCR);
	u8 data[16];
	int ret;

	/* Without an address phase, some controllers send no more than 8 bytes. */
	cmd.opcode = EMXXLX_OP_CRC;
	cmd.addr_len = 2;
	if (!spi_mram_supports_cmd(&chip->bus, &cmd, EVERSPIN_CRC_RANGE))
		return -EOPNOTSUPP;

	/* To a controller this is a write across a page boundary. */
	if (spi_mram_cmd_max_len(&chip->bus, &cmd, EVERSPIN_CRC_RANGE, sizeof(data)) !=
	    sizeof(data))
		return -EOPNOTSUPP;

	put_unaligned_le64(expected, data);
	put_unaligned_le32(start % EMXXLX_DIE_SIZE, data + 8);
	put_unaligned_le32(stop % EMXXLX_DIE_SIZE, data + 12);

	ret = everspin_select_die(chip, start / EMXXLX_DIE_SIZE);
	if (ret)
		return ret;

	return spi_mram_exec_cmd(&chip->bus, &cmd, EVERSPIN_CRC_RANGE, data, sizeof(data));
}

static int everspin_read_gpr(struct spi_mram_chip *chip, u64 *value)
{
	struct spi_mram_cmd cmd = spi_mram_get_cmd(chip, EMXXLX_OP_READ_SR);
	u8 data[8];
	int ret;

	cmd.opcode = EMXXLX_OP_READ_GPR;
	cmd.dummy = EVERSPIN_GPR_DUMMY;
	ret = spi_mram_exec_cmd(&chip->bus, &cmd, 0, data, sizeof(data));
	if (!ret)
		*value = get_unaligned_le64(data);

	return ret;
}

/* Have the engine run. Return its flag status, and let go of INT#. */
static int everspin_crc_compare(struct spi_mram_chip *chip, u32 start, u32 stop, u64 expected)
{
	u32 busy_us = DIV_ROUND_UP((stop - start + 1) * EMXXLX_CRC_64K_US, SZ_64K);
	int fsr, ret;

	ret = everspin_crc_start(chip, start, stop, expected);
	if (ret)
		return ret;

	spi_mram_wait_irq(chip, busy_us);
	fsr = everspin_poll(chip, busy_us);
	if (fsr < 0)
		return fsr;

	ret = spi_mram_send(chip, EMXXLX_OP_WRITE_ENABLE);
	if (ret)
		return ret;

	ret = everspin_send_cr(chip, EVERSPIN_VCR, EMXXLX_CR_INT_STATUS, EMXXLX_INT_DONE);
	if (ret)
		return ret;

	ret = spi_mram_send(chip, EMXXLX_OP_WRITE_DISABLE);
	if (ret)
		return ret;

	return fsr;
}

/*
 * The engine only compares, and gives its result just after a mismatch. A match sets no flag,
 * and neither does a command that never ran. So expect one value, and if need be another.
 */
static int everspin_crc_run(struct spi_mram_chip *chip, u32 start, u32 stop, u64 *crc)
{
	int fsr = 0, ret;
	u64 expected;

	for (expected = 1; expected <= 2 && !(fsr & EMXXLX_FSR_CRC); expected++) {
		fsr = everspin_crc_compare(chip, start, stop, expected);
		if (fsr < 0)
			return fsr;
	}

	if (!(fsr & EMXXLX_FSR_CRC)) {
		dev_err_ratelimited(chip->bus.dev, "the CRC engine did not run\n");
		return -EPROTO;
	}

	ret = everspin_read_gpr(chip, crc);
	if (ret)
		return ret;

	return spi_mram_send(chip, EMXXLX_OP_CLEAR_FSR);
}

const struct spi_mram_crc_ops everspin_crc_ops = {
	.us_per_64k = EMXXLX_CRC_64K_US,
	.run = everspin_crc_run,
};
