// SPDX-License-Identifier: GPL-2.0
/* mramctl crc and verify */

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "mramctl.h"

#define CRC_POLY	0x42f0e1eba9ea3693ULL

/* Bytes at a time, so that the progress bar moves and the memory needed stays the same */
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

	if (chosen == SPI_MRAM_CRC_PREFER_CHIP && target->flash && !target_is_nor_flash(target))
		flash_refuse(target, "--method chip", NULL);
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

	if (target->flash)
		flash_refuse(target, "crc", NULL);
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
 * struct comparison - a file against the chip, one piece of up to %STEP bytes at a time
 * @target: the chip
 * @flags: for its CRC ioctl
 * @data: the piece of the file
 * @piece: where in the target that should be
 * @chip_bytes: how much the chip's engine has done
 * @mtd: an MTD device that holds the piece, for reading it back; or -1
 * @mtd_start: where that starts in the target
 */
struct comparison {
	struct target *target;
	__u32 flags;
	const __u8 *data;
	struct range piece;
	__u64 chip_bytes;
	int mtd;
	__s64 mtd_start;
};

/* Where the engine is slower than the bus, comparing bytes saves computing two CRCs. */
static void try_reading_back(struct comparison *c)
{
	bool faster = c->target->info.caps & SPI_MRAM_CAP_CRC_FASTER;

	if (c->target->flash)
		return;

	if (c->mtd >= 0)
		close(c->mtd);
	if (c->flags & SPI_MRAM_CRC_SOFTWARE || !(faster || c->flags & SPI_MRAM_CRC_PREFER_CHIP))
		c->mtd = target_open_mtd(c->target, c->piece, O_RDONLY, &c->mtd_start);
}

static bool reads_back(struct comparison *c, __u64 from, __u64 length)
{
	__u64 offset = c->piece.offset + from;
	static __u8 bytes[STEP];

	if (c->target->flash)
		flash_read(c->target, (struct range) { offset, length }, bytes);
	else if (pread(c->mtd, bytes, length, offset - c->mtd_start) != (ssize_t)length)
		die_errno("cannot read the chip (see dmesg)");

	return !memcmp(bytes, c->data + from, length);
}

/* Compare @length bytes of the piece, starting at its byte @from. */
static bool matches(struct comparison *c, __u64 from, __u64 length)
{
	struct spi_mram_crc crc;

	if (c->target->flash || c->mtd >= 0)
		return reads_back(c, from, length);

	crc = chip_crc(c->target, c->flags, c->piece.offset + from, length, 0);
	c->chip_bytes += crc.chip_bytes;

	return crc.crc == crc64(c->data + from, length, crc.status & SPI_MRAM_CRC_LSB_FIRST);
}

/* Halve a piece that differs, down to its first wrong byte. Return that byte's offset. */
static __u64 first_difference(struct comparison *c)
{
	__u64 from = 0, length = c->piece.length;

	while (length > 1) {
		if (matches(c, from, length / 2)) {
			from += length / 2;
			length -= length / 2;
		} else {
			length /= 2;
		}
	}

	return c->piece.offset + from;
}

/**
 * struct image - the file to compare. It may be a pipe, so its size is known only at its end.
 * @path: its name
 * @file: the file, open
 * @limit: the most that is taken from it
 * @size: how much has been taken
 * @records: what it holds, if that is not a binary image
 */
struct image {
	const char *path;
	FILE *file;
	__u64 limit;
	__u64 size;
	struct records records;
};

/* Take up to @room more bytes of the file. Return how many; 0 at its end, or at the limit. */
static size_t image_read(struct image *image, __u8 *bytes, size_t room)
{
	size_t length;

	if (room > image->limit - image->size)
		room = image->limit - image->size;

	if (image->size) {
		length = read_input(image->file, image->path, bytes, room);
	} else {
		length = read_input(image->file, image->path, bytes,
				    room > RECORDS_HEAD ? room : RECORDS_HEAD);
		detect_records(&image->records, image->path, bytes, length);
		if (length > room)
			length = room;
	}
	image->size += length;

	return length;
}

/* For the progress bar */
static __u64 image_expected_size(const struct image *image)
{
	struct stat st;

	if (fstat(fileno(image->file), &st) || !S_ISREG(st.st_mode) ||
	    (__u64)st.st_size > image->limit)
		return image->limit;

	return st.st_size;
}

/* Read on to the file's end. Die unless it fits in @room bytes, and if @exact fills them. */
static void image_check_size(struct image *image, __u64 room, bool exact)
{
	const char *advice = image->records.advice, *gap = *advice ? "\n" : "";
	static __u8 rest[64 * RECORDS_HEAD];

	while (image_read(image, rest, sizeof(rest)))
		;

	if (image->size > room)
		die("%s is larger than the %llu bytes that there is room for%s%s", image->path,
		    room, gap, advice);
	if (!image->size || (exact && image->size < room))
		die("%s has only %llu bytes to compare%s%s", image->path, image->size, gap, advice);
}

/*
 * A chip may really hold the text of a file of records. So the format gets the blame only
 * if not even the first record is there.
 */
static void report_difference(const struct image *image, struct range range, __u64 offset)
{
	__u64 byte = offset - range.offset;

	json_number("first_difference", offset);

	if (byte < image->records.first_end) {
		say("%s\n", image->records.advice);
		json_string("file_format", image->records.format);
	} else {
		say("%s differs, first at offset 0x%llx (byte %llu of the file)\n", image->path,
		    offset, byte);
	}
}

int cmd_verify(const struct request *request, struct target *target)
{
	struct range range = parse_range(request, target);
	bool exact = request->options[OPT_LENGTH];
	static __u8 data[STEP];
	struct comparison c = {
		.target = target,
		.flags = method_flags(request, target) | SPI_MRAM_CRC_ANY_ORDER,
		.data = data,
		.mtd = -1,
	};
	/* Without --length, one byte more shows that the file is too large. */
	struct image image = { .path = *request->words, .limit = range.length + !exact };
	bool match = true;
	__u64 expected;

	image.file = open_input(image.path);
	expected = image_expected_size(&image);

	while (match) {
		c.piece.offset = range.offset + image.size;
		c.piece.length = image_read(&image, data, sizeof(data));
		if (!c.piece.length || image.size > range.length)
			break;

		try_reading_back(&c);
		match = matches(&c, 0, c.piece.length);
		progress(image.size, expected);
	}

	image_check_size(&image, range.length, exact);
	range.length = image.size;

	json_bool("match", match);
	report_range(range, c.chip_bytes);
	if (!match) {
		report_difference(&image, range, first_difference(&c));
		return EXIT_MISMATCH;
	}
	say("%s matches: %llu bytes at offset 0x%llx\n", image.path, range.length, range.offset);

	return EXIT_FINE;
}
