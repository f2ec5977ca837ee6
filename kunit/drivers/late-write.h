/* SPDX-License-Identifier: GPL-2.0 */
/* A write from a workqueue, so that a test can carry on while the write waits for a resume. */
#ifndef LATE_WRITE_H
#define LATE_WRITE_H

#include <linux/mtd/mtd.h>
#include <linux/workqueue.h>

/**
 * struct late_write - a write of "late" to the start of a device
 * @work: runs write_late()
 * @mtd: the device
 * @ret: keeps the value that the test gave it, until mtd_write() returns its own
 */
struct late_write {
	struct work_struct work;
	struct mtd_info *mtd;
	int ret;
};

static inline void write_late(struct work_struct *work)
{
	struct late_write *late = container_of(work, struct late_write, work);
	size_t done;

	WRITE_ONCE(late->ret, mtd_write(late->mtd, 0, 4, &done, "late"));
}

#endif /* LATE_WRITE_H */
