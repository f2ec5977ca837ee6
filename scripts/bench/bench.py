#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Run the benchmark; see Documentation/performance.rst."""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import cases
import manual
import plan
import report
from plan import Result, Row, Run, Steps

TOP = Path(__file__).resolve().parents[2]
BUILD = TOP / "build"

# A whole run is dealt out to so many boots, whatever the number of cores, so that it repeats.
BOOTS = 6


def boot(share: list[Steps]) -> dict[Steps, Result]:
    text, keys = plan.script(share)
    with tempfile.NamedTemporaryFile("w", dir=BUILD, prefix="bench-", suffix=".plan") as file:
        file.write(text)
        file.flush()
        guest = subprocess.run(["scripts/vm", "--timed", "--timeout", "3600", "--driver", "none",
                                "--part", "em004lx", "--", "scripts/bench/guest.sh", file.name],
                               cwd=TOP, stdout=subprocess.PIPE, text=True, check=False)

    lines = [line.split(maxsplit=5) for line in guest.stdout.splitlines()]
    if guest.returncode:
        last = "; ".join(keys[int(lines[-1][0])]) if lines else "none"
        sys.exit(f"bench: the VM failed; its last measurement was: {last}")

    return {keys[int(key)]: Result(int(value), int(ops), int(sleeps), int(allocations), *command)
            for key, value, ops, sleeps, allocations, *command in lines}


def measure(wanted: list[int], dry: Run, boots: int, jobs: int) -> list[Row]:
    trials = plan.trials([steps for index in wanted for steps in dry.needs[index]])
    results: dict[Steps, Result] = {}
    with ThreadPoolExecutor(jobs) as pool:
        for some in pool.map(boot, [trials[first::boots] for first in range(boots)]):
            results.update(some)

    missing = [steps for index in wanted for steps in dry.needs[index] if steps not in results]
    if missing:
        sys.exit(f"bench: no result for: {'; '.join(missing[0])}")

    run = Run(results)
    cases.everything(run)
    return [run.rows[index] for index in wanted]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pattern", nargs="?", default="",
                        help='measure only the rows whose "CASE PART BUS" has this regular '
                        "expression, in one VM, and write build/bench-some.json")
    parser.add_argument("--list", action="store_true", help="only name the rows")
    parser.add_argument("--jobs", type=int, choices=range(1, BOOTS + 1), default=2,
                        help="VMs at a time in a whole run (default: 2)")
    parser.add_argument("--update-docs", action="store_true",
                        help="measure nothing; put the figures of build/bench.json in the README "
                        "and the manual")
    arguments = parser.parse_args()
    try:
        re.compile(arguments.pattern)
    except re.error as error:
        parser.error(f"bad pattern: {error}")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    whole = BUILD / "bench.json"
    if arguments.update_docs:
        if not whole.exists():
            sys.exit('bench: there is no build/bench.json; run "make bench" first')
        manual.update(TOP, json.loads(whole.read_text()))
        return

    dry = Run()
    cases.everything(dry)
    wanted = [index for index, row in enumerate(dry.rows)
              if re.search(arguments.pattern, plan.name(row))]
    if not wanted:
        sys.exit("bench: no row matches; see --list")
    if arguments.list:
        print("\n".join(plan.name(dry.rows[index]) for index in wanted))
        return

    BUILD.mkdir(exist_ok=True)
    if arguments.pattern:
        rows, path = measure(wanted, dry, 1, 1), BUILD / "bench-some.json"
    else:
        rows, path = measure(wanted, dry, BOOTS, arguments.jobs), whole

    path.write_text(json.dumps(rows, indent=1) + "\n")
    print(report.table(rows))
    print(f"\nOn emulated chips, {sum(row['target_met'] for row in rows)} of {len(rows)} rows meet "
          f"their targets. See {path.relative_to(TOP)}.")
    if not arguments.pattern:
        (BUILD / "bench.svg").write_text(report.chart(rows))


if __name__ == "__main__":
    main()
