/* SPDX-License-Identifier: GPL-2.0 */
/* Commands that several suites send to the ASxxxx204 model. */
#ifndef SIM_AVALANCHE_TEST_H
#define SIM_AVALANCHE_TEST_H

#include "sim-test.h"

/* The mode byte goes as a fourth address byte. */
#define FAST(opcode, protocol, addr, mode, dummy) \
	CMD(opcode, protocol, 4, (addr) << 8 | (mode), dummy)

#define RDCX		CMD(0x46, "1S-0-1S")
#define WRCX		CMD(0x87, "1S-0-1S")
#define RDSN		CMD(0xc3, "1S-0-1S")
#define WRSN		CMD(0xc2, "1S-0-1S")
#define RDAP		CMD(0x14, "1S-0-1S")
#define WRAP		CMD(0x1a, "1S-0-1S")
#define RDAR(reg)	CMD(0x65, "1S-1S-1S", 3, reg, 8)
#define WRAR(reg)	CMD(0x71, "1S-1S-1S", 3, reg)
#define RDAS(addr)	CMD(0x4b, "1S-1S-1S", 3, addr)
#define WRAS(addr)	CMD(0x42, "1S-1S-1S", 3, addr)

static inline void av_enabled_write(struct kunit *test, const struct sim_cmd *cmd, const char *hex)
{
	sim_test_send(test, WREN);
	sim_test_write(test, cmd, hex);
}

#endif /* SIM_AVALANCHE_TEST_H */
