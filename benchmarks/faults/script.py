"""What the officers type, and what each 報 must then say. The reader has no part in this."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from incidents.terms import ReportKind

SEND = "送信"


class Figures(NamedTuple):
    dead: float | None
    injured: float | None
    burned_floor_m2: float | None


@dataclass(frozen=True)
class Said:
    """What one 報 says, wherever it is found. No two incidents have the same place."""

    place: str
    number: int
    kind: ReportKind
    figures: Figures | None
    """None in a withdrawal."""

    def __str__(self) -> str:
        return f"{self.place} 第{self.number}報"


@dataclass(frozen=True)
class Line:
    text: str
    answer: tuple[str, ...]
    """Words that mark a reply as the answer to this line."""
    confirms: bool = False


@dataclass(frozen=True)
class Typed:
    said: Said
    desks: tuple[str, str]
    """The prefecture's address, then FDMA's."""
    direct: bool
    lines: tuple[Line, ...]


def reports_of(officer: int, desks: tuple[str, str], dice: Random) -> Iterator[Typed]:
    """Fire after fire, each a first report and up to three more."""
    for fire in itertools.count(1):
        hotel = dice.random() < 0.3
        dead, injured, floor = dice.randint(3, 9), dice.randint(1, 20), dice.randint(100, 600)
        place = f"中央{officer}丁目{fire}番"
        said = Said(place, 1, ReportKind.FIRST, Figures(dead, injured, floor))
        building = "ホテル" if hotel else "住宅"
        facts = f"{place}で{building}火災 死者{dead}名 負傷者{injured}名 焼損床面積{floor}㎡"
        opening = Line("新規", ("新しい事案です",))
        yield Typed(said, desks, hotel, (opening, *_filing(said, facts, dice)))
        for number in range(2, dice.randint(2, 5)):
            if (throw := dice.random()) < 0.6:
                injured, floor = injured + dice.randint(1, 9), floor + dice.randint(1, 99)
                kind, text = ReportKind.UPDATE, f"負傷者{injured}名 焼損床面積{floor}㎡"
            elif throw < 0.85:
                dead += 1
                kind, text = ReportKind.CORRECTION, f"訂正 死者{dead}名 確認誤り"
            else:
                said = Said(place, number, ReportKind.WITHDRAWAL, None)
                yield Typed(said, desks, False, _filing(said, "取消 誤報のため", dice))
                break
            said = Said(place, number, kind, Figures(dead, injured, floor))
            yield Typed(said, desks, False, _filing(said, text, dice))


def _filing(said: Said, text: str, dice: Random) -> tuple[Line, ...]:
    place, label = said.place, f"第{said.number}報"
    amending = said.kind in (ReportKind.CORRECTION, ReportKind.WITHDRAWAL)
    label += f"({said.kind.label})" if amending else ""
    lines = [
        Line(text, (place, f"「送信」で{label}を")),
        Line(SEND, (place, f"{label}を受け付けました"), confirms=True),
    ]
    if said.figures and dice.random() < 0.15:
        lines.append(Line(SEND, (place, label, "二重には送りません")))
    return tuple(lines)
