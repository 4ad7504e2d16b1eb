"""Cuts a TrueType file that holds only the given characters.

ReportLab's own cutter is several times slower, is not safe in threads, and keeps the hinting
programs, which are half of each glyph's bytes and do nothing on paper.
"""

from functools import cache
from itertools import accumulate
from struct import pack, unpack_from
from typing import Any

from reportlab.pdfbase.ttfonts import TTFontMaker

from projections.forms.font import face

_GLYPH_HEADER = 10  # The number of contours and the bounding box.


def cut_font(characters: str) -> bytes:
    """A font in which code N is `characters[N]`. The first stands for the missing glyph."""
    count = len(characters)
    metrics, outlines = zip(*map(_glyph, characters), strict=True)
    head, hhea, maxp = _table("head"), _table("hhea"), _table("maxp")
    tables = {
        "OS/2": _table("OS/2"),
        "name": _table("name"),  # It holds the copyright and licence.
        "post": pack(">L", 0x30000) + _table("post")[4:16] + bytes(16),  # No glyph names.
        "head": head[:50] + pack(">H", 1) + head[52:],  # `loca` is in its long format.
        "hhea": hhea[:34] + pack(">H", count),
        "maxp": maxp[:4] + pack(">H", count) + maxp[6:],
        # One Macintosh map in format 6, which is where a viewer looks up a symbolic font's codes.
        "cmap": pack(
            f">4HL{5 + count}H", 0, 1, 1, 0, 12, 6, 10 + 2 * count, 0, 0, count, *range(count)
        ),
        "hmtx": b"".join(metrics),
        "loca": pack(f">{count + 1}L", *accumulate(map(len, outlines), initial=0)),
        "glyf": b"".join(outlines),
    }
    maker: Any = TTFontMaker()
    for tag, data in tables.items():
        maker.add(tag, data)
    return bytes(maker.makeStream())


@cache
def _table(tag: str) -> bytes:
    font: Any = face()
    return bytes(font.get_table(tag))


@cache
def _glyph(character: str) -> tuple[bytes, bytes]:
    """Its metrics, and its outline without hints. IPAexGothic has no composite glyphs."""
    font: Any = face()
    number = 0 if character == "\0" else font.charToGlyph[ord(character)]
    outline = _table("glyf")[font.glyphPos[number] : font.glyphPos[number + 1]]
    if outline:
        hints_at = _GLYPH_HEADER + 2 * unpack_from(">h", outline)[0]
        points_at = hints_at + 2 + unpack_from(">H", outline, hints_at)[0]
        outline = outline[:hints_at] + bytes(2) + outline[points_at:]
    advance, bearing = font.hmetrics[number]
    return pack(">2H", int(advance), int(bearing)), outline + bytes(-len(outline) % 4)
