// SPDX-License-Identifier: GPL-2.0
/* mramctl selftest: trying what the driver holds back on this controller. */

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "selftest.h"

/* How the driver marks what a trial may allow */
#define IN_DOUBT	"not declared"

/* Copy the whole chip to a file, if one MTD device holds it. */
static bool keep_chip(struct selftest *t, char *path)
{
	struct target whole = *t->target;
	struct range all = { 0, whole.info.size };
	bool copied;
	__s64 start;
	int mtd;

	whole.start = 0;
	mtd = target_open_mtd(&whole, all, O_RDONLY, &start);
	if (mtd < 0)
		return false;

	copied = keep_copy(path, mtd, all);
	close(mtd);

	return copied;
}

static void report_ability(struct selftest *t, const struct spi_mram_ability *ability)
{
	const char *property = ability->property;
	char *line = t->properties[t->nr_properties];

	switch (ability->verdict) {
	case SPI_MRAM_PASSED:
		if (ability->value)
			snprintf(line, MAX_TEXT, "%s = <%u>;", property, ability->value);
		else
			snprintf(line, MAX_TEXT, "%s;", property);
		t->nr_properties++;
		report(t, "controller", PASS, "the chip's node can have %s", line);
		break;
	case SPI_MRAM_FAILED:
		report(t, "controller", SEEN, "do not declare %s: it failed", property);
		break;
	case SPI_MRAM_LACKING:
		report(t, "controller", SKIP, "do not declare %s: this controller does not",
		       property);
		break;
	default:
		report(t, "controller", SKIP, "data in this range cannot show whether %s holds",
		       property);
	}
}

/* Say what keeps the chip from being faster. Return whether a trial could change that. */
bool report_held_back(struct selftest *t)
{
	char text[MAX_REASONS], *line, *rest = text;
	bool in_doubt = false;

	if (!attr_read(t->target, "held_back", text, sizeof(text)))
		return false;

	while ((line = strsep(&rest, "\n")) && *line) {
		in_doubt |= !!strstr(line, IN_DOUBT);
		report(t, "held-back", SEEN, "%s", line);
	}

	return in_doubt;
}

/* A controller that fails may write anywhere. The driver puts the whole chip back. */
void test_controller(struct selftest *t)
{
	struct spi_mram_controller_test test = {
		.flags = SPI_MRAM_CONFIRM,
		.offset = t->target->start + t->window.offset,
		.length = t->window.length,
	};
	char path[PATH_MAX];
	bool copied = keep_chip(t, path);
	unsigned int i;

	if (!copied)
		report(t, "controller", SEEN, "no MTD device holds the whole chip, so %s",
		       "the only copy is in the driver's memory");

	if (ioctl(t->target->fd, SPI_MRAM_IOC_CONTROLLER_TEST, &test)) {
		report(t, "controller", FAIL, "%m; see dmesg%s%s",
		       copied ? ". The chip's contents are in " : "", copied ? path : "");
		return;
	}

	for (i = 0; i < test.count; i++)
		report_ability(t, &test.abilities[i]);
	if (copied)
		unlink(path);
}

/* List the properties that the trials have earned. */
void show_properties(const struct selftest *t)
{
	unsigned int i;

	if (t->nr_properties)
		say("\nTo use what has passed, add this to the chip's devicetree node:\n\n");

	json_open("properties", '[');
	for (i = 0; i < t->nr_properties; i++) {
		say("\t%s\n", t->properties[i]);
		json_string(NULL, t->properties[i]);
	}
	json_close(']');
}
