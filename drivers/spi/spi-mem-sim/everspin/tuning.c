// SPDX-License-Identifier: GPL-2.0
/* Everspin EMxxLX: the tuning data pattern, and the skew that it is there to find. */

#include <linux/math64.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "everspin.h"

#define EM_DS_DELAY_BITS	GENMASK(3, 0)
#define EM_DS_DELAY_STEP_PS	100

/* What tDVW, 1.3 ns, leaves of the 2.5 ns between edges at 200 MHz */
#define EM_DATA_INVALID_PS	1200

/* Unlike inverting, this does not make blank memory look like an idle bus. */
#define EM_SKEWED_BITS		0xa5

/* Table 15 gives the first three bytes and the last two. The rest are made up. */
static const u8 em_default_tdp[EM_TDP_SIZE] = {
	0xde, 0x7b, 0x7f, 0x80, 0x00, 0xff, 0x00, 0xff,
	0x55, 0xaa, 0x55, 0xaa, 0x33, 0xcc, 0x33, 0xcc,
	0x01, 0xfe, 0x02, 0xfd, 0x04, 0xfb, 0x08, 0xf7,
	0x10, 0xef, 0x20, 0xdf, 0x40, 0xbf, 0x80, 0x7f,
	0x00, 0x00, 0xff, 0xff, 0x0f, 0xf0, 0x0f, 0xf0,
	0x69, 0x96, 0x69, 0x96, 0x3c, 0xc3, 0x3c, 0xc3,
	0x11, 0xee, 0x22, 0xdd, 0x44, 0xbb, 0x88, 0x77,
	0x18, 0xe7, 0x24, 0xdb, 0x42, 0xbd, 0x0f, 0xff,
};

void em_reset_tdp(struct em_die *die)
{
	memcpy(die->tdp, em_default_tdp, EM_TDP_SIZE);
}

/* The address has six bits, so bursts wrap. */
static void em_run_read_tdp(struct em_op *op)
{
	u32 addr = op->addr % EM_TDP_SIZE;

	while (em_send(op, em_selected_die(op)->tdp + addr, EM_TDP_SIZE - addr))
		addr = 0;
}

const struct em_action em_read_tdp = {
	.run = em_run_read_tdp,
	.scope = EM_SELECTED_DIE,
	.output = true,
};

static void em_run_write_tdp(struct em_op *op)
{
	struct em_die *die = em_selected_die(op);
	u32 addr = op->addr % EM_TDP_SIZE;

	if (!em_check_wel(op, die))
		return;

	while (em_recv(op, die->tdp + addr, EM_TDP_SIZE - addr))
		addr = 0;
}

const struct em_action em_write_tdp = { .run = em_run_write_tdp, .scope = EM_SELECTED_DIE };

/* Return whether DS, as register 4 delays it, falls outside the data's valid window. */
bool em_misses_window(const struct em_op *op)
{
	const struct em_state *em = op->em;
	s64 delay_ps = (~op->die->config[EM_CR_DS_DELAY] & EM_DS_DELAY_BITS) * EM_DS_DELAY_STEP_PS;
	s64 error_ps = abs(em->knobs.skew_ps - delay_ps);

	if (!error_ps || !op->data_format.dtr || !em_has_strobe(em, op->die))
		return false;

	return 2 * error_ps + EM_DATA_INVALID_PS > div_u64(PSEC_PER_SEC / 2, op->wire->hz);
}

/* All that the chip sends passes here. Return the number of bytes begun. */
size_t em_send(struct em_op *op, const u8 *buf, size_t len)
{
	size_t done, n, i;
	u8 wrong[64];

	if (!op->skewed)
		return sim_wire_send(op->wire, op->data_format, buf, len);

	for (done = 0; done < len; done += n) {
		n = min(len - done, sizeof(wrong));
		for (i = 0; i < n; i++)
			wrong[i] = buf[done + i] ^ EM_SKEWED_BITS;

		n = sim_wire_send(op->wire, op->data_format, wrong, n);
		if (!n)
			break;
	}

	return done;
}
