// SPDX-License-Identifier: GPL-2.0
/* mramctl protect */

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "mramctl.h"

#define MAP_WIDTH	64

/* The part of @whole that lies in @window, relative to that. */
static struct range clip(struct range whole, struct range window)
{
	__u64 start = whole.offset, end = start + whole.length;

	if (start < window.offset)
		start = window.offset;
	if (end > window.offset + window.length)
		end = window.offset + window.length;

	return end > start ? (struct range) { start - window.offset, end - start } :
			     (struct range) {};
}

/* How many bytes of @window the ranges on the lines of @text cover */
static __u64 coverage(char *text, struct range window)
{
	struct range range;
	__u64 bytes = 0;

	while (take_range(&text, &range))
		bytes += clip(range, window).length;

	return bytes;
}

/* Even one byte that only the driver guards shows, since that is what a power cut frees. */
static char map_symbol(struct range cell, char *in_chip, char *in_driver)
{
	__u64 protected = coverage(in_chip, cell);

	if (coverage(in_driver, cell))
		return '~';
	if (!protected)
		return '.';

	return protected == cell.length ? '#' : '+';
}

static void show_map(const struct target *target, char *in_chip, char *in_driver)
{
	struct range window = { target->start, target->size }, cell;
	unsigned int i;

	say("[");
	for (i = 0; i < MAP_WIDTH; i++) {
		cell.offset = target->start + target->size * i / MAP_WIDTH;
		cell.length = target->start + target->size * (i + 1) / MAP_WIDTH - cell.offset;
		say("%c", map_symbol(cell, in_chip, in_driver));
	}
	say("]\n0%*s0x%08llx\n", MAP_WIDTH - 9, "", target->size - 1);
	say("# protected, + partly protected, %s. writable\n",
	    coverage(in_driver, window) ? "~ some or all locked by the driver, " : "");
}

static void show_volatile_ranges(struct range window, char *text)
{
	struct range range;
	bool any = false;

	json_open("volatile_ranges", '[');
	while (take_range(&text, &range)) {
		range = clip(range, window);
		if (!range.length)
			continue;

		say("locked by the driver only: 0x%08llx-0x%08llx ", range.offset,
		    range.offset + range.length - 1);
		if (range.length % 1024)
			say("(%llu byte%s)\n", range.length, range.length == 1 ? "" : "s");
		else
			say("(%llu KiB)\n", range.length >> 10);

		json_open(NULL, '{');
		json_number("offset", range.offset);
		json_number("length", range.length);
		json_close('}');
		any = true;
	}
	json_close(']');

	if (any)
		say("  such a lock would not outlast a power cut, or a reload of the driver\n");
}

/* Show what keeps the protection from being changed. */
static void show_guard(const struct target *target)
{
	char text[MAX_TEXT] = "";
	bool by_pin;

	if (target->flash) {
		attr_read(target, "status_register_protection", text, sizeof(text));
		json_string("status_register_protection", text);
		by_pin = !strcmp(text, "wp");
	} else {
		attr_read(target, "hardware_write_protect", text, sizeof(text));
		by_pin = *text == '1';
	}
	json_bool("hardware_write_protect", by_pin);

	if (!strcmp(text, "lock-down"))
		say("frozen until the power goes\n");
	else if (!strcmp(text, "permanent"))
		say("frozen for good\n");
	else
		say("frozen while WP# is low: %s\n", by_pin ? "yes" : "no");
}

static void show_protection(const struct target *target)
{
	char in_chip[MAX_TEXT] = "", in_driver[MAX_ATTR] = "", *next = in_chip;
	struct range window = { target->start, target->size }, range;

	attr_read(target, "protected_range", in_chip, sizeof(in_chip));
	/* An older driver lacks this file, and keeps no locks of its own. */
	attr_read(target, "volatile_ranges", in_driver, sizeof(in_driver));

	take_range(&next, &range);
	range = clip(range, window);
	if (range.length)
		say("protected: 0x%08llx-0x%08llx (%llu KiB)\n", range.offset,
		    range.offset + range.length - 1, range.length >> 10);
	else
		say("protected: nothing\n");
	json_number("offset", range.offset);
	json_number("length", range.length);

	show_volatile_ranges(window, in_driver);
	show_guard(target);
	show_map(target, in_chip, in_driver);
}

/* Die with a list of the alternatives, unless @wanted is among the lines of @protectable. */
static void check_range(const struct target *target, char *protectable, struct range wanted)
{
	struct range window = { target->start, target->size }, range;
	char list[4096] = "";
	size_t len = 0;

	while (take_range(&protectable, &range)) {
		if (clip(range, window).length != range.length)
			continue;

		range = clip(range, window);
		if (range.offset == wanted.offset && range.length == wanted.length)
			return;
		if (len < sizeof(list) - MAX_TEXT)
			len += sprintf(list + len, "\n  --offset 0x%llx --length 0x%llx",
				       range.offset, range.length);
	}

	die("the chip cannot protect just that range; here it can protect%s",
	    len ? list : " nothing");
}

static __noreturn void refuse_change(const struct target *target)
{
	if (errno != EPERM)
		die_errno("cannot change the protection");

	die_errno("cannot change the protection (is WP# low, or %s on?)",
		  target->flash ? "a lock-down" : "map-lock");
}

int cmd_protect(const struct request *request, struct target *target)
{
	static const char *const actions[] = { "show", "set", "clear", NULL };
	enum { SHOW, SET, CLEAR } action;
	char text[MAX_TEXT] = "0 0", ranges[MAX_ATTR];
	struct range range;

	action = parse_choice("protect's action", request->nr_words ? *request->words : NULL,
			      actions);
	if (action != SET && (request->options[OPT_OFFSET] || request->options[OPT_LENGTH]))
		die("only \"protect set\" takes a range");
	if (!attr_read(target, "protectable_ranges", ranges, sizeof(ranges)))
		die("%s has no block protection", target->info.part);

	if (action == SET) {
		range = parse_range(request, target);
		check_range(target, ranges, range);
		sprintf(text, "0x%llx 0x%llx", target->start + range.offset, range.length);
	}

	if (action != SHOW) {
		confirm(request, target, "replace the write protection of the whole chip");
		if (!attr_write(target, "protected_range", text))
			refuse_change(target);
	}
	show_protection(target);

	return EXIT_FINE;
}
