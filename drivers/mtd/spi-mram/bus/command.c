// SPDX-License-Identifier: GPL-2.0
/* A command's name and its time on the wire: pure functions. */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/time64.h>

#include "bus.h"

static char *spi_mram_phase_name(u8 phase, char *name, char end)
{
	*name++ = '0' + spi_mram_lanes(phase);
	*name++ = phase & SPI_MRAM_DTR ? 'D' : 'S';
	*name++ = end;

	return name;
}

/**
 * spi_mram_proto_name() - spell a protocol as JEDEC does, such as "1S-4D-4D"
 * @proto: the protocol
 * @name: room for %SPI_MRAM_PROTO_NAME_LEN bytes
 *
 * Return: @name.
 */
const char *spi_mram_proto_name(struct spi_mram_proto proto, char *name)
{
	char *next = name;

	next = spi_mram_phase_name(proto.cmd, next, '-');
	next = spi_mram_phase_name(proto.addr, next, '-');
	spi_mram_phase_name(proto.data, next, '\0');

	return name;
}
EXPORT_SYMBOL_IF_KUNIT(spi_mram_proto_name);

static u32 spi_mram_phase_clocks(u8 phase, u32 len)
{
	return DIV_ROUND_UP(len * BITS_PER_BYTE, spi_mram_bits_per_clock(phase));
}

/**
 * spi_mram_cmd_ps() - work out how long a command occupies the wire
 * @cmd: the command
 * @len: its data bytes, up to 1 MiB
 *
 * Return: the time in picoseconds.
 */
u64 spi_mram_cmd_ps(const struct spi_mram_cmd *cmd, u32 len)
{
	u64 clocks = spi_mram_phase_clocks(cmd->proto.cmd, 1) +
		     spi_mram_phase_clocks(cmd->proto.addr, cmd->addr_len + !!cmd->mode_byte) +
		     cmd->dummy + spi_mram_phase_clocks(cmd->proto.data, len);

	return div_u64(clocks * PSEC_PER_SEC, cmd->hz);
}
