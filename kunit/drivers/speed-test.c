// SPDX-License-Identifier: GPL-2.0
/* What a request costs: its bus operations, its sleeps and its allocations. Nothing is timed. */

#include <linux/delay.h>
#include <linux/random.h>
#include <linux/tracepoint.h>

#include "mram-test.h"

#define FAST_READS	"avalanche,read-latency-cycles=12"
#define SHORT_LEN	64
#define REQUESTS	1000

enum request { READS, WRITES, ERASES };

static const char *const request_names[] = { "read", "write", "erase" };

/**
 * struct short_case - the bus operations of a short request, with the chip's default settings
 * @part: the chip
 * @bus: its controller
 * @request: the kind of request
 * @ops: the operations of each request
 * @first_extra: the most that the first request needs on top, to open the write latch
 * @blank: the chip holds no data at the probe
 */
struct short_case {
	const char *part, *bus;
	enum request request;
	unsigned int ops, first_extra;
	bool blank;
};

static const struct short_case short_cases[] = {
	/* The data, and the check for a reset */
	{ "em008lx", "spi", READS, 2, 0 },
	{ "em008lx", "quad", READS, 2, 0, .blank = true },
	{ "em008lx", "any", READS, 2, 0 },
	{ "em128lx", "octal-dtr", READS, 2, 0 },
	{ "as3001204", "spi", READS, 2, 1 },
	{ "as3001204", "quad", READS, 2, 1, .blank = true },
	{ "as3001204", "any", READS, 2, 1 },

	/* The same, and an Everspin's error flags. */
	{ "em008lx", "spi", WRITES, 3, 3 },
	{ "em008lx", "quad", WRITES, 3, 3, .blank = true },
	{ "em008lx", "any", WRITES, 3, 3 },
	{ "em128lx", "octal-dtr", WRITES, 3, 3 },
	{ "as3001204", "spi", WRITES, 2, 2 },

	/* At latency 0 no read tests a write on four lanes, so the first is also read back. */
	{ "as3001204", "any", WRITES, 2, 3 },
	{ "as3001204", "quad", WRITES, 2, 3, .blank = true },
};

static void short_case_name(const struct short_case *c, char *name)
{
	snprintf(name, KUNIT_PARAM_DESC_SIZE, "%s%s on %s: %s", c->blank ? "blank " : "", c->part,
		 c->bus, request_names[c->request]);
}

KUNIT_ARRAY_PARAM(short, short_cases, short_case_name);

static struct task_struct *watched_task;
static unsigned long allocations;

static void count_allocation(void)
{
	if (in_task() && current == watched_task)
		allocations++;
}

static void probe_kmalloc(void *data, unsigned long call_site, const void *ptr, size_t requested,
			  size_t size, gfp_t flags, int node)
{
	count_allocation();
}

static void probe_cache_alloc(void *data, unsigned long call_site, const void *ptr,
			      struct kmem_cache *cache, gfp_t flags, int node)
{
	count_allocation();
}

static void probe_page_alloc(void *data, struct page *page, unsigned int order, gfp_t flags,
			     int migratetype)
{
	count_allocation();
}

/* Not all of these tracepoints are exported, so they are found by name. */
static void switch_probe(struct tracepoint *tracepoint, void *on)
{
	void *probe;

	if (!strcmp(tracepoint->name, "kmalloc"))
		probe = probe_kmalloc;
	else if (!strcmp(tracepoint->name, "kmem_cache_alloc"))
		probe = probe_cache_alloc;
	else if (!strcmp(tracepoint->name, "mm_page_alloc"))
		probe = probe_page_alloc;
	else
		return;

	if (*(bool *)on)
		tracepoint_probe_register(tracepoint, probe, NULL);
	else
		tracepoint_probe_unregister(tracepoint, probe, NULL);
}

static void switch_probes(bool on)
{
	if (IS_ENABLED(CONFIG_TRACEPOINTS))
		for_each_kernel_tracepoint(switch_probe, &on);
}

static int speed_suite_init(struct kunit_suite *suite)
{
	int ret = load_driver(suite);

	if (!ret)
		switch_probes(true);

	return ret;
}

static void speed_suite_exit(struct kunit_suite *suite)
{
	switch_probes(false);
	tracepoint_synchronize_unregister();
}

/* The tests below expect none of these, and would also pass if nothing were counted. */
static void sleeps_and_allocations_are_counted(struct kunit *test)
{
	unsigned long before = current->nvcsw;
	struct kmem_cache *cache;

	msleep(20);
	KUNIT_EXPECT_GT(test, current->nvcsw, before);

	if (!IS_ENABLED(CONFIG_TRACEPOINTS))
		kunit_skip(test, "allocations cannot be counted without tracepoints");

	watched_task = current;
	before = allocations;
	kfree(kstrdup(test->name, GFP_KERNEL));
	KUNIT_EXPECT_GT(test, allocations, before);

	before = allocations;
	free_page(__get_free_page(GFP_KERNEL));
	KUNIT_EXPECT_GT(test, allocations, before);

	cache = kmem_cache_create("spi-mram-speed", SHORT_LEN, 0, 0, NULL);
	KUNIT_ASSERT_NOT_NULL(test, cache);
	before = allocations;
	kmem_cache_free(cache, kmem_cache_alloc(cache, GFP_KERNEL | __GFP_NOFAIL));
	KUNIT_EXPECT_GT(test, allocations, before);
	kmem_cache_destroy(cache);
}

/* The chip holds varied data, so the probe can test any mode. */
static struct mtd_info *attach_with_data(struct kunit *test, const char *part, const char *bus,
					 const char *properties)
{
	struct sim_board *board = board_test_create(test, part, bus);

	get_random_bytes(board->chip->array, SZ_1K);

	return attach(test, properties);
}

/* Return the bus operations that a request has taken. */
static unsigned int run_request(struct kunit *test, struct mtd_info *mtd, enum request request,
				u32 len, u8 *buf)
{
	struct erase_info erase = { .addr = SZ_64K, .len = len };
	struct sim_board *board = test->priv;
	u64 before = board->ops;
	size_t done;
	int ret;

	if (request == READS)
		ret = mtd_read(mtd, SZ_64K, len, &done, buf);
	else if (request == WRITES)
		ret = mtd_write(mtd, SZ_64K, len, &done, buf);
	else
		ret = mtd_erase(mtd, &erase);
	KUNIT_ASSERT_EQ(test, ret, 0);

	return board->ops - before;
}

/**
 * struct cost - what the first %REQUESTS requests after a probe have taken
 * @first_ops: bus operations of the first
 * @least_ops: the fewest of any other
 * @most_ops: the most of any other
 * @sleeps: voluntary context switches, in all
 * @allocations: allocations from the slab and page allocators, in all
 */
struct cost {
	unsigned int first_ops, least_ops, most_ops;
	unsigned long sleeps, allocations;
};

static struct cost measure(struct kunit *test, const struct short_case *c, u8 *buf)
{
	struct sim_board *board = board_test_create(test, c->part, c->bus);
	struct cost cost = { .least_ops = UINT_MAX };
	unsigned long sleeps;
	struct mtd_info *mtd;
	unsigned int i, ops;

	if (!c->blank)
		get_random_bytes(board->chip->array, SZ_1K);
	mtd = attach(test, "");

	sleeps = current->nvcsw;
	watched_task = current;
	allocations = 0;

	cost.first_ops = run_request(test, mtd, c->request, SHORT_LEN, buf);
	for (i = 1; i < REQUESTS; i++) {
		ops = run_request(test, mtd, c->request, SHORT_LEN, buf);
		cost.least_ops = min(cost.least_ops, ops);
		cost.most_ops = max(cost.most_ops, ops);
	}

	cost.sleeps = current->nvcsw - sleeps;
	cost.allocations = allocations;

	return cost;
}

static void short_request(struct kunit *test)
{
	u8 *buf = kunit_kmalloc(test, SHORT_LEN, GFP_KERNEL);
	const struct short_case *c = test->param_value;
	unsigned int tries = 0;
	struct cost cost;

	KUNIT_ASSERT_NOT_NULL(test, buf);
	get_random_bytes(buf, SHORT_LEN);

	/* On a busy host a pause may close the latch, or a request may wait for the idle work. */
	do {
		cost = measure(test, c, buf);
	} while ((cost.most_ops > c->ops || cost.sleeps) && ++tries < 3);

	KUNIT_EXPECT_LE(test, cost.first_ops, c->ops + c->first_extra);
	KUNIT_EXPECT_EQ(test, cost.least_ops, c->ops);
	KUNIT_EXPECT_EQ(test, cost.most_ops, c->ops);
	KUNIT_EXPECT_EQ(test, cost.sleeps, 0);

	/* Where a controller takes only plain transfers, spi-mem allocates for each operation. */
	if (strcmp(c->bus, "spi"))
		KUNIT_EXPECT_EQ(test, cost.allocations, 0);
}

/**
 * struct count_case - the bus operations of any other request
 * @part: the chip
 * @bus: its controller
 * @properties: the device's properties
 * @request: the kind of request
 * @len: its length
 * @transfers: the operations that carry its data
 * @others: the most other operations, once the latch is open
 */
struct count_case {
	const char *part, *bus, *properties;
	enum request request;
	u32 len;
	unsigned int transfers, others;
};

static const struct count_case count_cases[] = {
	{ "as3001204", "octal", FAST_READS, READS, SHORT_LEN, 1, 1 },
	{ "as3001204", "quad", FAST_READS, WRITES, SHORT_LEN, 1, 1 },

	/* The data goes in one operation, or in as few as the FIFO allows. */
	{ "em008lx", "octal-dtr", "", READS, SZ_128K, 1, 1 },
	{ "em008lx", "octal", "", READS, SZ_16K, 8, 1 },
	{ "em008lx", "octal-dtr", "", WRITES, SZ_128K, 1, 2 },
	{ "em008lx", "any", "", ERASES, SZ_64K, 1, 2 },

	/* On a slow host each operation may use up a chunk's time, and be followed by a check. */
	{ "em008lx", "octal", "", WRITES, SZ_16K, 16, 2 * 16 },
	{ "as3001204", "quad", FAST_READS, WRITES, SZ_16K, 32, 32 },

	/* A flash's read is checked only if it has four lanes. */
	{ "xm25lu64c", "spi", "", READS, SHORT_LEN, 1, 0 },
	{ "xm25lu64c", "quad", "spi-rx-bus-width=2", READS, SHORT_LEN, 1, 0 },
	{ "xm25lu64c", "quad", "", READS, SHORT_LEN, 1, 1 },
	{ "xm25lu64c", "octal-dtr", "", READS, SZ_256K, 1, 1 },
};

static void count_case_name(const struct count_case *c, char *name)
{
	snprintf(name, KUNIT_PARAM_DESC_SIZE, "%s on %s: %s %u", c->part, c->bus,
		 request_names[c->request], c->len);
}

KUNIT_ARRAY_PARAM(count, count_cases, count_case_name);

/* Return how many commands in the trace have more data than a register has. */
static unsigned int count_transfers(const struct sim_log *trace)
{
	unsigned int count = 0, i;
	const char *line;
	u32 len;

	for (i = 0; (line = sim_log_line(trace, i)); i++) {
		line = strstr(line, " len=");
		if (line && sscanf(line, " len=%u", &len) == 1 && len > 8)
			count++;
	}

	return count;
}

/* The first try opens the latch, and so does one that follows a pause on a busy host. */
static void other_request(struct kunit *test)
{
	const struct count_case *c = test->param_value;
	struct mtd_info *mtd = attach_with_data(test, c->part, c->bus, c->properties);
	struct sim_log *trace = &((struct sim_board *)test->priv)->chip->trace;
	u8 *buf = kunit_kzalloc(test, c->len, GFP_KERNEL);
	unsigned int tries = 0, ops;

	KUNIT_ASSERT_NOT_NULL(test, buf);

	do {
		trace->count = 0;
		ops = run_request(test, mtd, c->request, c->len, buf);
	} while (ops > c->transfers + c->others && ++tries < 5);

	KUNIT_EXPECT_EQ(test, count_transfers(trace), c->transfers);
	KUNIT_EXPECT_LE(test, ops, c->transfers + c->others);
}

static void write_twice(struct kunit *test, struct mtd_info *mtd)
{
	size_t done;

	KUNIT_ASSERT_EQ(test, mtd_write(mtd, 0, 2, &done, "ab"), 0);
	KUNIT_ASSERT_EQ(test, mtd_write(mtd, 2, 2, &done, "cd"), 0);
}

static const struct latch_case {
	const char *part, *latch;
	enum request request;
} latch_cases[] = {
	{ "em008lx", "wel0", WRITES },
	/* An Avalanche has its latch open for reads too, since that shows a reset. */
	{ "as3001204", "wel", READS },
};

static void latch_case_name(const struct latch_case *c, char *name)
{
	snprintf(name, KUNIT_PARAM_DESC_SIZE, "%s: %s", c->part, request_names[c->request]);
}

KUNIT_ARRAY_PARAM(latch, latch_cases, latch_case_name);

static void latch_closes_at_sync_and_when_idle(struct kunit *test)
{
	const struct latch_case *c = test->param_value;
	struct mtd_info *mtd = attach_with_data(test, c->part, "any", "");
	u8 buf[2] = { };
	int waits;

	run_request(test, mtd, c->request, sizeof(buf), buf);
	mtd_sync(mtd);
	KUNIT_EXPECT_EQ(test, get_register(test, c->latch), 0);

	run_request(test, mtd, c->request, sizeof(buf), buf);
	for (waits = 0; waits < 200 && get_register(test, c->latch); waits++)
		msleep(50);
	KUNIT_EXPECT_EQ(test, get_register(test, c->latch), 0);
}

static void everspin_read_opens_no_latch(struct kunit *test)
{
	struct mtd_info *mtd = attach_with_data(test, "em008lx", "any", "");
	u8 buf[2];

	run_request(test, mtd, READS, sizeof(buf), buf);
	KUNIT_EXPECT_EQ(test, get_register(test, "wel0"), 0);
}

/* The rest show that the few operations of a write with an open latch still notice faults. */
static void missed_write_is_reported(struct kunit *test)
{
	struct mtd_info *mtd = attach_with_data(test, "as3001204", "any", "");
	struct sim_board *board = test->priv;
	size_t done;

	write_twice(test, mtd);
	board->faults.absent = true;
	KUNIT_EXPECT_EQ(test, mtd_write(mtd, 4, 2, &done, "ef"), -EIO);
	KUNIT_EXPECT_EQ(test, done, 0);

	board->faults.absent = false;
	write_twice(test, mtd);
}

static void error_flag_reaches_its_writer(struct kunit *test)
{
	struct mtd_info *mtd = attach_with_data(test, "em008lx", "quad", "");
	size_t done;

	write_twice(test, mtd);
	set_register(test, "flags0", 0x10);
	KUNIT_EXPECT_EQ(test, mtd_write(mtd, 4, 2, &done, "ef"), -EIO);
	write_twice(test, mtd);
}

static void write_after_a_reset_is_repeated(struct kunit *test)
{
	struct mtd_info *mtd = attach_with_data(test, "em008lx", "spi",
						"spi-max-frequency=50000000");
	struct sim_board *board = test->priv;
	size_t done;

	write_twice(test, mtd);
	board->faults.brown_out_op = 1;
	KUNIT_EXPECT_EQ(test, mtd_write(mtd, 4, 4, &done, "efgh"), 0);
	KUNIT_EXPECT_MEMEQ(test, board->chip->array, "abcdefgh", 8);
}

static struct kunit_case speed_tests[] = {
	KUNIT_CASE(sleeps_and_allocations_are_counted),
	KUNIT_CASE_PARAM(short_request, short_gen_params),
	KUNIT_CASE_PARAM(other_request, count_gen_params),
	KUNIT_CASE_PARAM(latch_closes_at_sync_and_when_idle, latch_gen_params),
	KUNIT_CASE(everspin_read_opens_no_latch),
	KUNIT_CASE(missed_write_is_reported),
	KUNIT_CASE(error_flag_reaches_its_writer),
	KUNIT_CASE(write_after_a_reset_is_repeated),
	{ }
};

static struct kunit_suite speed_suite = {
	.name = "spi-mram-speed",
	.suite_init = speed_suite_init,
	.suite_exit = speed_suite_exit,
	.exit = board_test_exit,
	.test_cases = speed_tests,
};

kunit_test_suite(speed_suite);

MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_DESCRIPTION("KUnit tests of what a request costs");
MODULE_LICENSE("GPL");
