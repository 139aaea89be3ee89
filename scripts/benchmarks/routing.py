"""Area and routed throughput of each core: the clock rate over the cycles per plain byte."""

from dataclasses import dataclass
from pathlib import Path

from .harness import Argument, Bench, heading, row

PACKET_BYTES = 1504


@dataclass(frozen=True)
class Case:
    """The goals are in MB/s."""

    core: str
    options: str = ""
    long_goal: float | None = None
    packet_goal: float | None = None
    target: str = "ecp5"

    @property
    def name(self) -> str:
        return f"{self.core} {self.options} {self.target}"


FREQUENCIES = "english-frequencies.txt"
CASES = [
    Case("srank-enc", "--coding hw-runs --contexts-log2 12", 125, 120),
    Case("srank-enc", "--coding hw-runs --contexts-log2 16", 90, 85),
    Case("srank-enc", "--coding full --contexts-log2 12", 82, 80),
    Case("srank-dec", "--coding hw-runs --contexts-log2 12", 70, 65),
    Case("srank-dec", "--coding full --contexts-log2 12", 55, 50),
    Case("fpc-enc", long_goal=850, packet_goal=700),
    Case("fpc-dec", long_goal=430, packet_goal=370),
    Case("ahuff-enc", long_goal=26, packet_goal=13),
    Case("ahuff-dec", long_goal=18, packet_goal=10),
    Case("arith-enc", long_goal=30, packet_goal=27),
    Case("arith-dec", long_goal=8, packet_goal=8),
    Case("arith-enc", f"--frequencies {FREQUENCIES}", 30, 27),
    Case("arith-dec", f"--frequencies {FREQUENCIES}", 8, 8),
    Case("lzcomp-enc", long_goal=18, packet_goal=8),
    Case("lzcomp-dec", long_goal=20, packet_goal=8),
    Case("srank-enc", "--coding hw-runs --contexts-log2 11", target="ice40"),
    Case("srank-dec", "--coding hw-runs --contexts-log2 11", target="ice40"),
]

SRANK = "--coding hw-runs --contexts-log2 11"
WIDE = "--in-width 128 --out-width 128"
NARROW = "--in-width 64 --out-width 64"
IN_LANES = [
    Case("fpc-enc", f"{WIDE} --lanes 2", packet_goal=1400),
    Case("fpc-dec", "--in-width 128 --out-width 256 --lanes 3", packet_goal=850),
    # The router does not finish a dozen lanes with 128-bit ports.
    Case("srank-enc", f"{SRANK} {NARROW} --lanes 8", packet_goal=1250),
    Case("srank-dec", f"{SRANK} {NARROW} --lanes 6", packet_goal=625),
]
# paper1 is only 35 packets, too few to hide the filling and draining of a dozen lanes.
ROUNDS = 16


def packets(bench: Bench, plain: Path, rounds: int = 1) -> list[Argument]:
    """The arguments for `sim` that send the file's whole packets, this many times over."""
    data = plain.read_bytes()
    path = bench.scratch / f"{plain.name}-packets-{rounds}"
    path.write_bytes(data[: len(data) - len(data) % PACKET_BYTES] * rounds)
    return [path, f"--frame-size={PACKET_BYTES}"]


def measure(bench: Bench, case: Case) -> None:
    words = case.options.split()
    options = [str(bench.corpus(word)) if word == FREQUENCIES else word for word in words]
    plain = bench.corpus("f64/burtscher_test.f64" if "fpc" in case.core else "calgary/paper1")
    routed = bench.report("synth", case.core, *options, "--target", case.target)
    area = (f"{routed[key]:,}" for key in ("luts", "flip_flops", "block_rams", "multipliers"))
    clock = routed["fmax_mhz"]

    runs = [(packets(bench, plain), case.packet_goal)]
    if case in IN_LANES:
        runs.append((packets(bench, plain, ROUNDS), case.packet_goal))
    else:
        runs.insert(0, ([bench.frame_for(case.core, plain, *options)], case.long_goal))
    speeds: list[object] = []
    for traffic, goal in runs:
        cycles = bench.report("sim", case.core, *traffic, *options)["sustained_cycles_per_byte"]
        digits = 4 if case in IN_LANES else 3
        speeds += [f"{cycles:.{digits}f}", f"{clock / cycles:.1f}", goal or ""]
    shown = f"`{case.options}`" if options else "defaults"
    row(case.core, shown, case.target, *area, f"{clock:.1f}", *speeds)


def run(bench: Bench) -> None:
    resources = ("LUTs", "Flip-flops", "Block RAMs", "Multipliers")
    tables = ((CASES, ("Long frame", "Packets")), (IN_LANES, ("Packets", f"{ROUNDS} times over")))
    for cases, traffics in tables:
        rates = [cell for name in traffics for cell in (f"{name}: cycles/byte", "MB/s", "Goal")]
        heading("Core", "Options", "Part", *resources, "MHz", *rates)
        for case in (case for case in cases if bench.wants(case.name)):
            measure(bench, case)
        print()
