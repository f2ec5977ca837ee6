// SPDX-License-Identifier: GPL-2.0
/*
 * settings-file FILE COUNT SEED
 *
 * Feed mramctl's parser mutations of a sound settings file, through FILE. It has to
 * accept each or die in its usual way, and the sanitizers have to stay quiet.
 */

#include <sys/wait.h>

#include "../../../mramctl/mramctl.h"
#undef COUNT
#include "../rig.h"

static const char sound[] = "# settings\nprotocol = 8D-8D-8D\ndummy-cycles=16\r\n\nwrap=off\n"
			    "erase-value=0xff\nscratch=\"0x01020304\"\nstrobe-delay='100'\n";

static size_t mutate(char *text, size_t len, size_t room)
{
	static const char special[] = "\n\r\t =#\"'\0\xef\xbb\xbf\xff\xfe-0x9";
	size_t at = random() % len, n = 1 + random() % (1 << random() % 12);

	if (random() % 2) {
		text[at] = random() % 2 ? random() : special[random() % sizeof(special)];
		return len;
	}
	if (random() % 4 == 0)
		return at + 1;
	if (len + n > room)
		return len;

	/* Repeat a byte, or a stretch. */
	memmove(text + at + n, text + at, len - at);
	if (random() % 2)
		memset(text + at, text[at + n], n);

	return len + n;
}

/* Return the parser's exit status. */
static int parse(const char *path, const char *text, size_t len)
{
	static struct target target = { .info = { .settings = 0xfff, .part = "em128lx" } };
	int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0600), status;
	struct assignment list[MAX_SETTINGS];

	require(write(fd, text, len) == (ssize_t)len && !close(fd), "cannot write %s", path);
	if (!fork()) {
		dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
		_exit(settings_load(&target, path, list) > MAX_SETTINGS);
	}
	wait(&status);

	return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

int main(int argc, char **argv)
{
	int count, status, refused = 0, changes;
	static char text[1 << 16];
	size_t len;

	if (argc != 4)
		errx(2, "usage: settings-file FILE COUNT SEED");
	use_seed(argv[3]);
	require(!parse(argv[1], sound, sizeof(sound) - 1), "the sound file is refused");

	for (count = atoi(argv[2]); count; count--) {
		len = sizeof(sound) - 1;
		memcpy(text, sound, len);
		for (changes = 1 + random() % 4; changes; changes--)
			len = mutate(text, len, sizeof(text));

		status = parse(argv[1], text, len);
		require(status == EXIT_FINE || status == EXIT_TROUBLE, "status %d for %s", status,
			argv[1]);
		refused += status == EXIT_TROUBLE;
	}
	require(refused, "nothing was refused");

	return 0;
}
