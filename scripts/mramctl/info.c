// SPDX-License-Identifier: GPL-2.0
/* mramctl list and info */

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "mramctl.h"

static void list_mtds(const struct target *target)
{
	unsigned int index = 0;
	struct mtd mtd;

	json_open("mtds", '[');
	while (target_next_mtd(target, &index, &mtd)) {
		say("  %-10s 0x%08llx-0x%08llx  mtd:%s\n", mtd.node, mtd.range.offset,
		    mtd.range.offset + mtd.range.length - 1, mtd.label);
		json_open(NULL, '{');
		json_string("device", mtd.node);
		json_string("name", mtd.label);
		json_number("offset", mtd.range.offset);
		json_number("size", mtd.range.length);
		json_close('}');
	}
	json_close(']');
}

static void describe(const struct target *target)
{
	const struct spi_mram_info *info = &target->info;
	const char *spi = strrchr(target->sysfs, '/') + 1;

	say("%s  %s %s, %llu KiB, on %s%s\n", target->node, info->manufacturer, info->part,
	    info->size >> 10, spi, target->flash ? ", under spi-nor" : "");
	json_string("device", target->node);
	json_string("manufacturer", info->manufacturer);
	json_string("part", info->part);
	json_number("size", info->size);
	json_string("spi_device", spi);
	json_string("driver", target_driver(target));
	list_mtds(target);
}

int cmd_list(const struct request *request, struct target *target)
{
	unsigned int index = 0;

	if (request->options[OPT_DEVICE])
		die("list does not take a device");

	json_open("chips", '[');
	while (target_next(target, &index)) {
		json_open(NULL, '{');
		describe(target);
		json_close('}');
	}
	json_close(']');

	return EXIT_FINE;
}

/* The line's label is the JSON key, with spaces. */
static void label(const char *key)
{
	size_t i;

	for (i = 0; key[i]; i++)
		say("%c", key[i] == '_' ? ' ' : key[i]);
	say(":%*s", (int)(24 - i), "");
}

static void show_string(const char *key, const char *value)
{
	label(key);
	say("%s\n", value);
	json_string(key, value);
}

static void show_number(const char *key, __u64 value)
{
	label(key);
	say("%llu\n", value);
	json_number(key, value);
}

static void show_features(__u32 caps)
{
	/* In the order of their bits */
	static const char *const names[] = {
		"crc-engine", "tuning", "reset-gpio", "jedec-reset", "wp-gpio", "interrupt",
	};
	const char *gap = "";
	unsigned int i;

	label("features");
	json_open("features", '[');
	for (i = 0; i < COUNT(names); i++) {
		if (caps >> i & 1) {
			say("%s%s", gap, names[i]);
			json_string(NULL, names[i]);
			gap = " ";
		}
	}
	json_close(']');
	say("%s\n", *gap ? "" : "none");
}

/* The driver gives a line for each reason why the chip is not faster. */
static void show_held_back(const struct target *target)
{
	char text[MAX_REASONS], *line, *rest = text;

	attr_require(target, "held_back", text, sizeof(text));
	if (!*text) {
		label("held_back");
		say("nothing\n");
	}

	json_open("held_back", '[');
	while ((line = strsep(&rest, "\n")) && *line) {
		label("held_back");
		say("%s\n", line);
		json_string(NULL, line);
	}
	json_close(']');
}

/* Read a sysfs file, and go on if the chip fails. *@error keeps the first such failure. */
static bool try_attr(const struct target *target, const char *name, char *text, int *error)
{
	if (attr_try_read(target, name, text, MAX_TEXT))
		return true;
	if (errno != ENOENT && !*error)
		*error = errno;

	return false;
}

/* The sysfs files worth showing, where the chip has them and they can be read */
static void show_attrs(const struct target *target, int *error)
{
	static const struct {
		const char *name;
		bool number;
	} attrs[] = {
		{ "jedec_id" },
		{ "unique_id" },
		{ "serial_number" },
		{ "voltage_mv", true },
		{ "temperature_grade_c", true },
		{ "speed_grade_mhz", true },
		{ "write_verify", true },
		{ "read_dummy_cycles", true },
		{ "power_on_error", true },
		{ "bus_errors", true },
		{ "timeouts", true },
		{ "write_errors", true },
		{ "recoveries", true },
		{ "drive_strength_percent", true },
		{ "hold_reset_pin" },
		{ "erase_suspend" },
	};
	char text[MAX_TEXT];
	unsigned int i;
	__u64 value;

	for (i = 0; i < COUNT(attrs); i++) {
		if (!try_attr(target, attrs[i].name, text, error))
			continue;
		if (attrs[i].number && parse_number(text, &value))
			show_number(attrs[i].name, value);
		else
			show_string(attrs[i].name, text);
	}
}

/* What only spi-mram's ioctl tells */
static void show_ioctl_info(const struct spi_mram_info *info)
{
	show_number("otp_size", info->otp_size);
	show_features(info->caps);
	show_string("read_protocol", info->read_protocol);
	show_number("requested_read_hz", info->read_hz);
	show_string("write_protocol", info->write_protocol);
	show_number("requested_write_hz", info->write_hz);
}

int cmd_info(const struct request *request, struct target *target)
{
	const struct spi_mram_info *info = &target->info;
	char text[MAX_TEXT];
	int error = 0;

	(void)request;

	/* Check that the chip answers: the driver tells most of the rest without asking it. */
	try_attr(target, "protected_range", text, &error);

	describe(target);
	if (!target->flash)
		show_number("dies", info->dies);
	show_number("erase_size", info->erase_size);
	if (!target->flash)
		show_ioctl_info(info);
	show_held_back(target);
	show_attrs(target, &error);

	errno = error;
	if (error)
		die_errno("cannot read the chip's state (see dmesg)");

	return EXIT_FINE;
}
