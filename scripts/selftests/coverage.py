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
OURS = re.compile(r"/drivers/mtd/(spi-mram/.*|spi-nor/.*/.*)\.(c|gcda)$")

# For each source file, whether each of its lines has run
Lines = dict[str, dict[int, bool]]


def add_run(lines: Lines, path: str) -> None:
    with tarfile.open(path) as tar, tempfile.TemporaryDirectory() as folder:
        names = []
        for number, member in enumerate(m for m in tar if OURS.search(m.name)):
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
        if match := OURS.search(file["file"]):
            seen = lines[f"{match[1]}.c"]
            for line in file["lines"]:
                seen[line["line_number"]] = seen.get(line["line_number"]) or line["count"] > 0


def main() -> None:
    lines: Lines = defaultdict(dict)
    for path in sys.argv[1:]:
        add_run(lines, path)

    print("KTAP version 1\n1..2")
    for name, seen in sorted(lines.items()):
        missed = " ".join(str(number) for number, ran in sorted(seen.items()) if not ran)
        print(f"# {name}: {sum(seen.values())} of {len(seen)}; not run: {missed or 'none'}")

    results = []
    for number, driver in enumerate(("spi-mram", "spi-nor"), 1):
        ran = [ran for name in lines if name.startswith(driver) for ran in lines[name].values()]
        percent = 100 * sum(ran) / max(len(ran), 1)
        results.append(percent >= WANTED_PERCENT)
        print(f"{'' if results[-1] else 'not '}ok {number} {driver}: {percent:.1f}% of "
              f"{len(ran)} lines have run")
    sys.exit(not all(results))


if __name__ == "__main__":
    main()
