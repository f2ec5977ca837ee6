/* SPDX-License-Identifier: GPL-2.0 */
#ifndef MRAMCTL_SELFTEST_H
#define MRAMCTL_SELFTEST_H

#include "mramctl.h"

#define MAX_ABILITIES	COUNT(((struct spi_mram_controller_test *)0)->abilities)

/**
 * struct selftest - a run of mramctl selftest
 * @target: the chip
 * @range: where it may read, and write if it was told to
 * @window: the part of that which most checks use; across a die boundary if possible
 * @mtd: an MTD device that holds @range
 * @mtd_start: where that starts in the target
 * @failures: checks that have failed
 * @wires_tested: the data has had both levels on every lane
 * @properties: devicetree lines for what the controller has passed
 * @nr_properties: how many
 */
struct selftest {
	struct target *target;
	struct range range;
	struct range window;
	int mtd;
	__s64 mtd_start;
	unsigned int failures;
	bool wires_tested;
	char properties[MAX_ABILITIES][MAX_TEXT];
	unsigned int nr_properties;
};

enum verdict {
	PASS,
	FAIL,
	SKIP,
	SEEN,
};

#define WINDOW_SIZE	SPI_MRAM_LINK_TEST_MAX

/* selftest.c */
__printf(4, 5)
void report(struct selftest *t, const char *name, enum verdict verdict, const char *fmt, ...);
bool get(struct selftest *t, __u64 offset, void *bytes, size_t length);
bool crosses_dies(const struct selftest *t);
double seconds(void);

/* selftest-controller.c */
bool report_held_back(struct selftest *t);
void test_controller(struct selftest *t);
void show_properties(const struct selftest *t);

/* selftest-link.c */
bool test_link(struct selftest *t, const char *name);

/* selftest-write.c */
bool keep_copy(char *path, int mtd, struct range range);
bool test_writes(struct selftest *t, const __u8 *saved);

#endif /* MRAMCTL_SELFTEST_H */
