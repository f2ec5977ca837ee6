// SPDX-License-Identifier: GPL-2.0
/* mramctl crc and verify */

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "mramctl.h"

#define CRC_POLY	0x42f0e1eba9ea3693ULL

/* Bytes an ioctl, so that the progress bar moves */
#define STEP		0x100000

static __u8 mirror(__u8 byte)
{
	unsigned int bit, mirrored = 0;

	for (bit = 0; bit < 8; bit++)
		mirrored = mirrored << 1 | (byte >> bit & 1);

	return mirrored;
}

__u64 crc64(const __u8 *data, size_t len, bool lsb_first)
{
	static __u8 mirrored[256];
	static __u64 table[256];
	unsigned int i, bit;
	__u64 crc = 0;

	for (i = 0; i < COUNT(table) && !mirrored[255]; i++) {
		table[i] = (__u64)i << 56;
		for (bit = 0; bit < 8; bit++)
			table[i] = table[i] << 1 ^ (table[i] >> 63 ? CRC_POLY : 0);
		mirrored[i] = mirror(i);
	}

	for (; len; len--, data++)
		crc = crc << 8 ^ table[crc >> 56 ^ (lsb_first ? mirrored[*data] : *data)];

	return crc;
}

static __u32 method_flags(const struct request *request, const struct target *target)
{
	static const char *const methods[] = { "auto", "chip", "software", NULL };
	static const __u32 flags[] = { 0, SPI_MRAM_CRC_PREFER_CHIP, SPI_MRAM_CRC_SOFTWARE };
	__u32 chosen = flags[parse_choice("--method", request->options[OPT_METHOD], methods)];

	if (chosen == SPI_MRAM_CRC_PREFER_CHIP && !(target->info.caps & SPI_MRAM_CAP_CRC_ENGINE))
		die("%s has no CRC engine; leave out --method", target->info.part);

	return chosen;
}

static struct spi_mram_crc chip_crc(struct target *target, __u32 flags, __u64 offset,
				    __u64 length, __u64 seed)
{
	struct spi_mram_crc crc = {
		.flags = flags,
		.offset = target->start + offset,
		.length = length,
		.seed = seed,
	};

	target_ioctl(target, SPI_MRAM_IOC_CRC, &crc, "compute a CRC");

	return crc;
}

static __u64 step_length(struct range range, __u64 done)
{
	return range.length - done < STEP ? range.length - done : STEP;
}

static void report_range(struct range range, __u64 chip_bytes)
{
	json_number("offset", range.offset);
	json_number("length", range.length);
	json_number("chip_bytes", chip_bytes);
}

int cmd_crc(const struct request *request, struct target *target)
{
	const char *expect = request->options[OPT_EXPECT];
	struct range range = parse_range(request, target);
	__u32 flags = method_flags(request, target);
	__u64 expected = 0, chip_bytes = 0, done;
	struct spi_mram_crc crc = {};
	char text[20];

	if (expect && !parse_hex(expect, &expected))
		die("--expect: \"%s\" is not a CRC of up to 16 hexadecimal digits", expect);
	if (request->options[OPT_LSB_FIRST])
		flags |= SPI_MRAM_CRC_LSB_FIRST;

	for (done = 0; done < range.length; done += crc.length) {
		crc = chip_crc(target, flags, range.offset + done, step_length(range, done),
			       crc.crc);
		chip_bytes += crc.chip_bytes;
		progress(done + crc.length, range.length);
	}

	sprintf(text, "%016llx", crc.crc);
	say("%s\n", text);
	json_string("crc", text);
	report_range(range, chip_bytes);
	if (!expect)
		return EXIT_FINE;

	json_bool("match", crc.crc == expected);
	if (crc.crc != expected)
		say("mismatch: expected %016llx\n", expected);

	return crc.crc == expected ? EXIT_FINE : EXIT_MISMATCH;
}

/**
 * struct comparison - a file against the chip
 * @target: the chip
 * @flags: for its CRC ioctl
 * @data: the file
 * @offset: where it should be
 * @chip_bytes: how much the chip's engine has done
 * @mtd: an MTD device that holds the range, for reading it back; or -1
 * @mtd_start: where that starts in the target
 */
struct comparison {
	struct target *target;
	__u32 flags;
	__u8 *data;
	__u64 offset;
	__u64 chip_bytes;
	int mtd;
	__s64 mtd_start;
};

/* Where the engine is slower than the bus, comparing bytes saves computing two CRCs. */
static void try_reading_back(struct comparison *c, struct range range)
{
	bool faster = c->target->info.caps & SPI_MRAM_CAP_CRC_FASTER;

	if (c->target->flash)
		return;

	if (c->flags & SPI_MRAM_CRC_SOFTWARE || !(faster || c->flags & SPI_MRAM_CRC_PREFER_CHIP))
		c->mtd = target_open_mtd(c->target, range, O_RDONLY, &c->mtd_start);
}

static bool reads_back(struct comparison *c, __u64 from, __u64 length)
{
	static __u8 bytes[STEP];

	if (c->target->flash)
		flash_read(c->target, (struct range) { c->offset + from, length }, bytes);
	else if (pread(c->mtd, bytes, length, c->offset + from - c->mtd_start) != (ssize_t)length)
		die_errno("cannot read the chip (see dmesg)");

	return !memcmp(bytes, c->data + from, length);
}

static bool matches(struct comparison *c, __u64 from, __u64 length)
{
	struct spi_mram_crc crc;

	if (c->target->flash || c->mtd >= 0)
		return reads_back(c, from, length);

	crc = chip_crc(c->target, c->flags, c->offset + from, length, 0);
	c->chip_bytes += crc.chip_bytes;

	return crc.crc == crc64(c->data + from, length, crc.status & SPI_MRAM_CRC_LSB_FIRST);
}

/* Halve a part of the file that differs, down to its first wrong byte. */
static __u64 first_difference(struct comparison *c, __u64 from, __u64 length)
{
	while (length > 1) {
		if (matches(c, from, length / 2)) {
			from += length / 2;
			length -= length / 2;
		} else {
			length /= 2;
		}
	}

	return from;
}

/*
 * A chip may really hold the text of a file of @records. So the format gets the blame only
 * if not even the first record is there.
 */
static void report_difference(const struct comparison *c, const char *path, __u64 byte,
			      const struct records *records)
{
	json_number("first_difference", c->offset + byte);

	if (byte < records->first_end) {
		say("%s\n", records->advice);
		json_string("file_format", records->format);
	} else {
		say("%s differs, first at offset 0x%llx (byte %llu of the file)\n", path,
		    c->offset + byte, byte);
	}
}

/* Read the file to compare with @room bytes, or if @exact that much of it; or die. */
static __u8 *load_image(const char *path, __u64 room, bool exact, size_t *size,
			struct records *records)
{
	size_t limit = room + !exact;
	const char *gap = "";
	__u8 *data;

	data = read_file(path, limit > RECORDS_HEAD ? limit : RECORDS_HEAD, size);
	if (detect_records(records, path, data, *size))
		gap = "\n";
	if (*size > limit)
		*size = limit;

	if (*size > room)
		die("%s is larger than the %llu bytes that there is room for%s%s", path, room, gap,
		    records->advice);
	if (!*size || (exact && *size < room))
		die("%s has only %zu bytes to compare%s%s", path, *size, gap, records->advice);

	return data;
}

int cmd_verify(const struct request *request, struct target *target)
{
	struct range range = parse_range(request, target);
	struct comparison c = {
		.target = target,
		.flags = method_flags(request, target) | SPI_MRAM_CRC_ANY_ORDER,
		.offset = range.offset,
		.mtd = -1,
	};
	bool exact = request->options[OPT_LENGTH];
	const char *path = *request->words;
	struct records records = {};
	__u64 done, length = 0;
	size_t size;

	c.data = load_image(path, range.length, exact, &size, &records);
	range.length = size;
	try_reading_back(&c, range);

	for (done = 0; done < size; done += length) {
		length = step_length(range, done);
		if (!matches(&c, done, length))
			break;
		progress(done + length, size);
	}

	json_bool("match", done == size);
	report_range(range, c.chip_bytes);
	if (done == size)
		say("%s matches: %zu bytes at offset 0x%llx\n", path, size, range.offset);
	else
		report_difference(&c, path, first_difference(&c, done, length), &records);
	free(c.data);

	return done == size ? EXIT_FINE : EXIT_MISMATCH;
}
