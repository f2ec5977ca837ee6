// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: the parts. */

#include <linux/units.h>

#include "everspin.h"

#define EM_PART(_name, _mbit, _id, _mhz, _octal) {			\
	.name = _name,							\
	.size = (_mbit) * (SZ_1M / 8),					\
	.top_hz = (_mhz) * HZ_PER_MHZ,					\
	.data = &(const struct em_part) { .id = _id, .octal = _octal },	\
}

/* Table 22, which the 4 Mb part continues. The ID does not tell quad from octal. */
static const struct sim_part em_parts[] = {
	EM_PART("em004lx",    4, 0x6bbb13, 200, true),
	EM_PART("em008lx",    8, 0x6bbb14, 200, true),
	EM_PART("em016lx",   16, 0x6bbb15, 200, true),
	EM_PART("em032lx",   32, 0x6bbb16, 200, true),
	EM_PART("em064lx",   64, 0x6bbb17, 200, true),
	EM_PART("em128lx",  128, 0x6bbb18, 200, true),
	EM_PART("em256lx",  256, 0x6bbb19, 200, true),
	EM_PART("em004lxq",   4, 0x6bbb13, 133, false),
	EM_PART("em008lxq",   8, 0x6bbb14, 133, false),
	EM_PART("em016lxq",  16, 0x6bbb15, 133, false),
	EM_PART("em032lxq",  32, 0x6bbb16, 133, false),
	EM_PART("em064lxq",  64, 0x6bbb17, 133, false),
	EM_PART("em128lxq", 128, 0x6bbb18, 133, false),
	EM_PART("em256lxq", 256, 0x6bbb19, 133, false),
};

const struct sim_family sim_everspin_family = {
	.parts = em_parts,
	.nr_parts = ARRAY_SIZE(em_parts),
	.nv_size = sizeof(struct em_nv),
	.priv_size = sizeof(struct em_state),
	.deliver = em_deliver,
	.upgrade = em_upgrade,
	.power_off = em_power_off,
	.power_on = em_power_on,
	.transact = em_transact,
	.show = em_show,
	.set = em_set,
	.pin_changed = em_pin_changed,
	.interrupt_ns = em_interrupt_ns,
};
