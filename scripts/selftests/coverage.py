#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""coverage.py TAR...: add up what scripts/vm --gcov has saved, for the project's own drivers."""

import json
import re
import subprocess
import sys
import tarfile
import tempfile
from collections import defaultdict
from pathlib import Path

WANTED_PERCENT = 90
TOP = Path(__file__).resolve().parents[2]
DRIVERS = ("spi-mram", "spi-nor")
DATA = re.compile(r"/drivers/mtd/(spi-mram|spi-nor)/.*\.gcda$")
SOURCE = re.compile(r".*/drivers/((mtd|spi)/.*\.c)$")

# For each source file, whether each of its lines has run
Lines = dict[str, dict[int, bool]]


def add_run(lines: Lines, path: str) -> None:
    with tarfile.open(path) as tar, tempfile.TemporaryDirectory() as folder:
        names = []
        for number, member in enumerate(m for m in tar if DATA.search(m.name)):
            data = tar.extractfile(member)
            assert data
            names.append(f"{number}.gcda")
            Path(folder, names[-1]).write_bytes(data.read())
            Path(folder, f"{number}.gcno").symlink_to(Path("/", member.name).with_suffix(".gcno"))
        if not names:
            return
        output = subprocess.run(["gcov", "--json-format", "--stdout", *names], cwd=folder,
                                capture_output=True, text=True, check=True).stdout

    for file in (file for line in output.splitlines() for file in json.loads(line)["files"]):
        # The kernel's own files of spi-nor are not in our tree.
        match = SOURCE.match(file["file"])
        if match and (TOP / "drivers" / match[1]).exists():
            seen = lines[match[1]]
            for line in file["lines"]:
                seen[line["line_number"]] = seen.get(line["line_number"]) or line["count"] > 0


def is_part_of(driver: str, name: str) -> bool:
    """The libraries, which are in neither driver's folder, are part of both."""
    folder = Path(name).parts[1]
    return folder == driver or folder not in DRIVERS


def main() -> None:
    lines: Lines = defaultdict(dict)
    for path in sys.argv[1:]:
        add_run(lines, path)

    print("KTAP version 1\n1..2")
    for name, seen in sorted(lines.items()):
        missed = " ".join(str(number) for number, ran in sorted(seen.items()) if not ran)
        print(f"# {name}: {sum(seen.values())} of {len(seen)}; not run: {missed or 'none'}")

    results = []
    for number, driver in enumerate(DRIVERS, 1):
        ran = [ran for name in lines if is_part_of(driver, name) for ran in lines[name].values()]
        percent = 100 * sum(ran) / max(len(ran), 1)
        results.append(percent >= WANTED_PERCENT)
        print(f"{'' if results[-1] else 'not '}ok {number} {driver}: {percent:.1f}% of "
              f"{len(ran)} lines have run")
    sys.exit(not all(results))


if __name__ == "__main__":
    main()
