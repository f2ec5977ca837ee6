// SPDX-License-Identifier: GPL-2.0
/* Recognising Intel HEX and S-records, which describe an image and are not one. */

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "mramctl.h"

/* Characters that a shell takes as they are */
#define PLAIN	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./"

/**
 * struct format - a kind of file whose lines are a mark, a count and more bytes in hexadecimal
 * @name: objcopy's name for it
 * @title: people's
 * @mark: the first character of a line
 * @has_type: a digit follows the mark
 * @uncounted: how many of a line's bytes its count leaves out
 * @sum: what all of them add up to
 */
struct format {
	const char *name;
	const char *title;
	char mark;
	bool has_type;
	unsigned int uncounted;
	__u8 sum;
};

static const struct format formats[] = {
	{ "ihex", "Intel HEX", ':', false, 5, 0x00 },
	{ "srec", "Motorola S-records", 'S', true, 1, 0xff },
};

/* Return the length of the sound record that @text starts with, or 0. */
static size_t record_length(const struct format *format, const __u8 *text, size_t size)
{
	size_t at = 1 + format->has_type, nr_bytes = 0;
	__u64 byte, count = 0;
	char digits[3] = "";
	__u8 sum = 0;

	if (size < at || *text != format->mark || (format->has_type && !isdigit(text[1])))
		return 0;

	for (; at + 2 <= size; at += 2) {
		memcpy(digits, text + at, 2);
		if (!isxdigit(text[at + 1]) || !parse_hex(digits, &byte))
			break;
		if (!nr_bytes++)
			count = byte;
		sum += byte;
	}

	return nr_bytes == count + format->uncounted && sum == format->sum ? at : 0;
}

static void advise(struct records *records, const struct format *format, const char *path)
{
	const char *file = path, *quote = "";

	if (*path == '-' || strchr(path, '\''))
		file = "FILE";
	else if (path[strspn(path, PLAIN)])
		quote = "'";

	snprintf(records->advice, sizeof(records->advice),
		 "%s holds %s, not a binary image. This makes one, from its lowest address on:\n"
		 "  objcopy -I %s -O binary --gap-fill 0xff %s%s%s %s%s.bin%s",
		 path, format->title, format->name, quote, file, quote, quote, file, quote);
}

/* Return whether @data, from the file @path, starts with a record. If so, fill in @records. */
bool detect_records(struct records *records, const char *path, const __u8 *data, size_t size)
{
	const struct format *format;
	size_t at = 0, length;

	/* An editor may have added a byte-order mark, or empty lines. */
	if (size >= 3 && !memcmp(data, "\xef\xbb\xbf", 3))
		at = 3;
	while (at < size && isspace(data[at]))
		at++;

	for (format = formats; format < formats + COUNT(formats); format++) {
		length = record_length(format, data + at, size - at);
		if (!length)
			continue;

		records->format = format->name;
		records->first_end = at + length;
		advise(records, format, path);
		return true;
	}

	return false;
}
