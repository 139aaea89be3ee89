"""Builds a core's Verilog under Verilator, around `lean_driver.cpp`, to run as fast as it can."""

import hashlib
import platform
import re
import shutil
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from .harness import Argument, Bench, call

DRIVER = Path(__file__).with_name("lean_driver.cpp")
VERILATE = ["--cc", "--prefix", "Vcore", "-O3", "--x-assign", "fast", "--x-initial", "fast"]
VERILATE += ["--noassert"]
OPTIMISE = ["-O3", "-march=native", "-faligned-new", "-fcf-protection=none", "-pthread"]
KEPT = Path("target/verilated")


@dataclass(frozen=True)
class Peer:
    """A Verilated core, with the frame and the chance of a pause that it was tuned to."""

    program: Path
    frame: Path
    stall: float

    def run(self, output: Path) -> tuple[int, float]:
        """The cycle of the last output beat, and the cycles in a second."""
        cycles, seconds = call(self.program, self.frame, output, str(self.stall)).split()
        return int(cycles), int(cycles) / float(seconds)


def write_verilog(bench: Bench, core: str) -> Path:
    folder = Path(tempfile.mkdtemp(dir=bench.scratch))
    call(bench.gatepress, "verilog", core, "-o", folder)
    return folder / f"gatepress_{core.replace('-', '_')}.v"


def tracing_peer(bench: Bench, core: str, *flags: Argument) -> Path:
    verilog = write_verilog(bench, core)
    build = ["--exe", "--build", "-j", "2", "-CFLAGS", "-march=native"]
    build += ["-MAKEFLAGS", "OPT_FAST=-O3 OPT_GLOBAL=-O3"]
    call("verilator", *VERILATE, *build, *flags, verilog, DRIVER, folder=verilog.parent)
    return verilog.with_name("obj_dir") / "Vcore"


def tuned_peers(bench: Bench, core: str, frame: Path, stalls: list[float]) -> list[Peer]:
    """One program for each chance of a pause, compiled with GCC's profile of that very run."""
    verilog = write_verilog(bench, core)
    logic = " ".join(re.sub("//.*", "", verilog.read_text()).split())
    folder = kept_folder(logic.encode(), DRIVER.read_bytes(), frame.read_bytes())
    peers = [Peer(folder / f"{core}-{stall:.2f}", frame, stall) for stall in stalls]
    missing = [peer for peer in peers if not peer.program.exists()]
    if not missing:
        return peers

    # As one unit, so that GCC can inline the model into the driver's loop.
    work = verilog.parent
    call("verilator", *VERILATE, "--Mdir", work, verilog)
    sources = [*sorted(work.glob("Vcore*.cpp")), DRIVER]
    (work / "all.cpp").write_text("".join(f'#include "{source}"\n' for source in sources))

    def build(profile: str, program: str) -> Path:
        call(*compiler(), "-I.", profile, "-c", "all.cpp", folder=work)
        call(*compiler(), profile, "all.o", runtime(), "-o", program, folder=work)
        return work / program

    counting = build("-fprofile-generate", "counting")
    for peer in missing:
        (work / "all.gcda").unlink(missing_ok=True)
        Peer(counting, frame, peer.stall).run(work / "output")
        shutil.move(build("-fprofile-use", "tuned"), peer.program)
    return peers


@cache
def compiler() -> list[str]:
    root = call("verilator", "--getenv", "VERILATOR_ROOT").decode().strip()
    return ["g++", *OPTIMISE, f"-I{root}/include", f"-I{root}/include/vltstd"]


def runtime() -> Path:
    """Verilator's own library, which is the same for every core."""
    built = kept_folder() / "runtime.o"
    if not built.exists():
        source = built.with_suffix(".cpp")
        source.write_text('#include "verilated.cpp"\n#include "verilated_threads.cpp"\n')
        call(*compiler(), "-c", source, "-o", built)
    return built


def kept_folder(*inputs: bytes) -> Path:
    """Where what is built from `inputs`, by these tools and on this machine, stays for next time."""
    versions = [call(tool, "--version") for tool in ("verilator", "g++")]
    key = repr([*inputs, *versions, VERILATE, OPTIMISE, platform.node()])
    folder = KEPT.resolve() / hashlib.sha256(key.encode()).hexdigest()[:16]
    folder.mkdir(parents=True, exist_ok=True)
    return folder
