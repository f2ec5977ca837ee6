// SPDX-License-Identifier: GPL-2.0
/* mramctl tune, reset, otp-override and factory-init */

#include <errno.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "mramctl.h"

/* Say which protocol the driver has ended up with. */
static void show_link(struct target *target)
{
	struct spi_mram_info info = {};

	target_ioctl(target, SPI_MRAM_IOC_INFO, &info, "describe the chip");
	say("reading in %s (%g MHz requested)\n", info.read_protocol, info.read_hz / 1e6);
	json_string("read_protocol", info.read_protocol);
}

int cmd_tune(const struct request *request, struct target *target)
{
	struct spi_mram_tuning tuning = {};
	unsigned int step;

	(void)request;

	if (!(target->info.caps & SPI_MRAM_CAP_TUNING))
		die("%s has no data strobe to tune", target->info.part);

	if (ioctl(target->fd, SPI_MRAM_IOC_TUNE, &tuning)) {
		if (errno == EOPNOTSUPP)
			die("there is nothing to tune in %s, or without the data strobe",
			    target->info.read_protocol);
		die_errno("cannot tune");
	}

	say("0 ps [");
	json_open("passed_ps", '[');
	for (step = 0; step < tuning.steps; step++) {
		say("%c", tuning.passed >> step & 1 ? '#' : '.');
		if (tuning.passed >> step & 1)
			json_number(NULL, step * tuning.step_ps);
	}
	json_close(']');
	say("] %u ps\n", (tuning.steps - 1) * tuning.step_ps);

	if (tuning.passed)
		say("the data strobe's delay is now %u ps\n", tuning.delay_ps);
	else
		say("no delay reads the pattern, so the driver has stepped down\n");
	json_number("delay_ps", tuning.delay_ps);
	show_link(target);

	return tuning.passed ? EXIT_FINE : EXIT_MISMATCH;
}

/* Die saying why the driver cannot reset the chip by @method. */
static __noreturn void refuse_reset(const struct target *target, __u32 method)
{
	if (method == SPI_MRAM_RESET_SOFTWARE)
		die("%s has no software reset", target->info.part);
	if (method == SPI_MRAM_RESET_JEDEC)
		die("that needs jedec-reset-gpios in the devicetree");
	if (!(target->info.caps & SPI_MRAM_CAP_RESET_GPIO))
		die("that needs reset-gpios in the devicetree");

	die("the chip is set to ignore RESET#; see mramctl config get reset-pin");
}

int cmd_reset(const struct request *request, struct target *target)
{
	/* In the order of enum spi_mram_reset_method */
	static const char *const methods[] = { "software", "pin", "jedec", NULL };
	struct spi_mram_action action = {
		.arg = parse_choice("--method", request->options[OPT_METHOD], methods),
	};

	/* Each chip that has the pin also has the setting that turns it off. */
	if (action.arg == SPI_MRAM_RESET_PIN && !target_has_setting(target, SPI_MRAM_SET_RESET_PIN))
		die("%s has no RESET# pin; leave out --method", target->info.part);

	if (ioctl(target->fd, SPI_MRAM_IOC_RESET, &action)) {
		if (errno == EOPNOTSUPP)
			refuse_reset(target, action.arg);
		die_errno("cannot reset the chip");
	}
	show_link(target);

	return EXIT_FINE;
}

int cmd_otp_override(const struct request *request, struct target *target)
{
	static const char *const states[] = { "off", "on", NULL };
	struct spi_mram_action action = {
		.flags = SPI_MRAM_CONFIRM,
		.arg = parse_choice("otp-override", *request->words, states),
	};

	if (!target->info.otp_size)
		die("%s has no OTP area", target->info.part);

	if (action.arg) {
		target_require_chip(target, "otp-override on");
		confirm(request, target, "let the locked OTP area be written");
	}
	target_ioctl(target, SPI_MRAM_IOC_OTP_OVERRIDE, &action, "change the override");
	json_bool("otp_override", action.arg);

	return EXIT_FINE;
}

int cmd_factory_init(const struct request *request, struct target *target)
{
	bool erases = target->info.caps & SPI_MRAM_CAP_FACTORY_ERASES;
	struct spi_mram_action action = { .flags = SPI_MRAM_CONFIRM };

	target_require_chip(target, "factory-init");
	confirm(request, target, erases ? "destroy all of the chip's data, OTP and settings" :
					  "drop the chip's protection and settings");
	if (isatty(STDERR_FILENO))
		fputs("Initialising; keep the power on.\n", stderr);

	if (ioctl(target->fd, SPI_MRAM_IOC_FACTORY_INIT, &action)) {
		if (errno == EOPNOTSUPP)
			die("%s has no factory initialisation", target->info.part);
		if (errno == EROFS)
			die("that would erase the chip, but its devicetree node has read-only");
		if (errno == EBUSY)
			die("the MTD device or a partition is in use; unmount, detach or close it");
		die_errno("cannot initialise the chip (see dmesg)");
	}

	say("%s%s is in its delivery state\n", erases ? "" : "each register of ", target->node);
	json_bool("initialised", true);

	return EXIT_FINE;
}
