/* SPDX-License-Identifier: GPL-2.0 */
/* Commands that several suites send to the XM25LU64C model. */
#ifndef SIM_XMC_TEST_H
#define SIM_XMC_TEST_H

#include "sim-test.h"

/* The mode byte goes as a fourth address byte. */
#define IO_READ(opcode, protocol, addr, mode, dummy) \
	CMD(opcode, protocol, 4, (addr) << 8 | (mode), dummy)

#define SPI(opcode)		CMD(opcode, "1S-0-0")
#define QPI(opcode)		CMD(opcode, "4S-0-0")
#define ERASE(opcode, addr)	CMD(opcode, "1S-1S-0", 3, addr)
#define RDSR2			CMD(0x35, "1S-0-1S")
#define RDSR3			CMD(0x15, "1S-0-1S")
#define WRSR2			CMD(0x31, "1S-0-1S")
#define WRSR3			CMD(0x11, "1S-0-1S")
#define QPI_RDID		CMD(0x9f, "4S-0-4S")
#define SUSPEND			SPI(0x75)
#define RESUME			SPI(0x7a)

static inline void xm_wait_us(struct kunit *test, u64 us)
{
	sim_chip_idle(bench(test)->chip, us * NSEC_PER_USEC);
}

/* The bench waits 1 ms after power-up, and tPUW is 2. */
static inline struct sim_chip *xm_start(struct kunit *test, const char *part)
{
	struct sim_chip *chip = sim_test_chip(test, part);

	xm_wait_us(test, 1000);

	return chip;
}

static inline void xm_power_cycle(struct kunit *test)
{
	sim_test_power_cycle(test);
	xm_wait_us(test, 1000);
}

static inline void xm_enabled_send(struct kunit *test, const struct sim_cmd *cmd)
{
	sim_test_send(test, WREN);
	sim_test_send(test, cmd);
}

/* Program or write a status register, and wait until that is done. */
static inline void xm_store(struct kunit *test, const struct sim_cmd *cmd, const char *hex)
{
	sim_test_send(test, WREN);
	sim_test_write(test, cmd, hex);
	xm_wait_us(test, 250);
}

#endif /* SIM_XMC_TEST_H */
