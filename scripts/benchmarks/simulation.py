"""Cycles per second of the jit engine, and of Verilator on the same Verilog and the same traffic."""

import os
import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .harness import TURNS, Bench, Contest, heading, row
from .verilator import Peer, releases, tuned_peers

STALLS = [0.0, 0.3]
# The core's window holds 2^16 bytes, so the block's copies must reach no further.
PACKING = {"lzcomp-dec": ["--copy-limit", "32768"]}
# A longer frame would not fit the core's window.
MOST_BYTES = {"lzcomp-enc": 1 << 16}
# `sim` counts the opening reset, and listens for stray output after the last beat.
EXTRA_CYCLES = 1 + 16
# With pauses, `sim` may end the frame on one more beat, an empty one. Other pauses would move the
# count by hundreds.
ENDING_CYCLES = 32
# A row takes no more turns after this long, once it has had the fewest.
ROW_SECONDS = 7
FEWEST_TURNS = 5
TRIAL_TURNS = 2


def cores(bench: Bench) -> list[str]:
    return [core["name"] for core in bench.report("cores")["cores"] if bench.wants(core["name"])]


def long_frame(bench: Bench, core: str) -> Path:
    plain = bench.corpus("f64/num_plasma_head.f64" if "fpc" in core else "calgary/book1")
    if core in MOST_BYTES:
        head = bench.scratch / f"{core}-head"
        head.write_bytes(plain.read_bytes()[: MOST_BYTES[core]])
        return head
    return bench.frame_for(core, plain, *PACKING.get(core, []))


def build_peers(bench: Bench) -> dict[tuple[str, float], list[Peer]]:
    """For each core and chance of a pause, a program from each release. No timing runs meanwhile."""
    frames = {core: long_frame(bench, core) for core in cores(bench)}
    peers: dict[tuple[str, float], list[Peer]] = {}
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        builds = [
            (core, pool.submit(tuned_peers, bench, release, core, frame, STALLS))
            for core, frame in frames.items()
            for release in releases()
        ]
        for core, build in builds:
            for peer in build.result():
                peers.setdefault((core, peer.stall), []).append(peer)
    return peers


def fastest(bench: Bench, peers: list[Peer]) -> Peer:
    output = bench.scratch / "verilator.out"
    return max(peers * TRIAL_TURNS, key=lambda peer: peer.run(output)[1])


def race(bench: Bench, core: str, peer: Peer) -> tuple[list[str], Contest]:
    """The cycles and the start-up time as cells, and the speeds."""
    ours, theirs = bench.scratch / "jit.out", bench.scratch / "verilator.out"
    reports, turns = [], []
    deadline = time.monotonic() + ROW_SECONDS
    for turn in range(1, TURNS + 1):
        report = bench.report("sim", core, peer.frame, "--stall", str(peer.stall), "-o", ours)
        cycles, speed = peer.run(theirs)
        reports.append(report)
        turns.append((report["cycles_per_second"], speed))
        if turn >= FEWEST_TURNS and time.monotonic() > deadline:
            break
    if ours.read_bytes() != theirs.read_bytes():
        sys.exit(f"{core}: jit and Verilator wrote different bytes")
    difference = report["cycles"] + report["setup_cycles"] - cycles - EXTRA_CYCLES
    if abs(difference) > (ENDING_CYCLES if peer.stall else 0):
        sys.exit(f"{core}: jit and Verilator took different numbers of cycles")
    start = statistics.median(report["build_seconds"] for report in reports)
    return [f"{cycles:,}", f"{start:.2f}"], Contest(turns)


def run(bench: Bench) -> None:
    speeds = ("`jit`, M/s", "Verilator, M/s")
    heading("Core", "Pauses", "Cycles", "`jit` start, s", *speeds, "Ratio", "Quartiles", "Release")
    ratios: dict[float, list[float]] = {}
    for (core, stall), peers in build_peers(bench).items():
        peer = fastest(bench, peers)
        cells, contest = race(bench, core, peer)
        ratios.setdefault(stall, []).append(contest.ratio)
        row(core, f"{stall:.0%}", *cells, *contest.cells(), peer.release)
    for stall, each in ratios.items():
        mean = statistics.geometric_mean(each)
        row("Geometric mean", f"{stall:.0%}", "", "", "", "", f"{mean:.2f}", "", "")
