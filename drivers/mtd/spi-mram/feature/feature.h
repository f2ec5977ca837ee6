/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The features: what users can ask of a chip. The caller has checked the arguments, and holds
 * no lock. Unless a call says otherwise, it returns 0 or a negative error code.
 */
#ifndef SPI_MRAM_FEATURE_H
#define SPI_MRAM_FEATURE_H

#include <linux/mtd/locks.h>
#include <linux/mtd/mtd.h>

#include "../access/access.h"

/* array.c */

/**
 * struct spi_mram_array - reading and writing the array
 * @access: the way to the chip
 * @dev: its SPI device, which trace events name
 * @mtd: the device that the requests come from
 * @locks: its locks, which requests heed
 * @write_verify: read back each write
 */
struct spi_mram_array {
	struct spi_mram_access *access;
	const struct device *dev;
	const struct mtd_info *mtd;
	struct mtd_locks *locks;
	bool write_verify;
};

int spi_mram_array_read(const struct spi_mram_array *array, u32 addr, u32 len, u8 *buf, u32 *done);
int spi_mram_array_write(const struct spi_mram_array *array, u32 addr, u32 len, const u8 *buf,
			 u32 *done);

static inline bool spi_mram_get_write_verify(const struct spi_mram_array *array)
{
	return READ_ONCE(array->write_verify);
}

static inline void spi_mram_set_write_verify(struct spi_mram_array *array, bool on)
{
	WRITE_ONCE(array->write_verify, on);
}

/* crc.c */

/**
 * struct spi_mram_crc_engine - how the chip's CRC engine turned out to work
 * @calibrated: it has been tried
 * @usable: and fits the following
 * @lsb_first: it takes the bits of each byte in reverse order
 * @reversed: it gives the bits of its result in reverse order
 * @includes_stop: it takes in the byte at the stop address
 *
 * All zeros at first. crc.c uses it only while it has the chip.
 */
struct spi_mram_crc_engine {
	bool calibrated;
	bool usable;
	bool lsb_first;
	bool reversed;
	bool includes_stop;
};

/* For this one alone, the caller holds the lock. */
bool spi_mram_engine_is_faster(const struct spi_mram_chip *chip);

int spi_mram_crc(struct spi_mram_access *access, struct spi_mram_crc_engine *engine,
		 struct spi_mram_crc *request);

/* identity.c */
int spi_mram_read_number(struct spi_mram_access *access, enum spi_mram_number which, u8 *buf);
int spi_mram_write_serial(struct spi_mram_access *access, u8 *buf);

/* info.c */
void spi_mram_log_probe(struct spi_mram_access *access);
struct spi_mram_mode spi_mram_get_mode(struct spi_mram_access *access);
int spi_mram_get_held_back(struct spi_mram_access *access, char *buf);
int spi_mram_get_info(struct spi_mram_access *access, struct spi_mram_info *info);

/* otp.c, for a family that has such an area */
int spi_mram_otp_read(struct spi_mram_access *access, struct mtd_range range, u8 *buf);
int spi_mram_otp_write(struct spi_mram_access *access, struct mtd_range range, const u8 *buf);
int spi_mram_otp_locked(struct spi_mram_access *access);
int spi_mram_otp_lock(struct spi_mram_access *access, struct mtd_range range);
int spi_mram_otp_override(struct spi_mram_access *access, bool on);

/* protect.c, for a family that has block protection */
int spi_mram_get_protection(struct spi_mram_access *access, struct mtd_range *range,
			    bool *hardware);
int spi_mram_protect(struct spi_mram_access *access, struct mtd_locks *locks,
		     struct mtd_range range);
int spi_mram_protect_hardware(struct spi_mram_access *access, bool on);
int spi_mram_set_lock(struct spi_mram_access *access, struct mtd_locks *locks,
		      struct mtd_range range, bool lock);
int spi_mram_is_locked(struct spi_mram_access *access, const struct mtd_locks *locks,
		       struct mtd_range range);
int spi_mram_get_volatile_locks(struct spi_mram_access *access, const struct mtd_locks *locks,
				char *buf);

/* For these two the caller has the chip. The second is for any family. */
int spi_mram_change_hardware(struct spi_mram_chip *chip, bool on);
int spi_mram_check_writable(struct spi_mram_chip *chip, const struct mtd_locks *locks,
			    struct mtd_range range);

/* reset.c */
int spi_mram_reset(struct spi_mram_access *access, u32 method);
int spi_mram_factory_init(struct spi_mram_access *access, struct mtd_locks *locks,
			  const atomic_t *mtd_users);

/* selftest.c */
int spi_mram_tune(struct spi_mram_access *access, struct spi_mram_tuning *result);
int spi_mram_link_test(const struct spi_mram_array *array, struct spi_mram_link_test *test);
int spi_mram_controller_test(const struct spi_mram_array *array,
			     struct spi_mram_controller_test *request);

/* settings.c */
int spi_mram_read_register(struct spi_mram_access *access, struct spi_mram_register *reg);
int spi_mram_get_setting(struct spi_mram_access *access, struct spi_mram_setting *setting);
int spi_mram_set_setting(struct spi_mram_access *access, const struct spi_mram_setting *setting);
int spi_mram_power_on_error(struct spi_mram_access *access, bool clear);

#endif /* SPI_MRAM_FEATURE_H */
