# SPDX-License-Identifier: GPL-2.0
"""The benchmark's rows as a table, and as a chart."""

from typing import Optional

from plan import Row


def number(value: Optional[float]) -> str:
    if value is None:
        return "-"
    return f"{value:.{0 if value >= 1000 else 1 if value >= 100 else 2}f}"


def modes(row: Row) -> list[str]:
    """Return ours, and the bare loop's if that is another."""
    ours, bare = row["our_transfer"], row["controller_transfer"]
    if not ours or not bare:
        return ["", ""]
    return [ours["mode"], "" if bare["mode"] == ours["mode"] else bare["mode"]]


def table(rows: list[Row]) -> str:
    lines = [["case", "part", "bus", "unit", "ours", "ctlr", "limit", "peer", "", "target", "met",
              "mode", "the bare loop's, if another"]]
    lines += [[row["case"], row["part"], row["bus"], row["unit"], number(row["ours"]),
               number(row["controller_limit"]), number(row["limit"]), number(row["peer"]),
               row["peer_name"] or "", row["target"], "yes" if row["target_met"] else "NO",
               *modes(row)] for row in rows]
    widths = [max(len(line[column]) for line in lines) for column in range(len(lines[0]))]

    return "\n".join("  ".join(cell.rjust(width) if 4 <= column <= 7 else cell.ljust(width)
                               for column, (cell, width) in enumerate(zip(line, widths))).rstrip()
                     for line in lines)


def chart(rows: list[Row]) -> str:
    """Draw the bulk speeds of one part of each family, as shares of the controllers' limits."""
    shown = [row for row in rows if row["case"] in ("bulk read", "bulk write") and
             row["part"] in ("em128lx", "as3016204", "xm25lu64c")]
    left, width, top, pitch = 270, 400, 62, 20
    bottom = top + pitch * len(shown)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="800" height="{bottom + 30}" '
        'font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>',
        '<text x="10" y="20" font-size="14">Bulk speed as a share of the controller&apos;s '
        'limit (emulated chips)</text>',
        f'<rect x="{left}" y="34" width="20" height="10" fill="#2b6ca3"/>',
        f'<text x="{left + 26}" y="43">ours</text>',
        f'<rect x="{left + 80}" y="37" width="20" height="4" fill="#d98032"/>',
        f'<text x="{left + 106}" y="43">spi-nor: ours on em128lx, stock on xm25lu64c</text>',
    ]
    for index, row in enumerate(shown):
        y, scale = top + pitch * index, width / (row["controller_limit"] or 1)
        parts += [
            f'<text x="10" y="{y + 11}">{row["part"]}, {row["bus"]}, {row["case"][5:]}</text>',
            f'<rect x="{left}" y="{y}" width="{row["ours"] * scale:.0f}" height="10" '
            'fill="#2b6ca3"/>',
            f'<text x="{left + width + 12}" y="{y + 11}">{number(row["ours"])} MB/s</text>',
        ]
        if row["peer"]:
            parts.append(f'<rect x="{left}" y="{y + 11}" width="{row["peer"] * scale:.0f}" '
                         'height="4" fill="#d98032"/>')
    for percent in 0, 50, 97:
        x = left + width * percent // 100
        parts += [f'<path d="M{x} {top - 4}V{bottom}" stroke="#444" stroke-dasharray="2 3"/>',
                  f'<text x="{x}" y="{bottom + 16}" text-anchor="middle">{percent}%</text>']

    return "\n".join(parts) + "\n</svg>\n"
