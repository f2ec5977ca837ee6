/* SPDX-License-Identifier: GPL-2.0 */
/* Avalanche ASxxxx204. Table numbers are those of its datasheet. */
#ifndef SPI_MRAM_AVALANCHE_H
#define SPI_MRAM_AVALANCHE_H

#include "../chip.h"
#include "../field.h"

/* Table 17 */
#define AVALANCHE_ID_LEN		4
#define AVALANCHE_MANUFACTURER		0xe6

/* Register addresses (Table 11). All of these are non-volatile. */
#define AVALANCHE_SR			0x00
#define   AVALANCHE_SR_RESERVED		BIT(0)
#define   AVALANCHE_SR_WEL		BIT(1)
#define   AVALANCHE_SR_LEVEL		GENMASK(5, 2)
#define   AVALANCHE_SR_SERIAL_LOCK	BIT(6)
#define   AVALANCHE_SR_HARDWARE		BIT(7)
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

/* Table 28, note 7: ABh in DPI and QPI, the slowest command of a chip that has a latency */
#define AVALANCHE_WIDE_WAKE_MHZ		36

/* Tables 6, 7 and 42: the longest of power-up, waking and a JEDEC reset */
#define AVALANCHE_WAKE_US		450

enum avalanche_control {
	AVALANCHE_WRITE_ENABLE,
	AVALANCHE_WRITE_DISABLE,
	AVALANCHE_ENTER_SPI,
	AVALANCHE_POWER_DOWN,
	AVALANCHE_HIBERNATE,
	AVALANCHE_WAKE,
	AVALANCHE_RESET_ENABLE,
	AVALANCHE_RESET,
	AVALANCHE_READ_ID,
	AVALANCHE_READ_UNIQUE_ID,
	AVALANCHE_READ_REG,
	AVALANCHE_WRITE_REG,
	AVALANCHE_READ_SERIAL,
	AVALANCHE_WRITE_SERIAL,
	AVALANCHE_READ_OTP_LOCKS,
	AVALANCHE_WRITE_OTP_LOCKS,
	AVALANCHE_NR_CONTROLS
};

/**
 * struct avalanche - what the driver remembers of a chip
 * @write_enable: its write-enable mode
 * @probed: it has been set up once, which is when the devicetree applies
 * @latch_open: the write latch has been opened, and only a reset can have closed it
 * @unconfirmed: a write has been sent whose fate the latch does not tell
 * @long_writes_checked: the controller has sent a write without a write enable of its own
 */
struct avalanche {
	enum avalanche_write_enable write_enable;
	bool probed;
	bool latch_open;
	bool unconfirmed;
	bool long_writes_checked;
};

/*
 * Return how long chip select has to stay high after a write: tCS3 to tCS5 of Table 36. It can
 * be read as going by the interface or by the data lanes. The second is never shorter.
 */
static inline u32 avalanche_write_gap_ns(struct spi_mram_proto proto)
{
	switch (spi_mram_lanes(proto.data)) {
	case 1:
		return 280;
	case 2:
		return 350;
	default:
		return 490;
	}
}

/*
 * Each file calls only those that come before it here. A call that reads a register returns
 * its value, or a negative error code.
 */

/* commands.c */
extern const struct spi_mram_control avalanche_controls[AVALANCHE_NR_CONTROLS];
extern const struct spi_mram_protocols avalanche_protocols;

/* fields.c */
struct spi_mram_grade avalanche_grade(const u8 *id);
const struct spi_mram_field *avalanche_field(const struct spi_mram_chip *chip, u32 id);
bool avalanche_latency_is_listed(u32 cycles);

/* registers.c */
int avalanche_command(struct spi_mram_chip *chip, enum avalanche_control control);
int avalanche_load(struct spi_mram_chip *chip, enum avalanche_control control, u8 addr, u8 *data,
		   u32 len);
bool avalanche_can_load(struct spi_mram_chip *chip, u8 addr, u32 len);
int avalanche_read_reg(struct spi_mram_chip *chip, u8 reg);
int avalanche_read_setting(struct spi_mram_chip *chip, u32 id);
int avalanche_sleep(struct spi_mram_chip *chip, bool system);
int avalanche_wake(struct spi_mram_chip *chip);

/* find.c */
int avalanche_find(struct spi_mram_chip *chip, u8 *id);

/* marker.c */
int avalanche_check_id(struct spi_mram_chip *chip);
int avalanche_read_status(struct spi_mram_chip *chip);
int avalanche_check_reset(struct spi_mram_chip *chip);
int avalanche_set_latch(struct spi_mram_chip *chip, bool open);
int avalanche_set_marker(struct spi_mram_chip *chip, bool on);

/* mode.c */
int avalanche_set_iface(struct spi_mram_chip *chip, const struct spi_mram_iface *iface);
int avalanche_set_mode(struct spi_mram_chip *chip);
int avalanche_reset(struct spi_mram_chip *chip);

/* store.c */
int avalanche_store(struct spi_mram_chip *chip, enum avalanche_control control, u8 addr, u8 *data,
		    u32 len);
int avalanche_write_reg(struct spi_mram_chip *chip, u8 reg, u8 value);
int avalanche_update_reg(struct spi_mram_chip *chip, u8 reg, u8 mask, u8 value);

/* config.c */
u32 avalanche_safe_hz(const struct spi_mram_chip *chip);
int avalanche_init_config(struct spi_mram_chip *chip);
int avalanche_apply_config(struct spi_mram_chip *chip);
const char *avalanche_slow_setting(const struct spi_mram_chip *chip);

/* protect.c */
extern const struct spi_mram_protect_ops avalanche_protect_ops;
struct mtd_range avalanche_protected_range(const struct spi_mram_chip *chip, u8 sr);

/* identity.c, otp.c, settings.c and write.c */
extern const struct spi_mram_identity_ops avalanche_identity_ops;
extern const struct spi_mram_otp_ops avalanche_otp_ops;
extern const struct spi_mram_config_ops avalanche_config_ops;
extern const struct spi_mram_write_ops avalanche_write_ops;

#endif /* SPI_MRAM_AVALANCHE_H */
