"""Coverage and mutants of every core, in a regression of the default length."""

import math
from typing import Any

from .harness import Bench, heading, row
from .simulation import cores

MUTANTS = 200


def share(points: dict[str, Any]) -> str:
    """Rounded down, so that 100% means all."""
    if points["total"] == 0:
        return "none"
    return f"{math.floor(1000 * points['hit'] / points['total']) / 10}% of {points['total']:,}"


def run(bench: Bench) -> None:
    heading("Core", "Branches", "Toggles", "States", "Waived", "Tied off", f"Caught of {MUTANTS}")
    for core in cores(bench):
        flags = ("--cycles", "20M", "--coverage", "--mutants", str(MUTANTS))
        report = bench.report("regress", core, *flags, "-o", bench.scratch / core)
        coverage = report["coverage"]
        shares = (share(coverage["points"][kind]) for kind in ("branch", "toggle", "state"))
        row(core, *shares, coverage["waived"], coverage["tied_off"], report["mutants"]["caught"])
