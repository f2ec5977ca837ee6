// SPDX-License-Identifier: GPL-2.0
/* What a board can connect beside the bus: GPIOs, an interrupt and a supply. */

#include <linux/cleanup.h>
#include <linux/gpio/driver.h>
#include <linux/gpio/machine.h>
#include <linux/hrtimer.h>
#include <linux/irq.h>
#include <linux/irqdesc.h>
#include <linux/platform_device.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>
#include <linux/slab.h>
#include <linux/spi/spi-mem-compat.h>

#include "board.h"

/**
 * struct sim_pins - the connections of one SPI device
 * @board: its board
 * @device_name: what the SPI core calls it
 * @gpios: a line for each &enum sim_pin
 * @lookup: ties them to the device
 * @irq: INT#, or 0
 * @irq_masked: the driver has masked it
 * @irq_at: when INT# is low from
 * @irq_timer: raises the interrupt then
 * @vcc: the supply, or NULL
 * @vcc_consumer: ties it to the device
 * @vcc_data: holds that tie
 */
struct sim_pins {
	struct sim_board *board;
	char device_name[16];
	struct gpio_chip gpios;
	struct gpiod_lookup_table *lookup;
	int irq;
	bool irq_masked;
	atomic64_t irq_at;
	struct hrtimer irq_timer;
	struct regulator_dev *vcc;
	struct regulator_consumer_supply vcc_consumer;
	struct regulator_init_data vcc_data;
};

static const struct {
	enum sim_connection connection;
	const char *name;
	unsigned int index;
	unsigned long flags;
} sim_lines[SIM_NR_PINS] = {
	[SIM_PIN_WP]	= { SIM_WP_GPIO, "wp", 0, GPIO_ACTIVE_LOW },
	[SIM_PIN_RESET]	= { SIM_RESET_GPIO, "reset", 0, GPIO_ACTIVE_LOW },
	[SIM_PIN_CS]	= { SIM_JEDEC_RESET_GPIOS, "jedec-reset", 0, GPIO_ACTIVE_LOW },
	[SIM_PIN_IO0]	= { SIM_JEDEC_RESET_GPIOS, "jedec-reset", 1, GPIO_ACTIVE_HIGH },
};

static void sim_gpio_set(struct gpio_chip *gpios, unsigned int pin, int high)
{
	struct sim_board *board = container_of(gpios, struct sim_pins, gpios)->board;

	guard(mutex)(&board->lock);

	sim_board_catch_up(board);
	sim_chip_set_pin(board->chip, pin, high);
	sim_pins_update_irq(board);
}

static int sim_gpio_output(struct gpio_chip *gpios, unsigned int pin, int high)
{
	sim_gpio_set(gpios, pin, high);

	return 0;
}

static int sim_gpio_direction(struct gpio_chip *gpios, unsigned int pin)
{
	return GPIO_LINE_DIRECTION_OUT;
}

static int sim_gpio_request(struct gpio_chip *gpios, unsigned int pin)
{
	return container_of(gpios, struct sim_pins, gpios)->board->faults.gpios_busy ? -EBUSY : 0;
}

/* A line that is given up is pulled high. */
static void sim_gpio_free(struct gpio_chip *gpios, unsigned int pin)
{
	sim_gpio_set(gpios, pin, 1);
}

static int sim_gpios_add(struct sim_pins *pins, unsigned long connections)
{
	struct device *dev = &pins->board->pdev->dev;
	struct gpiod_lookup_table *lookup;
	unsigned int pin, count = 0;
	int ret;

	lookup = kzalloc(struct_size(lookup, table, SIM_NR_PINS + 1), GFP_KERNEL);
	if (!lookup)
		return -ENOMEM;

	lookup->dev_id = pins->device_name;
	for (pin = 0; pin < SIM_NR_PINS; pin++)
		if (connections & BIT(sim_lines[pin].connection))
			lookup->table[count++] = GPIO_LOOKUP_IDX(dev_name(dev), pin,
								 sim_lines[pin].name,
								 sim_lines[pin].index,
								 sim_lines[pin].flags);

	pins->gpios.label = dev_name(dev);
	pins->gpios.parent = dev;
	pins->gpios.base = -1;
	pins->gpios.ngpio = SIM_NR_PINS;
	pins->gpios.can_sleep = true;
	pins->gpios.set = GPIO_CHIP_SET(sim_gpio_set, sim_gpio_output);
	pins->gpios.direction_output = sim_gpio_output;
	pins->gpios.get_direction = sim_gpio_direction;
	pins->gpios.request = sim_gpio_request;
	pins->gpios.free = sim_gpio_free;

	ret = count ? gpiochip_add_data(&pins->gpios, NULL) : 0;
	if (ret || !count) {
		kfree(lookup);
		return ret;
	}

	gpiod_add_lookup_table(lookup);
	pins->lookup = lookup;

	return 0;
}

static enum hrtimer_restart sim_irq_fire(struct hrtimer *timer)
{
	struct sim_pins *pins = container_of(timer, struct sim_pins, irq_timer);

	if (!READ_ONCE(pins->irq_masked) && ktime_get() >= atomic64_read(&pins->irq_at))
		generic_handle_irq(pins->irq);

	return HRTIMER_NORESTART;
}

static void sim_irq_arm(struct sim_pins *pins)
{
	ktime_t at = atomic64_read(&pins->irq_at);

	if (at != KTIME_MAX && !READ_ONCE(pins->irq_masked))
		hrtimer_start(&pins->irq_timer, at, HRTIMER_MODE_ABS_HARD);
}

/* Follow INT# after anything has happened to the chip. The board is locked. */
void sim_pins_update_irq(struct sim_board *board)
{
	struct sim_pins *pins = board->pins;
	struct sim_chip *chip = board->chip;
	u64 ns;

	if (!pins || !pins->irq)
		return;

	ns = chip->family->interrupt_ns(chip);
	atomic64_set(&pins->irq_at, ns == U64_MAX ? KTIME_MAX :
		     board->idle_since_ns + (ns - min(ns, chip->now_ns)));
	sim_irq_arm(pins);
}

static void sim_irq_mask(struct irq_data *data)
{
	struct sim_pins *pins = irq_data_get_irq_chip_data(data);

	WRITE_ONCE(pins->irq_masked, true);
}

/* The line is a level: while it stays low, unmasking raises the interrupt again. */
static void sim_irq_unmask(struct irq_data *data)
{
	struct sim_pins *pins = irq_data_get_irq_chip_data(data);

	WRITE_ONCE(pins->irq_masked, false);
	sim_irq_arm(pins);
}

static const struct irq_chip sim_irq_chip = {
	.name = SIM_NAME,
	.irq_mask = sim_irq_mask,
	.irq_unmask = sim_irq_unmask,
};

static int sim_irq_add(struct sim_pins *pins)
{
	int irq;

	if (!pins->board->chip->family->interrupt_ns)
		return -EINVAL;

	irq = irq_alloc_desc(NUMA_NO_NODE);
	if (irq < 0)
		return irq;

	hrtimer_setup(&pins->irq_timer, sim_irq_fire, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
	atomic64_set(&pins->irq_at, KTIME_MAX);
	pins->irq_masked = true;
	pins->irq = irq;

	irq_set_chip_data(irq, pins);
	irq_set_chip_and_handler(irq, &sim_irq_chip, handle_level_irq);
	irq_modify_status(irq, IRQ_NOREQUEST, IRQ_LEVEL | IRQ_NOPROBE | IRQ_DISABLE_UNLAZY);

	return 0;
}

static void sim_vcc_set(struct sim_board *board, bool on)
{
	guard(mutex)(&board->lock);

	sim_board_catch_up(board);
	if (on && board->vcc_off)
		sim_chip_power_cycle(board->chip);
	else if (!on)
		sim_chip_power_off(board->chip);
	board->vcc_off = !on;
}

static int sim_vcc_enable(struct regulator_dev *vcc)
{
	sim_vcc_set(rdev_get_drvdata(vcc), true);

	return 0;
}

static int sim_vcc_disable(struct regulator_dev *vcc)
{
	sim_vcc_set(rdev_get_drvdata(vcc), false);

	return 0;
}

static int sim_vcc_is_enabled(struct regulator_dev *vcc)
{
	struct sim_board *board = rdev_get_drvdata(vcc);

	return !READ_ONCE(board->vcc_off);
}

static const struct regulator_ops sim_vcc_ops = {
	.enable = sim_vcc_enable,
	.disable = sim_vcc_disable,
	.is_enabled = sim_vcc_is_enabled,
};

static const struct regulator_desc sim_vcc_desc = {
	.name = SIM_NAME "-vcc",
	.type = REGULATOR_VOLTAGE,
	.ops = &sim_vcc_ops,
};

/* The supply starts switched off. */
static int sim_vcc_add(struct sim_pins *pins)
{
	struct regulator_config config = {
		.dev = &pins->board->pdev->dev,
		.init_data = &pins->vcc_data,
		.driver_data = pins->board,
	};
	struct regulator_dev *vcc;

	pins->vcc_consumer.dev_name = pins->device_name;
	pins->vcc_consumer.supply = "vcc";
	pins->vcc_data.constraints.valid_ops_mask = REGULATOR_CHANGE_STATUS;
	pins->vcc_data.consumer_supplies = &pins->vcc_consumer;
	pins->vcc_data.num_consumer_supplies = 1;

	vcc = regulator_register(config.dev, &sim_vcc_desc, &config);
	if (IS_ERR(vcc))
		return PTR_ERR(vcc);
	pins->vcc = vcc;
	sim_vcc_set(pins->board, false);

	return 0;
}

/**
 * sim_pins_add() - wire up the SPI device that is about to be added
 * @board: the board, with its device lock held
 * @connections: a mask of &enum sim_connection
 *
 * sim_pins_remove() must follow, even after an error.
 *
 * Return: the interrupt, 0 for none, or a negative error code.
 */
int sim_pins_add(struct sim_board *board, unsigned long connections)
{
	struct sim_pins *pins = kzalloc(sizeof(*pins), GFP_KERNEL);
	int ret;

	if (!pins)
		return -ENOMEM;

	pins->board = board;
	snprintf(pins->device_name, sizeof(pins->device_name), "spi%d.%d", board->ctlr->bus_num,
		 !!board->host);

	ret = sim_gpios_add(pins, connections);
	if (!ret && connections & BIT(SIM_INTERRUPT))
		ret = sim_irq_add(pins);
	if (!ret && connections & BIT(SIM_VCC_SUPPLY))
		ret = sim_vcc_add(pins);

	guard(mutex)(&board->lock);

	board->pins = pins;
	if (ret)
		return ret;

	return pins->irq;
}

void sim_pins_remove(struct sim_board *board)
{
	struct sim_pins *pins = NULL;

	scoped_guard(mutex, &board->lock)
		swap(pins, board->pins);
	if (!pins)
		return;

	if (pins->vcc) {
		regulator_unregister(pins->vcc);
		sim_vcc_set(board, true);
	}
	if (pins->irq) {
		hrtimer_cancel(&pins->irq_timer);
		irq_free_desc(pins->irq);
	}
	if (pins->lookup) {
		gpiod_remove_lookup_table(pins->lookup);
		gpiochip_remove(&pins->gpios);
		kfree(pins->lookup);
	}
	kfree(pins);
}
