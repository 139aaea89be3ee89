"""Reads a folder written by `gatepress vectors`, whose format is in docs/vectors.md."""

import json
from dataclasses import dataclass
from pathlib import Path

LAST = 1
USER = 2


@dataclass(frozen=True)
class Vector:
    name: str
    input: bytes
    output: bytes
    bad: bool


@dataclass(frozen=True)
class Folder:
    module: str
    input_beat_bytes: int
    packs_input: bool
    patience_cycles: int
    vectors: list[Vector]


def read_frames(path: Path) -> list[tuple[bytes, bool]]:
    """Each frame's bytes, and whether it is bad."""
    frames = []
    frame = bytearray()
    for word in path.read_text().split():
        flags, keep, data = (int(field, 16) for field in word.split("_"))
        frame += data.to_bytes(keep.bit_length(), "little")
        if flags & LAST:
            frames.append((bytes(frame), bool(flags & USER)))
            frame.clear()
    return frames


def read_folder(path: Path) -> Folder:
    manifest = json.loads((path / "manifest.json").read_text())
    frames = zip(
        manifest["frames"],
        read_frames(path / "stimulus.hex"),
        read_frames(path / "expected.hex"),
        strict=True,
    )
    shape = manifest.get("shape", {})
    has_adapter = any(shape.get(key) for key in ("in_width", "out_width", "lane_buffer"))
    return Folder(
        module=manifest["module"],
        input_beat_bytes=manifest["input_beat_bytes"],
        packs_input=has_adapter or (shape.get("lanes") or 1) > 1,
        patience_cycles=manifest["patience_cycles"],
        vectors=[
            Vector(record["name"], sent, expected, bad)
            for record, (sent, _), (expected, bad) in frames
        ],
    )
