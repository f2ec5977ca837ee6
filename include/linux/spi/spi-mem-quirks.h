/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How far a controller can be trusted. Its supports_op() is right only for what
 * spi-nor and spi-nand send, so anything else needs a row in the table of
 * controllers, or a property in the memory's node.
 */
#ifndef __LINUX_SPI_MEM_QUIRKS_H
#define __LINUX_SPI_MEM_QUIRKS_H

#include <linux/bitops.h>
#include <linux/clk.h>
#include <linux/property.h>
#include <linux/sizes.h>
#include <linux/spi/spi-mem.h>
#include <linux/spi/spi-mem-spare.h>
#include <linux/string.h>
#include <linux/sysfs.h>

/* Every lane that it accepts carries data, so a write needs no read to vouch for its lanes. */
#define SPI_MEM_ALL_LANES	BIT(0)
/* A write goes out as one transaction, across pages, with no command added. */
#define SPI_MEM_LONG_WRITES	BIT(1)
/* An address that ends in a mode byte goes out once: no window, and no counting up. */
#define SPI_MEM_MODE_BYTE	BIT(2)
/* 16 or more dummy cycles */
#define SPI_MEM_LONG_DUMMY	BIT(3)
/* Opcodes on more than one lane at single rate, also those without data */
#define SPI_MEM_WIDE_OPCODES	BIT(4)
/* An opcode at single rate, followed by double rate */
#define SPI_MEM_MIXED_RATES	BIT(5)
/* Opcode 00h */
#define SPI_MEM_OPCODE_ZERO	BIT(6)
/* Each operation runs at the clock that was last asked for. */
#define SPI_MEM_CLOCK_CHANGES	BIT(7)
/* 8D-8D-8D */
#define SPI_MEM_OCTAL_DTR	BIT(8)
/* In 8D, it adds no command whose second byte differs from the opcode. */
#define SPI_MEM_REPEATED_OPCODE	BIT(9)

#define SPI_MEM_NR_ABILITIES	10
#define SPI_MEM_ALL_ABILITIES	GENMASK(SPI_MEM_NR_ABILITIES - 1, 0)

/* spi-nor relies on these, so they may be tried unless a controller is known to lack them. */
#define SPI_MEM_USUAL		(SPI_MEM_OCTAL_DTR | SPI_MEM_REPEATED_OPCODE)

/* The limits of what spi-nor sends */
#define SPI_MEM_PAGE_SIZE	256
#define SPI_MEM_SHORT_DUMMY	15

/* The shortest pieces that a controller is known to cut a read into, or to pad a write to */
#define SPI_MEM_WORD_SIZE	4

/**
 * struct spi_mem_quirks - what is known of a controller
 * @driver: the name of its driver, or NULL if it is unknown
 * @compatible: in the table, limits a row to one kind of hardware
 * @can: the abilities that may be used. A mode still has to be proven.
 * @lacks: those that are known to be missing, and must not even be tried.
 *	Without %SPI_MEM_CLOCK_CHANGES in either mask, the clock may stay at that of any
 *	earlier operation. With it here, the clock stays at the board's.
 * @whole_write: the longest write that goes out as one transaction. Without
 *	%SPI_MEM_LONG_WRITES it must also stay within a page.
 * @whole_read: the longest read that is known to be one transaction, or 0
 * @max_read: the longest read that should be sent, or 0 for any
 * @rest_ns: its driver waits this long after each operation
 * @pads_writes: a write of more than a word may be filled up to whole words
 * @hasty_poll: when it polls by itself, chip select rises too briefly between looks
 * @polls_after_write: it follows each write that has an address with 05h, at the same clock
 * @waits_for_strobe: a read in 8D does not end without the memory's data strobe. So 8D is
 *	used to look for a memory, but for I/O only if the board declares it.
 * @drives_wp_low: it drives IO2, which is WP#, low in every phase on one or two lanes
 * @drops_cs: its own chip select may rise between bytes
 * @clock_per_select: it takes a new clock when the chip select changes, and only then
 * @use_spare_cs: it has %SPI_MEM_CLOCK_CHANGES by way of @spare_cs
 * @spare_cs: a chip select that the board has declared to be unused
 * @clock_name: its driver leaves the choice of a rate to this clock, which may round up
 * @clock_ratio: that clock is so many times as fast as the bus
 * @source_hz: the bus runs at this rate divided by a whole number, and gets whichever of those
 *	is nearest to a request; or 0 if no request is rounded up
 */
struct spi_mem_quirks {
	const char *driver;
	const char *compatible;
	u32 can;
	u32 lacks;
	u32 whole_write;
	u32 whole_read;
	u32 max_read;
	u16 rest_ns;
	bool pads_writes;
	bool hasty_poll;
	bool polls_after_write;
	bool waits_for_strobe;
	bool drives_wp_low;
	bool drops_cs;
	bool clock_per_select;
	bool use_spare_cs;
	u8 spare_cs;
	const char *clock_name;
	u8 clock_ratio;
	u32 source_hz;
};

#include <linux/spi/spi-mem-quirks-table.h>

/* Return the property with which a board declares one ability. */
static inline const char *spi_mem_ability_property(u32 ability)
{
	static const char *const properties[SPI_MEM_NR_ABILITIES] = {
		"controller-sends-all-lanes",
		"controller-sends-long-writes",
		"controller-sends-mode-byte",
		"controller-sends-long-dummy",
		"controller-sends-wide-opcodes",
		"controller-sends-mixed-rates",
		"controller-sends-opcode-zero",
		"controller-follows-clock",
		"controller-sends-octal-dtr",
		"controller-repeats-opcode",
	};

	return properties[__ffs(ability)];
}

static inline struct spi_mem_quirks spi_mem_quirks_lookup(struct spi_device *spi)
{
	const struct spi_controller_mem_ops *mem_ops = spi->controller->mem_ops;
	struct device *parent = spi->controller->dev.parent;
	bool has_ops = mem_ops && mem_ops->exec_op;
	const struct spi_mem_quirks *row;

	/* With a GPIO as chip select, spi-mem bypasses the controller's own operations. */
	if (has_ops && spi_get_csgpiod(spi, 0))
		return spi_mem_plain_controller();

	for (row = spi_mem_known_controllers(); row->driver && parent && parent->driver; row++) {
		if (strcmp(row->driver, parent->driver->name))
			continue;
		if (!row->compatible ||
		    device_property_match_string(parent, "compatible", row->compatible) >= 0)
			return *row;
	}

	if (!has_ops)
		return spi_mem_plain_controller();

	return (struct spi_mem_quirks) { .pads_writes = true, .drops_cs = true };
}

/*
 * How a clock rounds depends on the SoC, and on the parent that the boot loader has given it.
 * No compatible tells that, so ask the clock. This changes nothing.
 */
static inline void spi_mem_study_clock(struct spi_device *spi, struct spi_mem_quirks *quirks)
{
	struct clk *clk = clk_get(spi->controller->dev.parent, quirks->clock_name);
	bool fixed = true;
	long top_hz;

	/* The kernel has no clock framework. */
	if (!clk)
		return;

	/* Under ACPI there is no clock, and the controller keeps the firmware's rate. */
	if (!IS_ERR(clk)) {
		top_hz = max(clk_round_rate(clk, INT_MAX), 0L);
		fixed = top_hz && clk_round_rate(clk, top_hz / 4) == top_hz;
		if (!fixed && clk_round_rate(clk, top_hz - top_hz / 8) == top_hz)
			quirks->source_hz = top_hz / quirks->clock_ratio;
		clk_put(clk);
	}

	if (fixed) {
		quirks->can &= ~SPI_MEM_CLOCK_CHANGES;
		quirks->lacks |= SPI_MEM_CLOCK_CHANGES;
		quirks->clock_per_select = false;
	}
}

static inline int spi_mem_apply_spare_cs(struct spi_device *spi, struct spi_mem_quirks *quirks)
{
	int cs;

	if (!device_property_present(&spi->dev, SPI_MEM_SPARE_PROPERTY))
		return 0;

	/* One devicetree serves kernels whose driver needs the spare, and those that do not. */
	if (quirks->can & SPI_MEM_CLOCK_CHANGES)
		return 0;

	if (!quirks->clock_per_select) {
		dev_warn(&spi->dev, "ignoring %s, which is not known to help this controller\n",
			 SPI_MEM_SPARE_PROPERTY);
		return 0;
	}

	cs = spi_mem_read_spare_cs(spi);
	if (cs < 0)
		return cs;

	quirks->can |= SPI_MEM_CLOCK_CHANGES;
	quirks->use_spare_cs = true;
	quirks->spare_cs = cs;

	return 0;
}

/**
 * spi_mem_get_quirks() - find out how far a memory's controller can be trusted
 * @mem: the memory
 * @quirks: receives the controller's row, and on top of that what the board declares
 *
 * Return: 0, or -EINVAL for a bad property, which has been logged.
 */
static inline int spi_mem_get_quirks(struct spi_mem *mem, struct spi_mem_quirks *quirks)
{
	const char *long_writes = spi_mem_ability_property(SPI_MEM_LONG_WRITES);
	struct device *dev = &mem->spi->dev;
	u32 ability;
	int ret;

	*quirks = spi_mem_quirks_lookup(mem->spi);
	quirks->can |= SPI_MEM_USUAL & ~quirks->lacks;
	if (quirks->waits_for_strobe)
		quirks->can &= ~SPI_MEM_OCTAL_DTR;
	if (quirks->clock_name)
		spi_mem_study_clock(mem->spi, quirks);
	if (!quirks->whole_write)
		quirks->whole_write = SPI_MEM_PAGE_SIZE;
	if (spi_get_csgpiod(mem->spi, 0))
		quirks->drops_cs = false;

	for (ability = 1; ability & SPI_MEM_ALL_ABILITIES; ability <<= 1) {
		if (!device_property_present(dev, spi_mem_ability_property(ability)))
			continue;
		quirks->can |= ability;
		quirks->lacks &= ~ability;
	}

	ret = spi_mem_apply_spare_cs(mem->spi, quirks);
	if (ret)
		return ret;

	if (!device_property_present(dev, long_writes))
		return 0;

	ret = device_property_read_u32(dev, long_writes, &quirks->whole_write);
	if (ret || quirks->whole_write < SPI_MEM_PAGE_SIZE)
		return dev_err_probe(dev, -EINVAL, "%s must be a number of bytes, from %u\n",
				     long_writes, SPI_MEM_PAGE_SIZE);

	return 0;
}

/* Return how much of a write of @len bytes at @addr the controller is trusted to send whole. */
static inline u32 spi_mem_trusted_write_len(const struct spi_mem_quirks *quirks, u32 addr, u32 len)
{
	len = min(len, quirks->whole_write);
	if (!(quirks->can & SPI_MEM_LONG_WRITES))
		len = min_t(u32, len, SPI_MEM_PAGE_SIZE - addr % SPI_MEM_PAGE_SIZE);
	if (quirks->pads_writes && len > SPI_MEM_WORD_SIZE)
		len = round_down(len, SPI_MEM_WORD_SIZE);

	return len;
}

/**
 * spi_mem_emit_missing() - say in a sysfs file which abilities would make a memory faster
 * @buf: the file's page
 * @at: its length so far
 * @quirks: the controller
 * @wanted: the abilities
 *
 * Each gets a line: its property, a colon, and whether it is in doubt or known to be missing.
 *
 * Return: the number of bytes added.
 */
static inline int spi_mem_emit_missing(char *buf, int at, const struct spi_mem_quirks *quirks,
				       u32 wanted)
{
	const char *property, *why;
	u32 ability;
	int len = 0;

	for (ability = 1; ability & SPI_MEM_ALL_ABILITIES; ability <<= 1) {
		if (!(wanted & ability) || quirks->can & ability)
			continue;

		property = spi_mem_ability_property(ability);
		why = "not known of this controller, and not declared";
		if (quirks->lacks & ability)
			why = "this controller does not";
		else if (ability == SPI_MEM_OCTAL_DTR && quirks->waits_for_strobe)
			why = "on this controller, a reset of the chip can crash the system";
		if (ability == SPI_MEM_CLOCK_CHANGES && quirks->clock_per_select) {
			property = SPI_MEM_SPARE_PROPERTY;
			why = "this controller needs an unused chip select to change its clock";
		}
		len += sysfs_emit_at(buf, at + len, "%s: %s\n", property, why);
	}

	return len;
}

#endif /* __LINUX_SPI_MEM_QUIRKS_H */
