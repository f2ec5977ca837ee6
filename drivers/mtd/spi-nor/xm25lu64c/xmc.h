/* SPDX-License-Identifier: GPL-2.0 */
/* XMC XM25LU64C. Section numbers are those of its datasheet, revision 1.3. */
#ifndef SPI_NOR_XMC_H
#define SPI_NOR_XMC_H

#include "../erase/mixed.h"
#include "../erase/suspend.h"
#include "../modes/modes.h"
#include "../protect/protect.h"
#include "../recovery/array.h"
#include "tables.h"

/* The three status registers, as bits S0 to S23 (section 6.1) */
#define XMC_SR1			GENMASK(7, 0)
#define   XMC_BUSY		BIT(0)
#define   XMC_WEL		BIT(1)
#define   XMC_SEC_TB_BP		GENMASK(6, 2)
#define   XMC_SRP0		BIT(7)
#define XMC_SR2			GENMASK(15, 8)
#define   XMC_SRP1		BIT(8)
#define   XMC_QE		BIT(9)
#define   XMC_LB		GENMASK(13, 11)
#define   XMC_LB1		BIT(11)
#define   XMC_CMP		BIT(14)
#define   XMC_SUS		BIT(15)
#define XMC_SR3			GENMASK(23, 16)
#define   XMC_DC		GENMASK(17, 16)
#define   XMC_DRV		GENMASK(22, 21)
#define   XMC_HOLD_RST		BIT(23)
#define XMC_WRITABLE		(XMC_SEC_TB_BP | XMC_SRP0 | XMC_SRP1 | XMC_QE | XMC_LB | XMC_CMP | \
				 XMC_DC | XMC_DRV | XMC_HOLD_RST)

#define XMC_OP_READ_SR1		0x05
#define XMC_OP_READ_SR2		0x35
#define XMC_OP_READ_SR3		0x15
#define XMC_OP_WRITE_SR3	0x11
#define XMC_OP_VOLATILE_WRITE	0x50
#define XMC_OP_SUSPEND		0x75
#define XMC_OP_RESUME		0x7a
#define XMC_OP_SLEEP		0xb9
#define XMC_OP_WAKE		0xab
#define XMC_OP_UNIQUE_ID	0x4b

/* Section 8.6 */
#define XMC_MAX_HZ		(133 * HZ_PER_MHZ)
#define XMC_POWER_UP_US		2000
#define XMC_SLEEP_US		3
#define XMC_WAKE_US		20
#define XMC_PAGE_SIZE		256
#define XMC_SECTOR_SIZE		SZ_4K
#define XMC_PROGRAM_MAX_US	2000
#define XMC_SECTOR_ERASE_MAX_US	300000
#define XMC_BLOCK_ERASE_MAX_US	800000

/**
 * struct xmc - what the driver remembers of a chip, under the chip lock
 * @armed: latch.c: the write latch is open, so that a reset would show
 * @wanted: status.c: the writable status bits as boot loader, user and driver have set them
 * @status: status.c: those that are in force. A mark, or a refused write, makes them differ.
 * @marked: check.c: a mark is in force
 * @stored: store.c: the status bits after a reset
 * @stored_is_known: store.c: those have been read, which only a reset allows
 * @security_size: otp.c: the size of a security register, or 0 while that is in doubt
 * @has_dtr: parts.c: the part has reads at double rate
 *
 * Each member is changed only by the file that is named.
 */
struct xmc {
	bool armed;
	u32 wanted;
	u32 status;
	bool marked;
	u32 stored;
	bool stored_is_known;
	u32 security_size;
	bool has_dtr;
};

/* Can /WP or a lock-down keep the status registers from being written? */
static inline bool xmc_is_guarded(u32 status)
{
	return status & XMC_SRP1 || (status & XMC_SRP0 && !(status & XMC_QE));
}

/* Each file calls only those that are listed before it. */

/* latch.c */
void xmc_forget_latch(struct spi_nor *nor);
int xmc_write_enable(struct spi_nor *nor);
int xmc_write_disable(struct spi_nor *nor);
int xmc_check_latch(struct spi_nor *nor);
int xmc_read_status(struct spi_nor *nor);

/* status.c */
struct mtd_range xmc_protected(struct spi_nor *nor, u32 status);
void xmc_set_wanted(struct spi_nor *nor, u32 status);
void xmc_adopt_status(struct spi_nor *nor, u32 status);
int xmc_write_status(struct spi_nor *nor, u32 registers, u32 value, bool store);
int xmc_change_volatile(struct spi_nor *nor, u32 from, u32 to);
int xmc_apply(struct spi_nor *nor, u32 status);

/* check.c */
int xmc_arm(struct spi_nor *nor);
int xmc_disarm(struct spi_nor *nor);
int xmc_check(struct spi_nor *nor, bool full);
int xmc_mark(struct spi_nor *nor, bool on);
bool xmc_is_marked(struct spi_nor *nor);
int xmc_check_mark(struct spi_nor *nor);
void xmc_forget_mark(struct spi_nor *nor);

/* io.c */
extern const struct spi_nor_array_ops xmc_array_ops;
extern const struct spi_nor_erase_ops xmc_erase_ops;
extern const struct spi_nor_suspend_ops xmc_suspend_ops;

/* mode.c */
extern const struct spi_nor_mode_ops xmc_mode_ops;
bool xmc_wants_quad(struct spi_nor *nor, u32 status);

/* link.c */
extern const struct spi_nor_recovery_ops xmc_recovery_ops;
int xmc_end_wrap(struct spi_nor *nor);
int xmc_reset(struct spi_nor *nor);
int xmc_leave_protocol(struct spi_nor *nor);

/* store.c */
int xmc_store(struct spi_nor *nor, u32 mask, u32 value, u32 wanted);

/* otp.c */
extern const struct spi_nor_otp_ops xmc_otp_ops;

/* settings.c */
extern const struct spi_nor_protection_ops xmc_protection_ops;
int xmc_set_volatile(struct spi_nor *nor, u32 mask, u32 value);
int xmc_set_stored(struct spi_nor *nor, u32 mask, u32 value);
int xmc_set_stored_quad(struct spi_nor *nor, u32 mask, u32 value);

/* sysfs.c */
extern const struct attribute_group xmc_settings_group;

#endif /* SPI_NOR_XMC_H */
