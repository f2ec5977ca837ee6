// SPDX-License-Identifier: GPL-2.0
/* XMC XM25LU64C: the parts. */

#include <linux/units.h>

#include "xmc.h"

#define XM_PART(_name, ...) {					\
	.name = _name,						\
	.size = XM_SIZE,					\
	.top_hz = 133 * HZ_PER_MHZ,				\
	.data = &(const struct xm_part) { __VA_ARGS__ },	\
}

/*
 * Real chips have 5Dh at SFDP address 6Ah, and "ds" has the datasheet's 4Dh.
 * "q" is the ordering code Q. The XM25QU64C is another chip with the same ID.
 */
static const struct sim_part xm_parts[] = {
	/*			DTR    fixed QE  security  6Ah   D1h */
	XM_PART("xm25lu64c",	true,  false,    1024,     0x5d, 0x20),
	XM_PART("xm25lu64cds",	true,  false,    1024,     0x4d, 0x20),
	XM_PART("xm25lu64cq",	true,  true,     1024,     0x5d, 0x20),
	XM_PART("xm25qu64c",	false, false,    256,      0x5d, 0x19),
};

const struct sim_family sim_xmc_family = {
	.parts = xm_parts,
	.nr_parts = ARRAY_SIZE(xm_parts),
	.nv_size = sizeof(struct xm_nv),
	.priv_size = sizeof(struct xm_state),
	.deliver = xm_deliver,
	.ready_ns = xm_ready_ns,
	.power_off = xm_power_off,
	.power_on = xm_power_on,
	.transact = xm_transact,
	.show = xm_show,
	.set = xm_set,
	.pin_changed = xm_pin_changed,
};
