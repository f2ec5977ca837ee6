/* SPDX-License-Identifier: GPL-2.0 */
/* Avalanche ASxxxx204 quad SPI MRAM. Tables are those of the family's datasheet. */
#ifndef SPI_MEM_SIM_AVALANCHE_H
#define SPI_MEM_SIM_AVALANCHE_H

#include <linux/bits.h>
#include <linux/kernel.h>

#include "../chip.h"
#include "../jesd252.h"
#include "../transition.h"
#include "../wp.h"

/* Register addresses, Table 11 */
#define AV_REG_STATUS		0x00
#define AV_REG_CR1		0x02
#define AV_REG_CR2		0x03
#define AV_REG_CR3		0x04
#define AV_REG_CR4		0x05
#define AV_REG_ID		0x30
#define AV_REG_UID		0x40
/* These two have no address, so they sit where 65h and 71h cannot reach. */
#define AV_REG_SERIAL		0x2000000
#define AV_REG_ASP		0x3000000

#define AV_MAX_REG_LEN		8

/* Status register, Table 12 */
#define AV_SR_WEL		BIT(1)
#define AV_SR_BPSEL		GENMASK(4, 2)
#define AV_SR_TBSEL		BIT(5)
#define AV_SR_SNPEN		BIT(6)
#define AV_SR_WPEN		BIT(7)
#define AV_SR_STORED		GENMASK(7, 2)

/* Configuration registers, Tables 20, 21, 26 and 27 */
#define AV_CR1_ASPLK		BIT(0)
#define AV_CR1_MAPLK		BIT(2)
#define AV_CR1_STORED		(AV_CR1_ASPLK | AV_CR1_MAPLK)
#define AV_CR2_MLATS		GENMASK(3, 0)
#define AV_CR2_DPISL		BIT(4)
#define AV_CR2_QPISL		BIT(6)
#define AV_CR3_WRPLS		GENMASK(2, 0)
#define   AV_WRPLS_256		4
#define AV_CR3_WRAPS		BIT(4)
#define AV_CR3_ODSEL		GENMASK(7, 5)
#define AV_CR3_STORED		(AV_CR3_WRPLS | AV_CR3_WRAPS | AV_CR3_ODSEL)
#define AV_CR4_WRENS		GENMASK(1, 0)
#define   AV_WRENS_SRAM		1
#define   AV_WRENS_BACK_TO_BACK	2
#define AV_CR4_ONE		BIT(2)

/* The augmented storage array, Table 10 */
#define AV_ASA_SIZE		256
#define AV_ASA_SECTION_SIZE	32

#define AV_OP_READ_FAST		0x0b

/* The interface modes; each has BIT(mode) lanes. */
enum av_mode {
	AV_SPI,
	AV_DPI,
	AV_QPI,
	AV_NR_MODES
};

enum av_grade {
	AV_108_MHZ,
	AV_54_MHZ,
	AV_NR_GRADES
};

enum av_sleep {
	AV_AWAKE,
	AV_DEEP_POWER_DOWN,
	AV_HIBERNATE,
};

/* &sim_part.data */
struct av_part {
	u32 id;
	enum av_grade grade;
	u8 factory_cr3;
};

/* &sim_chip.nv. The long registers are in the order in which they cross the bus. */
struct av_nv {
	u8 status;
	u8 cr1;
	u8 cr2;
	u8 cr3;
	u8 cr4;
	u8 asp;
	u8 serial[8];
	u8 uid[8];
	u8 asa[AV_ASA_SIZE];
};

/**
 * struct av_knobs - the user's choices, which outlast power cycles and resets
 * @ready: the defaults have been filled in
 * @id: the four ID bytes
 * @short_latency_hz: up to this clock, a fast read needs no latency
 * @modes_persist: DPI and QPI survive resets and power cycles
 * @mode_byte_on_data_lanes: the mode byte has the data's format, not the address's
 * @xip_sticky: only Fxh ends XIP, not everything but Axh
 * @strict_length: extra clocks cancel any command without data, not just B9h and ABh
 * @single_register: 65h and 71h do not go on into the next register
 * @gap_by_data_lanes: the gap after a write follows its data lanes, not the mode
 * @id_reversed: 65h gives the ID and the unique ID from their other end
 * @sram_clears_wel: a write clears WEL also in SRAM mode, which does not need it
 */
struct av_knobs {
	bool ready;
	u32 id;
	u32 short_latency_hz;
	bool modes_persist;
	bool mode_byte_on_data_lanes;
	bool xip_sticky;
	bool strict_length;
	bool single_register;
	bool gap_by_data_lanes;
	bool id_reversed;
	bool sram_clears_wel;
};

/**
 * struct av_state - &sim_chip.priv
 * @knobs: the user's choices
 * @wp: the WP# pin
 * @signal: the JESD252 reset on CS# and IO0
 * @readiness: the latest reset or change of power state
 * @mode: the interface mode
 * @asleep: the low-power state
 * @xip: the opcode that every transaction implies, or 0
 * @wel: the write enable latch
 * @reset_enabled: the last transaction was Software Reset Enable
 */
struct av_state {
	struct av_knobs knobs;
	struct sim_wp wp;
	struct sim_jesd252 signal;
	struct sim_readiness readiness;
	enum av_mode mode;
	enum av_sleep asleep;
	u8 xip;
	bool wel;
	bool reset_enabled;
};

/**
 * struct av_op - a transaction, as far as the chip has decoded it
 * @chip: the chip
 * @av: its volatile state
 * @nv: its non-volatile registers
 * @wire: the transaction
 * @reset_enabled: the transaction before this one was Software Reset Enable
 * @xip: there is no opcode on the wire
 * @opcode: the opcode
 * @command: the opcode's row in Table 28
 * @protocol: the row's cell for the interface mode
 * @cmd_format: format of the opcode
 * @addr_format: format of the address; no lanes if there is none
 * @data_format: format of the data; no lanes if there is none
 * @addr_bytes: length of the address, once it is whole
 * @addr: the address as it came
 * @has_mode_byte: a whole mode byte came
 * @mode_byte: its value
 * @dummy: latency cycles
 * @xip_change: for the trace, what the mode byte did, or NULL
 * @len: whole bytes that the data phase has clocks for
 * @remark: for the trace, or NULL
 */
struct av_op {
	struct sim_chip *chip;
	struct av_state *av;
	struct av_nv *nv;
	struct sim_wire *wire;
	bool reset_enabled;
	bool xip;
	u8 opcode;
	const struct av_command *command;
	const char *protocol;
	struct sim_format cmd_format;
	struct sim_format addr_format;
	struct sim_format data_format;
	unsigned int addr_bytes;
	u32 addr;
	bool has_mode_byte;
	u8 mode_byte;
	unsigned int dummy;
	const char *xip_change;
	size_t len;
	const char *remark;
};

enum av_latency {
	AV_LATENCY_NONE,
	AV_LATENCY_FAST,	/* from CR2, Table 22 */
	AV_LATENCY_SLOW,	/* from CR2, Table 23 */
	AV_LATENCY_ASA,		/* from CR2, Table 24 */
	AV_LATENCY_REGISTER,	/* fixed, Table 25 */
};

/**
 * struct av_action - what a group of opcodes does
 * @run: called with the wire at the data phase
 * @output: the chip drives the data phase
 * @mode_byte: the XIP column of Table 28
 * @latency: where the latency comes from
 * @exact: CS# has to rise right after the opcode
 * @wide_mhz: a lower clock limit in DPI and QPI, or 0
 */
struct av_action {
	void (*run)(struct av_op *op);
	bool output;
	bool mode_byte;
	enum av_latency latency;
	bool exact;
	u8 wide_mhz;
};

/**
 * struct av_command - a row of Table 28
 * @name: for the trace; NULL if the opcode has no row
 * @action: what it does
 * @protocols: one for each mode; NULL where the mode lacks the command
 * @mhz: the clock limit of each grade
 * @len: for a register command without an address, its data bytes
 * @reg: and the first register
 */
struct av_command {
	const char *name;
	const struct av_action *action;
	const char *protocols[AV_NR_MODES];
	u8 mhz[AV_NR_GRADES];
	u8 len;
	u32 reg;
};

/* When CS# rises */
static inline u64 av_end_ns(const struct av_op *op)
{
	return op->chip->now_ns + op->wire->ns;
}

/* array.c */
extern const struct av_action av_read, av_read_fast, av_write, av_write_fast;
extern const struct av_action av_read_asa, av_write_asa;

/* commands.c */
extern const struct av_command av_commands[256];

/* control.c */
extern const struct av_action av_no_operation, av_write_enable, av_write_disable;
extern const struct av_action av_enter_spi, av_enter_dpi, av_enter_qpi;
extern const struct av_action av_reset_enable, av_software_reset;
void av_deliver(struct sim_chip *chip);
void av_reset(struct sim_chip *chip, u64 from_ns, const struct sim_transition *transition);
void av_power_on(struct sim_chip *chip);

/* decode.c */
void av_report_too_long(struct av_op *op, u64 clocks);
void av_transact(struct sim_chip *chip, struct sim_wire *wire);

/* inspect.c */
void av_show(struct sim_chip *chip, struct seq_buf *out);
int av_set(struct sim_chip *chip, const char *name, u32 value);

/* pins.c */
bool av_check_wp(struct av_op *op);
void av_pin_changed(struct sim_chip *chip, enum sim_pin pin);

/* power.c */
extern const struct av_action av_enter_power_down, av_exit_power_down, av_enter_hibernate;
bool av_wake_by_pulse(struct sim_chip *chip, u64 low_ns, u64 rise_ns);
void av_sleep_through(struct av_op *op, bool whole);

/* registers.c */
extern const struct av_action av_read_register, av_write_register, av_read_any, av_write_any;

/* timing.c */
unsigned int av_latency(const struct av_op *op);
bool av_check_clock(struct av_op *op);
void av_deselect(struct av_op *op);
void av_deselect_after_store(struct av_op *op);
void av_deselect_after_write(struct av_op *op);

/* xip.c */
bool av_can_continue(u8 opcode, enum av_mode mode);
bool av_imply_opcode(struct av_op *op);
bool av_recv_mode_byte(struct av_op *op);
void av_obey_mode_byte(struct av_op *op, bool whole);

#endif /* SPI_MEM_SIM_AVALANCHE_H */
