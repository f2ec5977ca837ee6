// SPDX-License-Identifier: GPL-2.0
/*
 * Reading a settings file: "name = value" lines, and comments from "#". Editors
 * may have changed its encoding, its line ends and its white space.
 */

#include <stdlib.h>
#include <string.h>

#include "mramctl.h"

#define MAX_FILE_SIZE	65536

#define BYTE_ORDER_MARK	0xfeff
#define NO_BREAK_SPACE	0xa0
#define DOS_END		0x1a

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
	} utf8[] = { { "\xef\xbb\xbf", BYTE_ORDER_MARK }, { "\xc2\xa0", NO_BREAK_SPACE } };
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
		else
			data[out++] = c >= ' ' && c <= '~' ? c : '?';
	}
	data[out] = '\0';

	return (char *)data;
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
		line[strcspn(line, "#")] = '\0';
		if (!line[strspn(line, " ")])
			continue;

		if (!setting_parse(target, line, list, count, error))
			die("%s: line %u: %s", path, number, error);
		list[count++].line = number;
	}
	free(data);

	if (!count)
		die("%s has no settings", path);

	return count;
}
