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
 * @status: what the writable status bits should be now
 * @stored: what they are after a reset
 * @erasing: the range of the erase command in progress, or an empty one
 * @suspended: a reader has suspended that
 * @since: when it was last started, suspended or resumed
 */
struct xmc {
	u32 status;
	u32 stored;
	struct mtd_range erasing;
	bool suspended;
	ktime_t since;
};

/* io.c */
int xmc_write(struct mnor *m, u32 addr, u32 len, const u8 *buf);
int xmc_rewrite(struct mnor *m, u32 addr, u32 len, const u8 *buf);
int xmc_erase(struct mnor *m, const struct mnor_eraser *eraser, u32 addr);
int xmc_before_read(struct mnor *m, u32 addr, u32 len);

/* link.c */
int xmc_setup(struct mnor *m, bool first);
u32 xmc_witness(const struct xmc *chip);
int xmc_check(struct mnor *m, bool thorough);
int xmc_release(struct mnor *m);

/* mode.c */
int xmc_enable_quad(struct mnor *m);
void xmc_list_modes(struct mnor *m);

/* otp.c */
extern const struct spi_nor_otp_ops xmc_otp_ops;
int xmc_unique_id(struct mnor *m, u8 *id);

/* parts.c */
bool xmc_has_dtr(struct spi_nor *nor);

/* status.c */
int xmc_read_status(struct spi_nor *nor, u32 registers);
int xmc_wait(struct spi_nor *nor, u32 first_us, u32 every_us, u32 max_us);
int xmc_set_volatile(struct mnor *m, u32 wanted);
int xmc_store(struct mnor *m, u32 mask, u32 value);
struct mtd_range xmc_protected(struct mnor *m, u32 status);
int xmc_set_level(struct mnor *m, unsigned int level);
int xmc_get(struct mnor *m, enum mnor_setting setting);
int xmc_set(struct mnor *m, enum mnor_setting setting, unsigned int value);

#endif /* SPI_NOR_XMC_H */
