/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __LINUX_MTD_REQUEST_H
#define __LINUX_MTD_REQUEST_H

#include <linux/mtd/mtd.h>
#include <linux/sched/signal.h>
#include <linux/sizes.h>

/*
 * Should a request of @len bytes be given up, because its task has been killed?
 * Not if it could be a file system's: those take any error for a bad chip.
 */
static inline bool mtd_request_killed(const struct mtd_info *mtd, u64 len)
{
	return len > max_t(u32, mtd->erasesize, SZ_128K) && fatal_signal_pending(current);
}

#endif /* __LINUX_MTD_REQUEST_H */
