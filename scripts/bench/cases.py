# SPDX-License-Identifier: GPL-2.0
"""The benchmark's cases: what each has the guest do, and the rows that it makes of that."""

from math import ceil
from typing import Callable, NamedTuple, Optional, TypedDict

import limits

KIB, MIB = 1 << 10, 1 << 20

SIZES = {
    "em004lx": 512 * KIB, "em008lx": MIB, "em016lx": 2 * MIB, "em032lx": 4 * MIB,
    "em064lx": 8 * MIB, "em128lx": 16 * MIB, "em256lx": 32 * MIB, "as1001204": 128 * KIB,
    "as1004204": 512 * KIB, "as3008204": MIB, "as3016204": 2 * MIB, "xm25lu64c": 8 * MIB,
}

# at25 reads only with 03h, and takes pages of up to 4 KiB.
AT25_MHZ = {"em": 60, "as": 50}


class Row(TypedDict):
    case: str
    part: str
    bus: str
    unit: str
    ours: float
    peer: Optional[float]
    peer_name: Optional[str]
    limit: Optional[float]
    target: str
    target_met: bool


class Result(NamedTuple):
    ns: int
    ops: int
    sleeps: int
    allocations: int


class Run:
    """The cases are gone through twice: to gather the steps, and with their results."""

    def __init__(self, results: Optional[dict[int, Result]] = None) -> None:
        self.results = results
        self.steps: list[str] = []
        self.rows: list[Row] = []

    def attach(self, part: str, bus: str, driver: str = "", mhz: int = 0) -> None:
        """Start with a new chip, under its own driver unless another is named."""
        device = {"em": "emxxlx", "as": "asxxxx204", "xm": "spi-nor"}[part[:2]]
        if device == "asxxxx204" and not mhz:
            device += f" avalanche,read-latency-cycles={8 if bus == 'spi' else 12}"
        if driver == "at25":
            device = f"at25 address-width=24 pagesize=4096 size={min(SIZES[part], 16 * MIB)}"
            mhz = AT25_MHZ[part[:2]]
        elif driver or device == "spi-nor":
            self.steps.append("nor stock" if driver == "stock spi-nor" else "nor ours")
            device = "spi-nor"
        if mhz:
            device += f" spi-max-frequency={mhz}000000"
        self.steps.append(f"board {part} {bus}")
        self.steps.append("mark")
        self.steps.append(f"device {device}")
        if driver != "at25":
            self.steps.append("first_write")

    def measure(self, how: str, what: str) -> Result:
        key = len(self.steps)
        self.steps.append(f"{how} {key} {what}")
        return self.results[key] if self.results else Result(key + 1, 1, 0, 0)

    def seconds(self, how: str, what: str) -> float:
        return self.measure(how, what).ns / 1e9

    def add(self, case: str, part: str, bus: str, unit: str, ours: float, target: str, met: bool,
            limit: Optional[float] = None, peer: Optional[tuple[str, float]] = None) -> None:
        self.rows.append(Row(
            case=case, part=part, bus=bus, unit=unit, ours=round(ours, 3),
            peer=round(peer[1], 3) if peer else None, peer_name=peer[0] if peer else None,
            limit=None if limit is None else round(limit, 3), target=target, target_met=met))


def speed(run: Run, part: str, bus: str, what: str, driver: str = "", mhz: int = 0) -> float:
    """Return the MB/s of one call of up to 1 MiB."""
    length = min(SIZES[part], MIB)
    run.attach(part, bus, driver, mhz)
    prefix = "at25-" if driver == "at25" else ""
    return length / run.seconds("call", f"{prefix}{what} {length} 1") / 1e6


def best_speed(part: str, bus: str, what: str, mhz: int = 0) -> float:
    length = min(SIZES[part], MIB)
    return length / limits.transfer(part, bus, length, what == "write", mhz) / 1e6


def not_behind(ours: float, peer: float) -> bool:
    """Speeds within the benchmark's own repeatability count as level."""
    return ours >= 0.99 * peer


def headlines(run: Run) -> None:
    for what in "read", "write":
        ours = speed(run, "em128lx", "any", what)
        peer = speed(run, "em128lx", "any", what, "at25")
        run.add(f"top speed, {what}", "em128lx", "any", "MB/s", ours, "97% of limit, 40x peer",
                ours >= 0.97 * 400 and ours >= 40 * peer, 400, ("at25", peer))
    for what in "read", "write":
        ours = speed(run, "as3016204", "any", what)
        run.add(f"top speed, {what}", "as3016204", "any", "MB/s", ours, "98% of limit",
                ours >= 0.98 * 54, 54, ("at25", speed(run, "as3016204", "any", what, "at25")))

    ours = speed(run, "xm25lu64c", "any", "read")
    peer = speed(run, "xm25lu64c", "any", "read", "stock spi-nor")
    run.add("top speed, read", "xm25lu64c", "any", "MB/s", ours, "1.15x peer",
            ours >= 1.15 * peer, 80, ("stock spi-nor", peer))


def bulk(run: Run, parts: list[str]) -> None:
    for part in parts:
        name = {"em128lx": "our spi-nor", "xm25lu64c": "stock spi-nor"}.get(part)
        for bus in limits.BUSES:
            for what in "read", "write":
                ours, limit = speed(run, part, bus, what), best_speed(part, bus, what)
                peer = (name, speed(run, part, bus, what, name)) if name else None
                run.add(f"bulk {what}", part, bus, "MB/s", ours, "95% of limit, peer - 1%",
                        ours >= 0.95 * limit and (not peer or not_behind(ours, peer[1])),
                        limit, peer)


def same_clock(run: Run) -> None:
    for part in "em128lx", "as3016204":
        mhz = AT25_MHZ[part[:2]]
        for what in "read", "write":
            ours = speed(run, part, "spi", what, mhz=mhz)
            peer = speed(run, part, "spi", what, "at25")
            run.add(f"bulk {what}, {mhz} MHz", part, "spi", "MB/s", ours, "peer - 1%",
                    not_behind(ours, peer), best_speed(part, "spi", what, mhz), ("at25", peer))


def short(run: Run) -> None:
    count = 1000
    for part, most in ("em128lx", 2), ("as3016204", 1):
        for what, limit in ("write", most), ("read", 1):
            run.attach(part, "any")
            ours = run.measure("call", f"{what} 64 {count}")
            run.attach(part, "any", "at25")
            peer = run.measure("call", f"at25-{what} 64 {count}")

            # The first of a run, which is not timed, also checks the chip.
            run.add(f"64-byte {what}", part, "any", "operations", ours.ops / count,
                    "limit; no sleep, no allocation",
                    ours.ops <= limit * count + 10 and not ours.sleeps and not ours.allocations,
                    limit, ("at25", peer.ops / count))
            run.add(f"64-byte {what}", part, "any", "us", ours.ns / count / 1e3, "peer + 1%",
                    not_behind(peer.ns, ours.ns),
                    limits.transfer(part, "any", 64, what == "write") * 1e6,
                    ("at25", peer.ns / count / 1e3))


def erase_and_verify(run: Run) -> None:
    for part in "em128lx", "as3016204":
        for bus in limits.BUSES:
            run.attach(part, bus)
            ours, fill = (run.seconds("call", f"{what} {MIB} 1") for what in ("erase", "write"))
            faster = min(fill, limits.erase_by_command(part, MIB))
            run.add("erase 1 MiB", part, bus, "ms", ours * 1e3, "faster way + 5%",
                    ours <= 1.05 * faster, limits.erase(part, bus, MIB) * 1e3,
                    ("writing it", fill * 1e3))

    for bus in limits.BUSES:
        run.attach("em128lx", bus)
        run.steps.append("preload")
        ours, chip, back = (run.seconds("tool", f"mramctl verify /tmp/image-1m --method {way}")
                            for way in ("auto", "chip", "software"))
        run.add("mramctl verify 1 MiB", "em128lx", bus, "ms", ours * 1e3, "peer + 5%",
                ours <= 1.05 * min(chip, back),
                min(MIB / 33e6, limits.transfer("em128lx", bus, MIB, False)) * 1e3,
                ("on-chip CRC" if chip < back else "read-back", min(chip, back) * 1e3))


def tools(run: Run, part: str, bus: str, peer_name: str) -> None:
    size = min(SIZES[part], 4 * MIB)
    node = "/sys/bus/spi/devices/spi0.0/eeprom" if peer_name == "at25" else "/dev/mtd0"
    commands = {
        "dd read": (f"dd if=@ of=/dev/null bs={size} count=1 iflag=fullblock status=none",
                    limits.transfer(part, bus, size, False)),
        "dd write": (f"dd if=/tmp/image of=@ bs={size} count=1 conv=notrunc status=none",
                     limits.transfer(part, bus, size, True)),
        "flash_erase": (f"flash_erase -q @ 0 {size // (4 * KIB if 'xm' in part else 64 * KIB)}",
                        limits.erase(part, bus, size)),
        "flashcp": ("flashcp /tmp/image @", limits.flashcp(part, bus, size)),
    }
    for name, (command, limit) in commands.items():
        if peer_name == "at25" and "dd" not in name:
            continue
        run.attach(part, bus)
        ours = run.seconds("tool", command.replace("@", "/dev/mtd0"))
        run.attach(part, bus, peer_name)
        peer = run.seconds("tool", command.replace("@", node))

        target, met = "peer + 1%", not_behind(peer, ours)
        if name == "flashcp" and part.startswith("xm"):
            target, met = "2.5x peer, limit + 5%", peer >= 2.5 * ours and ours <= 1.05 * limit
        run.add(f"{name} {size // MIB} MiB", part, bus, "ms", ours * 1e3, target, met, limit * 1e3,
                (peer_name, peer * 1e3))


def at_most(seconds: float, step_ms: float) -> float:
    """Round up to a step: a wait depends on the timer tick's phase, which differs between boots."""
    return ceil(seconds * 1e3 / step_ms) * step_ms


def sharing(run: Run) -> None:
    for part in "em128lx", "as3016204":
        for bus in limits.BUSES:
            run.attach(part, bus)
            ours = max(run.seconds("call", f"+{what} {MIB} 2")
                       for what in ("read", "write", "erase"))
            run.add("worst wait behind bulk", part, bus, "ms", at_most(ours, 0.25), "limit",
                    ours <= 2e-3, 2)

    run.attach("em128lx", "spi")
    ours = max(run.seconds("killed", command) for command in (
        "dd if=/dev/mtd0 of=/dev/null bs=4M", "dd if=/dev/zero of=/dev/mtd0 bs=4M",
        "mtd_debug erase /dev/mtd0 0 0x1000000", "mramctl crc"))
    run.add("from SIGKILL to exit", "em128lx", "spi", "ms", at_most(ours, 2), "limit",
            ours <= 10e-3, 10)


def read_during_erase(run: Run) -> None:
    run.attach("xm25lu64c", "any")
    ours = run.seconds("call", f"+erase {4 * MIB} 1")
    run.attach("xm25lu64c", "any", "stock spi-nor")
    peer = run.seconds("call", f"+erase {4 * MIB} 1")
    run.add("worst read in 4 MiB erase", "xm25lu64c", "any", "ms", at_most(ours, 0.25), "limit",
            ours < 1.5e-3, 1.5, ("stock spi-nor", peer * 1e3))


def memory(run: Run) -> None:
    run.steps.append("nor ours")
    for part, device, driver in (("em004lx", "emxxlx", "spi-mram"),
                                 ("em128lx", "emxxlx", "spi-mram"),
                                 ("as3016204", "asxxxx204", "spi-mram"),
                                 ("xm25lu64c", "spi-nor", "spi-nor")):
        ours = run.measure("memory", f"{part} {device} {driver}").ns / KIB
        run.add("memory a device", part, "any", "KiB", 32 * round(ours / 32), "limit",
                ours <= 128, 128)


def linear(run: Run) -> None:
    """Each further byte should cost what the wire takes, at any size."""
    sizes = [64 * KIB << 2 * step for step in range(5)]
    for what in "read", "write":
        run.attach("em128lx", "any")
        times = [run.seconds("call", f"{what} {min(size, 4 * MIB)} {max(size // (4 * MIB), 1)}")
                 for size in sizes]
        for step in range(1, len(sizes)):
            ours = (times[step] - times[step - 1]) / (sizes[step] - sizes[step - 1]) * 1e9
            run.add(f"{what}, {sizes[step - 1] // KIB} to {sizes[step] // KIB} KiB", "em128lx",
                    "any", "ns/byte", ours, "limit + 3%", ours <= 1.03 * 2.5, 2.5)


def first_half(run: Run) -> None:
    headlines(run)
    bulk(run, [part for part in SIZES if not part.startswith("xm")])
    same_clock(run)
    short(run)
    linear(run)


def second_half(run: Run) -> None:
    bulk(run, ["xm25lu64c"])
    erase_and_verify(run)
    tools(run, "em128lx", "octal-dtr", "our spi-nor")
    tools(run, "as3016204", "any", "at25")
    tools(run, "xm25lu64c", "any", "stock spi-nor")
    read_during_erase(run)
    sharing(run)
    memory(run)


# Each has a VM, and so a core, to itself.
HALVES: list[Callable[[Run], None]] = [first_half, second_half]
