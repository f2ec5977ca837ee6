/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Everspin EMxxLX. Table and section numbers are those of the EM128LX datasheet, revision 1.4.
 * A call that reads a register returns its value, or a negative error code.
 */
#ifndef SPI_MRAM_EVERSPIN_H
#define SPI_MRAM_EVERSPIN_H

#include <linux/mtd/emxxlx.h>

#include "chip.h"

#define EVERSPIN_DIE_UNKNOWN	(-1)

/* In place of a register's value */
#define EVERSPIN_DIES_DIFFER	0x100

/* The two sets of configuration registers */
enum everspin_space {
	EVERSPIN_VCR,
	EVERSPIN_NVCR,
};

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
 * @asleep: the chip may be in deep power-down
 * @io3_resets: how many tests of IO3 in a row have ended in a reset
 * @io3_is_reset: IO3 is taken to be RESET# too, as on the DFN package
 * @stored_addr_len: the address length that all dies have after a reset, or 0
 * @vcr: what the volatile registers should hold
 */
struct everspin {
	int die;
	enum everspin_check check;
	bool asleep;
	u8 io3_resets;
	bool io3_is_reset;
	u8 stored_addr_len;
	u8 vcr[EMXXLX_NR_VCRS];
};

/* Each file calls only those that come before it here. */

/* everspin-regs.c; @id is an enum spi_mram_setting_id */
extern const struct spi_mram_field everspin_fields[];
u32 everspin_decode(u32 id, u8 reg_value);
u8 everspin_encode(u32 id, u32 value, u8 reg_value);
u8 everspin_normalise_io_mode(u8 reg_value);
int everspin_read_id(struct spi_mram_chip *chip, u8 *id);
int everspin_check_id(struct spi_mram_chip *chip);
int everspin_send_die_select(struct spi_mram_chip *chip, u8 die);
int everspin_select_die(struct spi_mram_chip *chip, unsigned int die);
int everspin_read_die_reg(struct spi_mram_chip *chip, unsigned int die, u8 opcode);
int everspin_send_to_all_dies(struct spi_mram_chip *chip, u8 opcode);
int everspin_check_addr_len(struct spi_mram_chip *chip);
int everspin_set_addr_len(struct spi_mram_chip *chip, u8 len);
int everspin_restore_addr_len(struct spi_mram_chip *chip);
int everspin_poll(struct spi_mram_chip *chip, u32 busy_us);
int everspin_quiesce(struct spi_mram_chip *chip, u32 busy_us);
int everspin_read_cr(struct spi_mram_chip *chip, unsigned int die, enum everspin_space space,
		     u8 reg);
int everspin_read_stored(struct spi_mram_chip *chip, u8 reg);
u8 everspin_marker(const struct spi_mram_chip *chip);
int everspin_check_reset(struct spi_mram_chip *chip);
int everspin_choose_check(struct spi_mram_chip *chip);
int everspin_write_failed(struct spi_mram_chip *chip, u8 fsr);
int everspin_store(struct spi_mram_chip *chip, unsigned int die, u8 opcode, u32 addr, u8 *data,
		   u32 len);
int everspin_send_cr(struct spi_mram_chip *chip, enum everspin_space space, u8 reg, u8 value);
int everspin_write_die_cr(struct spi_mram_chip *chip, unsigned int die, enum everspin_space space,
			  u8 reg, u8 value);
int everspin_write_cr(struct spi_mram_chip *chip, enum everspin_space space, u8 reg, u8 value);
int everspin_set_cr(struct spi_mram_chip *chip, enum everspin_space space, u8 reg, u8 value);
int everspin_read_interrupts(struct spi_mram_chip *chip);
int everspin_clear_interrupts(struct spi_mram_chip *chip, u8 bits);
int everspin_read_area(struct spi_mram_chip *chip, u8 opcode, u32 max_hz, u32 addr, u8 *buf,
		       u32 len);

/* everspin-find.c */
int everspin_reset(struct spi_mram_chip *chip);
int everspin_wake(struct spi_mram_chip *chip);
int everspin_find(struct spi_mram_chip *chip, u8 *id);

/* everspin-setup.c */
int everspin_init(struct spi_mram_chip *chip);
int everspin_read_config(struct spi_mram_chip *chip);
bool everspin_io3_is_exposed(const struct spi_mram_chip *chip);
u8 everspin_misc(const struct spi_mram_chip *chip);
int everspin_write_settings(struct spi_mram_chip *chip);
int everspin_set_iface(struct spi_mram_chip *chip, const struct spi_mram_iface *iface);
int everspin_configure(struct spi_mram_chip *chip);

/* everspin-tune.c */
int everspin_read_pattern(struct spi_mram_chip *chip, u8 *buf);
int everspin_test_mode(struct spi_mram_chip *chip, u32 addr, const u8 *sample);
int everspin_tune(struct spi_mram_chip *chip, struct spi_mram_tuning *result);

/* everspin-factory.c */
int everspin_factory_init(struct spi_mram_chip *chip);

/* everspin-settings.c */
extern const struct spi_mram_settings_ops everspin_settings_ops;

/* everspin-features.c */
extern const struct spi_mram_protect_ops everspin_protect_ops;
extern const struct spi_mram_otp_ops everspin_otp_ops;
extern const struct spi_mram_crc_ops everspin_crc_ops;

#endif /* SPI_MRAM_EVERSPIN_H */
