// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: what its IDs and registers mean, for spi-mram and spi-nor alike. */

#include <linux/export.h>
#include <linux/mtd/emxxlx.h>
#include <linux/units.h>

/* Revision 3.2 of the datasheet covers the parts of 8 to 64 Mb; the others follow 1.4. */
bool emxxlx_is_revision_3_2(u32 size)
{
	return size >= SZ_1M && size <= EMXXLX_DIE_SIZE;
}
EXPORT_SYMBOL_GPL(emxxlx_is_revision_3_2);

bool emxxlx_is_family(const u8 *id)
{
	return id[0] == EMXXLX_ID_MANUFACTURER && id[1] == EMXXLX_ID_TYPE;
}
EXPORT_SYMBOL_GPL(emxxlx_is_family);

/* Return the size of the part that has an ID, or 0 if there is no such part. */
u32 emxxlx_size_by_id(const u8 *id)
{
#define EMXXLX_PART(...)	{ __VA_ARGS__ }
	static const struct {
		const char *name;
		u8 density;
		u32 size;
		u32 erase_kib;
	} parts[] = EMXXLX_PARTS;
#undef EMXXLX_PART
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(parts); i++)
		if (emxxlx_is_family(id) && id[2] == parts[i].density)
			return parts[i].size;

	return 0;
}
EXPORT_SYMBOL_GPL(emxxlx_size_by_id);

unsigned int emxxlx_nr_dies(u32 size)
{
	return DIV_ROUND_UP(size, EMXXLX_DIE_SIZE);
}
EXPORT_SYMBOL_GPL(emxxlx_nr_dies);

/* Return the reserved bits of a configuration register, which are written as ones. */
u8 emxxlx_reserved_bits(u8 reg)
{
	switch (reg) {
	case EMXXLX_CR_RESERVED:
		return U8_MAX;
	case EMXXLX_CR_DELAY:
		return EMXXLX_DELAY_RESERVED;
	case EMXXLX_CR_MISC:
		return EMXXLX_MISC_RESERVED;
	default:
		return 0;
	}
}
EXPORT_SYMBOL_GPL(emxxlx_reserved_bits);

/* Return the cycles that %EMXXLX_CR_DUMMY stands for. Only revision 3.2 lists 31. */
unsigned int emxxlx_dummy_cycles(u32 size, u8 value)
{
	unsigned int most = emxxlx_is_revision_3_2(size) ? 31 : 30;

	if (!value || value > most)
		return EMXXLX_DUMMY_DEFAULT;

	return value;
}
EXPORT_SYMBOL_GPL(emxxlx_dummy_cycles);

/* Return the clock limit of a read with dummy cycles (Table 17), or 0 if they are too few. */
u32 emxxlx_fast_read_hz(u32 size, unsigned int addr_lanes, bool dtr, unsigned int dummy)
{
	/*			     0   1    2    3    4    5    6    7    8    9   10   11 */
	static const u8 single[] = { 0, 83, 100, 116, 133, 133, 133, 133, 133, 133, 133, 133, 133 };
	static const u8 multi[]  = { 0,  0,  16,  33,  50,  66,  83, 100, 116, 133, 133, 133, 133 };
	static const u8 octal[]  = { 0,  0,   0,  33,  50,  66,  83, 100, 116, 133, 150, 166, 183 };
	unsigned int row = min_t(unsigned int, dummy, ARRAY_SIZE(multi) - 1);
	unsigned int mhz = addr_lanes == 1 && !dtr ? single[row] : multi[row];

	if (addr_lanes == 8)
		mhz = dummy > row ? EMXXLX_OCTAL_MHZ : octal[row];
	else if (dtr || (dummy >= 12 && !emxxlx_is_revision_3_2(size)))
		mhz = min_t(unsigned int, mhz, EMXXLX_REDUCED_MHZ);

	return mhz * HZ_PER_MHZ;
}
EXPORT_SYMBOL_GPL(emxxlx_fast_read_hz);

/* Return what a status register protects. BP counts sectors up to 8, then doubles (Table 8). */
struct mtd_range emxxlx_protected_range(u32 size, u8 sr)
{
	u32 sectors = FIELD_GET(EMXXLX_SR_BP2_0, sr);
	u32 len;

	if (sr & EMXXLX_SR_BP3)
		sectors = 8 << sectors;
	len = min_t(u32, size, sectors * EMXXLX_SECTOR_SIZE);

	return (struct mtd_range) { sr & EMXXLX_SR_BOTTOM ? 0 : size - len, len };
}
EXPORT_SYMBOL_GPL(emxxlx_protected_range);

/* Return the part of @range that lies in a die. Each die enforces only its own share. */
struct mtd_range emxxlx_range_in_die(struct mtd_range range, unsigned int die)
{
	struct mtd_range whole = { die * EMXXLX_DIE_SIZE, EMXXLX_DIE_SIZE };

	return mtd_range_intersect(range, whole);
}
EXPORT_SYMBOL_GPL(emxxlx_range_in_die);
