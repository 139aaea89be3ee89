"""Drives a core with cocotbext-axi's stock source and sink: a check by a driver that we did not write."""

import logging
import os
import random
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, with_timeout
from cocotbext.axi import (  # type: ignore[import-untyped]
    AxiStreamBus,
    AxiStreamFrame,
    AxiStreamSink,
    AxiStreamSource,
)
from golden_vectors import Vector, read_folder

PERIOD_NS = 10
CYCLES_BEFORE_RESET = 20
# With the folder's patience, this bounds the wait for a frame. It is far more than any core needs.
CYCLES_PER_BYTE = 500


def pauses(chance: float, seed: int) -> Iterator[bool]:
    choices = random.Random(seed)
    while True:
        yield choices.random() < chance


def stimulus(data: bytes, beat_bytes: int, end_with_empty_beat: bool) -> AxiStreamFrame:
    """The source sends an empty beat when it is given one more byte that is not kept."""
    if len(data) % beat_bytes == 0 and (end_with_empty_beat or not data):
        return AxiStreamFrame(data + b"\xa5", tkeep=[1] * len(data) + [0])
    return AxiStreamFrame(data)


def with_holes(data: bytes, choices: random.Random) -> AxiStreamFrame:
    """About a third of the bytes sent are not kept, and the last never is."""
    sent, keep = bytearray(), []
    for byte in data:
        while choices.random() < 0.3:
            sent.append(0xA5)
            keep.append(0)
        sent.append(byte)
        keep.append(1)
    return AxiStreamFrame(sent + b"\xa5", tkeep=[*keep, 0])


def check(vector: Vector, frame: AxiStreamFrame) -> None:
    assert bool(frame.tuser[-1]) == vector.bad, f"{vector.name}: tuser is wrong"
    if not vector.bad:
        kept = bytes(byte for byte, keep in zip(frame.tdata, frame.tkeep, strict=True) if keep)
        assert kept == vector.output, f"{vector.name}: the output differs"


@cocotb.test()
async def frames_match_the_vectors(dut: Any) -> None:
    """Sends every frame at full speed, and then again with pauses and the other ending, or holes."""
    folder = read_folder(Path(os.environ["GATEPRESS_VECTORS"]))
    Clock(dut.clk, PERIOD_NS, unit="ns").start()
    source = AxiStreamSource(AxiStreamBus.from_prefix(dut, "s_axis"), dut.clk, dut.rst)
    sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis"), dut.clk, dut.rst)
    source.log.setLevel(logging.WARNING)
    sink.log.setLevel(logging.WARNING)

    # Both sample the handshakes from the first edge on, before any reset, and would stop at an X.
    for level, cycles in ((0, CYCLES_BEFORE_RESET), (1, 1), (0, 1)):
        dut.rst.value = level
        await ClockCycles(dut.clk, cycles)

    holes = random.Random(3)
    for disturbed in (False, True):
        if disturbed:
            source.set_pause_generator(pauses(0.3, seed=1))
            sink.set_pause_generator(pauses(0.3, seed=2))
        for vector in folder.vectors:
            if disturbed and folder.packs_input:
                await source.send(with_holes(vector.input, holes))
            else:
                await source.send(stimulus(vector.input, folder.input_beat_bytes, disturbed))
        for vector in folder.vectors:
            length = len(vector.input) + len(vector.output)
            cycles = folder.patience_cycles + CYCLES_PER_BYTE * length
            check(vector, await with_timeout(sink.recv(compact=False), cycles * PERIOD_NS, "ns"))

    await ClockCycles(dut.clk, 32)
    assert sink.empty() and sink.idle(), "output came after the last frame"
