// SPDX-License-Identifier: GPL-2.0
/* A flash's controller, clock and pins, and commands that the core has no function for. */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>

#include "bus.h"
#include "core.h"

static void spi_nor_release_clock(void *clock)
{
	spi_mem_clock_release(clock);
}

/* Before the ID is read: look the controller up, and go down to a clock that is safe for that. */
int spi_nor_bus_init(struct spi_nor *nor)
{
	struct spi_nor_bus *bus;
	int ret;

	bus = devm_kzalloc(nor->dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;
	nor->params->bus = bus;

	ret = spi_mem_get_quirks(nor->spimem, &bus->quirks);
	if (ret)
		return ret;

	ret = spi_mem_clock_init(&bus->clock, nor->spimem, &bus->quirks);
	if (ret)
		return ret;

	spi_mem_clock_start(&bus->clock, &bus->quirks, SPI_NOR_ID_HZ);

	return devm_add_action_or_reset(nor->dev, spi_nor_release_clock, &bus->clock);
}

/* For a post_scan fixup: note the flash's three ID bytes, and learn how its pins are wired. */
int spi_nor_bus_attach(struct spi_nor *nor, const u8 *id)
{
	struct spi_nor_bus *bus = nor->params->bus;

	memcpy(bus->id, id, sizeof(bus->id));
	bus->wp = devm_gpiod_get_optional(nor->dev, "wp", GPIOD_OUT_HIGH);
	if (IS_ERR(bus->wp))
		return dev_err_probe(nor->dev, PTR_ERR(bus->wp), "cannot get wp-gpios\n");

	/* SNOR_F_NO_WP and SNOR_F_BROKEN_RESET will not do: the core ignores ACPI and swnodes. */
	bus->no_wp = spi_mem_has_no_wp(nor->spimem, &bus->quirks, bus->wp);
	bus->keep_bootable = device_property_read_bool(nor->dev, "broken-flash-reset");

	return 0;
}

static bool spi_nor_clock_is_too_fast(struct spi_nor *nor)
{
	return nor->spimem->spi->max_speed_hz > SPI_NOR_ID_HZ;
}

/* Log what about the controller may have kept a flash from giving a known ID. */
void spi_nor_explain_bad_id(struct spi_nor *nor)
{
	if (spi_nor_clock_is_too_fast(nor))
		dev_err(nor->dev, "the controller keeps the clock at %u kHz, which may be too fast for an ID; lower spi-max-frequency\n",
			nor->spimem->spi->max_speed_hz / 1000);
	else if (nor->params->bus->quirks.drops_cs)
		dev_err(nor->dev, "if the controller's chip select rises between bytes, use cs-gpios\n");
}

/* Guard the status registers with the /WP GPIO, if there is one, or let them be written. */
void spi_nor_assert_wp(struct spi_nor *nor, bool asserted)
{
	/* The pin's setup and hold times are well below these delays. */
	udelay(1);
	gpiod_set_value_cansleep(nor->params->bus->wp, asserted);
	udelay(1);
}

static struct spi_mem_op spi_nor_cmd_op(struct spi_nor *nor, struct spi_nor_cmd cmd, u32 addr,
					u32 len)
{
	struct spi_mem_op op = {
		.cmd = { .opcode = cmd.opcode, .nbytes = 1 },
		.addr = { .val = addr, .nbytes = cmd.addr_nbytes },
		.dummy.nbytes = cmd.dummy_nbytes,
	};

	if (len) {
		op.data.dir = cmd.dir;
		op.data.nbytes = round_up(len, 1 + spi_nor_protocol_is_dtr(nor->reg_proto));
		op.data.buf.in = nor->bouncebuf;
	}
	if (cmd.dir == SPI_MEM_DATA_IN && spi_nor_get_protocol_inst_nbits(nor->reg_proto) == 8)
		op.dummy.nbytes += SPI_NOR_OCTAL_REG_DUMMY;

	spi_nor_spimem_setup_op(nor, &op, nor->reg_proto);

	return op;
}

/* Ask whether wiring and controller allow a command, with one byte of data if it has any. */
bool spi_nor_supports_cmd(struct spi_nor *nor, struct spi_nor_cmd cmd)
{
	struct spi_mem_op op = spi_nor_cmd_op(nor, cmd, 0, cmd.dir != SPI_MEM_NO_DATA);

	return spi_mem_supports_op(nor->spimem, &op);
}

/**
 * spi_nor_supports_cmds() - ask whether a controller can send all that a flash's fixups need
 * @nor: the flash, during the scan
 * @cmds: the commands, up to an empty one
 * @log: say why, if it cannot
 *
 * Return: true if it uses spi-mem, and sends all of @cmds at %SPI_NOR_ID_HZ or less.
 */
bool spi_nor_supports_cmds(struct spi_nor *nor, const struct spi_nor_cmd *cmds, bool log)
{
	if (!nor->spimem)
		return false;

	while (cmds->opcode && spi_nor_supports_cmd(nor, *cmds))
		cmds++;

	if (log && cmds->opcode)
		dev_warn(nor->dev, "the controller cannot send opcode %02Xh\n", cmds->opcode);
	else if (log && spi_nor_clock_is_too_fast(nor))
		dev_warn(nor->dev, "the controller keeps the clock at %u kHz, which is too fast\n",
			 nor->spimem->spi->max_speed_hz / 1000);

	return !cmds->opcode && !spi_nor_clock_is_too_fast(nor);
}

/**
 * spi_nor_exec() - run a command
 * @nor: the flash
 * @cmd: the command
 * @addr: its address, if it has one
 * @data: its data, in any memory but the bounce buffer
 * @len: how many bytes. To fill the last cycle at double rate, a write repeats its last byte
 *	and a read discards one.
 *
 * Return: 0, -EOPNOTSUPP if the controller cannot send it whole, or -EIO.
 */
int spi_nor_exec(struct spi_nor *nor, struct spi_nor_cmd cmd, u32 addr, void *data, u32 len)
{
	struct spi_mem_op op = spi_nor_cmd_op(nor, cmd, addr, len);

	if (len > 1 && (spi_mem_adjust_op_size(nor->spimem, &op) || op.data.nbytes < len))
		return -EOPNOTSUPP;

	if (op.data.dir == SPI_MEM_DATA_OUT)
		memcpy_and_pad(nor->bouncebuf, op.data.nbytes, data, len, ((u8 *)data)[len - 1]);

	if (spi_mem_exec_op(nor->spimem, &op))
		return spi_mem_supports_op(nor->spimem, &op) ? -EIO : -EOPNOTSUPP;

	if (op.data.dir == SPI_MEM_DATA_IN)
		memcpy(data, nor->bouncebuf, len);

	return 0;
}

int spi_nor_send_opcode(struct spi_nor *nor, u8 opcode)
{
	return spi_nor_exec(nor, (struct spi_nor_cmd) { opcode }, 0, NULL, 0);
}

/* Return a register that has an opcode of its own, or a negative error code. */
int spi_nor_read_byte(struct spi_nor *nor, u8 opcode)
{
	struct spi_nor_cmd cmd = { opcode, SPI_MEM_DATA_IN };
	u8 value;
	int ret;

	ret = spi_nor_exec(nor, cmd, 0, &value, 1);
	if (ret)
		return ret;

	return value;
}

/* Return -EPROTO unless the flash gives its ID, which lanes that nobody drives cannot spell. */
int spi_nor_check_id(struct spi_nor *nor)
{
	struct spi_nor_cmd cmd = { SPINOR_OP_RDID, SPI_MEM_DATA_IN };
	u8 id[sizeof(nor->params->bus->id)];
	int ret;

	ret = spi_nor_exec(nor, cmd, 0, id, sizeof(id));
	if (ret)
		return ret;

	return memcmp(id, nor->params->bus->id, sizeof(id)) ? -EPROTO : 0;
}
