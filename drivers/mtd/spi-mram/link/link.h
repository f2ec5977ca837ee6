/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The link layer: finding the chip, choosing a mode, proving it, and moving data in it.
 *
 * The layers above get a link only from the access layer, which keeps others away meanwhile.
 * Unless a call says otherwise, it returns 0 or a negative error code. Of those, -EPROTO means
 * that the chip has been reset or does not answer, and -EILSEQ that data came back wrong.
 */
#ifndef SPI_MRAM_LINK_H
#define SPI_MRAM_LINK_H

#include <linux/mtd/chip-lock.h>
#include <linux/mtd/chip-state.h>

#include "../family/chip.h"

/* After a pause of this length, the write latch should be closed. */
#define SPI_MRAM_IDLE_MS	10

struct spi_mram_link;

/* link.c */
struct spi_mram_link *spi_mram_link_alloc(void);
void spi_mram_link_free(struct spi_mram_link *link);
int spi_mram_link_init(struct spi_mram_link *link, struct spi_mem *mem,
		       const struct spi_mram_family *family);
int spi_mram_link_probe(struct spi_mram_link *link);
void spi_mram_link_release(struct spi_mram_link *link);
int spi_mram_link_shut_down(struct spi_mram_link *link);
struct spi_mram_chip *spi_mram_link_chip(struct spi_mram_link *link);
const struct mtd_chip_state *spi_mram_link_state(const struct spi_mram_link *link);

/* sleep.c */
void spi_mram_link_sleep(struct spi_mram_link *link, bool system);
void spi_mram_link_wake(struct spi_mram_link *link);
void spi_mram_link_suspend(struct spi_mram_link *link);
int spi_mram_link_resume(struct spi_mram_link *link);
long spi_mram_link_wait_for_resume(struct spi_mram_link *link, long timeout);

/* report.c */
void spi_mram_announce(const struct spi_mram_link *link);
int spi_mram_emit_held_back(const struct spi_mram_link *link, char *buf);

/* trial.c and wire-test.c */
int spi_mram_test_controller(struct spi_mram_link *link, struct spi_mram_controller_test *request);
int spi_mram_test_wires(struct spi_mram_link *link, struct spi_mram_link_test *test, u8 *buf);

/* write.c */
int spi_mram_write(struct spi_mram_link *link, const struct mtd_chip_lock *lock,
		   struct mtd_range range, const u8 *buf, bool verify, u32 *done);

/* reconfigure.c */
int spi_mram_reconfigure(struct spi_mram_link *link, const struct spi_mram_setting *setting);

/* connect.c */
int spi_mram_find_and_connect(struct spi_mram_link *link);
void spi_mram_forget_config(struct spi_mram_link *link);
void spi_mram_note_fault(struct spi_mram_link *link);
int spi_mram_recover_from_fault(struct spi_mram_link *link);
bool spi_mram_recover_to_repeat(struct spi_mram_link *link, int error, unsigned int tries);
u32 spi_mram_recoveries(const struct spi_mram_link *link);

/* negotiate.c */
bool spi_mram_wants_data(const struct spi_mram_link *link);
bool spi_mram_data_is_useful(const struct spi_mram_link *link, const u8 *data, u32 len);
int spi_mram_move_up(struct spi_mram_link *link, u32 addr);
int spi_mram_step_down(struct spi_mram_link *link);

/* find.c */
int spi_mram_find(struct spi_mram_link *link);
int spi_mram_find_and_reset(struct spi_mram_link *link);

/* latch.c */
int spi_mram_set_marker(struct spi_mram_link *link);
int spi_mram_open_latch(struct spi_mram_link *link, u32 addr, bool refresh,
			struct mtd_range *protected);
void spi_mram_close_latch(struct spi_mram_link *link);
bool spi_mram_latch_may_be_open(const struct spi_mram_link *link);
bool spi_mram_latch_is_idle(const struct spi_mram_link *link);

/* piece.c */
u32 spi_mram_run_len(const struct spi_mram_link *link, const struct spi_mram_cmd *cmd, u32 len);
int spi_mram_read_first_piece(struct spi_mram_link *link, const struct mtd_chip_lock *lock,
			      struct mtd_range range, u8 *buf, u32 *done);
int spi_mram_confirm_read(struct spi_mram_link *link, u32 len);

/* io.c */
int spi_mram_read(struct spi_mram_link *link, u32 addr, u32 len, u8 *buf, u32 *done);
int spi_mram_verify(struct spi_mram_link *link, u32 addr, u32 len, const u8 *buf);

#endif /* SPI_MRAM_LINK_H */
