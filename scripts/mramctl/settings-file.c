// SPDX-License-Identifier: GPL-2.0
/*
 * Reading a settings file: "name = value" lines, and comments from "#". Editors
 * may have changed its encoding, its line ends, its white space and its quotes.
 */

#include <stdlib.h>
#include <string.h>

#include "mramctl.h"

#define MAX_FILE_SIZE	65536

#define BYTE_ORDER_MARK	0xfeff
#define NO_BREAK_SPACE	0xa0
#define DOS_END		0x1a
#define LEFT_SINGLE	0x2018
#define RIGHT_SINGLE	0x2019
#define LEFT_DOUBLE	0x201c
#define RIGHT_DOUBLE	0x201d

enum encoding { BYTES, UTF16_LE, UTF16_BE };

/* A file starts with a byte-order mark or with ASCII, and either gives UTF-16 away. */
static enum encoding detect(const __u8 *data, size_t size)
{
	if (size < 2)
		return BYTES;
	if (!memcmp(data, "\xff\xfe", 2) || !data[1])
		return UTF16_LE;
	if (!memcmp(data, "\xfe\xff", 2) || !data[0])
		return UTF16_BE;

	return BYTES;
}

/* Take one character, as far as it matters here, and return its length. */
static size_t take(const __u8 *data, size_t size, enum encoding encoding, unsigned int *c)
{
	static const struct {
		const char *bytes;
		unsigned int c;
	} utf8[] = {
		{ "\xef\xbb\xbf", BYTE_ORDER_MARK }, { "\xc2\xa0", NO_BREAK_SPACE },
		{ "\xe2\x80\x98", LEFT_SINGLE }, { "\xe2\x80\x99", RIGHT_SINGLE },
		{ "\xe2\x80\x9c", LEFT_DOUBLE }, { "\xe2\x80\x9d", RIGHT_DOUBLE },
	};
	size_t i, len;

	if (encoding != BYTES) {
		*c = size < 2 ? '?' : encoding == UTF16_LE ? data[0] | data[1] << 8 :
							     data[0] << 8 | data[1];
		return size < 2 ? 1 : 2;
	}

	for (i = 0; i < COUNT(utf8); i++) {
		len = strlen(utf8[i].bytes);
		if (size >= len && !memcmp(data, utf8[i].bytes, len)) {
			*c = utf8[i].c;
			return len;
		}
	}
	*c = *data;

	return 1;
}

/* Turn @data, in place, into an ASCII string with "\n" at the ends of lines. */
static char *decode(__u8 *data, size_t size)
{
	enum encoding encoding = detect(data, size);
	unsigned int c, last = 0;
	size_t in = 0, out = 0;

	for (; in < size; last = c) {
		in += take(data + in, size - in, encoding, &c);

		if (c == BYTE_ORDER_MARK || (c == '\n' && last == '\r') ||
		    (c == DOS_END && in == size))
			continue;

		if (c == '\r' || c == '\n')
			data[out++] = '\n';
		else if (c == '\t' || c == NO_BREAK_SPACE)
			data[out++] = ' ';
		else if (c == LEFT_SINGLE || c == RIGHT_SINGLE)
			data[out++] = '\'';
		else if (c == LEFT_DOUBLE || c == RIGHT_DOUBLE)
			data[out++] = '"';
		else
			data[out++] = c >= ' ' && c <= '~' ? c : '?';
	}
	data[out] = '\0';

	return (char *)data;
}

/* Cut @line off at its first "#" outside quotes. */
static void drop_comment(char *line)
{
	char *closing;

	for (; *line && *line != '#'; line++) {
		if (*line != '"' && *line != '\'')
			continue;

		closing = strchr(line + 1, *line);
		if (closing)
			line = closing;
	}
	*line = '\0';
}

/* Fill @list and return its length, or die naming the first bad line. */
unsigned int settings_load(const struct target *target, const char *path,
			   struct assignment *list)
{
	char error[MAX_TEXT], *rest, *line;
	unsigned int count = 0, number;
	size_t size;
	__u8 *data;

	data = read_file(path, MAX_FILE_SIZE + 1, &size);
	if (size > MAX_FILE_SIZE)
		die("%s is too large to be a settings file", path);

	rest = decode(data, size);
	for (number = 1; (line = strsep(&rest, "\n")); number++) {
		drop_comment(line);
		if (!line[strspn(line, " ")])
			continue;

		if (!setting_parse(target, line, list, count, error))
			die("%s: line %u: %s", path, number, error);
		list[count++].line = number;
	}
	free(data);

	/* "config save" writes just a comment for a chip that has no settings. */
	if (!count && target->info.settings)
		die("%s has no settings", path);

	return count;
}
