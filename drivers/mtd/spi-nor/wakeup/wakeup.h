/* SPDX-License-Identifier: GPL-2.0 */
/* Getting an ID from a flash that was left asleep, busy, or in another protocol. */
#ifndef SPI_NOR_WAKEUP_H
#define SPI_NOR_WAKEUP_H

#include "../bus/bus.h"

/* The bytes of an ID that are compared */
#define SPI_NOR_SHORT_ID_LEN	3

/**
 * struct spi_nor_wakeup_ops - how a manufacturer's flashes are brought back to plain SPI
 * @max_hz: the fastest clock that they take in plain SPI
 * @wake_us: the longest time from the end of deep power-down to the next command
 * @busy_us: the longest that one stays busy
 * @needs_spimem: one would come to harm on a controller that is not spi-mem's
 * @is_id: return whether some ID is that of one of them
 * @is_busy_in_octal: optional: the status register reads as busy on eight lanes. Return
 *	whether a flash has really sent that, or a negative error code.
 * @leave_protocol: if one that is idle listens in &spi_nor.reg_proto, take it to plain SPI
 *
 * A flash that gives no ID could be anyone's, so the operations of all manufacturers are used
 * on it, and each has to be harmless to the others' flashes.
 */
struct spi_nor_wakeup_ops {
	u32 max_hz;
	u32 wake_us;
	u32 busy_us;
	bool needs_spimem;
	bool (*is_id)(const u8 *id);
	int (*is_busy_in_octal)(struct spi_nor *nor);
	int (*leave_protocol)(struct spi_nor *nor);
};

/* wakeup.c */
const struct spi_nor_wakeup_ops *spi_nor_next_wakeup_ops(unsigned int *index);
int spi_nor_end_continuous_read(struct spi_nor *nor);
int spi_nor_wake_up(struct spi_nor *nor);
int spi_nor_find(struct spi_nor *nor);

/* identify.c */
int spi_nor_identify(struct spi_nor *nor, u8 *id);
void spi_nor_explain_unknown_id(struct spi_nor *nor, const u8 *id);

#endif /* SPI_NOR_WAKEUP_H */
