/* SPDX-License-Identifier: GPL-2.0 */
/* Avalanche ASxxxx204. Table numbers are those of its datasheet. */
#ifndef SPI_MRAM_AVALANCHE_H
#define SPI_MRAM_AVALANCHE_H

#include <linux/bitfield.h>

#include "chip.h"

/* Table 17 */
#define AVALANCHE_ID_LEN		4
#define AVALANCHE_MANUFACTURER		0xe6

/* Table 28 */
#define AVALANCHE_OP_WRITE_ENABLE	0x06
#define AVALANCHE_OP_WRITE_DISABLE	0x04
#define AVALANCHE_OP_ENTER_DPI		0x37
#define AVALANCHE_OP_ENTER_QPI		0x38
#define AVALANCHE_OP_ENTER_SPI		0xff
#define AVALANCHE_OP_POWER_DOWN		0xb9
#define AVALANCHE_OP_HIBERNATE		0xba
#define AVALANCHE_OP_RESET_ENABLE	0x66
#define AVALANCHE_OP_RESET		0x99
#define AVALANCHE_OP_WAKE		0xab
#define AVALANCHE_OP_READ_ID		0x9f
#define AVALANCHE_OP_READ_UNIQUE_ID	0x4c
#define AVALANCHE_OP_READ_SERIAL	0xc3
#define AVALANCHE_OP_READ_OTP_LOCKS	0x14
#define AVALANCHE_OP_READ_REG		0x65
#define AVALANCHE_OP_WRITE_SERIAL	0xc2
#define AVALANCHE_OP_WRITE_OTP_LOCKS	0x1a
#define AVALANCHE_OP_WRITE_REG		0x71
#define AVALANCHE_OP_READ		0x03
#define AVALANCHE_OP_READ_OTP		0x4b
#define AVALANCHE_OP_WRITE_OTP		0x42

/* Register addresses (Table 11). All of these registers are non-volatile. */
#define AVALANCHE_SR			0x00
#define   AVALANCHE_SR_RESERVED		BIT(0)
#define   AVALANCHE_SR_WEL		BIT(1)
#define   AVALANCHE_SR_LEVEL		GENMASK(5, 2)
#define   AVALANCHE_SR_SERIAL_LOCK	BIT(6)
#define   AVALANCHE_SR_GUARD		BIT(7)
#define AVALANCHE_CR1			0x02
#define   AVALANCHE_CR1_OTP_LOCK	BIT(0)
#define   AVALANCHE_CR1_MAP_LOCK	BIT(2)
#define AVALANCHE_CR2			0x03
#define   AVALANCHE_CR2_LATENCY		GENMASK(3, 0)
#define AVALANCHE_CR3			0x04
#define   AVALANCHE_CR3_WRAP_LEN	GENMASK(2, 0)
#define   AVALANCHE_CR3_WRAP		BIT(4)
#define   AVALANCHE_CR3_DRIVE		GENMASK(7, 5)
#define AVALANCHE_CR4			0x05
#define   AVALANCHE_CR4_WRITE_ENABLE	GENMASK(1, 0)
#define   AVALANCHE_CR4_ONE		BIT(2)
#define AVALANCHE_REG_ID		0x30

/* Table 27: when an array write needs a write enable */
enum avalanche_write_enable {
	AVALANCHE_ENABLE_EACH,
	AVALANCHE_ENABLE_NEVER,
	AVALANCHE_ENABLE_FIRST,
};

/* Tables 22 and 24 */
#define AVALANCHE_MIN_LATENCY		8
#define AVALANCHE_MIN_QUAD_LATENCY	12
#define AVALANCHE_LATENCY_PROPERTY	"avalanche,read-latency-cycles"

/* Tables 6, 7 and 42: the longest of power-up, waking and a JEDEC reset */
#define AVALANCHE_WAKE_US		450

/**
 * struct avalanche - what the driver remembers of a chip
 * @probed: the chip has been set up once, which is when the devicetree applies
 */
struct avalanche {
	bool probed;
};

/* avalanche-regs.c */
int avalanche_read_reg(struct spi_mram_chip *chip, u8 reg);
int avalanche_set_latch(struct spi_mram_chip *chip, bool open);
int avalanche_set_marker(struct spi_mram_chip *chip);
int avalanche_read_status(struct spi_mram_chip *chip);
int avalanche_check_reset(struct spi_mram_chip *chip);
int avalanche_set_iface(struct spi_mram_chip *chip, const struct spi_mram_iface *iface);
int avalanche_wake(struct spi_mram_chip *chip);
int avalanche_find(struct spi_mram_chip *chip, u8 *id);
int avalanche_store(struct spi_mram_chip *chip, u8 opcode, u8 *data, u32 len);
int avalanche_write_reg(struct spi_mram_chip *chip, u8 reg, u8 value);
int avalanche_update_reg(struct spi_mram_chip *chip, u8 reg, u8 mask, u8 value);
u32 avalanche_write_gap_ns(u8 phase);

/* avalanche-settings.c */
extern const struct spi_mram_settings_ops avalanche_settings_ops;
struct spi_mram_grade avalanche_grade(const u8 *id);
int avalanche_init(struct spi_mram_chip *chip);
int avalanche_read_config(struct spi_mram_chip *chip);

/* avalanche-otp.c */
extern const struct spi_mram_otp_ops avalanche_otp_ops;
extern const struct spi_mram_identity_ops avalanche_identity_ops;

#endif /* SPI_MRAM_AVALANCHE_H */
