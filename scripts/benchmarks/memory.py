"""Peak memory of the streaming commands, on one input and on ten times as much."""

from .harness import Argument, Bench, call, heading, row

# An ahuff frame holds under 2^24 symbols, which twenty copies of book1 just fit.
COPIES = (2, 20)


def peak_megabytes(bench: Bench, *arguments: Argument) -> float:
    """GNU time measures it, because a child of this process would inherit Python's own peak."""
    log = bench.scratch / "peak"
    call("time", "-f", "%M", "-o", log, bench.gatepress, *arguments)
    return int(log.read_text()) * 1024 / 1e6


def run(bench: Bench) -> None:
    heading("Codec", "`compress`", "`decompress`", "`sim` encoder", "`sim` decoder")
    for codec in filter(bench.wants, ("srank", "fpc", "ahuff", "arith")):
        peaks = []
        for copies in COPIES:
            source = "f64/num_plasma_head.f64" if codec == "fpc" else "calgary/book1"
            plain = bench.repeated(source, copies)
            packed = bench.compressed(codec, plain)
            commands: list[tuple[Argument, ...]] = [
                ("compress", codec, plain),
                ("decompress", codec, packed),
                ("sim", f"{codec}-enc", plain),
                ("sim", f"{codec}-dec", packed),
            ]
            out = bench.scratch / "out"
            peaks.append([peak_megabytes(bench, *command, "-o", out) for command in commands])
        row(codec, *(f"{small:.1f} / {large:.1f}" for small, large in zip(*peaks)))
