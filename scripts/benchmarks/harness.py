"""What the benchmarks share: the program, the corpus, a scratch folder, ratios and tables."""

import json
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Argument = str | Path
TURNS = 15


def call(*command: Argument, folder: Path | None = None) -> bytes:
    """Runs a command to its end and gives its standard output. A failure ends the benchmark."""
    result = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    if result.returncode != 0:
        words = " ".join(map(str, command))
        sys.exit(f"`{words}` failed:\n{result.stderr.decode(errors='replace')}")
    return result.stdout


def heading(*cells: str) -> None:
    row(*cells)
    print("|" + "---|" * len(cells))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


@dataclass(frozen=True)
class Contest:
    """Our speed and a peer's, measured back to back in each of several turns."""

    turns: list[tuple[float, float]]

    @property
    def ratios(self) -> list[float]:
        """One for each turn, since a shared machine drifts less within a turn than between two."""
        return [ours / theirs for ours, theirs in self.turns]

    @property
    def ratio(self) -> float:
        return statistics.median(self.ratios)

    def cells(self) -> list[str]:
        """Both median speeds in millions, the median ratio, and the quartiles around it."""
        speeds = [f"{statistics.median(side) / 1e6:.1f}" for side in zip(*self.turns)]
        low, _, high = statistics.quantiles(self.ratios)
        return [*speeds, f"{self.ratio:.2f}", f"{low:.2f} to {high:.2f}"]


@dataclass(frozen=True)
class Bench:
    gatepress: Path
    shared: Path
    scratch: Path
    cache: Path
    only: str

    def wants(self, name: str) -> bool:
        return self.only in name

    def corpus(self, name: str) -> Path:
        return self.shared / "corpus" / name

    def repeated(self, name: str, copies: int) -> Path:
        """A scratch file that holds a corpus file several times over."""
        path = self.scratch / f"{Path(name).name}-{copies}"
        with path.open("wb") as file:
            file.writelines([self.corpus(name).read_bytes()] * copies)
        return path

    def report(self, *arguments: Argument) -> dict[str, Any]:
        report: dict[str, Any] = json.loads(call(self.gatepress, *arguments, "--json"))
        return report

    def compressed(self, codec: str, plain: Path, *options: str) -> Path:
        path = self.scratch / f"{plain.name}.{codec}"
        call(self.gatepress, "compress", codec, plain, *options, "-o", path)
        return path

    def frame_for(self, core: str, plain: Path, *options: str) -> Path:
        """The file that `core` takes in when the plain data is `plain`."""
        codec, direction = core.rsplit("-", 1)
        return plain if direction == "enc" else self.compressed(codec, plain, *options)
