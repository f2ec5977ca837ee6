# SPDX-License-Identifier: GPL-2.0
"""Put a whole run's figures in the README and the manual, between their marks."""

import re
from collections import Counter
from pathlib import Path
from typing import Optional

import report
from cases import KIB, MRAMS, PARTS
from modes import BUSES, REAL
from plan import Row

Table = list[list[str]]

BULK = ("bulk read", "bulk write")

# The rows of the manual's table of other cases
OTHERS = (
    "top speed", "^64-byte (read|write) .* any", "^erase 1 MiB em128lx (spi|any)$",
    "^64-byte .* xm25lu64c spi-nxp-fspi",
    "^dd .* em128lx", "^flashcp .* xm25lu64c", "^erase by .* any$", "^worst read in",
    "^first .* after probe", "^first read after idle em128lx any",
    "^memory a device (em128lx|xm25lu64c)",
)


def figure(value: Optional[float]) -> str:
    """Three digits are what two runs agree on."""
    if value is None:
        return ""
    return f"{float(f'{value:.3g}'):g}"


def find(rows: list[Row], case: str, part: str, bus: str) -> Row:
    return next(row for row in rows if (row["case"], row["part"], row["bus"]) == (case, part, bus))


def headline(rows: list[Row]) -> Table:
    table = [["Controller driver", "EM128LX read, write", "AS3016204 read, write",
              "XM25LU64C read (stock)", "4 MiB flashcp (stock)"]]
    for bus in REAL + ("any",):
        line = [bus if bus in REAL else "An ideal controller"]
        for part in "em128lx", "as3016204":
            read, write = (find(rows, f"bulk {what}", part, bus) for what in ("read", "write"))
            line.append(f"{figure(read['ours'])}, {figure(write['ours'])} MB/s")
        read = find(rows, "bulk read", "xm25lu64c", bus)
        copy = find(rows, "flashcp 4 MiB", "xm25lu64c", bus)
        line.append(f"{figure(read['ours'])} ({figure(read['peer'])}) MB/s")
        line.append(f"{copy['ours'] / 1e3:.1f} ({(copy['peer'] or 0) / 1e3:.1f}) s")
        table.append(line)
    return table


def bulk(rows: list[Row]) -> Table:
    table = [["Part", "Bus", "Case", "Our mode", "Ours", "Controller", "Wire", "spi-nor"]]
    for part in PARTS:
        for bus in REAL:
            for what in "read", "write":
                row = find(rows, f"bulk {what}", part, bus)
                table.append([part.upper(), bus, what, report.modes(row)[0], figure(row["ours"]),
                              figure(row["controller_limit"]), figure(row["limit"]),
                              figure(row["peer"])])
    return table


def waits(rows: list[Row]) -> Table:
    table = [["Bus"] + [part.upper() for part in MRAMS]]
    for bus in BUSES:
        table.append([bus] + [
            " / ".join(f"{find(rows, case, part, bus)['ours']:g}" for case in
                       ("worst wait behind bulk", "64-byte write beside reader, 99.9%"))
            for part in MRAMS])
    return table


def others(rows: list[Row]) -> Table:
    table = [["Case", "Part", "Bus", "Unit", "Ours", "Limit", "Peer"]]
    for row in rows:
        if any(re.search(pattern, f"{row['case']} {row['part']} {row['bus']}")
               for pattern in OTHERS) and row["unit"] != "operations":
            peer = f"{figure(row['peer'])} ({row['peer_name']})" if row["peer_name"] else ""
            table.append([row["case"], row["part"].upper(), row["bus"], row["unit"],
                          figure(row["ours"]), figure(row["limit"]), peer])
    return table


def profile(rows: list[Row]) -> Table:
    """Where a KiB's time goes, in each bulk row of the three parts that misses its target."""
    table = [["Part", "Bus", "Case", "Wire", "Controller", "Driver", "Share", "Operations"]]
    for row in rows:
        ours, bare = row["our_transfer"], row["controller_transfer"]
        wire, controller = row["limit"], row["controller_limit"]
        if row["target_met"] or row["part"] not in PARTS or row["case"] not in BULK:
            continue
        assert ours and bare and wire and controller

        wire_us, bare_us, our_us = (KIB / mb_s for mb_s in (wire, controller, row["ours"]))
        counts = [f"{each['operations'] / each['length'] * KIB:.2f}" for each in (ours, bare)]
        table.append([
            row["part"].upper(), row["bus"], row["case"].split()[1], f"{wire_us:.1f}",
            f"{bare_us - wire_us:.1f}", f"{our_us - bare_us:.2f}", f"{bare_us / our_us:.1%}",
            " / ".join(counts)])
    if len(table) == 1:
        table.append(["None"] + [""] * (len(table[0]) - 1))
    return table


def missed(rows: list[Row]) -> Table:
    total = Counter(row["case"] for row in rows)
    misses = Counter(row["case"] for row in rows if not row["target_met"])
    return ([["Case", "Rows", "Missed"]] +
            [[case, str(total[case]), str(count)] for case, count in misses.items()] +
            [["All cases", str(len(rows)), str(sum(misses.values()))]])


def markdown(table: Table) -> str:
    head, *body = [f"| {' | '.join(line)} |" for line in table]
    return "\n".join([head, "|---" * len(table[0]) + "|", *body])


def rest(table: Table) -> str:
    widths = [max(len(cell) for cell in column) for column in zip(*table)]
    rule = "  ".join("=" * width for width in widths)
    head, *body = ["  ".join(cell.ljust(width) for cell, width in zip(line, widths)).rstrip()
                   for line in table]
    return "\n".join([rule, head, rule, *body, rule])


def replace(path: Path, start: str, end: str, text: str) -> None:
    before, rest_of_file = path.read_text().split(f"{start}\n")
    after = rest_of_file.split(f"{end}\n", 1)[1]
    path.write_text(f"{before}{start}\n\n{text}\n\n{end}\n{after}")


def update(top: Path, rows: list[Row]) -> None:
    replace(top / "README.md", "<!-- bench: headline -->", "<!-- bench: end -->",
            markdown(headline(rows)))
    for table in bulk, waits, others, missed, profile:
        replace(top / "Documentation/performance.rst", f".. bench table {table.__name__}",
                ".. bench table ends", rest(table(rows)))
    (top / "Documentation/performance.svg").write_text(report.chart(rows))
