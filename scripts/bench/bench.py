#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Run the benchmark; see Documentation/performance.rst."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Callable

import report
from cases import HALVES, Result, Row, Run

TOP = Path(__file__).resolve().parents[2]
BUILD = TOP / "build"


def measure(cases: Callable[[Run], None]) -> list[Row]:
    plan, path = Run(), BUILD / f"bench-{cases.__name__}.plan"
    cases(plan)
    path.write_text("\n".join(plan.steps) + "\n")

    guest = subprocess.run(["scripts/vm", "--timed", "--driver", "none", "--part", "em004lx", "--",
                            "scripts/bench/guest.sh", str(path)],
                           cwd=TOP, stdout=subprocess.PIPE, text=True, check=False)
    if guest.returncode:
        sys.exit(f"bench: the VM failed, after this:\n{guest.stdout[-200:]}")

    lines = [[int(word) for word in line.split()] for line in guest.stdout.splitlines()]
    run = Run({line[0]: Result(*line[1:]) for line in lines})
    cases(run)
    return run.rows


def main() -> None:
    BUILD.mkdir(exist_ok=True)
    with ThreadPoolExecutor() as pool:
        rows = [row for half in pool.map(measure, HALVES) for row in half]

    (BUILD / "bench.json").write_text(json.dumps(rows, indent=1) + "\n")
    (BUILD / "bench.svg").write_text(report.chart(rows))
    print(report.table(rows))
    print(f"\nOn emulated chips, {sum(row['target_met'] for row in rows)} of {len(rows)} rows meet "
          "their targets. See build/bench.json and build/bench.svg.")


if __name__ == "__main__":
    main()
