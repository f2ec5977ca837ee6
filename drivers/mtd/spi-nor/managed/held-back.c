// SPDX-License-Identifier: GPL-2.0
/* Managed parts: saying why a faster mode is not in use. */

#include "managed.h"

/* What the modes that would be better wait for */
struct mnor_reasons {
	unsigned int bars;
	u32 abilities;
};

static void mnor_weigh_read(struct mnor *m, const struct mnor_mode *read,
			    struct mnor_reasons *reasons)
{
	u32 best_hz = min_not_zero(read->top_hz, m->clock.board_hz);

	if (read->verdict == MNOR_FAILED || !mnor_is_better(read, best_hz, m->modes.read))
		return;

	reasons->bars |= mnor_bars(m, read);
	reasons->abilities |= read->needs;
	if (m->max_hz < best_hz)
		reasons->bars |= MNOR_BAR_CLOCK;

	/* The dummy cycles that a boot ROM expects limit the clock. */
	if (m->keep_bootable && read->hz < min(best_hz, m->max_hz))
		reasons->bars |= MNOR_BAR_RESET;
}

static void mnor_weigh_write(struct mnor *m, const struct mnor_mode *write,
			     struct mnor_reasons *reasons)
{
	/* That in 8D comes and goes with its read. */
	if (write <= m->modes.write || write->verdict == MNOR_FAILED ||
	    write->proto == SNOR_PROTO_8_8_8_DTR)
		return;

	reasons->bars |= mnor_bars(m, write);
	reasons->abilities |= write->needs;
}

static int mnor_emit_failure(char *buf, int at, const char *kind, const struct mnor_mode *mode)
{
	char name[MNOR_PROTO_NAME_SIZE];

	if (mode->verdict != MNOR_FAILED)
		return 0;

	return sysfs_emit_at(buf, at, "failed: %s %02Xh in %s: %s\n", kind, mode->opcode,
			     mnor_proto_name(mode, name), mode->why);
}

/* Fill a sysfs page with a line for each reason. The caller holds &mnor.lock. */
int mnor_emit_held_back(struct mnor *m, char *buf)
{
	struct mnor_reasons reasons = { };
	struct mnor_mode *mode;
	int len;

	for (mode = m->modes.reads; mode->opcode; mode++)
		mnor_weigh_read(m, mode, &reasons);
	for (mode = m->modes.writes; mode->opcode; mode++)
		mnor_weigh_write(m, mode, &reasons);

	if (m->ops->write_wrap > SPI_MEM_PAGE_SIZE)
		reasons.abilities |= SPI_MEM_LONG_WRITES;
	if (reasons.bars & MNOR_BAR_CLOCK && !m->clock.refused)
		reasons.abilities |= SPI_MEM_CLOCK_CHANGES;

	len = spi_mem_emit_missing(buf, 0, &m->quirks, reasons.abilities);

	if (m->modes.wants_data)
		len += sysfs_emit_at(buf, len,
				     "no-data: nothing seen so far can prove a faster read\n");

	for (mode = m->modes.reads; mode->opcode; mode++)
		len += mnor_emit_failure(buf, len, "read", mode);
	for (mode = m->modes.writes; mode->opcode; mode++)
		len += mnor_emit_failure(buf, len, "write", mode);

	if (reasons.bars & MNOR_BAR_CLOCK && m->clock.refused)
		len += sysfs_emit_at(buf, len, "fixed-clock: the controller stays at %u kHz\n",
				     m->max_hz / 1000);
	if (reasons.bars & MNOR_BAR_RESET)
		len += sysfs_emit_at(buf, len,
				     "broken-flash-reset: the chip has to stay fit to boot from\n");
	if (reasons.bars & MNOR_BAR_WP)
		len += sysfs_emit_at(buf, len,
				     "wp-gpios: the write protect pin cannot be a data lane\n");
	if (reasons.bars & MNOR_BAR_GUARD)
		len += sysfs_emit_at(buf, len,
				     "status-register-protection: the mode would turn the write protect pin off, or needs a change that is refused\n");

	return len;
}
