# SPDX-License-Identifier: GPL-2.0
"""The benchmark's cases: what each has the guest do, and the rows that it makes of that."""

from itertools import product
from math import ceil
from typing import NamedTuple, Optional

import limits
import modes
from modes import BUSES, FLEXSPI, PROFILES, QSPI, REAL
from plan import Result, Run, Transfer

KIB, MIB = 1 << 10, 1 << 20

SIZES = {
    "em004lx": 512 * KIB, "em008lx": MIB, "em016lx": 2 * MIB, "em032lx": 4 * MIB,
    "em064lx": 8 * MIB, "em128lx": 16 * MIB, "em256lx": 32 * MIB, "as1001204": 128 * KIB,
    "as1004204": 512 * KIB, "as3008204": MIB, "as3016204": 2 * MIB, "xm25lu64c": 8 * MIB,
}

# at25 reads only with 03h, and takes pages of up to 4 KiB.
AT25_MHZ = {"em": 60, "as": 50}

# One part of each family
MRAMS = ("em128lx", "as3016204")
PARTS = MRAMS + ("xm25lu64c",)
STOCK, AS_NOR = "stock spi-nor", "our spi-nor"

# For 64 bytes: the transfer, a check for a reset, and after a write the chip's status
SHORT_OPS = {"read": 2, "write": 3}

# A request that finds the write latch closed opens it, and checks the status and for a reset.
LATCH_OPS = 3

DEVICE_KIB = 128
WORST_WAIT_MS = 1.5

# Two loads of the largest FIFO
TRACED_LEN = 4 * KIB


class Speed(NamedTuple):
    """A bulk transfer, with its command as the chip has seen it; see traced() in guest.sh."""

    length: int
    timed: Result
    seen: Result

    @property
    def mb_s(self) -> float:
        return self.length / self.timed.value * 1e3

    @property
    def polled(self) -> bool:
        return self.seen.ops > 0

    def transfer(self) -> Transfer:
        return Transfer(mode=f"{self.seen.command} {self.seen.value / 1e6:.4g} MHz",
                        length=self.length, operations=self.timed.ops)


def attach(run: Run, part: str, bus: str, driver: str = "", mhz: int = 0, properties: str = "",
           awake: bool = True, registers: str = "") -> None:
    """Start with a new chip, under its own driver unless another is named."""
    device = {"em": "emxxlx", "as": "asxxxx204", "xm": "spi-nor"}[part[:2]]
    run.begin()
    if driver == "at25":
        device = f"at25 address-width=24 pagesize=4096 size={min(SIZES[part], 16 * MIB)}"
        mhz = AT25_MHZ[part[:2]]
    elif driver or device == "spi-nor":
        run.do("nor stock" if driver == STOCK else "nor ours")
        device = "spi-nor"
    elif device == "asxxxx204" and not mhz:
        device += f" avalanche,read-latency-cycles={modes.avalanche_latency(bus)}"
    if driver == STOCK and bus == FLEXSPI and not mhz:
        mhz = modes.FLEXSPI_XMC_MHZ
    if mhz:
        device += f" spi-max-frequency={mhz}000000"
    if bus in (QSPI, FLEXSPI):
        device += " controller-spare-chip-select=3"

    run.do(f"board {part} {bus} {registers}")
    run.do("mark")
    run.do(f"device {device} {properties}")
    if awake:
        run.do("stay_awake")


def speed(run: Run, part: str, bus: str, what: str, driver: str = "", mhz: int = 0,
          properties: str = "") -> float:
    """Return the MB/s of one call of up to 1 MiB."""
    length = min(SIZES[part], MIB)
    attach(run, part, bus, driver, mhz, properties)
    prefix = "at25-" if driver == "at25" else ""
    return length / run.seconds("call", f"{prefix}{what} {length} 1") / 1e6


def our_speed(run: Run, part: str, bus: str, what: str, mhz: int = 0) -> Speed:
    length = min(SIZES[part], MIB)
    attach(run, part, bus, mhz=mhz)
    timed = run.measure("call", f"{what} {length} 1")
    return Speed(length, timed, run.measure("traced", f"call {what} {TRACED_LEN} 1"))


def bare_loop(run: Run, part: str, bus: str, what: str, mode: modes.Mode) -> Speed:
    """Return the faster of single operations and a direct mapping."""
    start = mode.command.start
    command = " ".join(str(field) for field in mode.command[:-1])
    length = min(SIZES[part] - start, MIB)

    run.begin(f"board {part} {bus} {mode.registers}",
              f"device bare-loop spi-max-frequency={mode.mhz}000000")
    seen = run.measure("traced", f"bare op {what} {start} {TRACED_LEN} {command}")
    ways = [run.measure("bare", f"{way} {what} {start} {length} {command}")
            for way in ("op", "map")]
    return Speed(length, min(way for way in ways if way.value), seen)


def bare_speed(run: Run, part: str, bus: str, what: str, mhz: int = 0,
               polled: bool = False) -> Speed:
    """Return the controller's limit. With polled, an MRAM's status is read after each write."""
    mode = modes.fastest(part, bus, what == "write")
    mode = mode._replace(mhz=mhz or mode.mhz)
    plain = bare_loop(run, part, bus, what, mode)
    if what == "read" or part.startswith("xm"):
        return plain

    # The steps are settled before it is known what the driver does, so both are measured.
    with_poll = bare_loop(run, part, bus, what, modes.with_poll(part, mode))
    return with_poll if polled else plain


def our_and_bare_speed(run: Run, part: str, bus: str, what: str,
                       mhz: int = 0) -> tuple[Speed, Speed, float]:
    """Return those, and the wire's MB/s in the bare loop's mode."""
    ours = our_speed(run, part, bus, what, mhz)
    bare = bare_speed(run, part, bus, what, mhz, ours.polled)
    wire = limits.wire_speed(part, bare.seen.command, bare.seen.value, what == "write")
    return ours, bare, wire / 1e6


def not_behind(ours: float, peer: float) -> bool:
    """Speeds within the benchmark's own repeatability count as level."""
    return ours >= 0.99 * peer


def add_bulk(run: Run, case: str, part: str, bus: str, what: str, peer_name: Optional[str],
             mhz: int = 0) -> None:
    ours, bare, wire = our_and_bare_speed(run, part, bus, what, mhz)
    peer = (peer_name, speed(run, part, bus, what, peer_name)) if peer_name else None

    run.add(case, part, bus, "MB/s", ours.mb_s, "97% of controller's",
            ours.mb_s >= 0.97 * bare.mb_s, wire, peer, bare.mb_s, ours.transfer(), bare.transfer())
    if peer:
        run.add(f"{case} beside peer", part, bus, "MB/s", ours.mb_s, "peer - 1%",
                not_behind(ours.mb_s, peer[1]), wire, peer, bare.mb_s)


def headlines(run: Run) -> None:
    for what in "read", "write":
        ours = speed(run, "em128lx", "any", what)
        peer = speed(run, "em128lx", "any", what, "at25")
        run.add(f"top speed, {what}", "em128lx", "any", "MB/s", ours, "97% of limit, 40x peer",
                ours >= 0.97 * 400 and ours >= 40 * peer, 400, ("at25", peer),
                bare_speed(run, "em128lx", "any", what).mb_s)
    for what in "read", "write":
        ours = speed(run, "as3016204", "any", what)
        run.add(f"top speed, {what}", "as3016204", "any", "MB/s", ours, "98% of limit",
                ours >= 0.98 * 54, 54, ("at25", speed(run, "as3016204", "any", what, "at25")),
                bare_speed(run, "as3016204", "any", what).mb_s)

    ours = speed(run, "xm25lu64c", "any", "read")
    peer = speed(run, "xm25lu64c", "any", "read", STOCK)
    run.add("top speed, read", "xm25lu64c", "any", "MB/s", ours, "1.15x peer",
            ours >= 1.15 * peer, 80, (STOCK, peer),
            bare_speed(run, "xm25lu64c", "any", "read").mb_s)


def bulk(run: Run) -> None:
    for part in SIZES:
        peer_name = {"em128lx": AS_NOR, "xm25lu64c": STOCK}.get(part)
        for bus in BUSES if part in PARTS else PROFILES:
            for what in "read", "write":
                add_bulk(run, f"bulk {what}", part, bus, what, peer_name)


def same_clock(run: Run) -> None:
    for part in MRAMS:
        mhz = AT25_MHZ[part[:2]]
        for what in "read", "write":
            add_bulk(run, f"bulk {what}, {mhz} MHz", part, "spi", what, "at25", mhz)


def clocks(run: Run) -> None:
    """These two drivers keep the clock of their first operation, or the first after a resume."""
    for bus in QSPI, FLEXSPI:
        for part in PARTS:
            recover = "recover spi_nor" if part == "xm25lu64c" else "recover spi_mram"
            for event, step in ("probe", ""), ("recovery", recover), ("resume", "resume"):
                highest = bare_speed(run, part, bus, "read").seen.value
                attach(run, part, bus)
                if step:
                    run.do(step)
                ours = min(run.measure("traced", f"call {what} 1024 1").value
                           for what in ("read", "write"))
                run.add(f"clock after {event}", part, bus, "MHz", ours / 1e6, "limit",
                        ours >= highest, highest / 1e6)

        ours_mb_s = speed(run, "as3016204", bus, "read")
        slow = speed(run, "as3016204", bus, "read", mhz=25,
                     properties=f"avalanche,read-latency-cycles={modes.avalanche_latency(bus)}")
        run.add("read with latency set", "as3016204", bus, "MB/s", ours_mb_s, "3.5x peer",
                ours_mb_s >= 3.5 * slow, None, ("at 25 MHz", slow))


def short(run: Run) -> None:
    count = 1000
    for part, (what, ops) in product(MRAMS, SHORT_OPS.items()):
        attach(run, part, "any")
        first = run.measure("call", f"{what} 64 1")
        ours = run.measure("call", f"{what} 64 {count}")
        attach(run, part, "any", "at25")
        peer = run.measure("call", f"at25-{what} 64 {count}")

        # A run starts with one more request, which is not timed.
        run.add(f"64-byte {what}", part, "any", "operations", ours.ops / (count + 1),
                f"{ops}; no sleep, no allocation",
                ours.ops <= ops * (count + 1) + LATCH_OPS and not ours.sleeps + ours.allocations,
                ops, ("at25", peer.ops / (count + 1)))

        ours_us = ours.value / count / 1e3
        run.add(f"64-byte {what}", part, "any", "us", ours_us, "peer + 1%",
                not_behind(peer.value, ours.value),
                limits.transfer(part, "any", 64, what == "write") * 1e6,
                ("at25", peer.value / count / 1e3))
        run.add(f"first {what} after probe", part, "any", "us", first.value / 1e3, "peer + 5%",
                first.value / 1e3 <= 1.05 * ours_us, None, ("later ones", ours_us))


def short_beside_stock(run: Run) -> None:
    """The stock driver stores QE. Ours sets it for now, unless it is stored already."""
    part, count = "xm25lu64c", 200
    for bus in REAL:
        for case, registers, checks in ("QE stored", "nv_sr2=2 sr2=2", 0), ("volatile QE", "", 1):
            results = []
            for driver in "", STOCK:
                attach(run, part, bus, driver, registers=registers)
                run.do(f"preload /tmp/image {MIB}")
                results.append(run.measure("call", f"read 64 {count}"))
            ours, peer = results
            ours_us, peer_us = ours.value / count / 1e3, peer.value / count / 1e3
            if checks:
                target, met = "peer + 1 operation", ours.ops <= peer.ops + count + 1
            else:
                target, met = "peer + 1%", not_behind(peer_us, ours_us)
            run.add(f"64-byte read, {case}", part, bus, "us", ours_us, target, met, None,
                    (STOCK, peer_us))

        times = []
        for driver in "", STOCK:
            attach(run, part, bus, driver)
            times.append(run.seconds("call", f"write 64 {count}") / count * 1e6)
        run.add("64-byte write", part, bus, "us", times[0], "peer + 1%",
                not_behind(times[1], times[0]), None, (STOCK, times[1]))


def after_idle(run: Run) -> None:
    """Nobody has asked for deep power-down, so the chip has to be awake."""
    for bus in REAL + ("any",):
        for suffix, driver in ("", ""), (", as NOR", AS_NOR):
            times, asleep = [], []
            for awake in False, True:
                attach(run, "em128lx", bus, driver, awake=awake)
                run.do("sleep 5")
                asleep.append(run.measure("register", "asleep").value)
                times.append(run.seconds("call", "read 64 1") * 1e6)
            run.add(f"first read after idle{suffix}", "em128lx", bus, "us", times[0],
                    "not in deep power-down", not asleep[0], None, ("kept awake", times[1]))


def erase_and_verify(run: Run) -> None:
    for part in MRAMS:
        for bus in PROFILES:
            attach(run, part, bus)
            ours, fill = (run.seconds("call", f"{what} {MIB} 1") for what in ("erase", "write"))
            faster = min(fill, limits.erase_by_command(part, MIB))
            run.add("erase 1 MiB", part, bus, "ms", ours * 1e3, "faster way + 5%",
                    ours <= 1.05 * faster, limits.erase(part, bus, MIB) * 1e3,
                    ("writing it", fill * 1e3))

    for bus in PROFILES:
        attach(run, "em128lx", bus)
        run.do(f"preload /tmp/image {MIB}")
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
        attach(run, part, bus)
        ours = run.seconds("tool", command.replace("@", "/dev/mtd0"))
        attach(run, part, bus, peer_name)
        peer = run.seconds("tool", command.replace("@", node))

        target, met = "peer + 1%", not_behind(peer, ours)
        if name == "flashcp" and bus in REAL:
            target, met = "2.5x peer", peer >= 2.5 * ours
        elif name == "flashcp" and part.startswith("xm"):
            target, met = "2.5x peer, limit + 5%", peer >= 2.5 * ours and ours <= 1.05 * limit
        run.add(f"{name} {size // MIB} MiB", part, bus, "ms", ours * 1e3, target, met,
                None if bus in REAL else limit * 1e3, (peer_name, peer * 1e3))


def large_erase_size(run: Run, bus: str) -> None:
    """These two erase one block at a time, whereas plain flashcp asks for all at once."""
    part, size = "xm25lu64c", 4 * MIB
    for case, command in (("flashcp -v", "flashcp -v /tmp/image /dev/mtd0"),
                          ("flash_erase with a count", "flash_erase -q /dev/mtd0 0 COUNT")):
        attach(run, part, bus, properties="erase-size=65536")
        ours = run.seconds("erasing", command)
        attach(run, part, bus)
        plain = run.seconds("erasing", "flashcp /tmp/image /dev/mtd0")
        run.add(f"erase by {case}", part, bus, "ms", ours * 1e3, "peer + 5%",
                ours <= 1.05 * plain, limits.erase(part, "any", size) * 1e3,
                ("plain flashcp", plain * 1e3))


def at_most(seconds: float, step_ms: float) -> float:
    """Round up to a step: a wait depends on the timer tick's phase, which differs between boots."""
    return ceil(seconds * 1e3 / step_ms) * step_ms


def add_wait(run: Run, case: str, part: str, bus: str, seconds: float) -> None:
    run.add(case, part, bus, "ms", at_most(seconds, 0.25), "limit",
            seconds * 1e3 <= WORST_WAIT_MS, WORST_WAIT_MS)


def waits(run: Run) -> None:
    for part in MRAMS:
        for bus in BUSES:
            attach(run, part, bus)
            add_wait(run, "worst wait behind bulk", part, bus,
                     max(run.seconds("call", f"+{what} {MIB} 2")
                         for what in ("read", "write", "erase")))
            attach(run, part, bus)
            add_wait(run, "64-byte write beside reader, 99.9%", part, bus,
                     run.seconds("call", f"write-beside-read {MIB} 1"))


def killed(run: Run) -> None:
    attach(run, "em128lx", "spi")
    ours = max(run.seconds("killed", command) for command in (
        "dd if=/dev/mtd0 of=/dev/null bs=4M", "dd if=/dev/zero of=/dev/mtd0 bs=4M",
        "mtd_debug erase /dev/mtd0 0 0x1000000", "mramctl crc"))
    run.add("from SIGKILL to exit", "em128lx", "spi", "ms", at_most(ours, 2), "limit",
            ours <= 10e-3, 10)


def read_during_erase(run: Run) -> None:
    attach(run, "xm25lu64c", "any")
    ours = run.seconds("call", f"+erase {4 * MIB} 1")
    attach(run, "xm25lu64c", "any", STOCK)
    peer = run.seconds("call", f"+erase {4 * MIB} 1")
    run.add("worst read in 4 MiB erase", "xm25lu64c", "any", "ms", at_most(ours, 0.25), "limit",
            ours < 1.5e-3, 1.5, (STOCK, peer * 1e3))


def memory(run: Run) -> None:
    for part, device, driver in (("em004lx", "emxxlx", "spi-mram"),
                                 ("em128lx", "emxxlx", "spi-mram"),
                                 ("as3016204", "asxxxx204", "spi-mram"),
                                 ("xm25lu64c", "spi-nor", "spi-nor")):
        run.begin("nor ours")

        # The first round also makes the kernel's caches grow.
        rounds = [run.measure("memory", f"{part} {device} {driver}").value for _ in range(2)]
        ours = 32 * round(rounds[1] / KIB / 32)
        run.add("memory a device", part, "any", "KiB", ours, "limit", ours <= DEVICE_KIB,
                DEVICE_KIB)


def linear(run: Run) -> None:
    """Each further byte should cost what the wire takes, at any size."""
    sizes = [64 * KIB << 2 * step for step in range(5)]
    for what in "read", "write":
        attach(run, "em128lx", "any")
        times = [run.seconds("call", f"{what} {min(size, 4 * MIB)} {max(size // (4 * MIB), 1)}")
                 for size in sizes]
        for step in range(1, len(sizes)):
            ours = (times[step] - times[step - 1]) / (sizes[step] - sizes[step - 1]) * 1e9
            run.add(f"{what}, {sizes[step - 1] // KIB} to {sizes[step] // KIB} KiB", "em128lx",
                    "any", "ns/byte", ours, "97% of limit's speed", 0.97 * ours <= 2.5, 2.5)


def everything(run: Run) -> None:
    headlines(run)
    bulk(run)
    same_clock(run)
    clocks(run)
    short(run)
    short_beside_stock(run)
    linear(run)
    after_idle(run)
    erase_and_verify(run)
    tools(run, "em128lx", "octal-dtr", AS_NOR)
    tools(run, "as3016204", "any", "at25")
    for bus in REAL + ("any",):
        tools(run, "xm25lu64c", bus, STOCK)
        large_erase_size(run, bus)
    read_during_erase(run)
    waits(run)
    killed(run)
    memory(run)
