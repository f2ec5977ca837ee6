/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Everspin EMxxLX. Table and section numbers are those of the EM128LX datasheet,
 * revision 1.4. The chip's opcodes and registers are in <linux/mtd/emxxlx.h>.
 */
#ifndef SPI_MRAM_EVERSPIN_H
#define SPI_MRAM_EVERSPIN_H

#include <linux/mtd/emxxlx.h>

#include "../chip.h"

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

#define EVERSPIN_DIE_UNKNOWN	(-1)

/* In place of a register's value */
#define EVERSPIN_DIES_DIFFER	0x100

/**
 * enum everspin_check - what has to be read to see a reset
 * @EVERSPIN_CHECK_ALL: the ID, the address length and the marker
 * @EVERSPIN_CHECK_ID: only the ID, since the chip comes up in another interface
 * @EVERSPIN_CHECK_MARKER: only the marker, since nothing else can be taken for it
 */
enum everspin_check {
	EVERSPIN_CHECK_ALL,
	EVERSPIN_CHECK_ID,
	EVERSPIN_CHECK_MARKER,
};

/**
 * struct everspin - what the driver remembers of a chip
 * @die: the selected die, or %EVERSPIN_DIE_UNKNOWN
 * @check: how a reset is seen
 * @transfers: &spi_mram_bus.transfers when that was last done
 * @io3_resets: how many transfers on four lanes in a row have ended in a reset
 * @asleep: the chip may be in deep power-down
 * @vcr: what the volatile registers should hold
 */
struct everspin {
	int die;
	enum everspin_check check;
	u32 transfers;
	u8 io3_resets;
	bool asleep;
	u8 vcr[EMXXLX_NR_VCRS];
};

/*
 * Each file calls only those that come before it here. A call that reads a register returns
 * its value, or a negative error code.
 */

/* commands.c */
extern const struct spi_mram_control everspin_controls[EVERSPIN_NR_CONTROLS];
extern const struct spi_mram_protocols everspin_protocols;
u32 everspin_fast_read_hz(const struct spi_mram_chip *chip, const struct spi_mram_iface *iface,
			  u32 dummy);

/* fields.c; @id is an enum spi_mram_setting_id */
u8 everspin_register_of(u32 id);
bool everspin_is_valid(u32 id, u32 value);
u32 everspin_decode(u32 id, u8 reg_value);
u8 everspin_encode(u32 id, u32 value, u8 reg_value);
u8 everspin_normalise(u32 id, u8 reg_value);
u8 everspin_normalise_io_mode(u8 reg_value);

/* registers.c */
struct spi_mram_cmd everspin_cmd(struct spi_mram_chip *chip, enum everspin_control control);
int everspin_command(struct spi_mram_chip *chip, enum everspin_control control);
int everspin_read_reg(struct spi_mram_chip *chip, enum everspin_control control);
int everspin_read_id(struct spi_mram_chip *chip, u8 *id);
int everspin_reset(struct spi_mram_chip *chip);
int everspin_sleep(struct spi_mram_chip *chip, bool system);
int everspin_wake(struct spi_mram_chip *chip);
int everspin_send_die_select(struct spi_mram_chip *chip, u8 die);
int everspin_select_die(struct spi_mram_chip *chip, unsigned int die);
int everspin_read_die_reg(struct spi_mram_chip *chip, unsigned int die,
			  enum everspin_control control);
int everspin_check_addr_len(struct spi_mram_chip *chip);
int everspin_command_all_dies(struct spi_mram_chip *chip, enum everspin_control control);
u8 everspin_addr_len(const struct spi_mram_chip *chip);
int everspin_set_addr_len(struct spi_mram_chip *chip, u8 len);
int everspin_wait_ready(struct spi_mram_chip *chip, u32 busy_us);
int everspin_wait_done(struct spi_mram_chip *chip, u32 busy_us);
int everspin_quiesce(struct spi_mram_chip *chip, u32 busy_us);
int everspin_access_pair(struct spi_mram_chip *chip, enum everspin_control control, u8 reg,
			 u8 *pair);
int everspin_read_cr(struct spi_mram_chip *chip, bool persistent, u8 reg);
int everspin_read_die_cr(struct spi_mram_chip *chip, unsigned int die, bool persistent, u8 reg);
int everspin_read_stored(struct spi_mram_chip *chip, u8 reg);
int everspin_read_interrupts(struct spi_mram_chip *chip);
int everspin_read_area(struct spi_mram_chip *chip, u8 opcode, u32 max_hz, u32 addr, u8 *buf,
		       u32 len);

/* find.c */
int everspin_find(struct spi_mram_chip *chip, u8 *id);

/* marker.c */
u8 everspin_marker(struct spi_mram_chip *chip);
int everspin_check_id(struct spi_mram_chip *chip);
int everspin_check_reset(struct spi_mram_chip *chip);
int everspin_choose_check(struct spi_mram_chip *chip);
int everspin_try_io3(struct spi_mram_chip *chip);

/* store.c */
int everspin_write_failed(struct spi_mram_chip *chip, u8 fsr);
int everspin_store(struct spi_mram_chip *chip, unsigned int die, enum everspin_control control,
		   u32 addr, u8 *data, u32 len);
int everspin_send_cr(struct spi_mram_chip *chip, bool persistent, u8 reg, u8 value);
int everspin_write_die_cr(struct spi_mram_chip *chip, unsigned int die, bool persistent, u8 reg,
			  u8 value);
int everspin_write_cr(struct spi_mram_chip *chip, bool persistent, u8 reg, u8 value);
int everspin_set_cr(struct spi_mram_chip *chip, bool persistent, u8 reg, u8 value);
int everspin_clear_interrupts(struct spi_mram_chip *chip, u8 bits);

/* mode.c */
u8 everspin_io_mode(struct spi_mram_chip *chip, const struct spi_mram_iface *iface);
int everspin_set_iface(struct spi_mram_chip *chip, const struct spi_mram_iface *iface);
int everspin_set_mode(struct spi_mram_chip *chip);

/* config.c */
int everspin_init_config(struct spi_mram_chip *chip);
int everspin_apply_config(struct spi_mram_chip *chip);

/* tune.c */
int everspin_read_pattern(struct spi_mram_chip *chip, u8 *buf);
int everspin_check_mode(struct spi_mram_chip *chip);
int everspin_tune(struct spi_mram_chip *chip, struct spi_mram_tuning *result);

/* crc.c, otp.c, protect.c and write.c */
extern const struct spi_mram_crc_ops everspin_crc_ops;
extern const struct spi_mram_otp_ops everspin_otp_ops;
extern const struct spi_mram_protect_ops everspin_protect_ops;
extern const struct spi_mram_write_ops everspin_write_ops;

/* factory.c */
int everspin_factory_init(struct spi_mram_chip *chip);

/* settings.c */
extern const struct spi_mram_config_ops everspin_config_ops;

#endif /* SPI_MRAM_EVERSPIN_H */
