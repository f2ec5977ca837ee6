// SPDX-License-Identifier: GPL-2.0
/*
 * Avalanche ASxxxx204: Table 28, in its own order. The limits of the 54 MHz grade
 * are from Tables 22 to 24, or else the lower of the row's and the grade's own.
 * The second line of a row gives:
 *
 *		  SPI         DPI         QPI             MHz by grade, bytes, register
 */

#include "avalanche.h"

const struct av_command av_commands[256] = {
	/* Control, rows 1 to 11 */
	[0x00] = { "no-op", &av_no_operation,
		{ "1S-0-0",   "2S-0-0",   "4S-0-0" },   { 108, 54 } },
	[0x06] = { "write-enable", &av_write_enable,
		{ "1S-0-0",   "2S-0-0",   "4S-0-0" },   { 108, 54 } },
	[0x04] = { "write-disable", &av_write_disable,
		{ "1S-0-0",   "2S-0-0",   "4S-0-0" },   { 108, 54 } },
	[0x37] = { "enter-dpi", &av_enter_dpi,
		{ "1S-0-0",   NULL,       "4S-0-0" },   { 108, 54 } },
	[0x38] = { "enter-qpi", &av_enter_qpi,
		{ "1S-0-0",   "2S-0-0",   NULL },       { 108, 54 } },
	[0xff] = { "enter-spi", &av_enter_spi,
		{ NULL,       "2S-0-0",   "4S-0-0" },   { 108, 54 } },
	[0xb9] = { "enter-power-down", &av_enter_power_down,
		{ "1S-0-0",   "2S-0-0",   "4S-0-0" },   { 108, 54 } },
	[0xba] = { "enter-hibernate", &av_enter_hibernate,
		{ "1S-0-0",   "2S-0-0",   "4S-0-0" },   { 108, 54 } },
	[0x66] = { "reset-enable", &av_reset_enable,
		{ "1S-0-0",   "2S-0-0",   "4S-0-0" },   { 108, 54 } },
	[0x99] = { "reset", &av_software_reset,
		{ "1S-0-0",   "2S-0-0",   "4S-0-0" },   { 108, 54 } },
	[0xab] = { "exit-power-down", &av_exit_power_down,
		{ "1S-0-0",   "2S-0-0",   "4S-0-0" },   { 108, 54 } },

	/* Register reads, rows 12 to 22 */
	[0x05] = { "read-status", &av_read_register,
		{ "1S-0-1S",  "2S-0-2S",  "4S-0-4S" },  {  54, 54 }, 1, AV_REG_STATUS },
	[0x35] = { "read-cr1", &av_read_register,
		{ "1S-0-1S",  "2S-0-2S",  "4S-0-4S" },  {  54, 54 }, 1, AV_REG_CR1 },
	[0x3f] = { "read-cr2", &av_read_register,
		{ "1S-0-1S",  "2S-0-2S",  "4S-0-4S" },  {  54, 54 }, 1, AV_REG_CR2 },
	[0x44] = { "read-cr3", &av_read_register,
		{ "1S-0-1S",  "2S-0-2S",  "4S-0-4S" },  {  54, 54 }, 1, AV_REG_CR3 },
	[0x45] = { "read-cr4", &av_read_register,
		{ "1S-0-1S",  "2S-0-2S",  "4S-0-4S" },  {  54, 54 }, 1, AV_REG_CR4 },
	[0x46] = { "read-config", &av_read_register,
		{ "1S-0-1S",  "2S-0-2S",  "4S-0-4S" },  {  54, 54 }, 4, AV_REG_CR1 },
	[0x9f] = { "read-id", &av_read_register,
		{ "1S-0-1S",  "2S-0-2S",  "4S-0-4S" },  {  54, 54 }, 4, AV_REG_ID },
	[0x4c] = { "read-uid", &av_read_register,
		{ "1S-0-1S",  "2S-0-2S",  "4S-0-4S" },  {  54, 54 }, 8, AV_REG_UID },
	[0xc3] = { "read-serial", &av_read_register,
		{ "1S-0-1S",  "2S-0-2S",  "4S-0-4S" },  {  54, 54 }, 8, AV_REG_SERIAL },
	[0x14] = { "read-asp", &av_read_register,
		{ "1S-0-1S",  "2S-0-2S",  "4S-0-4S" },  {  54, 54 }, 1, AV_REG_ASP },
	[0x65] = { "read-any", &av_read_any,
		{ "1S-1S-1S", "2S-2S-2S", "4S-4S-4S" }, { 108, 54 } },

	/* Register writes, rows 23 to 27 */
	[0x01] = { "write-status", &av_write_register,
		{ "1S-0-1S",  "2S-0-2S",  "4S-0-4S" },  { 108, 54 }, 1, AV_REG_STATUS },
	[0x87] = { "write-config", &av_write_register,
		{ "1S-0-1S",  "2S-0-2S",  "4S-0-4S" },  { 108, 54 }, 4, AV_REG_CR1 },
	[0xc2] = { "write-serial", &av_write_register,
		{ "1S-0-1S",  "2S-0-2S",  "4S-0-4S" },  { 108, 54 }, 8, AV_REG_SERIAL },
	[0x1a] = { "write-asp", &av_write_register,
		{ "1S-0-1S",  "2S-0-2S",  "4S-0-4S" },  { 108, 54 }, 1, AV_REG_ASP },
	[0x71] = { "write-any", &av_write_any,
		{ "1S-1S-1S", "2S-2S-2S", "4S-4S-4S" }, { 108, 54 } },

	/* Array reads, rows 28 to 36 */
	[0x03] = { "read", &av_read,
		{ "1S-1S-1S", NULL,       NULL },       {  50, 40 } },
	[0x0b] = { "read-fast", &av_read_fast,
		{ "1S-1S-1S", "2S-2S-2S", "4S-4S-4S" }, { 108, 54 } },
	[0x0d] = { "read-fast-dtr", &av_read_fast,
		{ "1S-1D-1D", "2S-2D-2D", "4S-4D-4D" }, {  54, 27 } },
	[0x3b] = { "read-dual-out", &av_read_fast,
		{ "1S-1S-2S", NULL,       NULL },       { 108, 54 } },
	[0x6b] = { "read-quad-out", &av_read_fast,
		{ "1S-1S-4S", NULL,       NULL },       { 108, 54 } },
	[0xbb] = { "read-dual-io", &av_read_fast,
		{ "1S-2S-2S", NULL,       NULL },       { 108, 54 } },
	[0xbd] = { "read-dual-io-dtr", &av_read_fast,
		{ "1S-2D-2D", NULL,       NULL },       {  54, 27 } },
	[0xeb] = { "read-quad-io", &av_read_fast,
		{ "1S-4S-4S", NULL,       NULL },       { 108, 54 } },
	[0xed] = { "read-quad-io-dtr", &av_read_fast,
		{ "1S-4D-4D", NULL,       NULL },       {  54, 27 } },

	/* Array writes, rows 37 to 45 */
	[0x02] = { "write", &av_write,
		{ "1S-1S-1S", NULL,       NULL },       { 108, 54 } },
	[0xda] = { "write-fast", &av_write_fast,
		{ "1S-1S-1S", "2S-2S-2S", "4S-4S-4S" }, { 108, 54 } },
	[0xde] = { "write-fast-dtr", &av_write_fast,
		{ "1S-1D-1D", "2S-2D-2D", "4S-4D-4D" }, {  54, 27 } },
	[0xa2] = { "write-dual-in", &av_write_fast,
		{ "1S-1S-2S", NULL,       NULL },       { 108, 54 } },
	[0x32] = { "write-quad-in", &av_write_fast,
		{ "1S-1S-4S", NULL,       NULL },       { 108, 54 } },
	[0x31] = { "write-quad-in-dtr", &av_write_fast,
		{ "1S-1D-4D", NULL,       NULL },       {  54, 27 } },
	[0xa1] = { "write-dual-io", &av_write_fast,
		{ "1S-2S-2S", NULL,       NULL },       { 108, 54 } },
	[0xd2] = { "write-quad-io", &av_write_fast,
		{ "1S-4S-4S", NULL,       NULL },       { 108, 54 } },
	[0xd1] = { "write-quad-io-dtr", &av_write_fast,
		{ "1S-4D-4D", NULL,       NULL },       {  54, 27 } },

	/* The augmented storage array, rows 46 and 47 */
	[0x4b] = { "read-asa", &av_read_asa,
		{ "1S-1S-1S", NULL,       NULL },       {  50, 40 } },
	[0x42] = { "write-asa", &av_write_asa,
		{ "1S-1S-1S", NULL,       NULL },       { 108, 54 } },
};
