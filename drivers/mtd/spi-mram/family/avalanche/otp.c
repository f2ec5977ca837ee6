// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204: the augmented array, which serves as the OTP area. */

#include <linux/delay.h>

#include "avalanche.h"

/* Table 10 */
#define AVALANCHE_OTP_SIZE	256
#define AVALANCHE_OTP_REGION	32

/* These exist only in plain SPI. The clock is that of the slower grade (Table 24). */
static const struct spi_mram_control avalanche_read_otp = {
	0x4b, SPI_MEM_DATA_IN, true, .mhz = 40
};

static const struct spi_mram_control avalanche_write_otp = { 0x42, SPI_MEM_DATA_OUT, true };

static int avalanche_otp_read(struct spi_mram_chip *chip, u8 *buf)
{
	const struct spi_mram_iface *spi = spi_mram_plain_iface(chip);
	struct spi_mram_cmd cmd = spi_mram_control_cmd(&avalanche_read_otp, spi, &chip->limits);
	u32 len = chip->array.read_wrap ?: AVALANCHE_OTP_SIZE, addr;
	int ret;

	cmd.dummy = chip->limits.dummy;
	if (cmd.dummy < AVALANCHE_MIN_LATENCY)
		cmd.hz = min_t(u32, cmd.hz, SPI_MRAM_SLOW_HZ);

	ret = avalanche_set_iface(chip, spi);
	if (ret)
		return ret;

	/* Whether this command wraps like the others is not stated. */
	for (addr = 0; addr < AVALANCHE_OTP_SIZE; addr += len) {
		ret = spi_mram_bus_read(chip->bus, &cmd, addr, buf + addr, len);
		if (ret)
			return ret;
	}

	return avalanche_set_iface(chip, chip->mode->iface);
}

static int avalanche_otp_write(struct spi_mram_chip *chip, u32 offset, u8 *buf, u32 len)
{
	const struct spi_mram_iface *spi = spi_mram_plain_iface(chip);
	struct spi_mram_cmd cmd = spi_mram_control_cmd(&avalanche_write_otp, spi, &chip->limits);
	u32 done, n;
	int ret;

	/* A write may close the latch, which is the marker: so check for a reset first. */
	ret = avalanche_check_reset(chip);
	if (ret)
		return ret;

	ret = avalanche_set_marker(chip, true);
	if (ret)
		return ret;

	ret = avalanche_set_iface(chip, spi);
	if (ret)
		return ret;

	for (done = 0; done < len; done += n) {
		ret = spi_mram_bus_fit_small(chip->bus, &cmd, offset + done, len - done);
		if (ret < 0)
			return ret;

		n = ret;
		ret = spi_mram_bus_exec_small(chip->bus, &cmd, offset + done, buf + done, n);
		if (ret)
			return ret;
		ndelay(avalanche_write_gap_ns(cmd.proto));

		ret = avalanche_set_latch(chip, true);
		if (ret)
			return ret;
	}

	return avalanche_set_iface(chip, chip->mode->iface);
}

static int avalanche_region_locks(struct spi_mram_chip *chip)
{
	return spi_mram_read_byte(chip, &avalanche_controls[AVALANCHE_READ_OTP_LOCKS], 0);
}

static int avalanche_set_region_locks(struct spi_mram_chip *chip, u8 locks)
{
	int ret;

	ret = avalanche_store(chip, AVALANCHE_WRITE_OTP_LOCKS, 0, &locks, 1);
	if (ret)
		return ret;

	ret = avalanche_region_locks(chip);
	if (ret < 0)
		return ret;
	if (ret != locks)
		return -EPROTO;

	return 0;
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
	int locks = avalanche_region_locks(chip);

	if (locks < 0)
		return locks;
	if (!(regions & ~locks))
		return 0;

	return avalanche_set_region_locks(chip, locks | regions);
}

/* There is no override as such: the locks are simply cleared. */
static int avalanche_otp_override(struct spi_mram_chip *chip, bool on)
{
	int locks, ret;

	if (!on)
		return 0;

	ret = avalanche_update_reg(chip, AVALANCHE_CR1, AVALANCHE_CR1_OTP_LOCK, 0);
	if (ret)
		return ret;

	locks = avalanche_region_locks(chip);
	if (locks <= 0)
		return locks;

	return avalanche_set_region_locks(chip, 0);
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
