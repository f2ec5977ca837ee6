// SPDX-License-Identifier: GPL-2.0

#ifdef CONFIG_MTD_SPI_NOR_EMXXLX
/* The EMxxLX. Table and section numbers are those of the EM128LX datasheet, revision 1.4. */

#include <linux/property.h>

#include "everspin.h"
#include "modes.h"

/* The longest write in one command. It divides the size of a die. */
#define EMXXLX_MAX_WRITE	SZ_256K

/* Many times the longest block erase */
#define EMXXLX_BUSY_MS		20

#define EMXXLX_8D_NEEDS		(SPI_MEM_ALL_LANES | SPI_MEM_OCTAL_DTR | SPI_MEM_REPEATED_OPCODE)

/* What the controller has to send beyond the core's commands */
static const struct spi_nor_cmd emxxlx_nor_commands[] = {
	{ EMXXLX_OP_READ_FSR, SPI_MEM_DATA_IN },
	{ EMXXLX_OP_CLEAR_FSR },
	{ EMXXLX_OP_READ_VCR, SPI_MEM_DATA_IN, 3 },
	{ EMXXLX_OP_READ_NVCR, SPI_MEM_DATA_IN, 3 },
	{ EMXXLX_OP_WRITE_VCR, SPI_MEM_DATA_OUT, 3 },
	{ EMXXLX_OP_ENTER_ADDR4 },
	{ EMXXLX_OP_EXIT_ADDR4 },
	{ EMXXLX_OP_RESET_ENABLE },
	{ EMXXLX_OP_RESET },
	{ EMXXLX_OP_SLEEP },
	{ EMXXLX_OP_WAKE },
	{ }
};

/* Tables 17 and 21. Opcodes for four address bytes need no state that could trip a boot ROM. */
static const struct spi_nor_mode emxxlx_nor_reads[] = {
	{ SPINOR_OP_READ_FAST_4B,  SNOR_PROTO_1_1_1,      8, 133 * HZ_PER_MHZ, 1 },
	{ SPINOR_OP_READ_4B,       SNOR_PROTO_1_1_1,      0,  60 * HZ_PER_MHZ, 1 },
	{ SPINOR_OP_READ_1_1_2_4B, SNOR_PROTO_1_1_2,      8, 133 * HZ_PER_MHZ, 1 },
	{ SPINOR_OP_READ_1_2_2_4B, SNOR_PROTO_1_2_2,      8, 116 * HZ_PER_MHZ, 1 },
	{ SPINOR_OP_READ_1_1_4_4B, SNOR_PROTO_1_1_4,      8, 133 * HZ_PER_MHZ, 1 },
	{ SPINOR_OP_READ_1_4_4_4B, SNOR_PROTO_1_4_4,     10, 133 * HZ_PER_MHZ, 1 },
	{ SPINOR_OP_READ_1_1_8_4B, SNOR_PROTO_1_1_8,      8, 133 * HZ_PER_MHZ, 1 },
	{ SPINOR_OP_READ_1_8_8_4B, SNOR_PROTO_1_8_8,      9, 133 * HZ_PER_MHZ, 1 },
	{ SPINOR_OP_READ_FAST_4B,  SNOR_PROTO_8_8_8_DTR, 13, 200 * HZ_PER_MHZ, 2, EMXXLX_8D_NEEDS },
	{ }
};

static const struct spi_nor_mode emxxlx_nor_writes[] = {
	{ SPINOR_OP_PP_4B,       SNOR_PROTO_1_1_1 },
	{ SPINOR_OP_PP_1_1_4_4B, SNOR_PROTO_1_1_4,     .needs = SPI_MEM_ALL_LANES },
	{ SPINOR_OP_PP_1_4_4_4B, SNOR_PROTO_1_4_4,     .needs = SPI_MEM_ALL_LANES },
	{ SPINOR_OP_PP_1_1_8_4B, SNOR_PROTO_1_1_8,     .needs = SPI_MEM_ALL_LANES },
	{ SPINOR_OP_PP_1_8_8_4B, SNOR_PROTO_1_8_8,     .needs = SPI_MEM_ALL_LANES },
	{ SPINOR_OP_PP_4B,       SNOR_PROTO_8_8_8_DTR, .needs = EMXXLX_8D_NEEDS },
	{ }
};

/* Give a read the dummy cycles that a boot ROM expects, and the clock that those allow. */
static void emxxlx_nor_use_boot_dummy(struct spi_nor *nor, struct spi_nor_mode *read)
{
	unsigned int addr_lanes = spi_nor_get_protocol_addr_nbits(read->proto);
	struct emxxlx_nor *chip = nor->params->priv;
	unsigned int dummy;

	dummy = emxxlx_dummy_cycles(nor->mtd.size, chip->vcr[EMXXLX_CR_DUMMY]);
	read->dummy = dummy;
	read->hz = min_t(u32, emxxlx_fast_read_hz(nor->mtd.size, addr_lanes, false, dummy),
			 EMXXLX_SPI_MHZ * HZ_PER_MHZ);

	/* spi-mem sends dummy cycles in whole bytes. */
	if (dummy * addr_lanes % BITS_PER_BYTE || read->proto == SNOR_PROTO_8_8_8_DTR)
		read->needs |= SPI_NOR_HELD_BOOT;
	if (dummy > SPI_MEM_SHORT_DUMMY)
		read->needs |= nor->params->bus->quirks.lacks & SPI_MEM_LONG_DUMMY;
}

static void emxxlx_nor_adapt_read(struct spi_nor *nor, struct spi_nor_mode *read)
{
	struct emxxlx_nor *chip = nor->params->priv;
	struct spi_nor_bus *bus = nor->params->bus;

	if (!read->dummy && emxxlx_is_revision_3_2(nor->mtd.size))
		read->hz = EMXXLX_READ_MHZ_3_2 * HZ_PER_MHZ;
	if (read->dummy && bus->keep_bootable)
		emxxlx_nor_use_boot_dummy(nor, read);

	/* WP# acts only while opcodes go on one lane (Table 1). */
	if (read->proto == SNOR_PROTO_8_8_8_DTR && chip->status & EMXXLX_SR_HARDWARE && !bus->no_wp)
		read->needs |= SPI_NOR_HELD_GUARD;
}

/* The tuning pattern is read with the array's dummy cycles (section 19). */
static int emxxlx_nor_read_pattern(struct spi_nor *nor, u32 from, u8 *pattern)
{
	struct spi_nor_cmd cmd = { EMXXLX_OP_READ_PATTERN, SPI_MEM_DATA_IN,
				   emxxlx_nor_addr_nbytes(nor) };
	struct emxxlx_nor *chip = nor->params->priv;
	u8 dummy = emxxlx_dummy_cycles(nor->mtd.size, chip->vcr[EMXXLX_CR_DUMMY]);

	if (nor->reg_proto == SNOR_PROTO_8_8_8_DTR)
		cmd.dummy_nbytes = dummy - SPI_NOR_OCTAL_REG_DUMMY;
	else
		cmd.dummy_nbytes = dummy / BITS_PER_BYTE;

	return spi_nor_exec(nor, cmd, from, pattern, EMXXLX_PATTERN_LEN - from);
}

/*
 * Even a blank chip can show its tuning pattern. In 8D that has to be the same as on one lane.
 * On one lane, two reads that overlap disagree if the controller sends too few dummy cycles.
 */
static int emxxlx_nor_test_pattern(struct spi_nor *nor)
{
	struct emxxlx_nor *chip = nor->params->priv;
	u8 found[EMXXLX_PATTERN_LEN - 2];
	int ret;

	/* 13h may be in use because a boot ROM's dummy cycles do not fill whole bytes. */
	if (!nor->read_dummy && nor->params->bus->keep_bootable)
		return 0;

	if (nor->reg_proto == SNOR_PROTO_1_1_1) {
		ret = emxxlx_nor_read_pattern(nor, 0, chip->pattern);
		if (ret || nor->read_dummy <= SPI_MEM_SHORT_DUMMY)
			return ret;
	}

	ret = emxxlx_nor_read_pattern(nor, 2, found);
	if (ret)
		return ret;
	if (memcmp(found, chip->pattern + 2, sizeof(found)))
		return -EILSEQ;

	return spi_nor_data_proves_lanes(nor, found, sizeof(found));
}

/* Run a command that leaves IO3 low and changes nothing. Return -EOPNOTSUPP if there is none. */
static int emxxlx_nor_leave_io3_low(struct spi_nor *nor, const struct spi_nor_sample *sample)
{
	struct spi_nor_cmd cmd = { EMXXLX_OP_NONE, SPI_MEM_DATA_OUT };
	u8 byte = 0;
	int i, ret;

	nor->reg_proto = SNOR_PROTO_1_1_4;
	ret = spi_nor_exec(nor, cmd, 0, &byte, 1);
	nor->reg_proto = SNOR_PROTO_1_1_1;

	/* The board may declare four lanes only towards the host. */
	for (i = 0; ret == -EOPNOTSUPP && i < SPI_NOR_SAMPLE_LEN; i++)
		if (!(sample->data[i] & BIT(3)))
			return spi_nor_read_data(nor, sample->addr + i, 1, &byte) == 1 ? 0 : -EIO;

	return ret;
}

/*
 * In the DFN package IO3 is also RESET#, so data on four lanes that ends low resets the chip
 * (Table 2). Turning that off would also disable the real RESET# of a BGA, and the ID does not
 * give the package. So the pin is turned off if a trial resets the chip, or if none is possible.
 */
static int emxxlx_nor_test_io3(struct spi_nor *nor, const struct spi_nor_sample *sample)
{
	struct emxxlx_nor *chip = nor->params->priv;
	int ret;

	if (!(chip->vcr[EMXXLX_CR_MISC] & EMXXLX_MISC_RESET_PIN))
		return 0;

	ret = emxxlx_nor_leave_io3_low(nor, sample);
	if (!ret)
		ret = emxxlx_nor_check_marker(nor);
	if (ret == -EOPNOTSUPP && device_property_present(nor->dev, "reset-gpios"))
		return 0;
	if (ret != -EPROTO && ret != -EOPNOTSUPP)
		return ret;

	dev_info(nor->dev, "IO3 %s the chip, as on the DFN package; turning reset-pin off\n",
		 ret == -EPROTO ? "resets" : "may reset");
	chip->vcr[EMXXLX_CR_MISC] &= ~EMXXLX_MISC_RESET_PIN;

	ret = spi_nor_find(nor, EMXXLX_BUSY_MS);
	if (ret)
		return ret;

	return spi_nor_enter_mode(nor);
}

static int emxxlx_nor_test(struct spi_nor *nor, const struct spi_nor_sample *sample)
{
	int ret = 0;

	if (nor->read_proto == nor->reg_proto)
		ret = emxxlx_nor_test_pattern(nor);
	else if (spi_nor_get_protocol_width(nor->read_proto) == 4)
		ret = emxxlx_nor_test_io3(nor, sample);

	/* A controller that cannot read the pattern in one piece leaves the proof to the array. */
	return ret == -EOPNOTSUPP ? 0 : ret;
}

static const struct spi_nor_mode_ops emxxlx_nor_mode_ops = {
	.reads = emxxlx_nor_reads,
	.writes = emxxlx_nor_writes,
	.wants = SPI_MEM_LONG_WRITES,
	.busy_ms = EMXXLX_DIE_BUSY_MS,
	.adapt = emxxlx_nor_adapt_read,
	.configure = emxxlx_nor_configure,
	.test = emxxlx_nor_test,
};

static int emxxlx_nor_close_latch(struct spi_nor *nor)
{
	struct emxxlx_nor *chip = nor->params->priv;

	if (!chip->latch_open)
		return 0;
	chip->latch_open = false;

	return spi_nor_write_disable(nor);
}

/*
 * A reset undoes the settings, which could send a write astray. So the marker is checked once the
 * latch is open: a later reset closes the latch again. Writes and erases leave it open.
 */
static int emxxlx_nor_write_enable(struct spi_nor *nor, u32 addr)
{
	struct emxxlx_nor *chip = nor->params->priv;
	u8 die = addr / EMXXLX_DIE_SIZE;
	int ret;

	if (die != chip->die) {
		ret = emxxlx_nor_close_latch(nor);
		if (ret)
			return ret;

		ret = emxxlx_nor_select_die(nor, die);
		if (ret)
			return ret;
	}
	if (chip->latch_open)
		return 0;

	chip->latch_open = true;
	ret = spi_nor_write_enable(nor);
	if (ret)
		return ret;

	ret = emxxlx_nor_check_marker(nor);
	if (ret)
		return ret;

	ret = spi_nor_read_byte(nor, EMXXLX_OP_READ_SR);
	if (ret < 0)
		return ret;

	/* With its latch closed, the chip would ignore a write and set no flag. */
	return ret & EMXXLX_SR_WEL ? 0 : -EIO;
}

/* 8D writes pairs of bytes. FFh would replace the other byte of an MRAM, so that is read first. */
static ssize_t emxxlx_nor_program_half_pair(struct spi_nor *nor, u32 to, u8 byte)
{
	u8 pair[2] = { byte, byte };
	ssize_t ret;

	if (spi_nor_read_aligned(nor, to ^ 1, 1, &pair[!(to & 1)]) != 1)
		return -EIO;

	ret = emxxlx_nor_check_marker(nor);
	if (ret)
		return ret;

	return spi_nor_write_data(nor, to & ~1, sizeof(pair), pair) == sizeof(pair) ? 1 : -EIO;
}

static ssize_t emxxlx_nor_program(struct spi_nor *nor, u32 to, size_t len, const u8 *buf)
{
	len = min_t(size_t, len, EMXXLX_MAX_WRITE - to % EMXXLX_MAX_WRITE);
	len = spi_mem_trusted_write_len(&nor->params->bus->quirks, to, len);
	if (nor->write_proto != SNOR_PROTO_8_8_8_DTR)
		return spi_nor_write_data(nor, to, len, buf);

	if (to & 1 || len == 1)
		return emxxlx_nor_program_half_pair(nor, to, *buf);

	return spi_nor_write_data(nor, to, round_down(len, 2), buf);
}

static int emxxlx_nor_ready(struct spi_nor *nor)
{
	int fsr = spi_nor_read_byte(nor, EMXXLX_OP_READ_FSR);

	if (fsr < 0)
		return fsr;
	if (!(fsr & EMXXLX_FSR_READY))
		return 0;
	if (!(fsr & EMXXLX_FSR_ERRORS))
		return 1;

	/* All ones is a chip that does not answer. The recovery that follows clears the flags. */
	if (fsr != U8_MAX)
		dev_err_ratelimited(nor->dev, "a write or erase failed (flag status %02x)\n", fsr);

	return -EIO;
}

static int emxxlx_nor_check(struct spi_nor *nor)
{
	int ret;

	ret = emxxlx_nor_close_latch(nor);
	if (ret)
		return ret;

	return emxxlx_nor_check_marker(nor);
}

static const struct spi_nor_recovery_ops emxxlx_nor_recovery_ops = {
	.check = emxxlx_nor_check,
	.release = emxxlx_nor_release,
};

static const struct attribute_group *const emxxlx_nor_groups[] = {
	&spi_nor_modes_group,
	&spi_nor_protection_group,
	NULL
};

static void emxxlx_nor_default_init(struct spi_nor *nor)
{
	struct spi_nor_flash_parameter *params = nor->params;

	/* There is no second status register, and the chip erase command erases only one die. */
	nor->flags |= SNOR_F_NO_READ_CR | SNOR_F_NO_OP_CHIP_ERASE;
	nor->cmd_ext_type = SPI_NOR_EXT_REPEAT;
	params->addr_nbytes = 4;
	params->rewritable = true;
	params->busy_ms = EMXXLX_BUSY_MS;
	params->read_boundary = EMXXLX_DIE_SIZE;
	params->groups = emxxlx_nor_groups;
	params->ready = emxxlx_nor_ready;
	params->write_enable = emxxlx_nor_write_enable;
	params->program = emxxlx_nor_program;
}

static int emxxlx_nor_init_features(struct spi_nor *nor)
{
	struct spi_nor_erase_type *erase = nor->params->erase_map.erase_type;
	int ret;

	spi_nor_set_erase_type(&erase[0], SZ_4K, EMXXLX_OP_ERASE_4K_4B);
	spi_nor_set_erase_type(&erase[1], SZ_32K, EMXXLX_OP_ERASE_32K_4B);
	spi_nor_set_erase_type(&erase[2], SZ_64K, EMXXLX_OP_ERASE_64K_4B);
	ret = spi_nor_mixed_erase_init(nor);
	if (ret)
		return ret;

	ret = spi_nor_protection_init(nor, &emxxlx_nor_protection_ops);
	if (ret)
		return ret;

	ret = emxxlx_nor_learn(nor);
	if (ret)
		return ret;

	return spi_nor_modes_init(nor, &emxxlx_nor_mode_ops);
}

static int emxxlx_nor_post_scan(struct spi_nor *nor)
{
	u8 id[] = { EMXXLX_ID_MANUFACTURER, EMXXLX_ID_TYPE, ilog2(nor->mtd.size) };
	const char *named, *found = nor->info->name;
	int ret;

	/* The core alone would not set the chip up, and would ruin its data. */
	if (!spi_nor_supports_cmds(nor, emxxlx_nor_commands, true))
		return dev_err_probe(nor->dev, -EOPNOTSUPP,
				     "the controller cannot drive an EMxxLX\n");

	/* The core warns of a wrong "em064lx" in the compatible, but does not know "em064lxq". */
	named = nor->spimem->spi->modalias;
	if (strstarts(named, "em") && strlen(named) > strlen(found) && !strstarts(named, found))
		dev_warn(nor->dev, "found %s, expected %s\n", found, named);

	nor->params->priv = devm_kzalloc(nor->dev, sizeof(struct emxxlx_nor), GFP_KERNEL);
	if (!nor->params->priv)
		return -ENOMEM;

	ret = spi_nor_bus_attach(nor, id);
	if (ret)
		return ret;

	if (device_property_present(nor->dev, "read-only"))
		nor->mtd.flags &= ~MTD_WRITEABLE;

	ret = emxxlx_nor_init_features(nor);
	if (ret) {
		/* To read the ID, the core may have taken the chip out of its boot protocol. */
		emxxlx_nor_release(nor, true);
		return ret;
	}

	ret = spi_nor_recovery_init(nor, &emxxlx_nor_recovery_ops);
	if (ret)
		return ret;

	return spi_nor_pm_init(nor, EMXXLX_WAKE_US);
}

static const struct spi_nor_fixups emxxlx_nor_fixups = {
	.default_init = emxxlx_nor_default_init,
	.post_scan = emxxlx_nor_post_scan,
};
#endif /* CONFIG_MTD_SPI_NOR_EMXXLX */
