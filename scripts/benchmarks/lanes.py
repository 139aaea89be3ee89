"""Cycles per second of `regress` on one thread, golden check included, against bare Verilator."""

import statistics
from pathlib import Path

from . import simulation
from .harness import Bench, Contest, heading, row

STALL = 0.3
CYCLES = "100M"
TURNS = 3
# Each name of `--simd`, and the flag that a processor shows for it.
VECTORS = {"avx512": "avx512bw", "avx2": "avx2"}


def instruction_sets() -> list[str]:
    flags = Path("/proc/cpuinfo").read_text().split()
    return [name for name, flag in VECTORS.items() if flag in flags] or ["none"]


def speed(bench: Bench, core: str, simd: str) -> float:
    report = bench.report("regress", core, "--cycles", CYCLES, "--simd", simd, "--jobs", "1")
    return float(report["cycles_per_second"])


def millions(speeds: list[float]) -> str:
    return f"{statistics.median(speeds) / 1e6:.1f}"


def run(bench: Bench) -> None:
    sets, output = instruction_sets(), bench.scratch / "verilator.out"
    columns = [cell for simd in sets for cell in (f"`{simd}`, M/s", "Ratio")]
    heading("Core", "Verilator, M/s", *columns)
    ratios: dict[str, list[float]] = {simd: [] for simd in sets}
    for (core, stall), peers in simulation.build_peers(bench).items():
        if stall != STALL:
            continue
        peer = simulation.fastest(bench, peers)
        cells, theirs = [], [peer.run(output)[1]]
        for simd in sets:
            turns = []
            for _ in range(TURNS):
                ours = speed(bench, core, simd)
                theirs.append(peer.run(output)[1])
                # Verilator's run is far shorter, so it is timed both before ours and after.
                turns.append((ours, statistics.mean(theirs[-2:])))
            ratios[simd].append(Contest(turns).ratio)
            cells += [millions([ours for ours, _ in turns]), f"{ratios[simd][-1]:.2f}"]
        row(core, millions(theirs), *cells)
    means = (f"{statistics.geometric_mean(each):.2f}" for each in ratios.values())
    row("Geometric mean", "", *(cell for mean in means for cell in ("", mean)))
