// SPDX-License-Identifier: GPL-2.0
/* The clock that an SoC gives its controller. */

#include <linux/clk-provider.h>
#include <linux/clkdev.h>
#include <linux/slab.h>

#include "soc.h"

/**
 * struct sim_clock - lets other drivers ask the clock framework which rates there are
 * @hw: the clock. Only the controller's driver sets it, and that goes through the port.
 * @lookup: gives it to the controller's device
 * @soc: the controller
 */
struct sim_clock {
	struct clk_hw hw;
	struct clk_lookup *lookup;
	struct sim_soc *soc;
};

/* It is i.MX's clock driver that takes the nearest rate, and that needs the framework. */
static bool sim_clock_takes_nearest(const struct sim_soc *soc)
{
	return IS_ENABLED(CONFIG_COMMON_CLK) && soc->model->nearest_clock;
}

/**
 * sim_clock_round() - work out what becomes of a request, as a divider of the clock framework does
 * @soc: the controller
 * @hz: the rate that is asked for
 *
 * Return: the fastest rate that is not above @hz, or the slowest that there is. A clock that
 * takes the nearest rate can also give the next one up.
 */
u32 sim_clock_round(const struct sim_soc *soc, unsigned long hz)
{
	const struct sim_soc_model *model = soc->model;
	u32 divider, below, above;

	if (soc->variant && soc->variant->fixed_hz)
		return soc->variant->fixed_hz;

	hz = clamp_t(unsigned long, hz, 1, model->parent_hz);
	divider = min_t(u32, DIV_ROUND_UP(model->parent_hz, hz), model->max_divider);
	below = model->parent_hz / divider;
	if (!sim_clock_takes_nearest(soc) || below >= hz)
		return below;

	above = model->parent_hz / (divider - 1);
	if (above < hz || above - hz < hz - below)
		return above;

	return below;
}

static unsigned long sim_clock_recalc_rate(struct clk_hw *hw, unsigned long parent_hz)
{
	return container_of(hw, struct sim_clock, hw)->soc->port.clock_hz;
}

static int sim_clock_determine_rate(struct clk_hw *hw, struct clk_rate_request *request)
{
	request->rate = sim_clock_round(container_of(hw, struct sim_clock, hw)->soc, request->rate);

	return 0;
}

static const struct clk_ops sim_clock_ops = {
	.recalc_rate = sim_clock_recalc_rate,
	.determine_rate = sim_clock_determine_rate,
};

/**
 * sim_clock_register() - show the clock framework a clock that takes the nearest rate
 * @soc: the controller, which has no device yet
 *
 * sim_clock_unregister() must follow, even after an error.
 *
 * Return: 0, or a negative error code.
 */
int sim_clock_register(struct sim_soc *soc)
{
	struct clk_init_data init = { .ops = &sim_clock_ops, .flags = CLK_GET_RATE_NOCACHE };
	struct sim_clock *clock;
	char name[20];
	int ret;

	if (!IS_ENABLED(CONFIG_COMMON_CLK) || !soc->model->nearest_clock)
		return 0;

	clock = kzalloc(sizeof(*clock), GFP_KERNEL);
	if (!clock)
		return -ENOMEM;

	/* The clock is named after the controller's device. */
	snprintf(name, sizeof(name), "%s.%d", soc->model->driver, soc->board->id);
	init.name = name;
	clock->hw.init = &init;
	clock->soc = soc;
	ret = clk_hw_register(NULL, &clock->hw);
	if (ret) {
		kfree(clock);
		return ret;
	}
	soc->clock = clock;

	clock->lookup = clkdev_hw_create(&clock->hw, soc->model->nearest_clock, "%s", name);
	if (!clock->lookup)
		return -ENOMEM;

	return 0;
}

/**
 * sim_clock_unregister() - take the clock away again
 * @soc: the controller
 */
void sim_clock_unregister(struct sim_soc *soc)
{
	struct sim_clock *clock = soc->clock;

	if (!IS_ENABLED(CONFIG_COMMON_CLK) || !clock)
		return;

	if (clock->lookup)
		clkdev_drop(clock->lookup);
	clk_hw_unregister(&clock->hw);
	kfree(clock);
}
