// SPDX-License-Identifier: GPL-2.0
/* The emulator's "registers": setting them, and watching those that must not change. */

#include <ctype.h>

#include "sweep.h"

#define MAX_REGISTERS	320

/* A board's registers always come in the same order. */
static struct chip_register {
	char name[32];
	__u32 value;
	__u32 watched[NR_WATCHES];
	__u32 expected[NR_WATCHES];
} registers[MAX_REGISTERS];
static unsigned int nr_registers;

static struct boot_setting {
	const char *name;
	__u32 value, mask;
	bool must_outlast_probe;
} boot_settings[16];
static unsigned int nr_boot_settings;

void forget_registers(void)
{
	memset(registers, 0, sizeof(registers));
	nr_registers = 0;
	nr_boot_settings = 0;
}

void load_registers(void)
{
	static char text[16 * KIB];
	int fd = open(CHIP "registers", O_RDONLY);
	ssize_t len = read(fd, text, sizeof(text) - 1);
	char *rest = text, *name;

	require(len > 0, "cannot read the registers");
	close(fd);
	text[len] = '\0';

	for (nr_registers = 0; *rest; nr_registers++) {
		struct chip_register *r = &registers[nr_registers];

		require(nr_registers < MAX_REGISTERS, "there are too many registers");
		name = strsep(&rest, " ");
		if (!r->name[0])
			snprintf(r->name, sizeof(r->name), "%.31s", name);
		r->value = strtoul(strsep(&rest, "\n"), NULL, 16);
	}
}

/* A name also stands for each die's copy, such as die1_vcr3. */
static bool is_named(const struct chip_register *r, const char *name)
{
	bool of_die = !strncmp(r->name, "die", 3) && isdigit(r->name[3]);

	return !strcmp(r->name + (of_die ? strlen("die0_") : 0), name);
}

/* Return a value as of the last load_registers(). */
__u32 reg(const char *name)
{
	const struct chip_register *r;

	for (r = registers; r < registers + nr_registers; r++)
		if (!strcmp(r->name, name))
			return r->value;

	errx(1, "the emulator has no register %s", name);
}

void poke(const char *name, __u32 value)
{
	describe(" %s=%#x", name, value);
	require(try_put(CHIP "registers", "%s %u", name, value), "cannot set %s to %#x",
		name, value);
}

/* Turn a knob on once in @odds. Return whether it is on. */
bool draw_knob(const char *name, unsigned int odds)
{
	if (!one_in(odds))
		return false;
	poke(name, 1);

	return true;
}

/* The same for a knob of several levels, which is off half of the time */
void draw_knob_level(const char *name, __u32 highest)
{
	if (one_in(2))
		poke(name, between(1, highest));
}

/*
 * Set the bits in @mask as a boot loader would. The manual lets a probe drop some such
 * settings, but what it has kept, a recovery has to restore.
 */
void boot_setting(const char *name, __u32 value, __u32 mask, bool must_outlast_probe)
{
	load_registers();
	poke(name, (reg(name) & ~mask) | (value & mask));
	boot_settings[nr_boot_settings++] =
		(struct boot_setting) { name, value & mask, mask, must_outlast_probe };
}

void watch_boot_settings(void)
{
	const struct boot_setting *setting;

	for (setting = boot_settings; setting < boot_settings + nr_boot_settings; setting++) {
		if ((reg(setting->name) & setting->mask) == setting->value)
			watch(SETTING, setting->name, setting->mask);
		else if (setting->must_outlast_probe)
			fail("the probe dropped a boot loader's setting: %s is %#x",
			     setting->name, reg(setting->name));
	}
}

void watch(enum watch kind, const char *name, __u32 mask)
{
	struct chip_register *r;
	bool found = false;

	for (r = registers; r < registers + nr_registers; r++) {
		if (is_named(r, name)) {
			r->watched[kind] |= mask;
			found = true;
		}
	}
	require(found, "the emulator has no register %s", name);
}

/* Take the values of the last load_registers() as the right ones. */
void remember(enum watch kind)
{
	struct chip_register *r;

	for (r = registers; r < registers + nr_registers; r++)
		r->expected[kind] = r->value;
}

static const struct chip_register *first_change(enum watch kind)
{
	const struct chip_register *r;

	for (r = registers; r < registers + nr_registers; r++)
		if ((r->value ^ r->expected[kind]) & r->watched[kind])
			return r;

	return NULL;
}

bool has_changed(enum watch kind)
{
	return first_change(kind);
}

void check_registers(enum watch kind)
{
	static const char *const complaints[NR_WATCHES] = {
		[STORED] = "a stored setting has changed",
		[STORED_PROTECTION] = "the stored protection has changed",
		[SETTING] = "a volatile setting is lost",
		[MODE] = "the chip is not back in its mode",
	};
	const struct chip_register *r = first_change(kind);

	if (r)
		fail("%s: %s is %#x, and was %#x", complaints[kind], r->name, r->value,
		     r->expected[kind]);
}
