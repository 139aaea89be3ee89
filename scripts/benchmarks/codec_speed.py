"""Speed of the golden codecs against the papers' C programs, as whole processes on the same files."""

import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from .harness import TURNS, Argument, Bench, Contest, call, heading, row


@dataclass(frozen=True)
class Case:
    codec: str
    source: str
    copies: int
    options: tuple[str, ...]
    pack: tuple[str, ...]
    unpack: tuple[str, ...]
    variant: str = ""


# The C ahuff writes no stop bit, so its decoder is told the count of symbols.
CASES = [
    Case("srank", "calgary/book1", 20, (), ("-C5",), ("-d",)),
    *(
        Case(
            "fpc",
            "f64/num_plasma_head.f64",
            64,
            ("--block", "32768", "--table-log2", size),
            (size,),
            (),
            variant=f", tables of 2^{size}",
        )
        for size in ("10", "16", "20")
    ),
    Case("ahuff", "calgary/book1", 10, (), (), ("-d", "{length}")),
    Case("lzcomp", "calgary/book1", 1, (), (), ("-d",)),
]


def seconds(command: list[Argument], source: Path) -> float:
    with source.open("rb") as file:
        start = time.perf_counter()
        quiet = subprocess.DEVNULL
        subprocess.run(command, stdin=file, stdout=quiet, stderr=quiet, check=True)
        return time.perf_counter() - start


def output(command: list[Argument], source: Path) -> bytes:
    with source.open("rb") as file:
        return subprocess.run(command, stdin=file, capture_output=True, check=True).stdout


def run(bench: Bench) -> None:
    programs = bench.scratch / "reference"
    call("sh", bench.shared / "reference" / "build.sh", programs)
    heading("Codec", "Direction", "Plain MB", "gatepress, MB/s", "C, MB/s", "Ratio", "Quartiles")
    for case in (case for case in CASES if bench.wants(case.codec)):
        plain = bench.repeated(case.source, case.copies)
        packed = bench.compressed(case.codec, plain, *case.options)
        length = plain.stat().st_size
        unpack = [word.format(length=length) for word in case.unpack]
        for verb, options, peer_options, source in (
            ("compress", case.options, case.pack, plain),
            ("decompress", (), unpack, packed),
        ):
            ours: list[Argument] = [bench.gatepress, verb, case.codec, *options]
            theirs: list[Argument] = [programs / case.codec, *peer_options]
            our_bytes, their_bytes = output(ours, source), output(theirs, source)
            has_stop_bit = (case.codec, verb) == ("ahuff", "compress")
            compared = len(their_bytes) - 1 if has_stop_bit else None
            if our_bytes[:compared] != their_bytes[:compared]:
                sys.exit(f"{verb} {case.codec}: gatepress and the C program wrote different bytes")

            turns = [
                (length / seconds(ours, source), length / seconds(theirs, source))
                for _ in range(TURNS)
            ]
            row(case.codec + case.variant, verb, f"{length / 1e6:.1f}", *Contest(turns).cells())
