"""Comparing two places as officers write them, which may be any part of an address."""

import re
import unicodedata
from collections.abc import Container
from dataclasses import dataclass

_WIDER = re.compile(r"(?:東京都|北海道|京都府|大阪府|.{2,3}県)?(.{1,4}郡(?=.{1,6}[町村]))?")
_TOWN = re.compile(r".{1,6}?[市町村区](?![市町村])")
_WITHIN = re.compile(
    r"(?:内(?=$|の|\s))?[の\s]*(.{1,4}?区)?\s*(?:大字|字)?([^\d\s、,の]*?)"
    r"(?:([\d一二三四五六七八九]+)(?:丁目|号|-)|[\d\s、,の]|$)"
)
_DIGITS = str.maketrans("一二三四五六七八九", "123456789")


@dataclass(frozen=True)
class Place:
    town: str = ""
    ward: str = ""
    locality: str = ""
    block: str = ""
    """丁目, or a road's number."""

    @classmethod
    def of(cls, text: str, towns: Container[str], town: str = "") -> "Place":
        """「川崎町」 is a locality unless `towns` has it. `town` serves when none is named."""
        text = unicodedata.normalize("NFKC", text).strip()
        wider = _WIDER.match(text)
        assert wider
        text = text[wider.end() :]
        named = _TOWN.match(text)
        if named and (wider[1] or named[0].endswith(("市", "村")) or named[0] in towns):
            town, text = named[0], text[named.end() :]
        within = _WITHIN.match(text)
        assert within
        return cls(town, within[1] or "", within[2], (within[3] or "").translate(_DIGITS))

    @property
    def on_a_road(self) -> bool:
        return self.locality.endswith(("道", "線"))

    def same_town(self, other: "Place") -> bool | None:
        """None where either does not say, here and below."""
        return _agree(self.town, other.town)

    def same_locality(self, other: "Place") -> bool | None:
        if False in (self.same_town(other), _agree(self.ward, other.ward)):
            return False
        return _agree(self.locality, other.locality)

    def same_block(self, other: "Place") -> bool | None:
        locality = self.same_locality(other)
        return self.block == other.block if locality and self.block and other.block else locality


def _agree(one: str, other: str) -> bool | None:
    return (one in other or other in one or one[:2] == other[:2]) if one and other else None
