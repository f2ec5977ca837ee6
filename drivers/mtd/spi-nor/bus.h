/* SPDX-License-Identifier: GPL-2.0 */
/* What lies between the driver and a flash on spi-mem: the controller, its clock and the pins. */
#ifndef __LINUX_MTD_SPI_NOR_BUS_H
#define __LINUX_MTD_SPI_NOR_BUS_H

#include <linux/mtd/spi-nor.h>
#include <linux/spi/spi-mem-clock.h>
#include <linux/spi/spi-mem-quirks.h>
#include <linux/units.h>

/* The fastest clock at which a flash in an unknown state is spoken to */
#define SPI_NOR_ID_HZ	(133 * HZ_PER_MHZ)

/* The dummy cycles of a register read on eight lanes */
#define SPI_NOR_OCTAL_REG_DUMMY	8

/**
 * struct spi_nor_bus - how a flash is connected
 * @quirks: what is known of the controller
 * @clock: the one clock that all commands share
 * @id: the flash's JEDEC ID
 * @wp: /WP, held asserted except during a status write, or NULL
 * @no_wp: /WP is not wired to protect anything, and may be low
 * @keep_bootable: the board's reset does not reach the flash, so a boot ROM has to be able to
 *	read it at any moment
 *
 * The last four are set by spi_nor_bus_attach().
 */
struct spi_nor_bus {
	struct spi_mem_quirks quirks;
	struct spi_mem_clock clock;
	u8 id[3];
	struct gpio_desc *wp;
	bool no_wp;
	bool keep_bootable;
};

/**
 * struct spi_nor_cmd - a command in &spi_nor.reg_proto
 * @opcode: the opcode
 * @dir: the direction of its data
 * @addr_nbytes: its address bytes
 * @dummy_nbytes: its dummy bytes, beyond %SPI_NOR_OCTAL_REG_DUMMY
 */
struct spi_nor_cmd {
	u8 opcode;
	enum spi_mem_data_dir dir;
	u8 addr_nbytes;
	u8 dummy_nbytes;
};

int spi_nor_bus_init(struct spi_nor *nor);
int spi_nor_bus_attach(struct spi_nor *nor, const u8 *id);
void spi_nor_explain_bad_id(struct spi_nor *nor);
void spi_nor_assert_wp(struct spi_nor *nor, bool asserted);

bool spi_nor_supports_cmd(struct spi_nor *nor, struct spi_nor_cmd cmd);
bool spi_nor_supports_cmds(struct spi_nor *nor, const struct spi_nor_cmd *cmds, bool log);
int spi_nor_exec(struct spi_nor *nor, struct spi_nor_cmd cmd, u32 addr, void *data, u32 len);
int spi_nor_send_opcode(struct spi_nor *nor, u8 opcode);
int spi_nor_read_byte(struct spi_nor *nor, u8 opcode);
int spi_nor_check_id(struct spi_nor *nor);

#endif /* __LINUX_MTD_SPI_NOR_BUS_H */
