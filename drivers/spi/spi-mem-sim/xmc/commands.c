// SPDX-License-Identifier: GPL-2.0
/*
 * XMC XM25LU64C: the instruction set of section 7.1. The second line of a row gives:
 *
 *		  SPI         QPI            the latency in each
 */

#include <linux/string.h>

#include "xmc.h"

const struct xm_command xm_commands[256] = {
	/* Control */
	[0x06] = { "write-enable", &xm_write_enable,
		{ "1S-0-0",   "4S-0-0" } },
	[0x50] = { "volatile-enable", &xm_volatile_enable,
		{ "1S-0-0",   "4S-0-0" } },
	[0x04] = { "write-disable", &xm_write_disable,
		{ "1S-0-0",   "4S-0-0" } },
	[0x75] = { "suspend", &xm_suspend,
		{ "1S-0-0",   "4S-0-0" } },
	[0x7a] = { "resume", &xm_resume,
		{ "1S-0-0",   "4S-0-0" } },
	[0xb9] = { "power-down", &xm_power_down,
		{ "1S-0-0",   "4S-0-0" } },
	[0xab] = { "release", &xm_release,
		{ "1S-0-1S",  "4S-0-4S" },   { XM_LATENCY_24, XM_LATENCY_6 } },
	[0x38] = { "enter-qpi", &xm_enter_qpi,
		{ "1S-0-0",   NULL } },
	[0xff] = { "exit-qpi", &xm_exit_qpi,
		{ NULL,       "4S-0-0" } },
	[0x66] = { "reset-enable", &xm_reset_enable,
		{ "1S-0-0",   "4S-0-0" } },
	[0x99] = { "reset", &xm_software_reset,
		{ "1S-0-0",   "4S-0-0" } },
	[0x77] = { "set-wrap", &xm_set_wrap,
		{ "1S-4S-4S", NULL },        .max_len = 1 },
	[0xc0] = { "set-read-parameters", &xm_set_params,
		{ NULL,       "4S-0-4S" },   .max_len = 1 },

	/* Status registers */
	[0x05] = { "read-sr1", &xm_read_status,
		{ "1S-0-1S",  "4S-0-4S" },   .reg = XM_SR1 },
	[0x35] = { "read-sr2", &xm_read_status,
		{ "1S-0-1S",  "4S-0-4S" },   .reg = XM_SR2 },
	[0x15] = { "read-sr3", &xm_read_status,
		{ "1S-0-1S",  "4S-0-4S" },   .reg = XM_SR3 },
	[0x01] = { "write-sr1", &xm_write_status,
		{ "1S-0-1S",  "4S-0-4S" },   .reg = XM_SR1, .max_len = 2 },
	[0x31] = { "write-sr2", &xm_write_status,
		{ "1S-0-1S",  "4S-0-4S" },   .reg = XM_SR2, .max_len = 1 },
	[0x11] = { "write-sr3", &xm_write_status,
		{ "1S-0-1S",  "4S-0-4S" },   .reg = XM_SR3, .max_len = 1 },

	/* Identification */
	[0x9f] = { "read-id", &xm_read_jedec_id,
		{ "1S-0-1S",  "4S-0-4S" } },
	[0x90] = { "read-device-id", &xm_read_ids,
		{ "1S-1S-1S", "4S-4S-4S" } },
	[0x92] = { "read-device-id-dual", &xm_read_ids_io,
		{ "1S-2S-2S", NULL },        { XM_LATENCY_4 } },
	[0x94] = { "read-device-id-quad", &xm_read_ids_io,
		{ "1S-4S-4S", NULL },        { XM_LATENCY_6 } },
	[0x4b] = { "read-uid", &xm_read_uid,
		{ "1S-0-1S",  NULL },        { XM_LATENCY_32 } },
	[0x5a] = { "read-sfdp", &xm_read_sfdp,
		{ "1S-1S-1S", NULL },        { XM_LATENCY_8 } },

	/* Reads */
	[0x03] = { "read", &xm_read,
		{ "1S-1S-1S", NULL },        { XM_LATENCY_SLOW } },
	[0x0b] = { "read-fast", &xm_read,
		{ "1S-1S-1S", "4S-4S-4S" },  { XM_LATENCY_8, XM_LATENCY_QPI } },
	[0x3b] = { "read-dual-out", &xm_read,
		{ "1S-1S-2S", NULL },        { XM_LATENCY_8 } },
	[0x6b] = { "read-quad-out", &xm_read,
		{ "1S-1S-4S", NULL },        { XM_LATENCY_8 } },
	[0xbb] = { "read-dual-io", &xm_read_io,
		{ "1S-2S-2S", NULL },        { XM_LATENCY_DUAL_IO } },
	[0xeb] = { "read-quad-io", &xm_read_io,
		{ "1S-4S-4S", "4S-4S-4S" },  { XM_LATENCY_QUAD_IO, XM_LATENCY_QPI } },
	[0xe7] = { "read-quad-io-word", &xm_read_words,
		{ "1S-4S-4S", NULL },        { XM_LATENCY_DUAL_IO } },
	[0x0c] = { "read-burst", &xm_read_burst,
		{ NULL,       "4S-4S-4S" },  { XM_LATENCY_0, XM_LATENCY_QPI } },
	[0x0d] = { "read-fast-dtr", &xm_read,
		{ "1S-1D-1D", "4S-4D-4D" },  { XM_LATENCY_DTR, XM_LATENCY_QPI_DTR } },
	[0xbd] = { "read-dual-io-dtr", &xm_read_io,
		{ "1S-2D-2D", NULL },        { XM_LATENCY_DTR } },
	[0xed] = { "read-quad-io-dtr", &xm_read_io,
		{ "1S-4D-4D", "4S-4D-4D" },  { XM_LATENCY_DTR_QUAD_IO, XM_LATENCY_QPI_DTR } },
	[0x0e] = { "read-burst-dtr", &xm_read_burst,
		{ NULL,       "4S-4D-4D" },  { XM_LATENCY_0, XM_LATENCY_QPI_DTR } },

	/* Program and erase */
	[0x02] = { "program", &xm_program,
		{ "1S-1S-1S", "4S-4S-4S" } },
	[0x32] = { "program-quad-in", &xm_program,
		{ "1S-1S-4S", NULL } },
	[0x20] = { "erase-4k", &xm_erase_4k,
		{ "1S-1S-0",  "4S-4S-0" } },
	[0x52] = { "erase-32k", &xm_erase_32k,
		{ "1S-1S-0",  "4S-4S-0" } },
	[0xd8] = { "erase-64k", &xm_erase_64k,
		{ "1S-1S-0",  "4S-4S-0" } },
	[0xc7] = { "erase-chip", &xm_erase_chip,
		{ "1S-0-0",   "4S-0-0" } },
	[0x60] = { "erase-chip", &xm_erase_chip,
		{ "1S-0-0",   "4S-0-0" } },

	/* Security registers */
	[0x48] = { "read-security", &xm_read_security,
		{ "1S-1S-1S", NULL },        { XM_LATENCY_8 } },
	[0x42] = { "program-security", &xm_program_security,
		{ "1S-1S-1S", NULL } },
	[0x44] = { "erase-security", &xm_erase_security,
		{ "1S-1S-0",  NULL } },
};

/* Return NULL if this part has no such command in that mode. */
const char *xm_protocol(const struct sim_chip *chip, u8 opcode, bool qpi)
{
	const char *protocol = xm_commands[opcode].protocols[qpi];

	if (protocol && !xm_part(chip)->dtr && strchr(protocol, 'D'))
		return NULL;

	return protocol;
}
