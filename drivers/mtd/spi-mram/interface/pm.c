// SPDX-License-Identifier: GPL-2.0
/* The calls of the power management core. */

#include <linux/pm_runtime.h>

#include "device.h"

static int spi_mram_runtime_suspend(struct device *dev)
{
	spi_mram_access_sleep(dev_to_mram(dev)->access);

	return 0;
}

static int spi_mram_runtime_resume(struct device *dev)
{
	spi_mram_access_wake(dev_to_mram(dev)->access);

	return 0;
}

static int spi_mram_suspend(struct device *dev)
{
	return spi_mram_access_suspend(dev_to_mram(dev)->access);
}

static int spi_mram_resume(struct device *dev)
{
	return spi_mram_access_resume(dev_to_mram(dev)->access);
}

const struct dev_pm_ops spi_mram_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(spi_mram_suspend, spi_mram_resume)
	RUNTIME_PM_OPS(spi_mram_runtime_suspend, spi_mram_runtime_resume, NULL)
};
