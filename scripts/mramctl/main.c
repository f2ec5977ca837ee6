// SPDX-License-Identifier: GPL-2.0
/* mramctl: the command line. */

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../../include/linux/mtd/spi-mram-version.h"
#include "mramctl.h"

#define OPT(name)	BIT(OPT_##name)
#define COMMON_OPTIONS	(OPT(DEVICE) | OPT(JSON) | OPT(YES))
#define RANGE_OPTIONS	(OPT(OFFSET) | OPT(LENGTH))

/**
 * struct command - a command
 * @name: its name
 * @run: carries it out
 * @options: those that it takes beside the common ones
 * @min_words: the fewest arguments that it takes
 * @max_words: the most
 * @changes: it may change the chip
 * @usage: for the help text
 * @mram_feature: what it needs that a NOR flash lacks, or NULL
 */
struct command {
	const char *name;
	int (*run)(const struct request *request, struct target *target);
	unsigned int options;
	int min_words;
	int max_words;
	bool changes;
	const char *usage;
	const char *mram_feature;
};

static const struct command commands[] = {
	{ "list", cmd_list, 0, 0, 0, false,
	  "  list                      list the chips and their MTD devices\n" },
	{ "info", cmd_info, 0, 0, 0, false,
	  "  info                      describe a chip\n" },
	{ "regs", cmd_regs, 0, 0, 0, false,
	  "  regs                      show its registers, decoded\n" },
	{ "protect", cmd_protect, RANGE_OPTIONS, 0, 2, false,
	  "  protect                   show what is write-protected\n"
	  "  protect set [RANGE]       protect just that, and nothing else on DEVICE\n"
	  "  protect clear             protect nothing on DEVICE\n"
	  "  protect guard on|off      freeze the protection whenever WP# is low\n" },
	{ "crc", cmd_crc, RANGE_OPTIONS | OPT(EXPECT) | OPT(METHOD) | OPT(LSB_FIRST), 0, 0, false,
	  "  crc [RANGE] [--expect CRC] [--lsb-first] [--method auto|chip|software]\n"
	  "                            print or compare a CRC-64/ECMA-182\n" },
	{ "verify", cmd_verify, RANGE_OPTIONS | OPT(METHOD), 1, 1, false,
	  "  verify FILE [RANGE] [--method auto|chip|software]\n"
	  "                            compare with FILE, and name the first difference\n" },
	{ "config", cmd_config, OPT(PERSISTENT), 1, MAX_SETTINGS, true,
	  "  config get [NAME...] [--persistent]\n"
	  "                            show settings\n"
	  "  config set NAME=VALUE... [--persistent]\n"
	  "                            change them for now, or from the next power-on\n"
	  "  config save [FILE]        write the persistent settings to FILE\n"
	  "  config restore FILE       and put them back\n",
	  "MRAM settings (its own are in sysfs)" },
	{ "tune", cmd_tune, 0, 0, 0, true,
	  "  tune                      find the best delay of the data strobe\n",
	  "data strobe to tune" },
	{ "reset", cmd_reset, OPT(METHOD), 0, 0, true,
	  "  reset [--method software|pin|jedec]\n"
	  "                            reset the chip, and drop temporary settings\n" },
	{ "otp-override", cmd_otp_override, 0, 1, 1, true,
	  "  otp-override on|off       let the locked OTP area be written\n",
	  "override for its OTP locks" },
	{ "selftest", cmd_selftest, RANGE_OPTIONS, 0, 0, false,
	  "  selftest [RANGE [--yes]]  check chip and board; with --yes, also write in\n"
	  "                            RANGE and put its contents back\n" },
	{ "factory-init", cmd_factory_init, 0, 0, 0, true,
	  "  factory-init              initialise the chip after soldering\n",
	  "factory initialisation" },
};

/* In the order of enum option_id */
static const struct option options[NR_OPTIONS + 1] = {
	{ "device", required_argument, NULL, 'd' },
	{ "json", no_argument, NULL, 'j' },
	{ "yes", no_argument, NULL, 'y' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },
	{ "offset", required_argument, NULL, 'o' },
	{ "length", required_argument, NULL, 'l' },
	{ "expect", required_argument, NULL, 'E' },
	{ "method", required_argument, NULL, 'M' },
	{ "lsb-first", no_argument, NULL, 'L' },
	{ "persistent", no_argument, NULL, 'P' },
};

static void print_usage(const struct command *only)
{
	const struct command *command;

	fputs("usage: mramctl COMMAND [DEVICE] [OPTION...]\n\n", stdout);
	for (command = commands; command < commands + COUNT(commands); command++)
		if (!only || only == command)
			fputs(command->usage, stdout);

	fputs("\nDEVICE is /dev/mramN, /dev/mtdN, mtd:NAME or spi:spiB.C, and may be left out if\n"
	      "there is one chip. RANGE is --offset SIZE and --length SIZE, relative to DEVICE.\n"
	      "Write a SIZE as 4096, 0x1000, 4K or 4KiB. Under spi-nor, only list, info,\n"
	      "protect and verify work.\n\n"
	      "  -d, --device DEVICE       another way to give DEVICE\n"
	      "  -j, --json                print JSON\n"
	      "  -y, --yes                 do not ask before a lasting change\n"
	      "  -h, --help                show this\n"
	      "  -V, --version             show the version\n\n"
	      "Exit status: 0 fine, 1 mismatch, 2 any other error.\n", stdout);
}

static void print_version(void)
{
	json_open(NULL, '{');
	json_string("version", SPI_MRAM_VERSION);
	json_close('}');
	if (!json)
		puts("mramctl " SPI_MRAM_VERSION);
}

/* Mistakes are reported at the end, since --json may follow them. */
static void parse_options(struct request *request, int argc, char **argv)
{
	const char *repeated = NULL;
	bool bad = false;
	unsigned int id;
	int letter;

	while ((letter = getopt_long(argc, argv, "d:jyhVo:l:", options, NULL)) != -1) {
		for (id = 0; id < NR_OPTIONS && options[id].val != letter; id++)
			;
		if (id == NR_OPTIONS) {
			bad = true;
			continue;
		}
		if (request->options[id] && options[id].has_arg)
			repeated = options[id].name;
		request->options[id] = options[id].has_arg ? optarg : "";
	}

	json = request->options[OPT_JSON];
	if (bad)
		die("an option is unknown, or lacks its value; see mramctl --help");
	if (repeated)
		die("--%s is given twice", repeated);
}

/* Sort the arguments into the device and the words. */
static void parse_words(struct request *request, int argc, char **argv)
{
	int i;

	request->words = argv;
	for (i = 0; i < argc; i++) {
		if (!names_device(argv[i]))
			request->words[request->nr_words++] = argv[i];
		else if (request->options[OPT_DEVICE])
			die("two devices are given: %s and %s", request->options[OPT_DEVICE],
			    argv[i]);
		else
			request->options[OPT_DEVICE] = argv[i];
	}
}

static const struct command *take_command(struct request *request)
{
	const char *name = *request->words++;
	const struct command *command;

	request->nr_words--;
	for (command = commands; command < commands + COUNT(commands); command++)
		if (!strcmp(command->name, name))
			return command;

	die("there is no command \"%s\"; see mramctl --help", name);
}

/* These need none of spi-mram's ioctls, apart from crc, whose refusal depends on --method. */
static bool handles_flash(const struct command *command)
{
	return command->run == cmd_info || command->run == cmd_protect ||
	       command->run == cmd_verify || command->run == cmd_crc;
}

static void check_usage(const struct command *command, const struct request *request)
{
	unsigned int id;

	for (id = 0; id < NR_OPTIONS; id++)
		if (request->options[id] && !((COMMON_OPTIONS | command->options) >> id & 1))
			die("%s does not take --%s", command->name, options[id].name);

	if (request->nr_words < command->min_words)
		die("%s needs more; see mramctl %s --help", command->name, command->name);
	if (request->nr_words > command->max_words)
		die("%s does not take \"%s\"; see mramctl %s --help", command->name,
		    request->words[command->max_words], command->name);
}

int main(int argc, char **argv)
{
	const struct command *command = NULL;
	static struct request request;
	static struct target target;
	int status = EXIT_FINE;
	bool writes;

	parse_options(&request, argc, argv);
	parse_words(&request, argc - optind, argv + optind);

	if (request.nr_words)
		command = take_command(&request);

	if (request.options[OPT_HELP]) {
		print_usage(command);
	} else if (request.options[OPT_VERSION]) {
		print_version();
	} else if (!command) {
		die("no command is given; see mramctl --help");
	} else {
		check_usage(command, &request);
		writes = command->changes ||
			 (command->run == cmd_selftest && request.options[OPT_YES]);
		if (command->run != cmd_list)
			target_open(&target, request.options[OPT_DEVICE], writes);
		if (target.flash && !handles_flash(command))
			flash_refuse(&target, command->name, command->mram_feature);

		json_open(NULL, '{');
		status = command->run(&request, &target);
		json_close('}');
	}

	/* From here on, an error cannot go into the output. */
	json = false;
	if (fclose(stdout))
		die_errno("cannot write the output");

	return status;
}
