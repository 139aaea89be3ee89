"""Cycles per second of the jit engine, and of Verilator on the same Verilog."""

import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from .harness import TURNS, Argument, Bench, Contest, call, heading, row

CORES = [
    *(f"{codec}-{end}" for codec in ("srank", "fpc", "ahuff", "arith") for end in ("enc", "dec")),
    "lzcomp-dec",
]
FASTEST_VERILATOR = [
    *("-O3", "--x-assign", "fast", "--x-initial", "fast", "--noassert"),
    *("-CFLAGS", "-march=native", "-MAKEFLAGS", "OPT_FAST=-O3 OPT_GLOBAL=-O3"),
]
# The core's window holds 2^16 bytes, so the block's copies must reach no further.
PACKING = {"lzcomp-dec": ["--copy-limit", "32768"]}


def build_peer(bench: Bench, core: str, *flags: Argument) -> Path:
    folder = Path(tempfile.mkdtemp(dir=bench.scratch))
    call(bench.gatepress, "verilog", core, "-o", folder)
    shutil.copy(Path(__file__).with_name("lean_driver.cpp"), folder)
    sources = [f"gatepress_{core.replace('-', '_')}.v", "lean_driver.cpp"]
    build = ["--cc", "--exe", "--build", "-j", "2", "--prefix", "Vcore"]
    call("verilator", *build, *FASTEST_VERILATOR, *flags, *sources, folder=folder)
    return folder / "obj_dir" / "Vcore"


def run(bench: Bench) -> None:
    speeds = ("`jit`, M/s", "Verilator, M/s")
    heading("Core", "Cycles", "`jit` start, s", *speeds, "Ratio", "Quartiles")
    ratios = []
    for core in filter(bench.wants, CORES):
        plain = bench.corpus("f64/num_plasma_head.f64" if "fpc" in core else "calgary/book1")
        frame = bench.frame_for(core, plain, *PACKING.get(core, []))
        peer = build_peer(bench, core)
        ours, theirs = bench.scratch / "jit.out", bench.scratch / "verilator.out"
        reports, turns = [], []
        for _ in range(TURNS):
            reports.append(bench.report("sim", core, frame, "-o", ours))
            cycles, seconds = map(float, call(peer, frame, theirs).split())
            turns.append((reports[-1]["cycles_per_second"], cycles / seconds))
        if ours.read_bytes() != theirs.read_bytes():
            sys.exit(f"{core}: jit and Verilator wrote different bytes")

        contest = Contest(turns)
        ratios.append(contest.ratio)
        start = statistics.median(report["build_seconds"] for report in reports)
        total = reports[0]["cycles"] + reports[0]["setup_cycles"]
        row(core, f"{total:,}", f"{start:.2f}", *contest.cells())
    if ratios:
        row("Geometric mean", "", "", "", "", f"{statistics.geometric_mean(ratios):.2f}", "")
