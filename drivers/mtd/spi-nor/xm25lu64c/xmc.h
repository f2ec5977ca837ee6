/* SPDX-License-Identifier: GPL-2.0 */
/* XMC XM25LU64C. Section numbers are those of its datasheet, revision 1.3. */
#ifndef SPI_NOR_XMC_H
#define SPI_NOR_XMC_H

#include "../managed/managed.h"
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
#define XMC_OP_SUSPEND		0x75
#define XMC_OP_RESUME		0x7a

/* Section 8.6 */
#define XMC_PAGE_SIZE		256
#define XMC_SECTOR_SIZE		SZ_4K
#define XMC_PROGRAM_MAX_US	2000
#define XMC_SECTOR_ERASE_MAX_US	300000
#define XMC_BLOCK_ERASE_MAX_US	800000

/**
 * struct xmc - what the driver remembers of a chip
 * @wanted: the writable status bits as boot loader, user and driver have set them
 * @status: those that are in force. A mark, or a refused write, makes them differ.
 * @stored: what they are after a reset
 * @stored_is_known: that has been read, which only a reset allows
 * @watching: the write latch is open, so that a reset would show
 * @may_suspend: readers may suspend an erase
 * @erasing: the range of the erase command in progress, or an empty one
 * @suspended: a reader has suspended that
 * @since: when it was last started, suspended or resumed
 * @security_size: the size of a security register, or 0 while that is in doubt
 */
struct xmc {
	u32 wanted;
	u32 status;
	u32 stored;
	bool stored_is_known;
	bool watching;
	bool may_suspend;
	struct mtd_range erasing;
	bool suspended;
	ktime_t since;
	u32 security_size;
};

/* Can /WP or a lock-down keep the status registers from being written? */
static inline bool xmc_is_guarded(u32 status)
{
	return status & XMC_SRP1 || (status & XMC_SRP0 && !(status & XMC_QE));
}

/* io.c */
int xmc_write(struct mnor *m, u32 addr, u32 len, const u8 *buf);
int xmc_rewrite(struct mnor *m, u32 addr, u32 len, const u8 *buf);
int xmc_erase(struct mnor *m, const struct mnor_eraser *eraser, u32 addr);
int xmc_resume(struct mnor *m);
int xmc_before_read(struct mnor *m, u32 addr, u32 len);

/* link.c */
int xmc_end_wrap(struct mnor *m);
int xmc_reset(struct mnor *m);
int xmc_setup(struct mnor *m, bool first);
int xmc_release(struct mnor *m);

/* mode.c */
bool xmc_wants_quad(struct mnor *m, u32 status);
unsigned int xmc_bars(struct mnor *m, const struct mnor_mode *mode);
int xmc_vet_read(struct mnor *m, s64 low_io3);
void xmc_list_modes(struct mnor *m);

/* otp.c */
extern const struct spi_nor_otp_ops xmc_otp_ops;
int xmc_check_otp_range(struct mnor *m, u32 offset, u32 len);
int xmc_unique_id(struct mnor *m, u8 *id);

/* parts.c */
bool xmc_has_dtr(struct spi_nor *nor);

/* settings.c */
int xmc_set_level(struct mnor *m, unsigned int level);
int xmc_get(struct mnor *m, enum mnor_setting setting);
int xmc_set(struct mnor *m, enum mnor_setting setting, unsigned int value);

/* status.c */
int xmc_wait(struct spi_nor *nor, u32 first_us, u32 every_us, u32 max_us);
struct mtd_range xmc_protected(struct mnor *m, u32 status);
int xmc_write_status(struct mnor *m, u32 registers, u32 value, bool store);
int xmc_change_volatile(struct mnor *m, u32 from, u32 to);
int xmc_apply(struct mnor *m, u32 status);

/* store.c */
int xmc_store(struct mnor *m, u32 mask, u32 value, u32 wanted);

/* watch.c */
int xmc_write_enable(struct mnor *m);
int xmc_write_disable(struct mnor *m);
int xmc_read_status(struct mnor *m);
int xmc_watch(struct mnor *m);
int xmc_unwatch(struct mnor *m);
int xmc_mark(struct mnor *m, bool on);
int xmc_check(struct mnor *m, bool thorough);

#endif /* SPI_NOR_XMC_H */
