/* SPDX-License-Identifier: GPL-2.0 */
/* The registers of Cadence's octal SPI controller, as far as they are modelled. */
#ifndef SPI_MEM_SIM_CADENCE_H
#define SPI_MEM_SIM_CADENCE_H

#include <linux/bits.h>

/* A field for lanes holds their log2; one for a length in bytes, but for a page's, one less. */
#define CONFIG				0x00
#define  CONFIG_ENABLE			BIT(0)
#define  CONFIG_DIRECT			BIT(7)
#define  CONFIG_DECODER			BIT(9)
#define  CONFIG_SELECTS			GENMASK(13, 10)
#define  CONFIG_DIVIDER			GENMASK(22, 19)
#define  CONFIG_DTR			BIT(24)
#define  CONFIG_TWO_BYTE_OPCODE		BIT(30)
#define  CONFIG_IDLE			BIT(31)
#define READ_SETUP			0x04
#define WRITE_SETUP			0x08
#define  SETUP_OPCODE			GENMASK(7, 0)
#define  SETUP_OPCODE_LANES		GENMASK(9, 8)	/* in READ_SETUP, for everything */
#define  SETUP_NO_WRITE_ENABLE		BIT(8)		/* in WRITE_SETUP */
#define  SETUP_ADDRESS_LANES		GENMASK(13, 12)
#define  SETUP_DATA_LANES		GENMASK(17, 16)
#define  SETUP_DUMMY			GENMASK(28, 24)
#define DELAY				0x0c
#define  DELAY_DESELECT			GENMASK(31, 24)
#define SIZE				0x14
#define  SIZE_ADDRESS_LEN		GENMASK(3, 0)
#define  SIZE_PAGE			GENMASK(15, 4)
#define SRAM_READ_WORDS			0x18
#define TRIGGER_ADDRESS			0x1c
#define SRAM_LEVELS			0x2c
#define POLL				0x38
#define  POLL_OPCODE			GENMASK(7, 0)
#define  POLL_BIT			GENMASK(10, 8)
#define  POLL_READY_LEVEL		BIT(13)
#define  POLL_DISABLE			BIT(14)
#define  POLL_COUNT			GENMASK(23, 16)
#define IRQ_STATUS			0x40
#define IRQ_ENABLE			0x44
#define  IRQ_INDIRECT_DONE		BIT(2)
#define  IRQ_WATERMARK			BIT(6)
#define  IRQ_SRAM_FULL			BIT(12)
#define INDIRECT_READ			0x60
#define INDIRECT_WRITE			0x70
#define  INDIRECT_START			BIT(0)
#define  INDIRECT_CANCEL		BIT(1)
#define  INDIRECT_DONE			BIT(5)
#define INDIRECT_ADDRESS(control)	((control) + 0x08)
#define INDIRECT_LEN(control)		((control) + 0x0c)
#define TRIGGER_RANGE			0x80
#define  TRIGGER_LOG2_LEN		GENMASK(3, 0)
#define STIG				0x90
#define  STIG_START			BIT(0)
#define  STIG_BUSY			BIT(1)
#define  STIG_DUMMY			GENMASK(11, 7)
#define  STIG_WRITE_LEN			GENMASK(14, 12)
#define  STIG_WRITES			BIT(15)
#define  STIG_ADDRESS_LEN		GENMASK(17, 16)
#define  STIG_HAS_ADDRESS		BIT(19)
#define  STIG_READ_LEN			GENMASK(22, 20)
#define  STIG_READS			BIT(23)
#define  STIG_OPCODE			GENMASK(31, 24)
#define STIG_ADDRESS			0x94
#define STIG_RX_LOW			0xa0
#define STIG_RX_HIGH			0xa4
#define STIG_TX_LOW			0xa8
#define STIG_TX_HIGH			0xac
#define POLL_STATUS			0xb0
#define  POLL_DUMMY			GENMASK(20, 16)
#define EXTENSIONS			0xe0
#define  EXTENSION_STIG			GENMASK(7, 0)
#define  EXTENSION_POLL			GENMASK(15, 8)
#define  EXTENSION_WRITE		GENMASK(23, 16)
#define  EXTENSION_READ			GENMASK(31, 24)
#define WRITE_ENABLE			0xe4
#define  WRITE_ENABLE_EXTENSION		GENMASK(23, 16)
#define  WRITE_ENABLE_OPCODE		GENMASK(31, 24)
#define REGISTERS_LEN			0x100

#define SRAM_WORDS			256

#endif /* SPI_MEM_SIM_CADENCE_H */
