# SPDX-License-Identifier: GPL-2.0
"""The least time that datasheet and controller allow, in seconds.

Nothing here comes from the drivers. The only measurement is the clock that wire_speed() is given.
"""

from math import ceil, inf
from typing import NamedTuple

OP = 2e-6
PROGRAM, PAGE = 250e-6, 256

# The most that one operation reads, and writes
FIFO = {"spi": (65532, 65532), "quad": (1024, 512), "octal": (2048, 1024)}


class Wire(NamedTuple):
    """A read or a write: its clock, and the clocks before and in its data."""

    mhz: float
    header: int
    bits: int

    def time(self, length: int) -> float:
        return OP + (self.header + length * 8 / self.bits) / self.mhz / 1e6


def wire_speed(part: str, command: str, hz: int, writing: bool) -> float:
    """Return the bytes a second of the data phase alone, in a command like "EBh 1S-4S-4S"."""
    lanes, rate = command[-2], command[-1]
    speed = hz * int(lanes) * {"S": 1, "D": 2}[rate] / 8
    if writing and part.startswith("xm"):
        return PAGE / (PAGE / speed + PROGRAM)
    return speed


def fastest(part: str, bus: str, writing: bool) -> Wire:
    """Return the best command that the chip has and the controller can send."""
    if part.startswith("em"):
        read, write = {
            "spi": (Wire(133, 40, 1), Wire(133, 32, 1)),
            "quad": (Wire(133, 18, 4), Wire(133, 8, 4)),
            "octal": (Wire(200, 17, 8), Wire(200, 4, 8)),
        }.get(bus, (Wire(200, 16, 16), Wire(200, 3, 16)))
    elif part.startswith("as"):
        read, write = {
            "spi": (Wire(108, 48, 1), Wire(108, 32, 1)),
        }.get(bus, (Wire(108, 28, 4), Wire(108, 16, 4)))
    else:
        read, write = {
            "spi": (Wire(133, 40, 1), Wire(133, 32, 1)),
            "any": (Wire(80, 19, 8), Wire(133, 32, 4)),
        }.get(bus, (Wire(133, 20, 4), Wire(133, 32, 4)))
    return write if writing else read


def transfer(part: str, bus: str, length: int, writing: bool, mhz: float = 0) -> float:
    """Read or write; with mhz, on a board that allows no more."""
    wire = fastest(part, bus, writing)
    wire = wire._replace(mhz=mhz or wire.mhz)
    most = FIFO.get(bus, (length, length))[writing]
    extra = 0.0

    if writing and part.startswith("em"):
        # The busy time is not given, so each write needs a look at the status.
        extra = OP + 10 / wire.mhz / 1e6
    elif writing and part.startswith("as"):
        extra = 490e-9
    elif writing:
        # A write enable and the typical program time, in which the status can be asked for
        most, extra = PAGE, OP + PROGRAM + 24 / wire.mhz / 1e6

    ops = ceil(length / most)
    return ops * (wire.time(0) + extra) + wire.time(length) - wire.time(0)


def erase_by_command(part: str, length: int) -> float:
    block = {"em": 960e-6 + OP, "as": inf, "xm": 100e-3 + 2 * OP}[part[:2]]
    return length / 65536 * block


def erase(part: str, bus: str, length: int) -> float:
    """Erase whole 64 KiB blocks; an MRAM can also be filled."""
    fill = inf if part.startswith("xm") else transfer(part, bus, length, True)
    return min(fill, erase_by_command(part, length))


def flashcp(part: str, bus: str, length: int) -> float:
    """Erase, write and read back."""
    return (erase(part, bus, length) + transfer(part, bus, length, True) +
            transfer(part, bus, length, False))
