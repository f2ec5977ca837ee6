/* SPDX-License-Identifier: GPL-2.0 */
/* How all models spell a command: in their tables, and in the trace. */
#ifndef SPI_MEM_SIM_COMMAND_H
#define SPI_MEM_SIM_COMMAND_H

#include "chip.h"

/**
 * struct sim_decoded - what a model made of a transaction
 * @name: the command's name; NULL if not even the opcode was whole
 * @opcode: its opcode, or NULL if XIP implied it
 * @protocol: such as "1S-4D-4D"
 * @addr_bytes: length of the address
 * @addr: the address as it came
 * @mode_byte: the byte after the address, or NULL
 * @dummy: dummy cycles
 * @xip_change: "enter", "leave" or NULL
 * @len: whole bytes that the data phase had clocks for
 * @remark: anything unusual, or NULL
 */
struct sim_decoded {
	const char *name;
	const u8 *opcode;
	const char *protocol;
	unsigned int addr_bytes;
	u32 addr;
	const u8 *mode_byte;
	unsigned int dummy;
	const char *xip_change;
	size_t len;
	const char *remark;
};

void sim_parse_protocol(const char *text, struct sim_format *cmd, struct sim_format *addr,
			struct sim_format *data);
void sim_trace_decoded(struct sim_chip *chip, const struct sim_wire *wire,
		       const struct sim_decoded *cmd);

#endif /* SPI_MEM_SIM_COMMAND_H */
