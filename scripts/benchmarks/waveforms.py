"""Recording every signal beside Verilator's tracing, and `wave diff` beside `fst2vcd`."""

import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .harness import Argument, Bench, Contest, call, heading, row
from .memory import peak_megabytes
from .verilator import tracing_peer

# Each core's data, and how many of its bytes. A turn writes gigabytes, so there are few.
INPUTS = {
    "srank-enc": ("calgary/book1", 200_000),
    "fpc-enc": ("f64/num_plasma_head.f64", 1_000_000),
    "ahuff-enc": ("calgary/book1", 80_000),
}
TURNS = 5
# gatepress uses a second core, so Verilator may too. The fastest of a format's builds competes.
TRACING = {
    "vcd": [["--trace"]],
    "fst": [["--trace-fst", *threads] for threads in ([], *(["--trace-threads", n] for n in "12"))],
}


def seconds(*command: Argument) -> float:
    """The time of a whole process, whose standard output is thrown away."""
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def signal_names(dump: Path) -> Iterator[str]:
    scopes = []
    with dump.open() as lines:
        for words in map(str.split, lines):
            match words:
                case ["$scope", _, name, _]:
                    scopes.append(name)
                case ["$upscope", _]:
                    scopes.pop()
                case ["$var", kind, _, _, name, *_] if kind != "string":
                    yield ".".join([*scopes, name])
                case ["$enddefinitions", _]:
                    return


@dataclass(frozen=True)
class Case:
    bench: Bench
    core: str

    def plain(self, share: float = 1, copies: int = 1) -> Path:
        source, size = INPUTS[self.core]
        path = self.bench.scratch / "plain"
        path.write_bytes(self.bench.corpus(source).read_bytes()[: int(size * share)] * copies)
        return path

    def fresh(self, name: str) -> Path:
        """A scratch path with no file, so that no run pays to replace one."""
        path = self.bench.scratch / name
        path.unlink(missing_ok=True)
        return path

    def sim(self, plain: Path, dump: Path) -> list[Argument]:
        return ["sim", self.core, plain, "-o", self.fresh("jit.out"), "--wave", dump]

    def build_peers(self, suffix: str) -> list[Path]:
        """Verilator traces no signal that gatepress does not record."""
        header, rules = self.fresh("header.vcd"), self.fresh("signals.vlt")
        call(self.bench.gatepress, *self.sim(self.plain(0), header))
        wanted = [f'tracing_on -scope "{name}"' for name in signal_names(header)]
        rules.write_text("\n".join(["`verilator_config", 'tracing_off -scope "*"', *wanted, ""]))
        return [tracing_peer(self.bench, self.core, *flags, rules) for flags in TRACING[suffix]]

    def trace(self, peer: Path, plain: Path, suffix: str) -> float:
        output, dump = self.fresh("verilator.out"), self.fresh(f"peer.{suffix}")
        return seconds(peer, plain, output, "0", dump)

    def recording(self, suffix: str, peers: list[Path]) -> list[str]:
        """Leaves our dump as `a.SUFFIX`."""
        scratch, plain = self.bench.scratch, self.plain(0.2)
        peer = min(peers, key=lambda peer: self.trace(peer, plain, suffix))
        plain, turns = self.plain(), []
        for _ in range(TURNS):
            ours = seconds(self.bench.gatepress, *self.sim(plain, self.fresh(f"a.{suffix}")))
            turns.append((ours, self.trace(peer, plain, suffix)))
        if (scratch / "jit.out").read_bytes() != (scratch / "verilator.out").read_bytes():
            sys.exit(f"{self.core}: jit and Verilator wrote different bytes")
        size, theirs = ((scratch / f"{name}.{suffix}").stat().st_size for name in ("a", "peer"))
        flags = " ".join(TRACING[suffix][peers.index(peer)])
        speedup = Contest([(theirs, ours) for ours, theirs in turns]).cells()[2:]
        return [
            f"`{flags}`",
            *medians(turns),
            *speedup,
            f"{size / 1e6:.0f}",
            f"{size / theirs:.2f}",
        ]

    def comparing(self, suffix: str) -> list[str]:
        """Two recordings of one run, which must be read to their ends. `a.fst` must be there."""
        a, b = self.bench.scratch / f"a.{suffix}", self.fresh(f"b.{suffix}")
        call(self.bench.gatepress, *self.sim(self.plain(), b))
        diff: list[Argument] = [self.bench.gatepress, "wave", "diff", a, b]
        fst = a.with_suffix(".fst")
        turns = [(seconds(*diff), seconds("fst2vcd", fst)) for _ in range(TURNS)]
        return [*medians(turns), *Contest(turns).cells()[2:]]

    def memory(self, suffix: str) -> list[str]:
        peaks = []
        for copies in (1, 10):
            dump = self.fresh(f"b.{suffix}")
            record = peak_megabytes(self.bench, *self.sim(self.plain(0.5, copies), dump))
            peaks.append((record, peak_megabytes(self.bench, "wave", "diff", dump, dump)))
        return [f"{small:.0f} / {large:.0f}" for small, large in zip(*peaks)]


def medians(turns: list[tuple[float, float]]) -> list[str]:
    return [f"{statistics.median(side):.2f}" for side in zip(*turns)]


def run(bench: Bench) -> None:
    recording, comparing, memory = [], [], []
    for core in filter(bench.wants, INPUTS):
        case = Case(bench, core)
        for suffix in TRACING:
            recording.append([core, *case.recording(suffix, case.build_peers(suffix))])
        comparing += [[core, suffix.upper(), *case.comparing(suffix)] for suffix in TRACING]
        memory += [[core, suffix.upper(), *case.memory(suffix)] for suffix in TRACING]

    times = ["gatepress, s", "Verilator, s", "Times as fast", "Quartiles"]
    diff_times = ["`wave diff`, s", "`fst2vcd`, s", "Times as long", "Quartiles"]
    for names, rows in [
        (["Verilator's flags", *times, "File, MB", "Of Verilator's"], recording),
        (["Format", *diff_times], comparing),
        (["Format", "`sim --wave`, MB", "`wave diff`, MB"], memory),
    ]:
        heading("Core", *names)
        for cells in rows:
            row(*cells)
        print()
