"""Compares two TrueType fonts by their meaning, as fontTools reads them.

Prints each difference and exits with status 1 if there is any.
"""

import argparse
import struct
import sys
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

from fontTools.ttLib import TTFont, newTable  # type: ignore[import-untyped]
from fontTools.ttLib.tables._g_l_y_f import Glyph  # type: ignore[import-untyped]

FONT_CHECKSUM = 0xB1B0AFBA
LOW_BIT = bytes([0, 1] * 128)
NPUSHB, NPUSHW, PUSHB, PUSHW = 0x40, 0x41, 0xB0, 0xB8


def split_program(code: bytes) -> tuple[list[int], bytes]:
    """The values that a program first pushes, and the instructions after them."""
    values: list[int] = []
    while code:
        if code[0] in (NPUSHB, NPUSHW):
            start, count, is_words = 2, code[1], code[0] == NPUSHW
        elif PUSHB <= code[0] < PUSHW + 8:
            start, count, is_words = 1, code[0] % 8 + 1, code[0] >= PUSHW
        else:
            break
        layout = struct.Struct(f">{count}{'h' if is_words else 'B'}")
        values += layout.unpack_from(code, start)
        code = code[start + layout.size :]
    return values, code


def program(glyph: Any) -> bytes:
    return glyph.program.getBytecode() if hasattr(glyph, "program") else b""


def outline(glyph: Any) -> object:
    if glyph.numberOfContours == 0:
        return None
    box = glyph.xMin, glyph.yMin, glyph.xMax, glyph.yMax
    if glyph.isComposite():
        return box, [vars(component) for component in glyph.components]
    on_curve = glyph.flags.translate(LOW_BIT)
    return box, list(glyph.endPtsOfContours), glyph.coordinates.array, on_curve


def stored_glyphs(font: Any) -> list[bytes]:
    data = font.reader["glyf"]
    return [data[start:end] for start, end in pairwise(font["loca"].locations)]


def expanded(stored: bytes) -> Any:
    # Numbers for names spare reading `post` and `cmap`.
    table = newTable("glyf")
    table.getGlyphName = str
    glyph = Glyph(stored)
    glyph.expand(table)
    return glyph


def glyph_differences(first: Any, second: Any, from_eot2ttf: bool) -> Iterator[str]:
    pairs = list(zip(stored_glyphs(first), stored_glyphs(second), strict=True))
    last = max(index for index, (original, _) in enumerate(pairs) if original)
    for index, (original, rebuilt) in enumerate(pairs):
        if original and rebuilt.startswith(original):
            continue  # The same bytes, but for padding; expanding them is the slow part.
        name, want = f"glyph {index}", expanded(original)
        # eot2ttf corrupts a hinted composite, and cuts short one that ends the table.
        if from_eot2ttf and want.isComposite() and (hasattr(want, "program") or index == last):
            continue
        got = expanded(rebuilt)
        if outline(want) != outline(got):
            yield f"{name}: outline or bounding box"
        if from_eot2ttf:
            continue
        if split_program(program(want)) != split_program(program(got)):
            yield f"{name}: pushed values or instructions"
        if len(program(got)) > len(program(want)):
            yield f"{name}: the program grew"


def lasting_bytes(font: Any, tag: str) -> bytes:
    data: bytes = font.reader[tag]
    # Leave out checkSumAdjustment and indexToLocFormat.
    return data[:8] + data[12:50] + data[52:] if tag == "head" else data


def table_differences(first: Any, second: Any, ignored: list[str]) -> Iterator[str]:
    tags = set(first.reader.keys())
    if tags != set(second.reader.keys()):
        yield "the set of tables"
        return
    for tag in sorted(tags - {"glyf", "loca", *ignored}):
        if lasting_bytes(first, tag) != lasting_bytes(second, tag):
            yield f"table {tag}"


def checksum_faults(path: Path) -> Iterator[str]:
    data = path.read_bytes()
    if sum(struct.unpack(f">{len(data) // 4}I", data)) % 2**32 != FONT_CHECKSUM:
        yield "the whole font's checksum"
    reader = TTFont(path, checkChecksums=2).reader
    for tag in reader.tables:
        reader[tag]  # Raises on a wrong checksum.


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("original", type=Path)
    parser.add_argument("rebuilt", type=Path)
    parser.add_argument("--from-eot2ttf", action="store_true", help="compare outlines only")
    parser.add_argument("--ignore", action="append", default=[], metavar="TAG")
    arguments = parser.parse_args()
    first, second = TTFont(arguments.original), TTFont(arguments.rebuilt)
    differences = list(glyph_differences(first, second, arguments.from_eot2ttf))
    if not arguments.from_eot2ttf:
        differences += table_differences(first, second, arguments.ignore)
        differences += checksum_faults(arguments.rebuilt)
    print("\n".join(differences[:20]), end="")
    sys.exit(1 if differences else 0)


if __name__ == "__main__":
    main()
