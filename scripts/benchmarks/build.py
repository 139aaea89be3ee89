"""The first build, against that of the first release."""

import os
import resource
import shutil
import time

from .harness import Bench, call, heading, row

FIRST_RELEASE = "2975998"


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(bench: Bench) -> None:
    os.environ.pop("CARGO_TARGET_DIR", None)
    heading("Commit", "Processor, s", "Wall, s", "Processor time, of the first release's")
    first = 0.0
    for commit in (FIRST_RELEASE, "HEAD"):
        clone = bench.scratch / commit
        call("git", "clone", ".", clone)
        call("git", "checkout", commit, folder=clone)
        call("cargo", "fetch", "--locked", folder=clone)
        before, start = processor_seconds(), time.monotonic()
        call("cargo", "build", "--release", "--locked", folder=clone)
        seconds = processor_seconds() - before
        first = first or seconds
        row(commit, f"{seconds:.0f}", f"{time.monotonic() - start:.0f}", f"{seconds / first:.2f}")
        shutil.rmtree(clone)
