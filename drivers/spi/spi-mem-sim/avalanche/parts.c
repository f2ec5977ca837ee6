// SPDX-License-Identifier: GPL-2.0
/* Avalanche ASxxxx204: the parts. */

#include <linux/sizes.h>
#include <linux/units.h>

#include "avalanche.h"

#define AV_PART(_name, _mbit, _id, _mhz, _grade, _cr3) {				\
	.name = _name,									\
	.size = (_mbit) * (SZ_1M / 8),							\
	.top_hz = (_mhz) * HZ_PER_MHZ,							\
	.data = &(const struct av_part) { .id = _id, .grade = _grade, .factory_cr3 = _cr3 }, \
}

/*
 * "s" is the slow grade, and "p" the 105 C one. After E6h, the ID's digits are the
 * interface, voltage, temperature and density, and its last byte is the speed
 * (Table 17). The factory's CR3 depends on the voltage (Table 26).
 */
static const struct sim_part av_parts[] = {
	AV_PART("as1001204",    1, 0xe6020101, 108, AV_108_MHZ, 0x00),
	AV_PART("as1001204s",   1, 0xe6020102,  54, AV_54_MHZ,  0x00),
	AV_PART("as1001204p",   1, 0xe6021101, 108, AV_108_MHZ, 0x00),
	AV_PART("as1001204sp",  1, 0xe6021102,  54, AV_54_MHZ,  0x00),
	AV_PART("as1004204",    4, 0xe6020201, 108, AV_108_MHZ, 0x00),
	AV_PART("as1004204s",   4, 0xe6020202,  54, AV_54_MHZ,  0x00),
	AV_PART("as1004204p",   4, 0xe6021201, 108, AV_108_MHZ, 0x00),
	AV_PART("as1004204sp",  4, 0xe6021202,  54, AV_54_MHZ,  0x00),
	AV_PART("as1008204",    8, 0xe6020301, 108, AV_108_MHZ, 0x00),
	AV_PART("as1008204s",   8, 0xe6020302,  54, AV_54_MHZ,  0x00),
	AV_PART("as1008204p",   8, 0xe6021301, 108, AV_108_MHZ, 0x00),
	AV_PART("as1008204sp",  8, 0xe6021302,  54, AV_54_MHZ,  0x00),
	AV_PART("as1016204",   16, 0xe6020401, 108, AV_108_MHZ, 0x00),
	AV_PART("as1016204s",  16, 0xe6020402,  54, AV_54_MHZ,  0x00),
	AV_PART("as1016204p",  16, 0xe6021401, 108, AV_108_MHZ, 0x00),
	AV_PART("as1016204sp", 16, 0xe6021402,  54, AV_54_MHZ,  0x00),
	AV_PART("as3001204",    1, 0xe6010101, 108, AV_108_MHZ, 0x60),
	AV_PART("as3001204s",   1, 0xe6010102,  54, AV_54_MHZ,  0x60),
	AV_PART("as3001204p",   1, 0xe6011101, 108, AV_108_MHZ, 0x60),
	AV_PART("as3001204sp",  1, 0xe6011102,  54, AV_54_MHZ,  0x60),
	AV_PART("as3004204",    4, 0xe6010201, 108, AV_108_MHZ, 0x60),
	AV_PART("as3004204s",   4, 0xe6010202,  54, AV_54_MHZ,  0x60),
	AV_PART("as3004204p",   4, 0xe6011201, 108, AV_108_MHZ, 0x60),
	AV_PART("as3004204sp",  4, 0xe6011202,  54, AV_54_MHZ,  0x60),
	AV_PART("as3008204",    8, 0xe6010301, 108, AV_108_MHZ, 0x60),
	AV_PART("as3008204s",   8, 0xe6010302,  54, AV_54_MHZ,  0x60),
	AV_PART("as3008204p",   8, 0xe6011301, 108, AV_108_MHZ, 0x60),
	AV_PART("as3008204sp",  8, 0xe6011302,  54, AV_54_MHZ,  0x60),
	AV_PART("as3016204",   16, 0xe6010401, 108, AV_108_MHZ, 0x60),
	AV_PART("as3016204s",  16, 0xe6010402,  54, AV_54_MHZ,  0x60),
	AV_PART("as3016204p",  16, 0xe6011401, 108, AV_108_MHZ, 0x60),
	AV_PART("as3016204sp", 16, 0xe6011402,  54, AV_54_MHZ,  0x60),
};

const struct sim_family sim_avalanche_family = {
	.parts = av_parts,
	.nr_parts = ARRAY_SIZE(av_parts),
	.nv_size = sizeof(struct av_nv),
	.priv_size = sizeof(struct av_state),
	.deliver = av_deliver,
	.power_on = av_power_on,
	.transact = av_transact,
	.show = av_show,
	.set = av_set,
	.pin_changed = av_pin_changed,
};
