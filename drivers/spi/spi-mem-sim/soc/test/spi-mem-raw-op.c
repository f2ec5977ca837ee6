// SPDX-License-Identifier: GPL-2.0
/*
 * Sends one spi-mem operation for each line that is written to its "op" file, so
 * that a test can see what a controller makes of it with no chip driver involved:
 *
 *	KHZ LANES OPCODE ADDRESS-BYTES ADDRESS DUMMY-BYTES KIND LENGTH
 *
 * OPCODE and ADDRESS are in hexadecimal, and an opcode of two bytes means double
 * rate. KIND is r to read, w to write 55h, p to poll until bit 0 is clear, or -.
 */

#include <linux/cleanup.h>
#include <linux/module.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/spi/spi-mem.h>

#define RAW_MAX_LEN		SZ_64K
#define RAW_POLL_TIMEOUT_MS	20

static void raw_set_format(struct spi_mem_op *op, u8 lanes, char kind)
{
	bool dtr = op->cmd.opcode > U8_MAX;

	op->cmd.nbytes = dtr ? 2 : 1;
	op->cmd.buswidth = lanes;
	op->addr.buswidth = op->addr.nbytes ? lanes : 0;
	op->dummy.buswidth = op->dummy.nbytes ? lanes : 0;
	op->data.buswidth = op->data.nbytes ? lanes : 0;
	op->cmd.dtr = dtr;
	op->addr.dtr = dtr;
	op->dummy.dtr = dtr;
	op->data.dtr = dtr;

	if (op->data.nbytes)
		op->data.dir = kind == 'w' ? SPI_MEM_DATA_OUT : SPI_MEM_DATA_IN;
}

static ssize_t op_store(struct device *dev, struct device_attribute *attr, const char *line,
			size_t count)
{
	void *buf __free(kfree) = NULL;
	struct spi_mem *mem = dev_get_drvdata(dev);
	struct spi_mem_op op = {};
	u8 lanes, addr_len, dummy_len;
	char kind;
	u32 khz;
	int ret;

	if (sscanf(line, "%u %hhu %hx %hhu %llx %hhu %c %u", &khz, &lanes, &op.cmd.opcode,
		   &addr_len, &op.addr.val, &dummy_len, &kind, &op.data.nbytes) != 8)
		return -EINVAL;
	if (op.data.nbytes > RAW_MAX_LEN)
		return -EINVAL;

	buf = kmalloc(op.data.nbytes, GFP_KERNEL);
	if (!buf)
		return -ENOMEM;
	memset(buf, 0x55, op.data.nbytes);
	op.addr.nbytes = addr_len;
	op.dummy.nbytes = dummy_len;
	op.data.buf.in = op.data.nbytes ? buf : NULL;
	raw_set_format(&op, lanes, kind);

	mem->spi->max_speed_hz = khz * 1000;
	ret = spi_setup(mem->spi);
	if (ret)
		return ret;

	if (kind == 'p')
		ret = spi_mem_poll_status(mem, &op, BIT(0), 0, 0, 0, RAW_POLL_TIMEOUT_MS);
	else
		ret = spi_mem_exec_op(mem, &op);
	if (ret)
		return ret;

	return count;
}
static DEVICE_ATTR_WO(op);

static struct attribute *raw_attrs[] = {
	&dev_attr_op.attr,
	NULL
};
ATTRIBUTE_GROUPS(raw);

static int raw_probe(struct spi_mem *mem)
{
	return 0;
}

static struct spi_mem_driver raw_driver = {
	.spidrv.driver = {
		.name = "spi-mem-raw-op",
		.dev_groups = raw_groups,
	},
	.probe = raw_probe,
};
module_spi_mem_driver(raw_driver);

MODULE_DESCRIPTION("Sends single spi-mem operations, for tests of emulated controllers");
MODULE_LICENSE("GPL");
