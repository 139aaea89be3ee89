"""Writes a small TrueType font that reaches the corners of the Compact Table Format."""

import sys
from array import array
from typing import Any

from fontTools import fontBuilder, ttLib  # type: ignore[import-untyped]
from fontTools.ttLib.tables import _g_l_y_f as glyf  # type: ignore[import-untyped]
from fontTools.ttLib.tables import ttProgram

UNITS_PER_EM = 1000
ROUND_TO_GRID, USE_MY_METRICS = 0x4, 0x200
# A step for every family of triplets, a repeated point, and more equal flags than one repeat holds.
STEPS = [
    (0, 0),
    (0, -1279),
    (1279, 0),
    (-64, 64),
    (768, -65),
    (-4095, 1),
    (9000, -9000),
]
STEPS += [(1, 1)] * 300
# Both hop codes, every spelling of a value, and pushes in the middle of the code.
PUSHED = "9 1 9 2 9 3 9 4 9 5 9 249 250 499 500 755 756 -1 -249 -250 -755 -756 -32768 32767"
PROGRAM = ["PUSH[ ]", PUSHED, "POP[ ]", "PUSH[ ]", "7", "POP[ ]"]
JUMPING_PROGRAM = ["PUSH[ ]", "0", "PUSH[ ]", "-5 0", "JROT[ ]"]


def assemble(lines: list[str]) -> Any:
    program = ttProgram.Program()
    program.fromAssembly(lines)
    return program


def simple(steps: list[tuple[int, int]], ends: list[int], program: list[str]) -> Any:
    glyph = glyf.Glyph()
    glyph.numberOfContours, glyph.endPtsOfContours = len(ends), ends
    glyph.coordinates = glyf.GlyphCoordinates(steps)
    glyph.coordinates.relativeToAbsolute()
    glyph.flags = bytearray(index % 3 != 1 or index > 8 for index in range(len(steps)))
    glyph.program = assemble(program)
    return glyph


def composite(transforms: list[list[list[float]] | None], program: list[str] | None) -> Any:
    glyph = glyf.Glyph()
    glyph.numberOfContours, glyph.components = -1, []
    for index, transform in enumerate(transforms):
        component = glyf.GlyphComponent()
        component.glyphName, component.x, component.y = "triangle", 100 * index, -5
        component.flags = ROUND_TO_GRID if index else USE_MY_METRICS
        if transform:
            component.transform = transform
        glyph.components.append(component)
    if program is not None:
        glyph.program = assemble(program)
    return glyph


def glyphs() -> dict[str, Any]:
    triangle = [(10, 0), (300, 0), (-150, 400)]
    scalings = [
        None,
        [[0.5, 0], [0, 0.5]],
        [[0.5, 0], [0, 1.5]],
        [[0.5, 0.25], [-0.25, 0.5]],
    ]
    return {
        ".notdef": glyf.Glyph(),
        "triangle": simple(triangle, [2], []),
        "steps": simple(STEPS, [0, 3, len(STEPS) - 1], PROGRAM),
        "loose": simple(triangle, [2], JUMPING_PROGRAM),
        "scaled": composite(scalings, None),
        "hinted": composite([None, None], PROGRAM),
    }


def hdmx(widths: dict[str, int], is_wild: bool) -> Any:
    table = ttLib.newTable("hdmx")
    table.hdmx = {
        size: {
            name: 255 if is_wild else round(width * size / UNITS_PER_EM) + (size + index) % 3 - 1
            for index, (name, width) in enumerate(widths.items())
        }
        for size in range(9, 30)
    }
    return table


def vdmx(is_wild: bool) -> Any:
    """Three aspect ratios, of which the last shares the first one's group."""
    table = ttLib.newTable("VDMX")
    table.version, table.numRecs, table.numRatios = 1, 2, 3
    table.ratRanges = [
        {
            "bCharSet": 1,
            "xRatio": x,
            "yStartRatio": y,
            "yEndRatio": y,
            "groupIndex": group,
        }
        for x, y, group in [(1, 1, 0), (2, 1, 1), (0, 0, 0)]
    ]
    noise = 900 if is_wild else 1
    table.groups = [
        {size: (size + size % 3 * noise, -(size // 4) - size % 2) for size in sizes}
        for sizes in (range(8, 60), range(6, 255, 7))
    ]
    return table


def main(path: str, kind: str) -> None:
    """The kind `wild` gets hdmx and VDMX values that prediction cannot shrink."""
    shapes = glyphs()
    widths = {name: min(400 + 133 * index, 800) for index, name in enumerate(shapes)}
    builder = fontBuilder.FontBuilder(UNITS_PER_EM)
    builder.setupGlyphOrder(list(shapes))
    builder.setupCharacterMap({ord("A"): "triangle"})
    builder.setupGlyf(shapes)
    builder.setupHorizontalMetrics({name: (width, 0) for name, width in widths.items()})
    builder.setupHorizontalHeader()
    builder.setupNameTable({"familyName": "Corners \N{SNOWMAN}", "styleName": "Regular"}, mac=False)
    builder.setupOS2(fsType=0, usWeightClass=700)
    builder.setupPost()
    font = builder.font
    font["cvt "] = ttLib.newTable("cvt ")
    font["cvt "].values = array("h", [0, 237, 475, 2616, 475, 2617, -32768, 32767, 32766])
    font["hdmx"], font["VDMX"] = hdmx(widths, kind == "wild"), vdmx(kind == "wild")
    font["maxp"].recalc(font)
    font["maxp"].maxSizeOfInstructions = 100
    font["glyf"]["loose"].xMax += 50
    font["head"].created = font["head"].modified = 0
    font.recalcBBoxes = font.recalcTimestamp = False
    font.save(path)


if __name__ == "__main__":
    main(*sys.argv[1:])
