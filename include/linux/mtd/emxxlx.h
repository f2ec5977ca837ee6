/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Everspin EMxxLX: parts, opcodes, registers and times, for spi-mram and spi-nor alike.
 *
 * Table and section numbers are those of the EM128LX datasheet, revision 1.4.
 */
#ifndef __LINUX_MTD_EMXXLX_H
#define __LINUX_MTD_EMXXLX_H

#include <linux/bitfield.h>
#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/mtd/range.h>
#include <linux/sizes.h>

/* The ID is these two bytes, and then the logarithm of the size. */
#define EMXXLX_ID_MANUFACTURER		0x6b
#define EMXXLX_ID_TYPE			0xbb
#define EMXXLX_ID_LEN			3

/*
 * A table of the parts. Its user defines EMXXLX_PART(name, last ID byte, size, erase KiB).
 *
 * File systems are made with the erase size, so it can never change. Each leaves at least
 * the 32 blocks of 16 KiB or more that UBIFS needs.
 */
#define EMXXLX_PARTS {					\
	EMXXLX_PART("em004lx", 0x13, SZ_512K, 16),	\
	EMXXLX_PART("em008lx", 0x14, SZ_1M,   16),	\
	EMXXLX_PART("em016lx", 0x15, SZ_2M,   32),	\
	EMXXLX_PART("em032lx", 0x16, SZ_4M,   64),	\
	EMXXLX_PART("em064lx", 0x17, SZ_8M,   64),	\
	EMXXLX_PART("em128lx", 0x18, SZ_16M,  64),	\
	EMXXLX_PART("em256lx", 0x19, SZ_32M,  64),	\
}

#define EMXXLX_DIE_SIZE			SZ_8M
#define EMXXLX_MAX_DIES			4
#define EMXXLX_SECTOR_SIZE		SZ_64K

/* Opcodes (Table 21). Those with _4B always take four address bytes. */
#define EMXXLX_OP_READ_ID		0x9f
#define EMXXLX_OP_READ_ID_MULTI		0xaf
#define EMXXLX_OP_RESET_ENABLE		0x66
#define EMXXLX_OP_RESET			0x99
#define EMXXLX_OP_SLEEP			0xb9
#define EMXXLX_OP_WAKE			0xab
#define EMXXLX_OP_ENTER_ADDR4		0xb7
#define EMXXLX_OP_EXIT_ADDR4		0xe9
#define EMXXLX_OP_READ_DIE		0xf8
#define EMXXLX_OP_WRITE_DIE		0xc4
#define EMXXLX_OP_WRITE_ENABLE		0x06
#define EMXXLX_OP_WRITE_DISABLE		0x04
#define EMXXLX_OP_READ_SR		0x05
#define EMXXLX_OP_WRITE_SR		0x01
#define EMXXLX_OP_READ_FSR		0x70
#define EMXXLX_OP_CLEAR_FSR		0x50
#define EMXXLX_OP_READ_VCR		0x85
#define EMXXLX_OP_WRITE_VCR		0x81
#define EMXXLX_OP_READ_NVCR		0xb5
#define EMXXLX_OP_WRITE_NVCR		0xb1
#define EMXXLX_OP_READ_OTP		0x4b
#define EMXXLX_OP_WRITE_OTP		0x42
#define EMXXLX_OP_READ_PATTERN		0xf1
#define EMXXLX_OP_READ_GPR		0x96
#define EMXXLX_OP_CRC			0x9b
#define EMXXLX_OP_READ			0x03
#define EMXXLX_OP_READ_4B		0x13
#define EMXXLX_OP_ERASE_4K		0x20
#define EMXXLX_OP_ERASE_4K_4B		0x21
#define EMXXLX_OP_ERASE_32K		0x52
#define EMXXLX_OP_ERASE_32K_4B		0x5c
#define EMXXLX_OP_ERASE_64K		0xd8
#define EMXXLX_OP_ERASE_64K_4B		0xdc
#define EMXXLX_OP_ERASE_DIE		0xc7
/* Not a command, so the chip ignores whatever follows it */
#define EMXXLX_OP_NONE			0xff

/* Status register (Table 6) */
#define EMXXLX_SR_WIP			BIT(0)
#define EMXXLX_SR_WEL			BIT(1)
#define EMXXLX_SR_BP2_0			GENMASK(4, 2)
#define EMXXLX_SR_BOTTOM		BIT(5)
#define EMXXLX_SR_BP3			BIT(6)
#define EMXXLX_SR_HARDWARE		BIT(7)
#define EMXXLX_SR_LEVEL			(EMXXLX_SR_BP3 | EMXXLX_SR_BOTTOM | EMXXLX_SR_BP2_0)
#define EMXXLX_SR_WRITABLE		(EMXXLX_SR_HARDWARE | EMXXLX_SR_LEVEL)
#define EMXXLX_NR_LEVELS		32

/* Flag status register (Table 9) */
#define EMXXLX_FSR_ADDR4		BIT(0)
#define EMXXLX_FSR_PROTECTION		BIT(1)
#define EMXXLX_FSR_CRC			BIT(3)
#define EMXXLX_FSR_PROGRAM		BIT(4)
#define EMXXLX_FSR_ERASE		BIT(5)
#define EMXXLX_FSR_READY		BIT(7)
#define EMXXLX_FSR_ERRORS \
	(EMXXLX_FSR_PROTECTION | EMXXLX_FSR_PROGRAM | EMXXLX_FSR_ERASE)

/* Die select register (section 5.10) */
#define EMXXLX_DIE_NUMBER		GENMASK(1, 0)

/* Configuration registers (Tables 10 to 14); all are FFh when delivered */
#define EMXXLX_CR_IO_MODE		0x00
#define   EMXXLX_IO_STROBE		BIT(5)	/* set in each of the following */
#define   EMXXLX_IO_SPI			0xff
#define   EMXXLX_IO_2S			0xfd
#define   EMXXLX_IO_4S			0xfb
#define   EMXXLX_IO_4D			0xeb
#define   EMXXLX_IO_8S			0xb7
#define   EMXXLX_IO_8D			0xe7
#define EMXXLX_CR_DUMMY			0x01
#define   EMXXLX_DUMMY_DEFAULT		16	/* what an unlisted value means */
#define EMXXLX_CR_RESERVED		0x02
#define EMXXLX_CR_DRIVE			0x03
#define EMXXLX_CR_DELAY			0x04
#define   EMXXLX_DELAY_MASK		GENMASK(3, 0)
#define   EMXXLX_DELAY_RESERVED		GENMASK(7, 4)
#define   EMXXLX_DELAY_STEPS		16
#define   EMXXLX_DELAY_STEP_PS		100
#define EMXXLX_CR_ADDRESS		0x05
#define   EMXXLX_ADDRESS_3_BYTES	0xff
#define   EMXXLX_ADDRESS_4_BYTES	0xfe
#define EMXXLX_CR_XIP			0x06
#define EMXXLX_CR_WRAP			0x07
#define   EMXXLX_WRAP_NONE		0xff
#define   EMXXLX_WRAP_64_BYTES		0xfe
#define   EMXXLX_WRAP_32_BYTES		0xfd
#define   EMXXLX_WRAP_16_BYTES		0xfc
#define EMXXLX_CR_MISC			0x08
#define   EMXXLX_MISC_NO_PAGES		BIT(0)
#define   EMXXLX_MISC_RESET_PIN		BIT(1)
#define   EMXXLX_MISC_OTP_LOCK		BIT(2)
#define   EMXXLX_MISC_RESERVED		GENMASK(6, 3)
#define   EMXXLX_MISC_ERASE_TO_1	BIT(7)
#define EMXXLX_NR_VCRS			9
#define EMXXLX_CR_SCRATCH		0x09
#define EMXXLX_NR_NVCRS			13
#define EMXXLX_CR_INT_MASK		0x0f
#define EMXXLX_CR_INT_STATUS		0x10
#define   EMXXLX_INT_ERASE_DONE		BIT(0)
#define   EMXXLX_INT_CRC_DONE		BIT(1)
#define   EMXXLX_INT_DONE		(EMXXLX_INT_ERASE_DONE | EMXXLX_INT_CRC_DONE)
#define   EMXXLX_INT_POWER_ON_ERROR	BIT(2)
#define EMXXLX_CR_FACTORY		0x1e
#define   EMXXLX_FACTORY_KEY		0x6b

/* The OTP area (section 14). Its control byte follows the data. */
#define EMXXLX_OTP_SIZE			256
#define EMXXLX_OTP_UNLOCKED		BIT(0)

/* The tuning pattern (section 19) */
#define EMXXLX_PATTERN_LEN		64

/* Clock limits (Table 17): with opcodes on eight lanes, on fewer, and of 03h */
#define EMXXLX_OCTAL_MHZ		200
#define EMXXLX_SPI_MHZ			133
#define EMXXLX_READ_MHZ			60
/* Revision 3.2 has only the higher of the two figures that revision 1.4 gives for 03h. */
#define EMXXLX_READ_MHZ_3_2		66
/* The limit outside octal at double rate, and in revision 1.4 also from 12 dummy cycles on */
#define EMXXLX_REDUCED_MHZ		90

/* The longest times (section 22.8) */
#define EMXXLX_POWER_UP_US		350
#define EMXXLX_SLEEP_US			3	/* tDP */
#define EMXXLX_WAKE_US			350	/* tRDP */
#define EMXXLX_RESET_NS			200	/* tSHSL3, after either reset command */
#define EMXXLX_WRITE_SR_US		2	/* tW */
#define EMXXLX_STORE_US			3	/* tW, tWNVCR for two registers, and tPOTP */
#define EMXXLX_ERASE_4K_US		60
#define EMXXLX_ERASE_32K_US		500
#define EMXXLX_ERASE_64K_US		960
#define EMXXLX_ERASE_DIE_US		125000
#define EMXXLX_CRC_64K_US		2000

bool emxxlx_is_revision_3_2(u32 size);
bool emxxlx_is_family(const u8 *id);
u32 emxxlx_size_by_id(const u8 *id);
unsigned int emxxlx_nr_dies(u32 size);
u8 emxxlx_reserved_bits(u8 reg);
unsigned int emxxlx_dummy_cycles(u32 size, u8 value);
u32 emxxlx_fast_read_hz(u32 size, unsigned int addr_lanes, bool dtr, unsigned int dummy);
struct mtd_range emxxlx_protected_range(u32 size, u8 sr);
struct mtd_range emxxlx_range_in_die(struct mtd_range range, unsigned int die);

#endif /* __LINUX_MTD_EMXXLX_H */
