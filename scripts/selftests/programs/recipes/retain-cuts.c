// SPDX-License-Identifier: GPL-2.0
/*
 * retain-cuts STRIDE SEED
 *
 * Save records in /dev/mtd0 with the code of Documentation/recipes.rst, and cut the power
 * at each STRIDEth byte on the bus in turn. The old record or the new one has to be there.
 * Print how many bytes a save writes.
 */

#include "../rig.h"

/* scripts/rig/stage takes this from the page. */
#include "retain-recipe.h"

static long bytes_written(void)
{
	return atol(strchr(strstr(get(CHIP "stats"), "bytes_written"), ' '));
}

/* Return how many bytes a save writes. */
static long measure(void)
{
	__u8 record[RECORD_SIZE];
	struct mtd_info_user info;
	int mtd = open_mtd(&info);
	long before = bytes_written();

	randomise(record, sizeof(record));
	require(save(mtd, record), "cannot save");
	close(mtd);

	return bytes_written() - before;
}

/* Return whether the save was over before the cut. */
static bool save_with_cut(int byte)
{
	__u8 old[RECORD_SIZE], new[RECORD_SIZE], found[RECORD_SIZE];
	struct mtd_info_user info;
	int mtd = open_mtd(&info);
	bool saved, was_cut;

	/* This also gets past the driver's check of the first write after a probe. */
	randomise(old, sizeof(old));
	require(save(mtd, old), "cannot save");

	sprintf(context, "cut at byte %d", byte);
	randomise(new, sizeof(new));
	put(CHIP "faults/power_cut_byte", "%d", byte);
	saved = save(mtd, new);
	was_cut = !atoi(get(CHIP "faults/power_cut_byte"));
	require(saved || was_cut, "a save failed with power on");
	put(CHIP "faults/power_cut_byte", "0");
	close(mtd);

	put(CHIP "power_cycle", "1");
	mtd = open_mtd(&info);
	require(load(mtd, found), "cannot load");
	if (memcmp(found, new, sizeof(new))) {
		require(!saved, "a saved record is lost");
		require(!memcmp(found, old, sizeof(old)), "the record is torn");
	}
	close(mtd);

	return saved;
}

int main(int argc, char **argv)
{
	int stride, byte;

	if (argc != 3)
		errx(2, "usage: retain-cuts STRIDE SEED");
	stride = atoi(argv[1]);
	use_seed(argv[2]);

	byte = 1 + seed % stride;
	while (!save_with_cut(byte))
		byte += stride;
	require(byte > RECORD_SIZE, "the cuts have missed the record");
	printf("%ld\n", measure());

	return 0;
}
