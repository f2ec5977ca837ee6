// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204: the augmented array, which serves as the OTP area; and the two numbers. */

#include <linux/delay.h>

#include "avalanche.h"

/* Table 10 */
#define AVALANCHE_OTP_SIZE	256
#define AVALANCHE_OTP_REGION	32

/* These exist only in plain SPI. The clock is that of the slower grade (Table 24). */
static const struct spi_mram_control avalanche_read_otp = {
	AVALANCHE_OP_READ_OTP, SPI_MEM_DATA_IN, .has_addr = true, .mhz = 40
};

static const struct spi_mram_control avalanche_write_otp = {
	AVALANCHE_OP_WRITE_OTP, SPI_MEM_DATA_OUT, .has_addr = true
};

static int avalanche_otp_read(struct spi_mram_chip *chip, u8 *buf)
{
	const struct spi_mram_iface *spi = chip->family->ifaces;
	struct spi_mram_cmd cmd = spi_mram_control_cmd(chip, spi, &avalanche_read_otp);
	u32 len = chip->read_wrap ?: AVALANCHE_OTP_SIZE, addr;
	int ret;

	cmd.dummy = chip->limits.dummy;
	cmd.hz = min(cmd.hz, chip->mode.hz);
	if (cmd.dummy < AVALANCHE_MIN_LATENCY)
		cmd.hz = min_t(u32, cmd.hz, SPI_MEM_SLOW_HZ);
	if (cmd.hz < chip->bus.fixed_hz)
		return -EOPNOTSUPP;

	ret = avalanche_set_iface(chip, spi);

	/* Whether this command wraps like the others is not stated. */
	for (addr = 0; addr < AVALANCHE_OTP_SIZE && !ret; addr += len)
		ret = spi_mram_read_area(&chip->bus, &cmd, addr, len, buf + addr);
	if (ret)
		return ret;

	return avalanche_set_iface(chip, chip->mode.iface);
}

static int avalanche_otp_write(struct spi_mram_chip *chip, u32 offset, u8 *buf, u32 len)
{
	const struct spi_mram_iface *spi = chip->family->ifaces;
	struct spi_mram_cmd cmd = spi_mram_control_cmd(chip, spi, &avalanche_write_otp);
	int ret, n;
	u32 done;

	ret = avalanche_set_iface(chip, spi);
	if (ret)
		return ret;

	for (done = 0; done < len; done += n) {
		n = spi_mram_cmd_max_len(&chip->bus, &cmd, offset + done, len - done);
		if (n < 0)
			return n;

		ret = spi_mram_exec_cmd(&chip->bus, &cmd, offset + done, buf + done, n);
		if (ret)
			return ret;

		/* The write may have closed the latch. */
		ndelay(avalanche_write_gap_ns(cmd.proto.data));
		ret = avalanche_set_latch(chip, true);
		if (ret)
			return ret;
	}

	return avalanche_set_iface(chip, chip->mode.iface);
}

static int avalanche_region_locks(struct spi_mram_chip *chip)
{
	return spi_mram_read_reg(chip, AVALANCHE_OP_READ_OTP_LOCKS, 0);
}

/* Give the regions the locks in @set, and take away those that are in neither mask. */
static int avalanche_update_region_locks(struct spi_mram_chip *chip, u8 keep, u8 set)
{
	int ret = avalanche_region_locks(chip);
	u8 locks = (ret & keep) | set;

	if (ret < 0 || ret == locks)
		return min(ret, 0);

	ret = avalanche_store(chip, AVALANCHE_OP_WRITE_OTP_LOCKS, &locks, 1);
	if (ret)
		return ret;

	ret = avalanche_region_locks(chip);
	if (ret < 0)
		return ret;

	return ret == locks ? 0 : -EPROTO;
}

static int avalanche_otp_locked(struct spi_mram_chip *chip)
{
	int cr1 = avalanche_read_reg(chip, AVALANCHE_CR1);

	if (cr1 < 0)
		return cr1;

	return cr1 & AVALANCHE_CR1_OTP_LOCK ? U8_MAX : avalanche_region_locks(chip);
}

/* Set the regions' own locks even if CR1 locks the whole area, since that can be cleared alone. */
static int avalanche_otp_lock(struct spi_mram_chip *chip, u32 regions)
{
	return avalanche_update_region_locks(chip, U8_MAX, regions);
}

/* There is no override as such: the locks are simply cleared. */
static int avalanche_otp_override(struct spi_mram_chip *chip, bool on)
{
	int ret;

	if (!on)
		return 0;

	ret = avalanche_update_reg(chip, AVALANCHE_CR1, AVALANCHE_CR1_OTP_LOCK, 0);
	if (ret)
		return ret;

	return avalanche_update_region_locks(chip, 0, 0);
}

const struct spi_mram_otp_ops avalanche_otp_ops = {
	.size = AVALANCHE_OTP_SIZE,
	.region_size = AVALANCHE_OTP_REGION,
	.read = avalanche_otp_read,
	.write = avalanche_otp_write,
	.locked = avalanche_otp_locked,
	.lock = avalanche_otp_lock,
	.override = avalanche_otp_override,
};

/* Not through 65h, whose byte order is not stated */
static int avalanche_read_unique_id(struct spi_mram_chip *chip, u8 *buf)
{
	return spi_mram_exec(chip, AVALANCHE_OP_READ_UNIQUE_ID, 0, buf, SPI_MRAM_NUMBER_LEN);
}

static int avalanche_read_serial(struct spi_mram_chip *chip, u8 *buf)
{
	return spi_mram_exec(chip, AVALANCHE_OP_READ_SERIAL, 0, buf, SPI_MRAM_NUMBER_LEN);
}

static int avalanche_write_serial(struct spi_mram_chip *chip, u8 *buf)
{
	int sr = avalanche_read_reg(chip, AVALANCHE_SR);

	if (sr < 0)
		return sr;
	if (sr & AVALANCHE_SR_SERIAL_LOCK)
		return -EROFS;

	return avalanche_store(chip, AVALANCHE_OP_WRITE_SERIAL, buf, SPI_MRAM_NUMBER_LEN);
}

const struct spi_mram_identity_ops avalanche_identity_ops = {
	.grade = avalanche_grade,
	.read_unique_id = avalanche_read_unique_id,
	.read_serial = avalanche_read_serial,
	.write_serial = avalanche_write_serial,
};
