// SPDX-License-Identifier: GPL-2.0
/* mramctl config */

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>

#include "mramctl.h"

#define PERSISTENT	SPI_MRAM_SETTING_PERSISTENT

static bool has_setting(const struct target *target, __u32 id)
{
	return target_has_setting(target, id) && setting_name(id);
}

/* Return false if the setting has no value of that kind. */
static bool get_value(struct target *target, __u32 id, __u32 flags, __u32 *value)
{
	struct spi_mram_setting setting = { .flags = flags, .id = id };

	if (ioctl(target->fd, SPI_MRAM_IOC_GET_SETTING, &setting)) {
		if (errno == EOPNOTSUPP)
			return false;
		die_errno("cannot read %s", setting_name(id));
	}
	*value = setting.value;

	return true;
}

static bool get_text(struct target *target, __u32 id, __u32 flags, char *text)
{
	__u32 value;

	sprintf(text, "-");
	if (!get_value(target, id, flags, &value))
		return false;
	setting_format(id, value, text);

	return true;
}

/* Print a row of the table, or with @bare just the value. */
static void show_setting(struct target *target, __u32 id, bool bare, __u32 flags)
{
	char current[MAX_TEXT], persistent[MAX_TEXT];
	bool has_current = get_text(target, id, 0, current);

	json_open(setting_name(id), '{');
	if (has_current)
		json_string("current", current);
	if (get_text(target, id, PERSISTENT, persistent))
		json_string("persistent", persistent);
	json_close('}');

	if (bare)
		say("%s\n", flags || !has_current ? persistent : current);
	else
		say("%-16s%-14s%-14s%s\n", setting_name(id), current, persistent,
		    setting_choices(id));
}

static void config_get(struct target *target, char **names, int count, __u32 flags)
{
	char error[MAX_TEXT];
	int ids[MAX_SETTINGS];
	int i;

	for (i = 0; i < count; i++) {
		ids[i] = setting_find(target, names[i], error);
		if (ids[i] < 0)
			die("%s", error);
	}

	json_open("settings", '{');
	for (i = 0; i < count; i++)
		show_setting(target, ids[i], true, flags);

	if (!count)
		say("%-16s%-14s%-14s%s\n", "NAME", "CURRENT", "PERSISTENT", "VALUES");
	for (i = 0; !count && i < MAX_SETTINGS; i++)
		if (has_setting(target, i))
			show_setting(target, i, false, flags);
	json_close('}');
}

static bool set_value(struct target *target, __u32 id, __u32 value, __u32 flags)
{
	struct spi_mram_setting setting = { .flags = flags, .id = id, .value = value };

	return !ioctl(target->fd, SPI_MRAM_IOC_SET_SETTING, &setting);
}

/* Die explaining errno. @path is the file that @item came from, or NULL. */
static __noreturn void refuse(const char *path, const struct assignment *item)
{
	char place[PATH_MAX + 32] = "", value[MAX_TEXT];
	const char *name = setting_name(item->id);

	if (path)
		snprintf(place, sizeof(place), "%s: line %u: ", path, item->line);
	setting_format(item->id, item->value, value);

	if (errno == ERANGE)
		die("%s%s cannot be %s on this chip; see mramctl config get", place, name, value);
	if (errno == EBUSY)
		die("%sthe driver cannot use the chip with %s=%s on this board", place, name,
		    value);
	if (errno == EOPNOTSUPP)
		die("%s%s can be changed only with --persistent", place, name);
	die_errno("%scannot set %s%s", place, name, errno == EPERM ? " (is WP# low?)" : "");
}

static bool is_lock(__u32 id)
{
	return id == SPI_MRAM_SET_MAP_LOCK || id == SPI_MRAM_SET_OTP_LOCK ||
	       id == SPI_MRAM_SET_SERIAL_LOCK;
}

/* Make all of the changes, or none. */
static void apply(const struct request *request, struct target *target, const char *path,
		  const struct assignment *list, unsigned int count, __u32 flags)
{
	__u32 old[MAX_SETTINGS];
	char value[MAX_TEXT];
	unsigned int i, undo;
	int error;

	for (i = 0; i < count; i++)
		if (!set_value(target, list[i].id, list[i].value,
			       flags | SPI_MRAM_SETTING_DRY_RUN) ||
		    !get_value(target, list[i].id, flags, &old[i]))
			refuse(path, &list[i]);

	for (i = 0; i < count; i++)
		if (is_lock(list[i].id) && old[i] && !list[i].value)
			target_require_chip(target, setting_name(list[i].id));

	if (flags && count) {
		confirm(request, target,
			"change how the chip starts, which a boot ROM may rely on");
		flags |= SPI_MRAM_CONFIRM;
	}

	for (i = 0; i < count; i++) {
		if (set_value(target, list[i].id, list[i].value, flags))
			continue;

		error = errno;
		for (undo = i; undo--;)
			if (!set_value(target, list[undo].id, old[undo], flags))
				fprintf(stderr, "mramctl: %s stays changed\n",
					setting_name(list[undo].id));
		errno = error;
		refuse(path, &list[i]);
	}

	json_open("changed", '{');
	for (i = 0; i < count; i++) {
		if (old[i] == list[i].value)
			continue;

		setting_format(list[i].id, list[i].value, value);
		say("%s = %s\n", setting_name(list[i].id), value);
		json_string(setting_name(list[i].id), value);
	}
	json_close('}');
}

static void config_set(const struct request *request, struct target *target, char **words,
		       int count, __u32 flags)
{
	struct assignment list[MAX_SETTINGS];
	char error[MAX_TEXT];
	int i;

	if (!count)
		die("config set needs NAME=VALUE; see mramctl config get");

	for (i = 0; i < count; i++)
		if (!setting_parse(target, words[i], list, i, error))
			die("%s", error);

	apply(request, target, NULL, list, count, flags);
}

static void config_save(struct target *target, const char *path)
{
	char text[MAX_SETTINGS * MAX_TEXT], value[MAX_TEXT];
	size_t len;
	FILE *file;
	__u32 id;

	len = sprintf(text, "# Persistent settings of an %s, for \"mramctl config restore\"\n",
		      target->info.part);

	json_open("saved", '{');
	for (id = 0; id < MAX_SETTINGS; id++) {
		if (has_setting(target, id) && get_text(target, id, PERSISTENT, value)) {
			len += sprintf(text + len, "%s = %s\n", setting_name(id), value);
			json_string(setting_name(id), value);
		}
	}
	json_close('}');

	if (!strcmp(path, "-")) {
		say("%s", text);
		return;
	}

	file = fopen(path, "w");
	if (!file || fputs(text, file) < 0 || fclose(file))
		die_errno("cannot write %s", path);
}

int cmd_config(const struct request *request, struct target *target)
{
	static const char *const actions[] = { "get", "set", "save", "restore", NULL };
	enum { GET, SET, SAVE, RESTORE } action;
	__u32 flags = request->options[OPT_PERSISTENT] ? PERSISTENT : 0;
	struct assignment list[MAX_SETTINGS];
	int count = request->nr_words - 1;
	char **words = request->words + 1;

	action = parse_choice("config's action", *request->words, actions);
	if (action >= SAVE && (count > 1 || (action == RESTORE && !count)))
		die("config %s takes one file", actions[action]);

	if (action == GET)
		config_get(target, words, count, flags);
	else if (action == SET)
		config_set(request, target, words, count, flags);
	else if (action == SAVE)
		config_save(target, count ? *words : "-");
	else
		apply(request, target, *words, list, settings_load(target, *words, list),
		      PERSISTENT);

	return EXIT_FINE;
}
