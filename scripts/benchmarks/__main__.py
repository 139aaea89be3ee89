"""Runs the chosen benchmarks, one after another."""

import argparse
import os
import tempfile
from pathlib import Path

from . import (
    build,
    codec_speed,
    coverage,
    lanes,
    memory,
    regression,
    routing,
    simulation,
    waveforms,
)
from .harness import Bench

BENCHMARKS = {
    "simulation": simulation.run,
    "regression": regression.run,
    "lanes": lanes.run,
    "waveforms": waveforms.run,
    "codecs": codec_speed.run,
    "memory": memory.run,
    "build": build.run,
    "routing": routing.run,
    "coverage": coverage.run,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(BENCHMARKS)}; all by default")
    parser.add_argument("--only", default="", help="only the rows whose name contains this")
    parser.add_argument(
        "--cache",
        type=Path,
        default=Path("target/verilated"),
        help="where Verilator's builds stay for the next run (%(default)s)",
    )
    parser.add_argument("--gatepress", type=Path, required=True, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(BENCHMARKS):
        parser.error(f"there is no benchmark {', '.join(sorted(unknown))}")
    shared = Path(os.environ.get("GATEPRESS_SHARED", ""))
    if not (shared / "corpus").is_dir():
        parser.error("set GATEPRESS_SHARED to the folder that holds corpus/ and reference/")

    with tempfile.TemporaryDirectory(prefix="gatepress-bench-") as scratch:
        gatepress, cache = arguments.gatepress.resolve(), arguments.cache.resolve()
        bench = Bench(gatepress, shared.resolve(), Path(scratch), cache, arguments.only)
        for name in arguments.names or BENCHMARKS:
            print(f"\n## {name}\n", flush=True)
            BENCHMARKS[name](bench)


main()
