// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204: the augmented array, the unique ID and the serial number. */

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

static int avalanche_otp_read(struct spi_mram *mram, u8 *buf)
{
	const struct spi_mram_iface *spi = avalanche_protocols.ifaces;
	struct spi_mram_cmd cmd = spi_mram_control_cmd(&avalanche_read_otp, spi, &mram->limits);
	u32 len = mram->read_wrap ?: AVALANCHE_OTP_SIZE, addr;
	int ret;

	cmd.dummy = mram->limits.dummy;
	if (cmd.dummy < AVALANCHE_MIN_LATENCY)
		cmd.hz = min_t(u32, cmd.hz, SPI_MRAM_SLOW_HZ);

	/* Whether this command wraps like the others is not stated. */
	ret = avalanche_set_iface(mram, spi);
	for (addr = 0; !ret && addr < AVALANCHE_OTP_SIZE; addr += len)
		ret = spi_mram_bus_read(&mram->bus, &cmd, addr, buf + addr, len);

	return ret ?: avalanche_set_iface(mram, mram->mode.iface);
}

static int avalanche_otp_write(struct spi_mram *mram, u32 offset, u8 *buf, u32 len)
{
	const struct spi_mram_iface *spi = avalanche_protocols.ifaces;
	struct spi_mram_cmd cmd = spi_mram_control_cmd(&avalanche_write_otp, spi, &mram->limits);
	u32 done, n;
	int ret;

	/* A write may close the latch, so first make sure of what has been read. */
	ret = avalanche_ping(mram);
	if (ret)
		return ret;

	ret = avalanche_watch(mram, true);
	if (ret)
		return ret;

	ret = avalanche_set_iface(mram, spi);
	if (ret)
		return ret;

	for (done = 0; done < len; done += n) {
		ret = spi_mram_bus_fit_small(&mram->bus, &cmd, offset + done, len - done);
		if (ret < 0)
			return ret;

		n = ret;
		ret = spi_mram_bus_exec_small(&mram->bus, &cmd, offset + done, buf + done, n);
		if (ret)
			return ret;
		ndelay(AVALANCHE_WRITE_GAP_NS);

		ret = avalanche_set_latch(mram, true);
		if (ret)
			return ret;
	}

	return avalanche_set_iface(mram, mram->mode.iface);
}

static int avalanche_region_locks(struct spi_mram *mram)
{
	u8 locks;

	return avalanche_load(mram, AVALANCHE_READ_OTP_LOCKS, 0, &locks, 1) ?: locks;
}

static int avalanche_set_region_locks(struct spi_mram *mram, u8 locks)
{
	int ret = avalanche_store(mram, AVALANCHE_WRITE_OTP_LOCKS, 0, &locks, 1) ?:
		  avalanche_region_locks(mram);

	return ret < 0 ? ret : ret == locks ? 0 : -EPROTO;
}

static int avalanche_otp_locked(struct spi_mram *mram)
{
	int cr1 = avalanche_read_reg(mram, AVALANCHE_CR1);

	if (cr1 < 0)
		return cr1;

	return cr1 & AVALANCHE_CR1_OTP_LOCK ? U8_MAX : avalanche_region_locks(mram);
}

/* Also under the lock of the whole array, which may be lifted by itself. */
static int avalanche_otp_lock(struct spi_mram *mram, u32 regions)
{
	int locks = avalanche_region_locks(mram);

	if (locks < 0 || !(regions & ~locks))
		return min(locks, 0);

	return avalanche_set_region_locks(mram, locks | regions);
}

/* There is no override as such: the locks are simply cleared. */
static int avalanche_otp_override(struct spi_mram *mram, bool on)
{
	int locks;

	if (!on)
		return 0;

	locks = avalanche_update_reg(mram, AVALANCHE_CR1, AVALANCHE_CR1_OTP_LOCK, 0) ?:
		avalanche_region_locks(mram);

	return locks <= 0 ? locks : avalanche_set_region_locks(mram, 0);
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

static int avalanche_read_number(struct spi_mram *mram, enum spi_mram_number which, u8 *buf)
{
	if (which == SPI_MRAM_SERIAL_NUMBER)
		return avalanche_load(mram, AVALANCHE_READ_SERIAL, 0, buf, SPI_MRAM_NUMBER_LEN);

	/* Not through 65h, whose byte order is not stated */
	return avalanche_load(mram, AVALANCHE_READ_UNIQUE_ID, 0, buf, SPI_MRAM_NUMBER_LEN);
}

static int avalanche_write_serial(struct spi_mram *mram, u8 *buf)
{
	int sr = avalanche_read_reg(mram, AVALANCHE_SR);

	if (sr < 0)
		return sr;
	if (sr & AVALANCHE_SR_SERIAL_LOCK)
		return -EROFS;

	return avalanche_store(mram, AVALANCHE_WRITE_SERIAL, 0, buf, SPI_MRAM_NUMBER_LEN);
}

const struct spi_mram_identity_ops avalanche_identity_ops = {
	.grade = avalanche_grade,
	.read = avalanche_read_number,
	.write_serial = avalanche_write_serial,
};
