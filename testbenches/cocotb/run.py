"""Runs the cocotb bench under Icarus on folders written by `gatepress vectors`."""

import argparse
import sys
import tempfile
from pathlib import Path

from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner
from golden_vectors import read_folder


def passes(folder: Path) -> bool:
    module = read_folder(folder).module
    runner = get_runner("icarus")
    with tempfile.TemporaryDirectory() as build:
        runner.build(
            sources=[folder / f"{module}.v"],
            hdl_toplevel=module,
            build_dir=build,
            timescale=("1ns", "1ps"),
        )
        results = runner.test(
            test_module="stream_bench",
            hdl_toplevel=module,
            extra_env={"GATEPRESS_VECTORS": str(folder.resolve())},
        )
        tests, failures = get_results(results)
    return tests > 0 and failures == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path, metavar="DIR")
    verdicts = {folder: passes(folder) for folder in parser.parse_args().folders}
    for folder, passed in verdicts.items():
        print(f"{'PASS' if passed else 'FAIL'}: {folder}")
    return 0 if all(verdicts.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
