// SPDX-License-Identifier: GPL-2.0
/* The chip's connections beside the bus: supply, WP#, resets and INT#. */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/pinctrl/consumer.h>
#include <linux/regulator/consumer.h>

#include "chip.h"

/* Longer than any setup, hold or pulse time of these pins */
#define SPI_MRAM_PIN_US		1

#define SPI_MRAM_IRQ_SLACK_US	10000

/* Switch the supply, if the driver controls it. Someone else may just have switched it on. */
int spi_mram_set_supply(struct spi_mram_chip *chip, bool on)
{
	struct spi_mram_pins *pins = &chip->pins;
	int ret;

	if (pins->vcc && pins->powered != on) {
		ret = on ? regulator_enable(pins->vcc) : regulator_disable(pins->vcc);
		if (ret)
			return ret;
		pins->powered = on;
	}
	if (on)
		fsleep(chip->family->power_up_us);

	return 0;
}

static void spi_mram_drive(struct gpio_desc *pin, int value)
{
	udelay(SPI_MRAM_PIN_US);
	gpiod_set_value_cansleep(pin, value);
}

/* Release WP# for a write of the registers that it guards, or assert it again. */
void spi_mram_release_wp(struct spi_mram_chip *chip, bool release)
{
	if (!chip->pins.wp)
		return;

	spi_mram_drive(chip->pins.wp, !release);
	udelay(SPI_MRAM_PIN_US);
}

/* Pulse RESET#, or return -EOPNOTSUPP. After any reset, the chip has to be found again. */
int spi_mram_pin_reset(struct spi_mram_chip *chip)
{
	if (!chip->pins.reset)
		return -EOPNOTSUPP;

	chip->iface = NULL;
	spi_mram_drive(chip->pins.reset, 1);
	spi_mram_drive(chip->pins.reset, 0);
	fsleep(chip->family->power_up_us);

	return 0;
}

/* JESD252: four chip selects without a clock, with IO0 at 0, 1, 0 and 1. */
static int spi_mram_jedec_pulses(struct device *dev)
{
	struct gpio_descs *pins;
	unsigned int i;

	pins = gpiod_get_array(dev, "jedec-reset", GPIOD_OUT_LOW);
	if (IS_ERR(pins))
		return PTR_ERR(pins);

	for (i = 0; i < 4; i++) {
		spi_mram_drive(pins->desc[0], 1);
		spi_mram_drive(pins->desc[1], i % 2);
		spi_mram_drive(pins->desc[0], 0);
	}
	udelay(SPI_MRAM_PIN_US);
	gpiod_put_array(pins);

	return 0;
}

/* Send the JESD252 reset, or return -EOPNOTSUPP. This borrows the controller's pins. */
int spi_mram_jedec_reset(struct spi_mram_chip *chip)
{
	struct spi_controller *ctlr = chip->bus.mem->spi->controller;
	struct pinctrl *pinctrl;
	int ret;

	if (!chip->pins.jedec_reset)
		return -EOPNOTSUPP;

	chip->iface = NULL;
	spi_bus_lock(ctlr);
	pinctrl = pinctrl_get_select(ctlr->dev.parent, "gpio");
	ret = spi_mram_jedec_pulses(chip->bus.dev);
	if (!IS_ERR(pinctrl)) {
		pinctrl_select_default_state(ctlr->dev.parent);
		pinctrl_put(pinctrl);
	}
	spi_bus_unlock(ctlr);
	fsleep(chip->family->power_up_us);

	return ret;
}

static void spi_mram_disarm_irq(struct spi_mram_pins *pins)
{
	if (atomic_xchg(&pins->irq_armed, 0))
		disable_irq_nosync(pins->irq);
}

/* INT# stays low until the chip is told otherwise, which cannot be done here. */
static irqreturn_t spi_mram_irq(int irq, void *data)
{
	struct spi_mram_pins *pins = data;

	spi_mram_disarm_irq(pins);
	complete(&pins->irq_seen);

	return IRQ_HANDLED;
}

/*
 * Sleep until INT#, if the board has it, says that work of up to @busy_us has ended. The caller
 * then asks the chip, so a lost or stray interrupt costs only time.
 */
void spi_mram_wait_irq(struct spi_mram_chip *chip, u32 busy_us)
{
	struct spi_mram_pins *pins = &chip->pins;

	if (!pins->irq)
		return;

	reinit_completion(&pins->irq_seen);
	atomic_set(&pins->irq_armed, 1);
	enable_irq(pins->irq);
	wait_for_completion_timeout(&pins->irq_seen,
				    usecs_to_jiffies(busy_us + SPI_MRAM_IRQ_SLACK_US));
	spi_mram_disarm_irq(pins);
	synchronize_irq(pins->irq);
}

static void spi_mram_supply_off(void *chip)
{
	spi_mram_set_supply(chip, false);
}

static int spi_mram_get_gpios(struct device *dev, struct spi_mram_pins *pins)
{
	int count;

	pins->wp = devm_gpiod_get_optional(dev, "wp", GPIOD_OUT_HIGH);
	if (IS_ERR(pins->wp))
		return dev_err_probe(dev, PTR_ERR(pins->wp), "cannot get wp-gpios\n");

	pins->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_LOW);
	if (IS_ERR(pins->reset))
		return dev_err_probe(dev, PTR_ERR(pins->reset), "cannot get reset-gpios\n");

	count = gpiod_count(dev, "jedec-reset");
	if (count > 0 && count != 2)
		return dev_err_probe(dev, -EINVAL, "jedec-reset-gpios must be CS# and IO0\n");
	pins->jedec_reset = count == 2;

	return 0;
}

/* Take what the board offers, and power the chip up, for as long as the driver is bound. */
int spi_mram_pins_init(struct spi_mram_chip *chip)
{
	struct spi_mram_pins *pins = &chip->pins;
	struct device *dev = chip->bus.dev;
	int ret;

	pins->vcc = devm_regulator_get_optional(dev, "vcc");
	if (PTR_ERR(pins->vcc) == -ENODEV)
		pins->vcc = NULL;
	if (IS_ERR(pins->vcc))
		return dev_err_probe(dev, PTR_ERR(pins->vcc), "cannot get vcc-supply\n");

	ret = spi_mram_get_gpios(dev, pins);
	if (ret)
		return ret;

	pins->no_wp = spi_mem_has_no_wp(chip->bus.mem, &chip->bus.quirks, pins->wp);

	init_completion(&pins->irq_seen);
	pins->irq = max(chip->bus.mem->spi->irq, 0);
	if (pins->irq) {
		ret = devm_request_any_context_irq(dev, pins->irq, spi_mram_irq, IRQF_NO_AUTOEN,
						   dev_name(dev), pins);
		if (ret < 0)
			return dev_err_probe(dev, ret, "cannot get the interrupt\n");
	}

	ret = spi_mram_set_supply(chip, true);
	if (ret)
		return dev_err_probe(dev, ret, "cannot enable vcc-supply\n");

	return devm_add_action_or_reset(dev, spi_mram_supply_off, chip);
}
