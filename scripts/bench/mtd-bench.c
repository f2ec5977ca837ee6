// SPDX-License-Identifier: GPL-2.0
/*
 * Times calls into MTD, or into at25 through nvmem, without the copy that a system
 * call would add. Write "WHAT LENGTH COUNT" to the parameter "run", and read it for
 * "NANOSECONDS SLEEPS ALLOCATIONS". WHAT is one of bench_names[].
 */

#include <linux/delay.h>
#include <linux/kthread.h>
#include <linux/module.h>
#include <linux/mtd/mtd.h>
#include <linux/nvmem-consumer.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>
#include <linux/string.h>
#include <trace/events/kmem.h>

#include "../../drivers/spi/spi-mem-sim/pace.h"

/* The most that kmalloc() gives, and so that mtdchar asks for at once */
#define BENCH_BUFFER_SIZE	SZ_4M
#define BENCH_SHORT_LEN		64
#define BENCH_PATTERN		0x0123456789abcdefULL

/* A controller that reads ahead would wrap from the chip's end into what is being erased. */
#define BENCH_READER_GAP	SZ_4K

/* Short writes beside a bulk reader: how many, and for how long at most */
#define BENCH_SAMPLES		1000
#define BENCH_SAMPLING_NS	(2ULL * NSEC_PER_SEC)

enum bench_what {
	BENCH_READ,
	BENCH_WRITE,
	BENCH_ERASE,
	BENCH_AT25_READ,
	BENCH_AT25_WRITE,
	BENCH_WRITE_BESIDE,
};

/* With a "+" in front, the time is the longest that a short read elsewhere took meanwhile. */
static const char *const bench_names[] = {
	"read", "write", "erase", "at25-read", "at25-write", "write-beside-read",
};

static struct bench {
	struct mtd_info *mtd;
	struct nvmem_device *nvmem;
	struct task_struct *task;
	u8 *buf;
	u64 worst_ns;
	u64 ns;
	unsigned long sleeps;
	unsigned long allocations;
} bench;

static void bench_count_allocation(void *data, unsigned long site, const void *ptr, size_t wanted,
				   size_t size, gfp_t flags, int node)
{
	bench.allocations += current == bench.task && in_task();
}

static int bench_call(enum bench_what what, u32 addr, u32 len)
{
	struct erase_info erase = { .addr = addr, .len = len };
	size_t done;

	switch (what) {
	case BENCH_READ:
		return mtd_read(bench.mtd, addr, len, &done, bench.buf);
	case BENCH_WRITE:
		return mtd_write(bench.mtd, addr, len, &done, bench.buf);
	case BENCH_ERASE:
		return mtd_erase(bench.mtd, &erase);
	case BENCH_AT25_READ:
		return min(nvmem_device_read(bench.nvmem, addr, len, bench.buf), 0);
	default:
		return min(nvmem_device_write(bench.nvmem, addr, len, bench.buf), 0);
	}
}

static int bench_reader(void *buf)
{
	size_t done;
	u64 start;
	int ret = 0;

	while (!kthread_should_stop()) {
		start = sim_pace_clock_ns();
		if (!ret)
			ret = mtd_read(bench.mtd, bench.mtd->size - BENCH_READER_GAP,
				       BENCH_SHORT_LEN, &done, buf);
		bench.worst_ns = max(bench.worst_ns, sim_pace_clock_ns() - start);

		/* Come back just after the other has carried on, which is the worst time. */
		usleep_range(39, 40);
	}

	return ret;
}

static int bench_time(enum bench_what what, u32 len, u32 count)
{
	u32 i;
	int ret;

	bench.task = current;
	bench.allocations = 0;
	ret = register_trace_kmalloc(bench_count_allocation, NULL);
	if (ret)
		return ret;

	/* Short requests are timed as part of a run, so one more starts that. */
	if (len <= BENCH_SHORT_LEN && count > 1)
		ret = bench_call(what, 0, len);

	bench.allocations = 0;
	bench.sleeps = current->nvcsw;
	bench.ns = sim_pace_clock_ns();
	for (i = 0; !ret && i < count; i++)
		ret = bench_call(what, i * len, len);
	bench.ns = sim_pace_clock_ns() - bench.ns;
	bench.sleeps = current->nvcsw - bench.sleeps;

	bench.task = NULL;
	unregister_trace_kmalloc(bench_count_allocation, NULL);

	return ret;
}

static int bench_time_reader(enum bench_what what, u32 len, u32 count)
{
	struct task_struct *reader;
	int ret, reader_ret;

	bench.worst_ns = 0;
	reader = kthread_run(bench_reader, bench.buf + BENCH_BUFFER_SIZE - BENCH_SHORT_LEN,
			     "mtd-bench");
	if (IS_ERR(reader))
		return PTR_ERR(reader);

	ret = bench_time(what, len, count);
	reader_ret = kthread_stop(reader);
	bench.ns = bench.worst_ns;
	if (reader_ret)
		return reader_ret;

	return ret;
}

static int bench_bulk_reader(void *len)
{
	int ret = 0;

	while (!kthread_should_stop()) {
		if (!ret)
			ret = bench_call(BENCH_READ, 0, *(u32 *)len);
		cond_resched();
	}

	return ret;
}

/*
 * Find the 99.9th percentile of short writes above @addr, which is the second longest of
 * 1000. If they are too slow for that many, it is the longest.
 */
static int bench_sample_writes(u32 addr)
{
	u8 *buf = bench.buf + BENCH_BUFFER_SIZE - BENCH_SHORT_LEN;
	u64 end = sim_pace_clock_ns() + BENCH_SAMPLING_NS;
	u64 longest = 0, second = 0, start, ns;
	unsigned int i;
	size_t done;
	int ret;

	for (i = 0; i < BENCH_SAMPLES && sim_pace_clock_ns() < end; i++) {
		usleep_range(39, 40);
		start = sim_pace_clock_ns();
		ret = mtd_write(bench.mtd, addr + i * BENCH_SHORT_LEN, BENCH_SHORT_LEN, &done, buf);
		if (ret)
			return ret;

		ns = sim_pace_clock_ns() - start;
		second = max(second, min(longest, ns));
		longest = max(longest, ns);
	}

	bench.ns = longest;
	if (i == BENCH_SAMPLES)
		bench.ns = second;

	return 0;
}

static int bench_time_writer(u32 read_len)
{
	struct task_struct *reader;
	int ret, reader_ret;

	reader = kthread_run(bench_bulk_reader, &read_len, "mtd-bench");
	if (IS_ERR(reader))
		return PTR_ERR(reader);

	ret = bench_sample_writes(read_len);
	reader_ret = kthread_stop(reader);
	if (reader_ret)
		return reader_ret;

	return ret;
}

static int bench_time_mtd(enum bench_what what, bool shared, u32 len, u32 count)
{
	if (what == BENCH_WRITE_BESIDE)
		return bench_time_writer(len);
	if (shared)
		return bench_time_reader(what, len, count);

	return bench_time(what, len, count);
}

static int bench_is_on_spi(struct device *dev, const void *data)
{
	return dev->parent && dev->parent->bus == &spi_bus_type;
}

static int bench_set(const char *text, const struct kernel_param *param)
{
	bool shared = *text == '+';
	char name[20];
	u32 len, count;
	int what, ret;

	if (sscanf(text + shared, "%19s %i %i", name, &len, &count) != 3)
		return -EINVAL;

	what = match_string(bench_names, ARRAY_SIZE(bench_names), name);
	if (what < 0 || (len > BENCH_BUFFER_SIZE && what != BENCH_ERASE) ||
	    (shared && what >= BENCH_AT25_READ))
		return -EINVAL;

	/* What is written must not depend on what earlier steps have read. */
	if (what != BENCH_READ && what != BENCH_ERASE) {
		memset64((u64 *)bench.buf, BENCH_PATTERN, DIV_ROUND_UP(len, sizeof(u64)));
		memcpy(bench.buf + BENCH_BUFFER_SIZE - BENCH_SHORT_LEN, bench.buf, BENCH_SHORT_LEN);
	}

	/*
	 * Let the kernel finish what earlier steps have left it to do. No reader runs yet: the
	 * emulator would fall behind, and make up for it by not waiting during the bulk request.
	 */
	msleep(500);

	if (what == BENCH_AT25_READ || what == BENCH_AT25_WRITE) {
		bench.nvmem = nvmem_device_find(NULL, bench_is_on_spi);
		if (IS_ERR(bench.nvmem))
			return -ENODEV;
		ret = bench_time(what, len, count);
		nvmem_device_put(bench.nvmem);
	} else {
		bench.mtd = get_mtd_device(NULL, 0);
		if (IS_ERR(bench.mtd))
			return -ENODEV;
		ret = bench_time_mtd(what, shared, len, count);
		put_mtd_device(bench.mtd);
	}

	return ret;
}

static int bench_get(char *text, const struct kernel_param *param)
{
	return sysfs_emit(text, "%llu %lu %lu\n", bench.ns, bench.sleeps, bench.allocations);
}

static const struct kernel_param_ops bench_ops = { .set = bench_set, .get = bench_get };
module_param_cb(run, &bench_ops, NULL, 0600);

static int __init bench_init(void)
{
	bench.buf = kzalloc(BENCH_BUFFER_SIZE, GFP_KERNEL);

	return bench.buf ? 0 : -ENOMEM;
}
module_init(bench_init);

static void __exit bench_exit(void)
{
	tracepoint_synchronize_unregister();
	kfree(bench.buf);
}
module_exit(bench_exit);

MODULE_DESCRIPTION("Times MTD calls for the benchmark");
MODULE_LICENSE("GPL");
