// SPDX-License-Identifier: GPL-2.0
/* Managed parts: taking one over from the core, and letting go of it. */

#include <linux/cleanup.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "managed.h"
#include "trace.h"

static void mnor_free(struct kref *refs)
{
	struct mnor *m = container_of(refs, struct mnor, refs);

	put_device(m->nor.dev);
	kfree(m->name);
	kfree(m);
}

static void mnor_put(void *data)
{
	struct mnor *m = data;

	kref_put(&m->refs, mnor_free);
}

/* An open MTD device outlives the binding, so the structure that holds it has to as well. */
struct spi_nor *mnor_alloc(struct device *dev)
{
	struct mnor *m = kzalloc(sizeof(*m), GFP_KERNEL);

	if (!m)
		return NULL;

	kref_init(&m->refs);
	mutex_init(&m->change_lock);
	mutex_init(&m->lock);
	m->nor.dev = get_device(dev);

	return devm_add_action_or_reset(dev, mnor_put, m) ? NULL : &m->nor;
}

/*
 * These replace the core's, which need the controller to be there still. Older
 * kernels pass a partition to the first.
 */
static int mnor_mtd_get(struct mtd_info *mtd)
{
	kref_get(&mtd_to_mnor(mtd_get_master(mtd))->refs);

	return 0;
}

static void mnor_mtd_put(struct mtd_info *mtd)
{
	mnor_put(mtd_to_mnor(mtd_get_master(mtd)));
}

/* Leave the chip as it powers up, and the bus as it was. */
void mnor_release(struct spi_nor *nor)
{
	struct mnor *m = to_mnor(nor);
	int ret = 0;

	guard(mutex)(&m->change_lock);
	guard(mutex)(&m->lock);

	if (m->state == MNOR_GONE)
		return;

	/* One passing bus error must not leave a board that cannot boot. */
	mnor_wake(m);
	if (m->state != MNOR_READY || m->ops->check(m, false) || m->ops->release(m))
		ret = mnor_find(m) ?: m->ops->release(m);
	if (ret)
		dev_warn(nor->dev, "cannot reset the chip (%pe); it may need a power cycle\n",
			 ERR_PTR(ret));

	mnor_set_clock(nor, m->board_hz);
	m->state = MNOR_GONE;
}

static void mnor_release_action(void *nor)
{
	mnor_release(nor);
}

static void mnor_announce(struct mnor *m)
{
	struct spi_nor *nor = &m->nor;

	dev_info(nor->dev, "%s %s (%u KiB), reads with %02Xh, writes with %02Xh, at %u kHz\n",
		 nor->manufacturer->name, nor->info->name, (u32)nor->mtd.size / SZ_1K,
		 nor->read_opcode, nor->program_opcode, nor->spimem->spi->max_speed_hz / 1000);
}

/**
 * mnor_manage() - take over a part that the core has scanned
 * @nor: the flash
 * @ops: the part's operations
 * @priv_size: the size of &mnor.priv
 *
 * Return: 0, or a negative error code.
 */
int mnor_manage(struct spi_nor *nor, const struct mnor_ops *ops, size_t priv_size)
{
	struct mnor *m = to_mnor(nor);
	struct device *dev = nor->dev;
	int ret;

	m->ops = ops;
	m->board_hz = nor->spimem->spi->max_speed_hz;
	m->keep_bootable = device_property_read_bool(dev, "broken-flash-reset");
	m->read_align = 1;
	m->granule = 1;
	m->boundary = nor->mtd.size;

	m->name = kstrdup(nor->mtd.name, GFP_KERNEL);
	m->priv = devm_kzalloc(dev, priv_size, GFP_KERNEL);
	m->scratch = devm_kmalloc(dev, MNOR_SCRATCH_SIZE, GFP_KERNEL);
	if (!m->name || !m->priv || !m->scratch)
		return -ENOMEM;
	nor->mtd.name = m->name;

	m->wp = devm_gpiod_get_optional(dev, "wp", GPIOD_OUT_HIGH);
	if (IS_ERR(m->wp))
		return dev_err_probe(dev, PTR_ERR(m->wp), "cannot get wp-gpios\n");

	/* The core would reset the chip without waiting for it. */
	nor->flags &= ~SNOR_F_SOFT_RESET;
	nor->cmd_ext_type = SPI_NOR_EXT_REPEAT;

	m->state = MNOR_UNSURE;
	ret = devm_add_action_or_reset(dev, mnor_release_action, nor);
	if (ret)
		return ret;

	scoped_guard(mutex, &m->lock)
		ret = mnor_set_clock(nor, min_t(u32, m->board_hz, MNOR_SPI_MAX_HZ)) ?:
		      ops->setup(m, true);
	trace_spi_nor_mode(nor, ret);
	if (ret)
		return dev_err_probe(dev, ret, "cannot set up the chip; check the wiring\n");
	m->state = MNOR_READY;
	mnor_announce(m);

	nor->mtd._get_device = mnor_mtd_get;
	nor->mtd._put_device = mnor_mtd_put;
	mnor_set_io_calls(&nor->mtd);
	mnor_set_lock_calls(&nor->mtd);
	mnor_set_otp_calls(m);

	return mnor_pm_init(m);
}
