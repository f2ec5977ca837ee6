/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Everspin EMxxLX. Table and section numbers are those of the EM128LX
 * datasheet, revision 1.4. Revision 3.2 is that of the parts of 8 to 64 Mb.
 */
#ifndef SPI_MRAM_EVERSPIN_H
#define SPI_MRAM_EVERSPIN_H

#include "../core.h"

#define EVERSPIN_ID_LEN			3
#define EVERSPIN_DIE_SIZE		SZ_8M
#define EVERSPIN_MAX_DIES		4
#define EVERSPIN_SECTOR_SIZE		SZ_64K

/* Status register (Table 6) */
#define EVERSPIN_SR_WIP			BIT(0)
#define EVERSPIN_SR_WEL			BIT(1)
#define EVERSPIN_SR_BP2_0		GENMASK(4, 2)
#define EVERSPIN_SR_BOTTOM		BIT(5)
#define EVERSPIN_SR_BP3			BIT(6)
#define EVERSPIN_SR_HARDWARE		BIT(7)
#define EVERSPIN_SR_WRITABLE		GENMASK(7, 2)

/* Flag status register (Table 9) */
#define EVERSPIN_FSR_ADDR4		BIT(0)
#define EVERSPIN_FSR_PROTECTION		BIT(1)
#define EVERSPIN_FSR_CRC		BIT(3)
#define EVERSPIN_FSR_PROGRAM		BIT(4)
#define EVERSPIN_FSR_ERASE		BIT(5)
#define EVERSPIN_FSR_READY		BIT(7)

/* Configuration registers (Tables 10 to 14); all are FFh when delivered */
#define EVERSPIN_CR_IO_MODE		0x00
#define   EVERSPIN_IO_MODE_STROBE	BIT(5)
#define EVERSPIN_CR_DUMMY		0x01
#define EVERSPIN_CR_RESERVED		0x02
#define EVERSPIN_CR_DRIVE		0x03
#define EVERSPIN_CR_DELAY		0x04
#define   EVERSPIN_DELAY_STEPS		16
#define   EVERSPIN_DELAY_STEP_PS	100
#define EVERSPIN_CR_ADDRESS		0x05
#define EVERSPIN_CR_XIP			0x06
#define EVERSPIN_CR_WRAP		0x07
#define EVERSPIN_CR_MISC		0x08
#define   EVERSPIN_MISC_NO_PAGES	BIT(0)
#define   EVERSPIN_MISC_RESET_PIN	BIT(1)
#define   EVERSPIN_MISC_OTP_LOCK	BIT(2)
#define   EVERSPIN_MISC_ERASE_TO_1	BIT(7)
#define EVERSPIN_NR_VCRS		9
#define EVERSPIN_CR_SCRATCH		0x09
#define EVERSPIN_NR_NVCRS		13
#define EVERSPIN_CR_INT_MASK		0x0f
#define EVERSPIN_CR_INT_STATUS		0x10
#define   EVERSPIN_INT_CRC_DONE		BIT(1)
#define   EVERSPIN_INT_DONE		GENMASK(1, 0)
#define   EVERSPIN_INT_POWER_ON_ERROR	BIT(2)
#define EVERSPIN_CR_FACTORY		0x1e

/* Section 14. The control byte follows the data. */
#define EVERSPIN_OTP_SIZE		256
#define EVERSPIN_OTP_UNLOCKED		BIT(0)

/* Section 22.8 */
#define EVERSPIN_POWER_UP_US		350
#define EVERSPIN_BULK_ERASE_US		125000

enum everspin_control {
	EVERSPIN_READ_ID,
	EVERSPIN_READ_ID_MULTI,
	EVERSPIN_RESET_ENABLE,
	EVERSPIN_RESET,
	EVERSPIN_SLEEP,
	EVERSPIN_WAKE,
	EVERSPIN_ENTER_ADDR4,
	EVERSPIN_EXIT_ADDR4,
	EVERSPIN_READ_DIE,
	EVERSPIN_WRITE_DIE,
	EVERSPIN_WRITE_ENABLE,
	EVERSPIN_WRITE_DISABLE,
	EVERSPIN_READ_SR,
	EVERSPIN_WRITE_SR,
	EVERSPIN_READ_FSR,
	EVERSPIN_CLEAR_FSR,
	EVERSPIN_READ_VCR,
	EVERSPIN_WRITE_VCR,
	EVERSPIN_READ_NVCR,
	EVERSPIN_WRITE_NVCR,
	EVERSPIN_WRITE_OTP,
	EVERSPIN_ERASE_4K,
	EVERSPIN_ERASE_32K,
	EVERSPIN_ERASE_64K,
	EVERSPIN_ERASE_DIE,
	EVERSPIN_NR_CONTROLS
};

/* Commands whose form differs from that of the controls */
#define EVERSPIN_OP_FAST_READ		0x0b
#define EVERSPIN_OP_READ_OTP		0x4b
#define EVERSPIN_OP_READ_GPR		0x96
#define EVERSPIN_OP_CRC			0x9b
#define EVERSPIN_OP_READ_PATTERN	0xf1
#define EVERSPIN_OP_NONE		0xff

#define EVERSPIN_DIE_UNKNOWN		(-1)

/* In place of a register's value */
#define EVERSPIN_DIES_DIFFER		0x100

/* Which datasheet a part follows, as an index in &spi_mram_variant.mhz */
enum everspin_revision {
	EVERSPIN_REV_1_4,
	EVERSPIN_REV_3_2,
};

/**
 * enum everspin_ping - what has to be read to see a reset
 * @EVERSPIN_PING_ALL: the ID, the address length and the marker
 * @EVERSPIN_PING_ID: only the ID, since the chip comes up in another interface
 * @EVERSPIN_PING_MARKER: only the marker, since nothing else can be taken for it
 */
enum everspin_ping {
	EVERSPIN_PING_ALL,
	EVERSPIN_PING_ID,
	EVERSPIN_PING_MARKER,
};

/**
 * struct everspin - what the driver remembers of a chip
 * @die: the selected die, or %EVERSPIN_DIE_UNKNOWN
 * @ping: how a reset is seen
 * @moves: &spi_mram_bus.moves when that was last done
 * @io3_resets: how many transfers on four lanes in a row have ended in a reset
 * @asleep: the chip may be in deep power-down
 * @vcr: what the volatile registers should hold
 */
struct everspin {
	int die;
	enum everspin_ping ping;
	u32 moves;
	u8 io3_resets;
	bool asleep;
	u8 vcr[EVERSPIN_NR_VCRS];
};

/* These are ones when delivered, and are written as such. */
static inline u8 everspin_reserved_bits(u8 reg)
{
	if (reg == EVERSPIN_CR_RESERVED)
		return U8_MAX;
	if (reg == EVERSPIN_CR_DELAY)
		return GENMASK(7, 4);

	return reg == EVERSPIN_CR_MISC ? GENMASK(6, 3) : 0;
}

static inline enum everspin_revision everspin_revision(const struct spi_mram *mram)
{
	if (mram->part->size >= SZ_1M && mram->part->size <= EVERSPIN_DIE_SIZE)
		return EVERSPIN_REV_3_2;

	return EVERSPIN_REV_1_4;
}

/* commands.c */
extern const struct spi_mram_control everspin_controls[EVERSPIN_NR_CONTROLS];
extern const struct spi_mram_protocols everspin_protocols;
u32 everspin_fast_read_hz(struct spi_mram *mram, const struct spi_mram_iface *iface, u32 dummy);

/* registers.c; a call that reads one byte returns it, or a negative error code */
struct spi_mram_cmd everspin_cmd(struct spi_mram *mram, enum everspin_control control);
int everspin_command(struct spi_mram *mram, enum everspin_control control);
int everspin_read_reg(struct spi_mram *mram, enum everspin_control control);
int everspin_ask_for_die(struct spi_mram *mram, u8 die);
int everspin_select_die(struct spi_mram *mram, unsigned int die);
int everspin_read_die_reg(struct spi_mram *mram, unsigned int die, enum everspin_control control);
int everspin_check_addr_len(struct spi_mram *mram);
int everspin_command_all_dies(struct spi_mram *mram, enum everspin_control control);
int everspin_wait_ready(struct spi_mram *mram, u32 busy_us);
int everspin_wait_done(struct spi_mram *mram, u32 busy_us);
int everspin_settle(struct spi_mram *mram, u32 busy_us);
int everspin_store(struct spi_mram *mram, unsigned int die, enum everspin_control control,
		   u32 addr, u8 *data, u32 len);
int everspin_read_cr(struct spi_mram *mram, bool persistent, u8 reg);
int everspin_read_die_cr(struct spi_mram *mram, unsigned int die, bool persistent, u8 reg);
int everspin_read_stored(struct spi_mram *mram, u8 reg);
int everspin_send_cr(struct spi_mram *mram, bool persistent, u8 reg, u8 value);
int everspin_write_die_cr(struct spi_mram *mram, unsigned int die, bool persistent, u8 reg,
			  u8 value);
int everspin_write_cr(struct spi_mram *mram, bool persistent, u8 reg, u8 value);
int everspin_set_cr(struct spi_mram *mram, bool persistent, u8 reg, u8 value);
int everspin_read_interrupts(struct spi_mram *mram);
int everspin_clear_interrupts(struct spi_mram *mram, u8 bits);
int everspin_read_area(struct spi_mram *mram, u8 opcode, u32 max_hz, u32 addr, u8 *buf, u32 len);

/* find.c */
int everspin_read_id(struct spi_mram *mram, u8 *id);
int everspin_wake(struct spi_mram *mram);
void everspin_escape(struct spi_mram *mram);
int everspin_find(struct spi_mram *mram);

/* link.c */
extern const struct spi_mram_link_ops everspin_link_ops;
int everspin_reset(struct spi_mram *mram);
u8 everspin_io_mode(struct spi_mram *mram, const struct spi_mram_iface *iface);
int everspin_set_iface(struct spi_mram *mram, const struct spi_mram_iface *iface);

/* ping.c */
u8 everspin_marker(struct spi_mram *mram);
int everspin_check_id(struct spi_mram *mram);
int everspin_ping(struct spi_mram *mram);
int everspin_choose_ping(struct spi_mram *mram);
int everspin_try_io3(struct spi_mram *mram);

/* protect.c */
extern const struct spi_mram_protect_ops everspin_protect_ops;
struct mtd_range everspin_protected_range(struct spi_mram *mram, u8 sr);

/* setup.c */
int everspin_adopt(struct spi_mram *mram);
int everspin_setup(struct spi_mram *mram);

/* settings.c */
extern const struct spi_mram_config_ops everspin_config_ops;
u32 everspin_decode(u32 id, u8 reg_value);
u32 everspin_dummy_cycles(struct spi_mram *mram, u8 reg_value);
u8 everspin_listed(u32 id, u32 value);
u8 everspin_normalise(u32 id, u8 reg_value);
u8 everspin_listed_io_mode(u8 reg_value);
u8 everspin_encode(u32 id, u32 value, u8 reg_value);

/* tune.c */
int everspin_read_pattern(struct spi_mram *mram, u8 *buf);
int everspin_check(struct spi_mram *mram);
int everspin_tune(struct spi_mram *mram, struct spi_mram_tuning *result);

/* factory.c */
int everspin_factory_init(struct spi_mram *mram);

/* crc.c, otp.c and write.c */
extern const struct spi_mram_crc_ops everspin_crc_ops;
extern const struct spi_mram_otp_ops everspin_otp_ops;
extern const struct spi_mram_write_ops everspin_write_ops;
int everspin_write_failed(struct spi_mram *mram, u8 fsr);

#endif /* SPI_MRAM_EVERSPIN_H */
