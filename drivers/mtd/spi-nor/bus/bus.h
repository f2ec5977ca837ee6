/* SPDX-License-Identifier: GPL-2.0 */
/* What lies between the driver and a flash on spi-mem: controller, clock, commands and pins. */
#ifndef SPI_NOR_BUS_H
#define SPI_NOR_BUS_H

#include <linux/mtd/spi-nor.h>
#include <linux/sizes.h>
#include <linux/spi/spi-mem-clock.h>
#include <linux/spi/spi-mem-compat.h>
#include <linux/units.h>

#include "../core.h"

/**
 * struct spi_nor_cmd - a command in &spi_nor.reg_proto
 * @opcode: the opcode
 * @dir: direction of its data
 * @addr_len: address bytes
 * @dummy_len: dummy bytes, beyond those of every read on eight lanes
 */
struct spi_nor_cmd {
	u8 opcode;
	enum spi_mem_data_dir dir;
	u8 addr_len;
	u8 dummy_len;
};

static inline struct spi_nor *dev_to_spi_nor(struct device *dev)
{
	return spi_mem_get_drvdata(dev_get_drvdata(dev));
}

/* The present clock, or 0 if the board names none */
static inline u32 spi_nor_hz(struct spi_nor *nor)
{
	return nor->spimem->spi->max_speed_hz;
}

/* In 8D a clock cycle carries two bytes, so lengths and the addresses of writes are even. */
static inline u32 spi_nor_granule(struct spi_nor *nor)
{
	return nor->read_proto == SNOR_PROTO_8_8_8_DTR ? 2 : 1;
}

/* controller.c */
int spi_nor_controller_init(struct spi_nor *nor);
const struct spi_mem_quirks *spi_nor_quirks(struct spi_nor *nor);
const struct spi_mem_clock *spi_nor_clock(struct spi_nor *nor);
u32 spi_nor_id_hz(struct spi_nor *nor);
u32 spi_nor_max_hz(struct spi_nor *nor);
void spi_nor_start_clock(struct spi_nor *nor, u32 id_hz);
int spi_nor_set_clock(struct spi_nor *nor, u32 hz);
int spi_nor_lower_clock(struct spi_nor *nor);
bool spi_nor_try_clock(struct spi_nor *nor, u32 hz);
void spi_nor_restore_clock(struct spi_nor *nor);

/* command.c. A call that reads one byte returns it, or a negative error code. */
bool spi_nor_supports_cmd(struct spi_nor *nor, enum spi_nor_protocol proto, struct spi_nor_cmd cmd);
bool spi_nor_supports_proto(struct spi_nor *nor, enum spi_nor_protocol proto);
bool spi_nor_supports_part(struct spi_nor *nor, const struct spi_nor_cmd *cmds, char *why,
			   size_t size);
struct spi_mem_op spi_nor_array_op(struct spi_nor *nor, enum spi_mem_data_dir dir, u8 opcode,
				   enum spi_nor_protocol proto, u8 dummy);
bool spi_nor_supports_array_op(struct spi_nor *nor, enum spi_mem_data_dir dir, u8 opcode,
			       enum spi_nor_protocol proto, u8 dummy);
int spi_nor_read_once(struct spi_nor *nor, u32 addr, u32 len, u8 *buf);
int spi_nor_write_once(struct spi_nor *nor, u32 addr, u32 len, const u8 *buf);
int spi_nor_read_with_op(struct spi_nor *nor, struct spi_mem_op template, u32 addr, u8 *buf,
			 u32 len);
int spi_nor_exec_partial(struct spi_nor *nor, struct spi_nor_cmd cmd, u32 addr, void *data,
			 u32 len);
int spi_nor_exec(struct spi_nor *nor, struct spi_nor_cmd cmd, u32 addr, void *data, u32 len);
int spi_nor_send_opcode(struct spi_nor *nor, u8 opcode);
int spi_nor_read_byte(struct spi_nor *nor, u8 opcode);
int spi_nor_poll(struct spi_nor *nor, u8 opcode, u8 mask, u8 match, u32 first_us, u32 every_us,
		 u32 max_us);
int spi_nor_poll_idle(struct spi_nor *nor, u32 first_us, u32 every_us, u32 max_us);
int spi_nor_is_busy(struct spi_nor *nor);

/* pins.c */
int spi_nor_pins_init(struct spi_nor *nor);
bool spi_nor_keeps_bootable(struct spi_nor *nor);
bool spi_nor_has_no_wp(struct spi_nor *nor);
bool spi_nor_has_wp_gpio(struct spi_nor *nor);
void spi_nor_release_wp(struct spi_nor *nor, bool release);

#endif /* SPI_NOR_BUS_H */
