/* SPDX-License-Identifier: GPL-2.0 */
/* The XMC XM25LU64C's status registers. Section numbers are those of its datasheet, rev. 1.3. */
#ifndef __LINUX_MTD_SPI_NOR_XMC_H
#define __LINUX_MTD_SPI_NOR_XMC_H

#include "protect.h"

/* The three registers, as bits S0 to S23 (section 6.1) */
#define XMC_SEC_TB_BP		GENMASK(6, 2)
#define XMC_SRP0		BIT(7)
#define XMC_SR2			GENMASK(15, 8)
#define XMC_SRP1		BIT(8)
#define XMC_QE			BIT(9)
#define XMC_LB			GENMASK(13, 11)
#define XMC_LB1			BIT(11)
#define XMC_CMP			BIT(14)
#define XMC_SUS			BIT(15)
#define XMC_SR3			GENMASK(23, 16)
#define XMC_DC			GENMASK(17, 16)
#define XMC_DRV			GENMASK(22, 21)
#define XMC_HOLD_RST		BIT(23)
#define XMC_WRITABLE		(XMC_SEC_TB_BP | XMC_SRP0 | XMC_SRP1 | XMC_QE | XMC_LB | XMC_CMP | \
				 XMC_DC | XMC_DRV | XMC_HOLD_RST)

#define XMC_OP_READ_SR3		0x15
#define XMC_OP_WRITE_SR3	0x11
#define XMC_OP_VOLATILE_WRITE	0x50

/**
 * struct xmc_nor - what the driver remembers of a flash, under &spi_nor.lock
 * @wanted: the writable status bits as boot loader and user have set them
 * @status: those that are in force, which includes a QE that the driver has set for its reads
 * @stored: those that a reset would load
 * @stored_is_known: @stored has been read, which only a reset allows
 * @unique_id: the unique ID, if the MTD device has a factory OTP area
 */
struct xmc_nor {
	u32 wanted;
	u32 status;
	u32 stored;
	bool stored_is_known;
	u8 unique_id[16];
};

extern const struct spi_nor_protection_ops xmc_nor_protection_ops;
extern const struct attribute_group xmc_nor_settings_group;

int xmc_nor_read_status(struct spi_nor *nor);
int xmc_nor_read_stable_status(struct spi_nor *nor);
int xmc_nor_apply_status(struct spi_nor *nor, u32 status);
int xmc_nor_reset(struct spi_nor *nor);
int xmc_nor_store(struct spi_nor *nor, u32 mask, u32 value);

#endif /* __LINUX_MTD_SPI_NOR_XMC_H */
