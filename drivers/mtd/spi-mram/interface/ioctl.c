// SPDX-License-Identifier: GPL-2.0
/* /dev/mramN; see include/uapi/mtd/spi-mram.h. */

#include <linux/capability.h>
#include <linux/fs.h>
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/uaccess.h>

#include "device.h"

static DEFINE_IDA(spi_mram_ida);

/* Each argument starts with its flags. */
union spi_mram_arg {
	u32 flags;
	struct spi_mram_info info;
	struct spi_mram_crc crc;
	struct spi_mram_register reg;
	struct spi_mram_setting setting;
	struct spi_mram_action action;
	struct spi_mram_tuning tuning;
	struct spi_mram_link_test link_test;
	struct spi_mram_controller_test controller_test;
};

static_assert(sizeof(struct spi_mram_info) == 128 && sizeof(struct spi_mram_crc) == 56);

static bool spi_mram_is_read_only(const struct spi_mram *mram)
{
	return !(mram->mtd.info.flags & MTD_WRITEABLE);
}

static int spi_mram_ioc_info(struct spi_mram *mram, union spi_mram_arg *arg)
{
	struct spi_mram_info *info = &arg->info;
	int ret;

	if (memchr_inv(info->reserved, 0, sizeof(info->reserved)))
		return -EINVAL;

	ret = spi_mram_get_info(mram->access, info);
	if (ret)
		return ret;
	info->erase_size = mram->mtd.info.erasesize;

	return 0;
}

static int spi_mram_ioc_crc(struct spi_mram *mram, union spi_mram_arg *arg)
{
	struct spi_mram_crc *crc = &arg->crc;
	u32 size = mram->chip->part->size;

	if (crc->offset > size || crc->length > size - crc->offset)
		return -EINVAL;
	if (crc->flags & SPI_MRAM_CRC_PREFER_CHIP && crc->flags & SPI_MRAM_CRC_SOFTWARE)
		return -EINVAL;
	if (crc->flags & SPI_MRAM_CRC_ANY_ORDER &&
	    (crc->seed || crc->flags & (SPI_MRAM_CRC_COMPARE | SPI_MRAM_CRC_LSB_FIRST)))
		return -EINVAL;

	return spi_mram_crc(mram->access, &mram->crc_engine, crc);
}

static int spi_mram_ioc_link_test(struct spi_mram *mram, union spi_mram_arg *arg)
{
	struct spi_mram_link_test *test = &arg->link_test;
	u32 size = mram->chip->part->size;

	if (!test->length || test->length > SPI_MRAM_LINK_TEST_MAX || test->offset > size ||
	    test->length > size - test->offset ||
	    memchr_inv(test->reserved, 0, sizeof(test->reserved)))
		return -EINVAL;

	return spi_mram_link_test(&mram->array, test);
}

static int spi_mram_ioc_controller_test(struct spi_mram *mram, union spi_mram_arg *arg)
{
	struct spi_mram_controller_test *test = &arg->controller_test;
	u32 size = mram->chip->part->size;

	static_assert(ARRAY_SIZE(test->abilities) >= SPI_MEM_NR_ABILITIES);

	if (!(test->flags & SPI_MRAM_CONFIRM) || test->reserved)
		return -EINVAL;
	if (test->length < SPI_MRAM_CONTROLLER_TEST_MIN || test->length > SPI_MRAM_LINK_TEST_MAX ||
	    test->offset > size || test->length > size - test->offset)
		return -EINVAL;
	if (spi_mram_is_read_only(mram))
		return -EROFS;

	return spi_mram_controller_test(&mram->array, test);
}

static int spi_mram_ioc_register(struct spi_mram *mram, union spi_mram_arg *arg)
{
	return spi_mram_read_register(mram->access, &arg->reg);
}

static int spi_mram_ioc_get(struct spi_mram *mram, union spi_mram_arg *arg)
{
	if (arg->setting.reserved)
		return -EINVAL;

	return spi_mram_get_setting(mram->access, &arg->setting);
}

static int spi_mram_ioc_set(struct spi_mram *mram, union spi_mram_arg *arg)
{
	/* A persistent change needs a confirmation, unless it is a dry run. */
	if (arg->setting.reserved || arg->flags == SPI_MRAM_SETTING_PERSISTENT)
		return -EINVAL;

	return spi_mram_set_setting(mram->access, &arg->setting);
}

static int spi_mram_ioc_reset(struct spi_mram *mram, union spi_mram_arg *arg)
{
	return spi_mram_reset(mram->access, arg->action.arg);
}

static int spi_mram_ioc_tune(struct spi_mram *mram, union spi_mram_arg *arg)
{
	if (arg->tuning.reserved)
		return -EINVAL;

	return spi_mram_tune(mram->access, &arg->tuning);
}

static int spi_mram_ioc_override(struct spi_mram *mram, union spi_mram_arg *arg)
{
	if (arg->action.arg > 1 || (arg->action.arg && !(arg->flags & SPI_MRAM_CONFIRM)))
		return -EINVAL;
	if (!mram->chip->family->otp)
		return -EOPNOTSUPP;

	return spi_mram_otp_override(mram->access, arg->action.arg);
}

static int spi_mram_ioc_factory_init(struct spi_mram *mram, union spi_mram_arg *arg)
{
	if (arg->action.arg || !(arg->flags & SPI_MRAM_CONFIRM))
		return -EINVAL;
	if (spi_mram_is_read_only(mram) && mram->chip->config->factory_erases)
		return -EROFS;

	return spi_mram_factory_init(mram->access, &mram->locks, &mram->mtd.users);
}

/**
 * struct spi_mram_ioctl - an ioctl
 * @cmd: its number
 * @run: checks the rest of the argument, and acts
 * @flags: the flags that it knows
 * @mode: if not 0, it needs CAP_SYS_ADMIN and a descriptor opened for this
 */
struct spi_mram_ioctl {
	unsigned int cmd;
	int (*run)(struct spi_mram *mram, union spi_mram_arg *arg);
	u32 flags;
	fmode_t mode;
};

static const struct spi_mram_ioctl spi_mram_ioctls[] = {
	{ SPI_MRAM_IOC_INFO, spi_mram_ioc_info },
	{ SPI_MRAM_IOC_CRC, spi_mram_ioc_crc,
	  SPI_MRAM_CRC_COMPARE | SPI_MRAM_CRC_PREFER_CHIP | SPI_MRAM_CRC_SOFTWARE |
	  SPI_MRAM_CRC_LSB_FIRST | SPI_MRAM_CRC_ANY_ORDER, FMODE_READ },
	{ SPI_MRAM_IOC_READ_REGISTER, spi_mram_ioc_register },
	{ SPI_MRAM_IOC_GET_SETTING, spi_mram_ioc_get, SPI_MRAM_SETTING_PERSISTENT },
	{ SPI_MRAM_IOC_SET_SETTING, spi_mram_ioc_set,
	  SPI_MRAM_SETTING_PERSISTENT | SPI_MRAM_SETTING_DRY_RUN | SPI_MRAM_CONFIRM, FMODE_WRITE },
	{ SPI_MRAM_IOC_RESET, spi_mram_ioc_reset, SPI_MRAM_CONFIRM, FMODE_WRITE },
	{ SPI_MRAM_IOC_TUNE, spi_mram_ioc_tune, 0, FMODE_WRITE },
	{ SPI_MRAM_IOC_OTP_OVERRIDE, spi_mram_ioc_override, SPI_MRAM_CONFIRM, FMODE_WRITE },
	{ SPI_MRAM_IOC_FACTORY_INIT, spi_mram_ioc_factory_init, SPI_MRAM_CONFIRM, FMODE_WRITE },
	{ SPI_MRAM_IOC_LINK_TEST, spi_mram_ioc_link_test, 0, FMODE_READ },
	{ SPI_MRAM_IOC_CONTROLLER_TEST, spi_mram_ioc_controller_test, SPI_MRAM_CONFIRM,
	  FMODE_WRITE },
	{ }
};

static struct spi_mram *file_to_mram(struct file *file)
{
	return container_of(file->private_data, struct spi_mram, cdev.misc);
}

static long spi_mram_ioctl(struct file *file, unsigned int cmd, unsigned long address)
{
	const struct spi_mram_ioctl *ioctl = spi_mram_ioctls;
	void __user *user = (void __user *)address;
	union spi_mram_arg arg;
	int ret;

	while (ioctl->run && ioctl->cmd != cmd)
		ioctl++;
	if (!ioctl->run)
		return -ENOTTY;

	if (ioctl->mode && !(file->f_mode & ioctl->mode))
		return -EBADF;
	if (ioctl->mode && !capable(CAP_SYS_ADMIN))
		return -EPERM;

	if (copy_from_user(&arg, user, _IOC_SIZE(ioctl->cmd)))
		return -EFAULT;
	if (arg.flags & ~ioctl->flags)
		return -EINVAL;

	ret = ioctl->run(file_to_mram(file), &arg);
	if (ret || !(_IOC_DIR(ioctl->cmd) & _IOC_READ))
		return ret;

	return copy_to_user(user, &arg, _IOC_SIZE(ioctl->cmd)) ? -EFAULT : 0;
}

/* The misc core never runs this during misc_deregister(), so the device is still there. */
static int spi_mram_open(struct inode *inode, struct file *file)
{
	spi_mram_get(file_to_mram(file));

	return nonseekable_open(inode, file);
}

static int spi_mram_release(struct inode *inode, struct file *file)
{
	spi_mram_put(file_to_mram(file));

	return 0;
}

static const struct file_operations spi_mram_fops = {
	.owner = THIS_MODULE,
	.open = spi_mram_open,
	.release = spi_mram_release,
	.unlocked_ioctl = spi_mram_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};

static void spi_mram_ioctl_unregister(void *data)
{
	struct spi_mram *mram = data;

	misc_deregister(&mram->cdev.misc);
	ida_free(&spi_mram_ida, mram->cdev.index);
}

/**
 * spi_mram_ioctl_register() - make /dev/mramN, for as long as the driver is bound
 * @mram: the device
 *
 * Return: 0, or a negative error code.
 */
int spi_mram_ioctl_register(struct spi_mram *mram)
{
	int ret = -ENOMEM;

	mram->cdev.index = ida_alloc(&spi_mram_ida, GFP_KERNEL);
	if (mram->cdev.index < 0)
		return mram->cdev.index;

	mram->cdev.misc = (struct miscdevice) {
		.minor = MISC_DYNAMIC_MINOR,
		.name = devm_kasprintf(mram->dev, GFP_KERNEL, "mram%d", mram->cdev.index),
		.fops = &spi_mram_fops,
		.parent = mram->dev,
		.mode = 0600,
	};

	if (mram->cdev.misc.name)
		ret = misc_register(&mram->cdev.misc);
	if (ret) {
		ida_free(&spi_mram_ida, mram->cdev.index);
		return ret;
	}

	return devm_add_action_or_reset(mram->dev, spi_mram_ioctl_unregister, mram);
}
