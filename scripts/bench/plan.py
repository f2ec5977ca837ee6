# SPDX-License-Identifier: GPL-2.0
"""What the guest is to do for the rows that are wanted, and what has come of it.

A trial is the steps from a new board on; guest.sh has a function for each kind of step. A
measurement is known by the steps up to it, so rows that need the same one share it.
"""

from typing import NamedTuple, Optional, TypedDict

Steps = tuple[str, ...]


class Transfer(TypedDict):
    """How a bulk transfer was made."""

    mode: str
    length: int
    operations: int


class Row(TypedDict):
    case: str
    part: str
    bus: str
    unit: str
    ours: float
    peer: Optional[float]
    peer_name: Optional[str]
    limit: Optional[float]
    controller_limit: Optional[float]
    target: str
    target_met: bool
    our_transfer: Optional[Transfer]
    controller_transfer: Optional[Transfer]


class Result(NamedTuple):
    value: int
    ops: int = 1
    sleeps: int = 0
    allocations: int = 0
    command: str = "00h 1S-1S-1S"


class Run:
    """The cases are gone through twice: to gather the steps, and with their results."""

    def __init__(self, results: Optional[dict[Steps, Result]] = None) -> None:
        self.results = results or {}
        self.rows: list[Row] = []
        self.needs: list[list[Steps]] = []
        self.trial: Steps = ()
        self.measured: list[Steps] = []

    def begin(self, *steps: str) -> None:
        self.trial = steps

    def do(self, step: str) -> None:
        self.trial += (step,)

    def measure(self, how: str, what: str) -> Result:
        """Return a stand-in for what has not been measured."""
        self.do(f"{how} KEY {what}")
        self.measured.append(self.trial)
        return self.results.get(self.trial, Result(len(self.trial)))

    def seconds(self, how: str, what: str) -> float:
        return self.measure(how, what).value / 1e9

    def add(self, case: str, part: str, bus: str, unit: str, ours: float, target: str, met: bool,
            limit: Optional[float] = None, peer: Optional[tuple[str, float]] = None,
            controller_limit: Optional[float] = None, our_transfer: Optional[Transfer] = None,
            controller_transfer: Optional[Transfer] = None) -> None:
        """A row needs what was measured since the one before, or else the same as that."""
        self.needs.append(self.measured or self.needs[-1])
        self.measured = []
        self.rows.append(Row(
            case=case, part=part, bus=bus, unit=unit, ours=round(ours, 3),
            peer=round(peer[1], 3) if peer else None, peer_name=peer[0] if peer else None,
            limit=None if limit is None else round(limit, 3),
            controller_limit=None if controller_limit is None else round(controller_limit, 3),
            target=target, target_met=met, our_transfer=our_transfer,
            controller_transfer=controller_transfer))


def name(row: Row) -> str:
    return f"{row['case']} {row['part']} {row['bus']}"


def trials(measurements: list[Steps]) -> list[Steps]:
    """Leave out each measurement that is made on the way to another."""
    starts = {steps[:end] for steps in measurements for end in range(len(steps))}
    return [steps for steps in dict.fromkeys(measurements) if steps not in starts]


def script(share: list[Steps]) -> tuple[str, list[Steps]]:
    """Return the text for guest.sh, and the measurement that each key in it stands for."""
    keys = [steps[:end + 1] for steps in share for end in range(len(steps))]
    lines = [steps[-1].replace("KEY", str(key)) for key, steps in enumerate(keys)]
    return "\n".join(lines) + "\n", keys
