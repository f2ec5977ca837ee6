/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How far a driver can trust a chip that may be reset or lose its supply at any moment, and
 * what it has to do before the next request. The driver's lock guards the state.
 */
#ifndef __LINUX_MTD_CHIP_STATE_H
#define __LINUX_MTD_CHIP_STATE_H

#include <linux/errno.h>
#include <linux/jiffies.h>
#include <linux/sched.h>
#include <linux/wait.h>

/*
 * How long a request waits for the resume, in running time. Only a caller that holds up the
 * resume itself waits it out.
 */
#define MTD_CHIP_RESUME_TIMEOUT		(60 * HZ)

/* The longest dip in an MRAM's supply that a request sits out, and the time between looks */
#define MTD_CHIP_DIP_US			100000
#define MTD_CHIP_DIP_POLL_US		1000

/**
 * enum mtd_chip_status - what is known of a chip
 * @MTD_CHIP_GONE: the driver is not bound, and must not touch the bus
 * @MTD_CHIP_SUSPENDED: the system is asleep, and the supply may be off
 * @MTD_CHIP_UNKNOWN: something failed; find and set up the chip before using it
 * @MTD_CHIP_ASLEEP: the chip is in its low-power state
 * @MTD_CHIP_READY: the chip is awake, and in the mode that the driver uses
 */
enum mtd_chip_status {
	MTD_CHIP_GONE,
	MTD_CHIP_SUSPENDED,
	MTD_CHIP_UNKNOWN,
	MTD_CHIP_ASLEEP,
	MTD_CHIP_READY,
};

/**
 * struct mtd_chip_state - a chip's status, and those who wait for it to change
 * @status: changed only by the calls below
 * @resumed: where requests wait while that is %MTD_CHIP_SUSPENDED
 */
struct mtd_chip_state {
	enum mtd_chip_status status;
	wait_queue_head_t resumed;
};

static inline void mtd_chip_init(struct mtd_chip_state *state)
{
	state->status = MTD_CHIP_GONE;
	init_waitqueue_head(&state->resumed);
}

static inline bool mtd_chip_is(const struct mtd_chip_state *state, enum mtd_chip_status status)
{
	return READ_ONCE(state->status) == status;
}

static inline bool mtd_chip_is_ready(const struct mtd_chip_state *state)
{
	return mtd_chip_is(state, MTD_CHIP_READY);
}

/* Change the status. At the end of a suspend, that lets the waiting requests go on. */
static inline void mtd_chip_set(struct mtd_chip_state *state, enum mtd_chip_status status)
{
	bool was_suspended = mtd_chip_is(state, MTD_CHIP_SUSPENDED);

	WRITE_ONCE(state->status, status);
	if (was_suspended)
		wake_up_all(&state->resumed);
}

/* Record how a step to @status has ended. After an @error, nothing is known of the chip. */
static inline void mtd_chip_set_unless(struct mtd_chip_state *state, enum mtd_chip_status status,
				       int error)
{
	mtd_chip_set(state, error ? MTD_CHIP_UNKNOWN : status);
}

/* A command has failed, so the next user has to set the chip up anew. */
static inline void mtd_chip_fault(struct mtd_chip_state *state)
{
	if (mtd_chip_is_ready(state))
		mtd_chip_set(state, MTD_CHIP_UNKNOWN);
}

/**
 * mtd_chip_wait_for_resume() - sleep while the system is suspended
 * @state: the chip's state; the caller holds no lock, and looks again once it has
 * @timeout: the jiffies that are left of %MTD_CHIP_RESUME_TIMEOUT
 *
 * Kernel threads go on with I/O during system suspend, and an error would make UBI read-only.
 *
 * Return: the jiffies that are left now.
 */
static inline long mtd_chip_wait_for_resume(struct mtd_chip_state *state, long timeout)
{
	return wait_event_timeout(state->resumed, !mtd_chip_is(state, MTD_CHIP_SUSPENDED), timeout);
}

/* Return 0 if the bus may be used, -ENODEV after an unbind, or -EBUSY during system suspend. */
static inline int mtd_chip_check_access(const struct mtd_chip_state *state)
{
	if (mtd_chip_is(state, MTD_CHIP_GONE))
		return -ENODEV;
	if (mtd_chip_is(state, MTD_CHIP_SUSPENDED))
		return -EBUSY;

	return 0;
}

#endif /* __LINUX_MTD_CHIP_STATE_H */
