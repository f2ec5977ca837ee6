/* SPDX-License-Identifier: GPL-2.0 */
/* The chip's connections beside the bus. */
#ifndef SPI_MRAM_PINS_H
#define SPI_MRAM_PINS_H

#include <linux/atomic.h>
#include <linux/completion.h>

#include "bus.h"

/**
 * struct spi_mram_pins - what the board connects beside the bus, all optional
 * @spi: the chip's device
 * @power_up_us: the time from power-on or a reset by pin to the first command
 * @vcc: the supply
 * @powered: the driver has enabled it
 * @wp: WP#, which is held asserted except while the registers that it guards are written
 * @no_wp: WP# protects nothing, and may be low for good
 * @reset: RESET#
 * @jedec_reset: CS# and IO0 can be driven as GPIOs
 * @irq: INT#, or 0
 * @irq_armed: @irq is enabled
 * @irq_seen: it has fired
 *
 * Only pins.c changes these.
 */
struct spi_mram_pins {
	struct spi_device *spi;
	u32 power_up_us;
	struct regulator *vcc;
	bool powered;
	struct gpio_desc *wp;
	bool no_wp;
	struct gpio_desc *reset;
	bool jedec_reset;
	int irq;
	atomic_t irq_armed;
	struct completion irq_seen;
};

int spi_mram_pins_init(struct spi_mram_pins *pins, const struct spi_mram_bus *bus,
		       u32 power_up_us);
int spi_mram_set_supply(struct spi_mram_pins *pins, bool on);
void spi_mram_release_wp(struct spi_mram_pins *pins, bool release);
void spi_mram_pulse_reset(struct spi_mram_pins *pins);
int spi_mram_send_jedec_reset(struct spi_mram_pins *pins);
void spi_mram_wait_irq(struct spi_mram_pins *pins, u32 busy_us);

#endif /* SPI_MRAM_PINS_H */
