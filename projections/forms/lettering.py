"""The characters that one PDF uses, numbered into small embedded subsets of the font.

Cutting and compressing subsets is most of the cost of a Japanese PDF. So the characters of a
blank form are a stock, cut once per process, and each copy adds only the characters it lacks.
"""

import hashlib
import zlib
from dataclasses import dataclass
from functools import cache

from projections.forms.font import FONT, width_of
from projections.forms.truetype import cut_font

_SUBSET_SIZE = 256
_CMAP_BLOCK = 100  # The most entries that PDF allows in one `bfchar` block.


@dataclass(frozen=True)
class Subset:
    name: str
    widths: str
    program: bytes
    """The TrueType file, compressed."""
    program_length: int
    to_unicode: bytes
    """The map that makes text extractable, compressed."""


class Lettering:
    def __init__(self, stock: "Lettering | None" = None) -> None:
        self._stock: tuple[str, ...] = (*stock._stock, *stock._own) if stock else ()
        self._own: list[str] = []
        self._codes: dict[str, tuple[int, int]] = dict(stock._codes) if stock else {}

    def runs(self, text: str) -> list[tuple[int, bytearray]]:
        """One printable line as runs of (subset number, character codes)."""
        runs: list[tuple[int, bytearray]] = []
        current, run = -1, bytearray()
        for character in text:
            subset, code = self._codes.get(character) or self._add(character)
            if subset != current:
                current, run = subset, bytearray()
                runs.append((subset, run))
            run.append(code)
        return runs

    def has(self, text: str) -> bool:
        return all(map(self._codes.__contains__, text))

    def subsets(self) -> list[Subset]:
        return [*map(_cut_stock, self._stock), *map(_cut, self._own)]

    def _add(self, character: str) -> tuple[int, int]:
        if not self._own or len(self._own[-1]) == _SUBSET_SIZE:
            self._own.append("\0")  # Code 0 is a font's "missing" glyph.
        place = (len(self._stock) + len(self._own) - 1, len(self._own[-1]))
        self._own[-1] += character
        self._codes[character] = place
        return place


@cache
def _cut_stock(characters: str) -> Subset:
    return _cut(characters, zlib.Z_BEST_COMPRESSION)


def _cut(characters: str, effort: int = zlib.Z_BEST_SPEED) -> Subset:
    program = cut_font(characters)
    # Viewers and printers cache fonts by name, so different subsets must not share one.
    tag = "".join(chr(65 + byte % 26) for byte in hashlib.sha256(characters.encode()).digest()[:6])
    return Subset(
        name=f"{tag}+{FONT}",
        widths=" ".join(["0", *map(_width_entry, characters[1:])]),
        program=zlib.compress(program, effort),
        program_length=len(program),
        to_unicode=zlib.compress(_to_unicode(characters).encode(), effort),
    )


@cache
def _width_entry(character: str) -> str:
    return f"{width_of(character, 1000):g}"


def _to_unicode(characters: str) -> str:
    # ReportLab's own map is wrong for kanji beyond U+FFFF, such as 𠮟.
    entries = [f"<{code:02x}> <{c.encode('utf-16-be').hex()}>" for code, c in enumerate(characters)]
    blocks = [entries[start : start + _CMAP_BLOCK] for start in range(1, len(entries), _CMAP_BLOCK)]
    return "\n".join(
        [
            "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
            "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
            "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
            "1 begincodespacerange <00> <ff> endcodespacerange",
            *("\n".join([f"{len(block)} beginbfchar", *block, "endbfchar"]) for block in blocks),
            "endcmap CMapName currentdict /CMap defineresource pop end end",
        ]
    )
