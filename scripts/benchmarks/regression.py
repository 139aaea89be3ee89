"""A billion cycles of `regress` on each core, and what a second thread gains."""

import statistics
from concurrent.futures import ThreadPoolExecutor

from .harness import Bench, Contest, heading, row
from .simulation import cores

TURNS = 3
# Long enough for the build, which one thread does alone, to count for little.
RACE_SECONDS = 3


def speed(bench: Bench, core: str, cycles: int, jobs: int) -> float:
    report = bench.report("regress", core, "--cycles", str(cycles), "--jobs", str(jobs))
    return float(report["cycles_per_second"])


def race(bench: Bench, core: str, cycles: int) -> tuple[Contest, Contest]:
    """Two threads against one; and two whole processes against one, which is all the machine has."""
    threads, processes = [], []
    for _ in range(TURNS):
        both, alone = speed(bench, core, cycles, 2), speed(bench, core, cycles, 1)
        with ThreadPoolExecutor(2) as pool:
            apart = [pool.submit(speed, bench, core, cycles // 2, 1) for _ in range(2)]
        threads.append((both, alone))
        processes.append((sum(run.result() for run in apart), alone))
    return Contest(threads), Contest(processes)


def run(bench: Bench) -> None:
    """A mismatch ends the benchmark, so every row is a pass."""
    heading("Core", "Cycles", "Trials", "Resets", "Frames", "Bad frames", "Seconds")
    speeds = {}
    for core in cores(bench):
        report = bench.report("regress", core, "--cycles", "1G", "--jobs", "1")
        counts = [report[key] for key in ("cycles", "trials", "resets", "frames", "bad_frames")]
        row(core, *(f"{count:,}" for count in counts), f"{report['seconds']:.0f}")
        speeds[core] = report["cycles_per_second"]

    print()
    heading("Core", "`--jobs 2`, M/s", "`--jobs 1`, M/s", "Ratio", "Quartiles", "Two processes")
    races = []
    for core, rate in speeds.items():
        threads, processes = race(bench, core, int(rate * RACE_SECONDS))
        races.append((threads.ratio, processes.ratio))
        row(core, *threads.cells(), f"{processes.ratio:.2f}")
    ours, machine = (f"{statistics.geometric_mean(each):.2f}" for each in zip(*races))
    row("Geometric mean", "", "", ours, "", machine)
