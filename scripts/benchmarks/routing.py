"""Area and routed throughput of each core: the clock rate over the cycles per plain byte."""

from dataclasses import dataclass

from .harness import Bench, heading, row


@dataclass(frozen=True)
class Case:
    core: str
    options: str = ""
    goal: float | None = None
    target: str = "ecp5"

    @property
    def name(self) -> str:
        return f"{self.core} {self.options} {self.target}"


FREQUENCIES = "english-frequencies.txt"
CASES = [
    Case("srank-enc", "--coding hw-runs --contexts-log2 12", 100),
    Case("srank-enc", "--coding hw-runs --contexts-log2 16", 75),
    Case("srank-enc", "--coding full --contexts-log2 12", 60),
    Case("srank-dec", "--coding hw-runs --contexts-log2 12", 55),
    Case("srank-dec", "--coding full --contexts-log2 12", 30),
    Case("fpc-enc", goal=700),
    Case("fpc-dec", goal=380),
    Case("ahuff-enc", goal=8),
    Case("ahuff-dec", goal=5),
    Case("arith-enc", goal=6),
    Case("arith-dec", goal=2.5),
    Case("arith-enc", f"--frequencies {FREQUENCIES}"),
    Case("arith-dec", f"--frequencies {FREQUENCIES}"),
    Case("lzcomp-dec"),
    Case("srank-enc", "--coding hw-runs --contexts-log2 11", target="ice40"),
    Case("srank-dec", "--coding hw-runs --contexts-log2 11", target="ice40"),
]


def run(bench: Bench) -> None:
    resources = ("LUTs", "Flip-flops", "Block RAMs", "Multipliers")
    heading("Core", "Options", "Part", *resources, "MHz", "Cycles/byte", "MB/s", "Goal")
    for case in (case for case in CASES if bench.wants(case.name)):
        words = case.options.split()
        options = [str(bench.corpus(word)) if word == FREQUENCIES else word for word in words]
        plain = bench.corpus("f64/burtscher_test.f64" if "fpc" in case.core else "calgary/paper1")
        frame = bench.frame_for(case.core, plain, *options)
        cycles = bench.report("sim", case.core, frame, *options)["cycles_per_byte"]
        routed = bench.report("synth", case.core, *options, "--target", case.target)
        area = (f"{routed[key]:,}" for key in ("luts", "flip_flops", "block_rams", "multipliers"))
        clock = routed["fmax_mhz"]
        speed = (f"{clock:.1f}", f"{cycles:.3f}", f"{clock / cycles:.1f}", case.goal or "")
        shown = f"`{case.options}`" if options else "defaults"
        row(case.core, shown, case.target, *area, *speed)
