// SPDX-License-Identifier: GPL-2.0
/* mramctl protect */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "mramctl.h"

#define MAP_WIDTH	64

/* Read an "offset length" line of the driver's, and move *@text past it. */
static bool take_range(char **text, struct range *range)
{
	range->offset = strtoull(*text, text, 16);
	range->length = strtoull(*text, text, 16);

	return range->length;
}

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

static void show_map(const struct target *target, struct range protected)
{
	struct range cell;
	unsigned int i;
	__u64 covered;

	say("[");
	for (i = 0; i < MAP_WIDTH; i++) {
		cell.offset = target->size * i / MAP_WIDTH;
		cell.length = target->size * (i + 1) / MAP_WIDTH - cell.offset;
		covered = clip(protected, cell).length;
		say("%c", !covered ? '.' : covered == cell.length ? '#' : '+');
	}
	say("]\n0%*s0x%08llx\n", MAP_WIDTH - 9, "", target->size - 1);
	say("# protected, + partly protected, . writable\n");
}

static void show_protection(const struct target *target)
{
	struct range window = { target->start, target->size }, range;
	char text[MAX_TEXT] = "", *next = text;

	attr_read(target, "protected_range", text, sizeof(text));
	take_range(&next, &range);
	range = clip(range, window);

	if (range.length)
		say("protected: 0x%08llx-0x%08llx (%llu KiB)\n", range.offset,
		    range.offset + range.length - 1, range.length >> 10);
	else
		say("protected: nothing\n");
	json_number("offset", range.offset);
	json_number("length", range.length);

	attr_read(target, "hardware_write_protect", text, sizeof(text));
	say("frozen while WP# is low: %s\n", *text == '1' ? "yes" : "no");
	json_bool("hardware_write_protect", *text == '1');

	show_map(target, range);
}

/* Die with a list of the alternatives, unless the chip can protect @wanted. */
static void check_range(const struct target *target, struct range wanted)
{
	struct range window = { target->start, target->size }, range;
	char text[4096] = "", list[4096] = "", *next = text;
	size_t len = 0;

	attr_read(target, "protectable_ranges", text, sizeof(text));
	while (take_range(&next, &range)) {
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

int cmd_protect(const struct request *request, struct target *target)
{
	static const char *const actions[] = { "show", "set", "clear", NULL };
	enum { SHOW, SET, CLEAR } action;
	char text[MAX_TEXT] = "0 0", ranges[MAX_TEXT];
	struct range range;

	action = parse_choice("protect's action", request->nr_words ? *request->words : NULL,
			      actions);
	if (action != SET && (request->options[OPT_OFFSET] || request->options[OPT_LENGTH]))
		die("only \"protect set\" takes a range");
	if (!attr_read(target, "protectable_ranges", ranges, sizeof(ranges)))
		die("%s has no block protection", target->info.part);

	if (action == SET) {
		range = parse_range(request, target);
		check_range(target, range);
		sprintf(text, "0x%llx 0x%llx", target->start + range.offset, range.length);
	}

	if (action != SHOW) {
		confirm(request, target, "replace the write protection of the whole chip");
		if (!attr_write(target, "protected_range", text))
			die_errno("cannot change the protection%s",
				  errno == EPERM ? " (is WP# low, or map-lock on?)" : "");
	}
	show_protection(target);

	return EXIT_FINE;
}
