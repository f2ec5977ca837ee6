// SPDX-License-Identifier: GPL-2.0
/* Managed parts: taking one over from the core, and letting go of it. */

#include <linux/cleanup.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "managed.h"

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
	mnor_access_init(m);
	m->nor.dev = get_device(dev);

	return devm_add_action_or_reset(dev, mnor_put, m) ? NULL : &m->nor;
}

/*
 * These replace the core's, which need the controller to be there still. Older
 * kernels pass a partition to the first.
 */
static int mnor_mtd_get(struct mtd_info *mtd)
{
	struct mnor *m = mtd_to_mnor(mtd_get_master(mtd));

	if (!try_module_get(m->controller_module))
		return -ENODEV;
	kref_get(&m->refs);

	return 0;
}

static void mnor_mtd_put(struct mtd_info *mtd)
{
	struct mnor *m = mtd_to_mnor(mtd_get_master(mtd));

	module_put(m->controller_module);
	mnor_put(m);
}

static int mnor_reset_chip(struct mnor *m)
{
	int ret;

	mnor_wake(m);
	if (m->state == MNOR_READY && !m->ops->check(m, false) && !m->ops->release(m))
		return 0;

	/* One passing bus error must not leave a board that cannot boot. */
	ret = mnor_find(m);
	if (ret)
		return ret;

	return m->ops->release(m);
}

static void mnor_let_go(struct mnor *m)
{
	int ret;

	guard(mutex)(&m->change_lock);
	guard(mutex)(&m->lock);

	if (m->state == MNOR_GONE)
		return;

	ret = mnor_reset_chip(m);
	if (ret)
		dev_warn(m->nor.dev, "cannot reset the chip (%pe); it may need a power cycle\n",
			 ERR_PTR(ret));

	mnor_unmap_all(m);
	m->state = MNOR_GONE;
}

/* Leave the chip as it powers up. */
void mnor_release(struct spi_nor *nor)
{
	struct mnor *m = to_mnor(nor);

	mnor_let_go(m);
	wake_up_all(&m->resumed);
	cancel_delayed_work_sync(&m->idle_work);
}

/* On removal this follows mtd_device_unregister(), in which mtdblock writes out its cache. */
static void mnor_release_action(void *nor)
{
	mnor_release(nor);
}

/* Return the first opcode that the part needs and the controller refuses, or 0. */
static u8 mnor_refused_opcode(struct spi_nor *nor, const struct mnor_ops *ops)
{
	const struct mnor_cmd *cmd;

	for (cmd = ops->commands; cmd->opcode; cmd++)
		if (!mnor_can_send(nor, SNOR_PROTO_1_1_1, *cmd))
			return cmd->opcode;

	return 0;
}

/* Ask whether the controller of a flash on spi-mem allows it to be managed. */
bool mnor_can_manage(struct spi_nor *nor, const struct mnor_ops *ops)
{
	return mnor_hz(to_mnor(nor)) <= MNOR_SPI_MAX_HZ && !mnor_refused_opcode(nor, ops);
}

static int mnor_decline(struct mnor *m, const struct mnor_ops *ops)
{
	u8 opcode = mnor_refused_opcode(&m->nor, ops);
	struct device *dev = m->nor.dev;
	char why[80];

	if (opcode)
		snprintf(why, sizeof(why), "the controller cannot send opcode %02Xh", opcode);
	else
		snprintf(why, sizeof(why),
			 "the controller keeps the clock at %u kHz, which is too fast",
			 mnor_hz(m) / 1000);

	if (!ops->optional)
		return dev_err_probe(dev, -EOPNOTSUPP, "%s\n", why);

	dev_notice(dev, "%s is driven as a generic flash: %s\n", m->nor.info->name, why);

	return 0;
}

static int mnor_setup_error(struct mnor *m, int error)
{
	return dev_err_probe(m->nor.dev, error, "cannot set up the chip; check the wiring\n");
}

/* Give the chip its first modes. Every error is logged. */
static int mnor_connect(struct mnor *m)
{
	int ret;

	guard(mutex)(&m->lock);

	ret = m->ops->setup(m, true);
	if (ret)
		return mnor_setup_error(m, ret);

	ret = mnor_list_modes(m);
	if (ret)
		return ret;

	ret = mnor_apply_modes(m);
	if (ret)
		return mnor_setup_error(m, ret);

	ret = mnor_probe_window(m);
	if (ret)
		return mnor_setup_error(m, ret);

	ret = mnor_negotiate(m);
	if (ret)
		return mnor_setup_error(m, ret);

	m->state = MNOR_READY;
	mnor_unwatch(m);

	return 0;
}

/**
 * mnor_manage() - take over a part that the core has scanned
 * @nor: the flash
 * @ops: the part's operations
 * @priv_size: the size of &mnor.priv
 *
 * Return: 0, also if the part is left to the core; or a negative error code.
 */
int mnor_manage(struct spi_nor *nor, const struct mnor_ops *ops, size_t priv_size)
{
	struct mnor *m = to_mnor(nor);
	struct device *controller = nor->spimem->spi->controller->dev.parent;
	struct device *dev = nor->dev;
	int ret;

	if (!mnor_can_manage(nor, ops))
		return mnor_decline(m, ops);

	m->ops = ops;
	m->keep_bootable = device_property_read_bool(dev, "broken-flash-reset");
	m->no_wp = device_property_read_bool(dev, "no-wp");
	if (controller && controller->driver)
		m->controller_module = controller->driver->owner;
	m->granule = 1;
	m->boundary = nor->mtd.size;

	m->name = kstrdup(nor->mtd.name, GFP_KERNEL);
	m->priv = devm_kzalloc(dev, priv_size, GFP_KERNEL);
	m->scratch = devm_kmalloc(dev, MNOR_SCRATCH_SIZE, GFP_KERNEL);
	m->saved = devm_kmalloc(dev, MNOR_SCRATCH_SIZE, GFP_KERNEL);
	if (!m->name || !m->priv || !m->scratch || !m->saved)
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

	ret = mnor_connect(m);
	if (ret)
		return ret;

	nor->mtd._get_device = mnor_mtd_get;
	nor->mtd._put_device = mnor_mtd_put;
	mnor_set_io_calls(&nor->mtd);
	mnor_set_lock_calls(&nor->mtd);

	ret = mnor_pm_init(m);
	if (ret)
		return ret;

	mnor_unlock_if_configured(m);
	mnor_set_otp_calls(m);

	return 0;
}
