// SPDX-License-Identifier: GPL-2.0
/*
 * Talking to the user. A command makes both its text and its JSON, and only one
 * of them comes out. JSON is held back until it is whole.
 */

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "mramctl.h"

#define BAR_WIDTH	40

bool json;

static bool bar_shown;
static FILE *document;
static char *document_text;
static size_t document_size;
static unsigned int depth;
static bool need_comma;

static void clear_bar(void)
{
	if (bar_shown)
		fprintf(stderr, "\r%*s\r", BAR_WIDTH + 7, "");
	bar_shown = false;
}

static __printf(1, 0) void complain(const char *fmt, va_list args)
{
	clear_bar();
	fputs("mramctl: ", stderr);
	vfprintf(stderr, fmt, args);
}

void die(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	complain(fmt, args);
	va_end(args);
	fputc('\n', stderr);
	exit(EXIT_TROUBLE);
}

void die_errno(const char *fmt, ...)
{
	int error = errno;
	va_list args;

	va_start(args, fmt);
	complain(fmt, args);
	va_end(args);
	fprintf(stderr, ": %s%s\n", strerror(error),
		geteuid() && (error == EACCES || error == EPERM) ? "; run this as root" : "");
	exit(EXIT_TROUBLE);
}

/* Print text, unless JSON is wanted. */
void say(const char *fmt, ...)
{
	va_list args;

	if (json)
		return;

	clear_bar();
	va_start(args, fmt);
	vprintf(fmt, args);
	va_end(args);
}

/* Go on only if the user agrees to @what. */
void confirm(const struct request *request, const struct target *target, const char *what)
{
	char answer[16];

	if (request->options[OPT_YES])
		return;
	if (!isatty(STDIN_FILENO))
		die("this would %s; add --yes to go ahead", what);

	fprintf(stderr, "%s (%s): this will %s.\nGo ahead? [y/N] ", target->node,
		target->info.part, what);
	if (!fgets(answer, sizeof(answer), stdin) ||
	    (strcasecmp(answer, "y\n") && strcasecmp(answer, "yes\n")))
		die("nothing was changed");
}

/* Draw a bar on a terminal, until the work is done. */
void progress(__u64 done, __u64 total)
{
	unsigned int i;

	if (done >= total || !isatty(STDERR_FILENO)) {
		clear_bar();
		return;
	}

	fputs("\r[", stderr);
	for (i = 0; i < BAR_WIDTH; i++)
		fputc(i < done * BAR_WIDTH / total ? '#' : ' ', stderr);
	fprintf(stderr, "] %3llu%%", (unsigned long long)(done * 100 / total));
	bar_shown = true;
}

static void json_quote(const char *text)
{
	const unsigned char *c;

	fputc('"', document);
	for (c = (const unsigned char *)text; *c; c++) {
		if (*c < ' ' || *c == '"' || *c == '\\')
			fprintf(document, "\\u%04x", *c);
		else
			fputc(*c, document);
	}
	fputc('"', document);
}

/* Begin a member, or with no @key an element. */
static void json_key(const char *key)
{
	if (need_comma)
		fputs(", ", document);
	need_comma = true;

	if (key) {
		json_quote(key);
		fputs(": ", document);
	}
}

void json_open(const char *key, char bracket)
{
	if (!depth++)
		document = open_memstream(&document_text, &document_size);
	if (!document)
		die_errno("cannot make the output");

	json_key(key);
	fputc(bracket, document);
	need_comma = false;
}

void json_close(char bracket)
{
	fputc(bracket, document);
	need_comma = true;
	if (--depth)
		return;

	if (fclose(document))
		die_errno("cannot make the output");
	if (json)
		puts(document_text);
	free(document_text);
}

void json_string(const char *key, const char *value)
{
	json_key(key);
	json_quote(value);
}

void json_number(const char *key, __u64 value)
{
	json_key(key);
	fprintf(document, "%llu", (unsigned long long)value);
}

void json_bool(const char *key, bool value)
{
	json_key(key);
	fputs(value ? "true" : "false", document);
}
