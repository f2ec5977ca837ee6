// SPDX-License-Identifier: GPL-2.0
/*
 * A memory's bus clock; see <linux/spi/spi-mem-clock.h>.
 *
 * Some controllers set their clock only when the chip select changes. After an operation on a
 * spare chip select, such a controller takes the clock of the memory's next operation. Only the
 * board knows that a chip select leads nowhere, so it has to name one.
 */

#include <linux/export.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/pm_runtime.h>
#include <linux/spi/spi-mem-clock.h>

/* Should a memory be there after all, a status read without data does nothing to it. */
#define SPI_MEM_SPARE_OPCODE	0x05

static void spi_mem_put_spare(void *spi)
{
	spi_dev_put(spi);
}

/**
 * devm_spi_mem_alloc_spare() - make a device for operations on a spare chip select
 * @mem: the memory, to whose binding it is tied
 * @cs: the chip select
 *
 * The device is never added to the bus. So no driver binds to it, and memories can share @cs.
 *
 * Return: the device, or NULL for want of memory.
 */
static struct spi_mem *devm_spi_mem_alloc_spare(struct spi_mem *mem, u8 cs)
{
	struct device *dev = &mem->spi->dev;
	struct spi_mem *spare;

	spare = devm_kzalloc(dev, sizeof(*spare), GFP_KERNEL);
	if (!spare)
		return NULL;

	spare->spi = spi_alloc_device(mem->spi->controller);
	if (!spare->spi)
		return NULL;
	if (devm_add_action_or_reset(dev, spi_mem_put_spare, spare->spi))
		return NULL;

	spi_set_chipselect(spare->spi, 0, cs);
	spare->name = mem->name;

	return spare;
}

/* Run one operation on @spare, at @hz. Return 0, or the controller's error. */
static int spi_mem_select_spare(struct spi_mem *spare, u32 hz)
{
	struct spi_mem_op op = {
		.cmd = { .opcode = SPI_MEM_SPARE_OPCODE, .nbytes = 1, .buswidth = 1 },
	};

	spare->spi->max_speed_hz = hz;

	return spi_mem_exec_op(spare, &op);
}

/* Return the request that gets the fastest rate that is not above @hz. */
u32 spi_mem_clock_round(const struct spi_mem_clock *clock, u32 hz)
{
	u32 divider;

	if (!clock->source_hz || !hz)
		return hz;

	/* A rate that has been rounded comes through unchanged. */
	divider = clock->source_hz / hz;
	if (!divider || clock->source_hz / divider > hz)
		divider++;

	return clock->source_hz / divider;
}
EXPORT_SYMBOL_GPL(spi_mem_clock_round);

/* Return the clock to try next for a mode that has failed at @hz, or 0 if there is none. */
u32 spi_mem_clock_step_down(const struct spi_mem_clock *clock, u32 hz)
{
	if (clock->fixed || hz <= SPI_MEM_SLOW_HZ)
		return 0;

	return max_t(u32, rounddown(hz - hz / 3, HZ_PER_MHZ), SPI_MEM_SLOW_HZ);
}
EXPORT_SYMBOL_GPL(spi_mem_clock_step_down);

/* Have a controller that needs a spare take its clock anew at the memory's next operation. */
static int spi_mem_clock_deselect(struct spi_mem_clock *clock)
{
	if (!clock->spare)
		return 0;

	return spi_mem_select_spare(clock->spare, spi_mem_clock_hz(clock));
}

/* Return 0, or the controller's refusal; the device then has its old rate. */
static int spi_mem_clock_request(struct spi_mem_clock *clock, u32 hz)
{
	struct spi_device *spi = clock->spi;
	struct device *parent = spi->controller->dev.parent;
	u32 old_hz = spi->max_speed_hz;
	int ret;

	if (hz == old_hz)
		return 0;

	/* Some setup() calls write registers without waking their controller. */
	pm_runtime_get_sync(parent);
	spi->max_speed_hz = hz;
	ret = spi_setup(spi);
	pm_runtime_mark_last_busy(parent);
	pm_runtime_put_autosuspend(parent);

	if (ret)
		spi->max_speed_hz = old_hz;

	return ret;
}

/**
 * spi_mem_clock_init() - take the board's limit from the device, and send the memory nothing
 * @clock: the clock
 * @mem: the memory, to whose binding the resources are tied
 * @quirks: its controller
 *
 * Return: 0, or a negative error code.
 */
int spi_mem_clock_init(struct spi_mem_clock *clock, struct spi_mem *mem,
		       const struct spi_mem_quirks *quirks)
{
	int ret;

	*clock = (struct spi_mem_clock) {
		.spi = mem->spi,
		.board_hz = mem->spi->max_speed_hz,
		.source_hz = quirks->source_hz,
	};
	if (!quirks->use_spare_cs)
		return 0;

	clock->spare = devm_spi_mem_alloc_spare(mem, quirks->spare_cs);
	if (!clock->spare)
		return -ENOMEM;

	/* The controller may still have the clock of a driver that had the memory before. */
	ret = spi_mem_clock_deselect(clock);
	if (ret)
		return dev_err_probe(&mem->spi->dev, ret,
				     "chip select %u does not work; check %s\n",
				     quirks->spare_cs, SPI_MEM_SPARE_PROPERTY);

	return 0;
}
EXPORT_SYMBOL_GPL(spi_mem_clock_init);

/**
 * spi_mem_clock_start() - set the clock of the first operation, and settle whether it stays
 * @clock: the clock
 * @quirks: the controller
 * @hz: the fastest rate to start with
 */
void spi_mem_clock_start(struct spi_mem_clock *clock, const struct spi_mem_quirks *quirks, u32 hz)
{
	hz = spi_mem_clock_round(clock, min(hz, clock->board_hz));
	if (quirks->lacks & SPI_MEM_CLOCK_CHANGES)
		clock->refused = true;
	else if (spi_mem_clock_request(clock, hz))
		clock->refused = true;

	clock->fixed = clock->refused || !(quirks->can & SPI_MEM_CLOCK_CHANGES);
}
EXPORT_SYMBOL_GPL(spi_mem_clock_start);

/**
 * spi_mem_clock_set() - change the clock, unless it is fixed
 * @clock: the clock
 * @hz: the rate; the board's limit applies on top
 *
 * Return: 0, or -EIO if the controller refuses or fails. The old rate then stays.
 */
int spi_mem_clock_set(struct spi_mem_clock *clock, u32 hz)
{
	hz = spi_mem_clock_round(clock, min_not_zero(hz, clock->board_hz));
	if (clock->fixed || hz == spi_mem_clock_hz(clock))
		return 0;

	if (spi_mem_clock_deselect(clock))
		return -EIO;

	if (spi_mem_clock_request(clock, hz))
		return -EIO;

	return 0;
}
EXPORT_SYMBOL_GPL(spi_mem_clock_set);

/* The next probe takes the board's limit from the device, even if the controller objects. */
void spi_mem_clock_release(struct spi_mem_clock *clock)
{
	spi_mem_clock_deselect(clock);
	if (spi_mem_clock_request(clock, clock->board_hz))
		clock->spi->max_speed_hz = clock->board_hz;
}
EXPORT_SYMBOL_GPL(spi_mem_clock_release);
