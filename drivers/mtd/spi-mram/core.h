/* SPDX-License-Identifier: GPL-2.0 */
/* The device, and the interface between the core and a chip family. */
#ifndef SPI_MRAM_CORE_H
#define SPI_MRAM_CORE_H

#include <linux/kref.h>
#include <linux/mtd/mtd.h>
#include <linux/mutex.h>
#include <linux/sizes.h>

#include "mode.h"

#define SPI_MRAM_MAX_ID_LEN	4
#define SPI_MRAM_BOUNCE_SIZE	SZ_32K

struct spi_mram;

/**
 * struct spi_mram_part - one density of a family
 * @name: its name, in lower case
 * @id: its ID
 * @size: bytes in the array
 * @erase_size: the erase size shown to MTD users. File systems are made with
 *	it, so it can never change.
 */
struct spi_mram_part {
	const char *name;
	u8 id[SPI_MRAM_MAX_ID_LEN];
	u32 size;
	u32 erase_size;
};

/**
 * struct spi_mram_eraser - an erase command
 * @control: the command
 * @size: bytes that it erases, a power of two
 * @busy_us: the longest that it takes
 */
struct spi_mram_eraser {
	const struct spi_mram_control *control;
	u32 size;
	u32 busy_us;
};

struct spi_mram_range {
	u32 start;
	u32 len;
};

/**
 * struct spi_mram_family - a family of chips
 * @manufacturer: who makes them, in lower case
 * @id_len: bytes in an ID
 * @parts: the parts
 * @nr_parts: how many
 * @protocols: how to talk to them
 * @sure_lanes: lanes that every part has; the ID does not tell of more
 * @die_size: bytes in a die, a power of two; no command crosses dies
 * @erasers: erase commands, largest first
 * @nr_erasers: how many
 * @priv_size: size of &spi_mram.priv
 * @find: find the interface that the chip is in, changing no stored byte. Sets
 *	&spi_mram.iface and &spi_mram.id. Returns -ENODEV if nothing of this
 *	family answers; the ID is then what a plain SPI chip gave.
 * @setup: bring a chip that was found into the state that I/O relies on, and
 *	record what is kept as it was in &spi_mram.limits and &spi_mram.wrap
 * @set_mode: switch the chip and &spi_mram.iface to a mode, and check that the
 *	chip followed. Returns -EPROTO if it did not.
 * @reset: return the chip to its power-on state
 * @write_begin: let the die that holds an address be written, and bring
 *	&spi_mram.protected up to date
 * @write_wait: wait until that die has done a write or an erase, and return its
 *	verdict
 * @write_end: undo @write_begin
 *
 * The calls are made with &spi_mram.lock held, and return 0 or a negative error
 * code.
 */
struct spi_mram_family {
	const char *manufacturer;
	unsigned int id_len;
	const struct spi_mram_part *parts;
	unsigned int nr_parts;
	const struct spi_mram_protocols *protocols;
	unsigned int sure_lanes;
	u32 die_size;
	const struct spi_mram_eraser *erasers;
	unsigned int nr_erasers;
	size_t priv_size;

	int (*find)(struct spi_mram *mram);
	int (*setup)(struct spi_mram *mram);
	int (*set_mode)(struct spi_mram *mram, const struct spi_mram_mode *mode);
	int (*reset)(struct spi_mram *mram);
	int (*write_begin)(struct spi_mram *mram, u32 addr);
	int (*write_wait)(struct spi_mram *mram, u32 busy_us);
	int (*write_end)(struct spi_mram *mram);
};

extern const struct spi_mram_family spi_mram_everspin;

/**
 * enum spi_mram_state - how far the driver can trust the chip
 * @SPI_MRAM_GONE: the driver is not bound, and must not touch the bus
 * @SPI_MRAM_UNSURE: something failed; find and set up the chip before using it
 * @SPI_MRAM_READY: the chip is idle, in &spi_mram.mode
 */
enum spi_mram_state {
	SPI_MRAM_GONE,
	SPI_MRAM_UNSURE,
	SPI_MRAM_READY,
};

/**
 * struct spi_mram - one chip
 * @mtd: its MTD device
 * @refs: one for the bound driver, and one for each user of @mtd
 * @dev: its SPI device
 * @family: its family
 * @part: its part
 * @keep_bootable: the board's reset does not reach the chip, so it has to stay
 *	readable by the boot ROM at all times
 * @lock: protects all that follows, and the chip
 * @state: how far the chip can be trusted
 * @bus: the way to it
 * @id: the last ID read
 * @limits: what the choice of @mode has to respect
 * @mode: the mode chosen for I/O
 * @iface: the interface that the chip was last known to be in, or NULL
 * @wrap: reads wrap round in blocks of this size, or 0
 * @protected: the write-protected part of the array
 * @bounce: a DMA-safe buffer of %SPI_MRAM_BOUNCE_SIZE bytes
 * @priv: for the family
 */
struct spi_mram {
	struct mtd_info mtd;
	struct kref refs;
	struct device *dev;
	const struct spi_mram_family *family;
	const struct spi_mram_part *part;
	bool keep_bootable;

	struct mutex lock;	/* the chip, and the members below */
	enum spi_mram_state state;
	struct spi_mram_bus bus;
	u8 id[SPI_MRAM_MAX_ID_LEN];
	struct spi_mram_limits limits;
	struct spi_mram_mode mode;
	const struct spi_mram_iface *iface;
	u32 wrap;
	struct spi_mram_range protected;
	u8 *bounce;
	void *priv;
};

static inline unsigned int spi_mram_dies(const struct spi_mram *mram)
{
	return DIV_ROUND_UP(mram->part->size, mram->family->die_size);
}

/* Run a control command, in the interface that the chip is in. */
static inline int spi_mram_control(struct spi_mram *mram,
				   const struct spi_mram_control *control,
				   u32 addr, u8 *data, u32 len)
{
	struct spi_mram_cmd cmd = spi_mram_control_cmd(control, mram->iface, &mram->limits);

	return spi_mram_bus_exec_small(&mram->bus, &cmd, addr, data, len);
}

/* core.c */
void spi_mram_put(struct spi_mram *mram);

/* link.c; the caller holds the lock */
int spi_mram_link_probe(struct spi_mram *mram);
int spi_mram_link_ready(struct spi_mram *mram);
void spi_mram_link_release(struct spi_mram *mram);

/* io.c; the caller holds the lock, and the link is ready */
int spi_mram_read(struct spi_mram *mram, u32 addr, u32 len, u8 *buf, u32 *done);
int spi_mram_write(struct spi_mram *mram, u32 addr, u32 len, const u8 *buf, u32 *done);

/* mtd.c */
int spi_mram_mtd_init(struct spi_mram *mram);

/* sysfs.c */
extern const struct attribute_group *spi_mram_groups[];

#endif /* SPI_MRAM_CORE_H */
