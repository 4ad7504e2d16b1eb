"""Finds the counts of people in a message, the people who are only described, and the statuses."""

import re
from dataclasses import dataclass, field

from bot.reader.patterns import compiled
from bot.reader.people_words import CREW, ONE_PERSON, SOME_PEOPLE, STATUS
from bot.reader.qualifiers import PART
from bot.reader.scan import Span

REACH = 30
"""How far apart, in characters, two words can be and still belong together."""

AGE = r"\d{1,3}(?:歳代?|代|才)(?:くらい|位)?"
_AFTER_A_PART = tuple("でへにの側市町村区生")
_NEXT_UP = "|".join(f"{low}[、,](?={low + 1}[名人])" for low in range(1, 9))
# 「負傷者2、3名」 is two or three people; 「死者2、3名負傷」 is two figures.
_LOW = (
    rf"\d{{1,7}}[~-]|(?<![者症傷亡明止A:])(?<!: )(?:{_NEXT_UP})"
    rf"|(?:{_NEXT_UP})(?!..[がは]?(?:死亡|負傷|重|軽|中等|搬送|心肺|行方|けが))"
)
_COUNT = (
    rf"(?<![\d.第])(?P<low>(?<![焼壊上下損])(?:{_LOW}))?(?P<number>\d{{1,7}})(?P<vague>数|余り?)?"
    r"(?:(?P<unit>名|人(?!暮|乗り|家族|世帯|組|部屋|態勢|体制)|体|(?=遺体))"
    r"|(?=$|[ \n、。,()/・→\x00]|[重中軽死負赤黄緑黒]|うち|です))"
)
_TOKEN = (
    rf"{STATUS}|{_COUNT}|(?P<person>[男女]性?[・ (]?{AGE}|(?:{AGE}[ の]?)?(?:{ONE_PERSON}|{CREW})"
    rf"|{AGE}(?=[ ・]?[重中軽死C心]|[と、]{AGE}の(?!夫[婦妻]|男女)))"
)


@dataclass
class Said:
    status: str
    span: Span
    qualifies: bool = False
    """It describes the people after it, and so nobody before it: 「連絡が取れない人6名」."""


@dataclass
class Group:
    count: int
    span: Span
    lead: str
    """The words between the previous count or status and this count."""
    counted: bool = True
    """False for one person who is only described: 「64歳女性」."""
    up_to: int | None = None
    """The top of a loose figure: 「2〜3名」, 「十数名」."""
    has_unit: bool = True
    described: bool = False
    crew: bool = False
    in_doubt: bool = False
    """It has its status from a list that it may not belong to."""
    label: Said | None = None
    said: list[Said] = field(default_factory=list)
    within: "Group | None" = None
    """The group that this one is a part of, by brackets or うち."""

    @property
    def statuses(self) -> list[Said]:
        return [self.label, *self.said] if self.label else self.said


def people_tokens(text: str) -> list[Group | Said]:
    tokens: list[Group | Said] = []
    done = 0
    for found in compiled(_TOKEN).finditer(text):
        lead = compiled("[\n。]").split(text[max(done, found.start() - REACH) : found.start()])[-1]
        last = tokens[-1] if tokens else None
        if found["person"]:
            crew = bool(compiled(CREW).search(found[0]))
            token = Group(
                1 + found[0].endswith(("夫婦", "夫妻")),
                found.span(),
                lead,
                counted=False,
                described=True,
                crew=crew,
            )
            if isinstance(last, Group) and not last.counted and text[done : found.start()] in "の ":
                last.span, last.crew = (last.span[0], found.end()), crew or last.crew
            else:
                tokens.append(token)
        elif found["number"]:
            gap = text[max(done, found.start() - REACH) : found.start()]
            after_status = isinstance(last, Said) and compiled("[ :は約計+]{0,3}").fullmatch(gap)
            after_person = isinstance(last, Group) and not last.counted and not gap
            if found["unit"] is None and not (
                after_status or after_person or _is_terse(text, found)
            ):
                continue
            tokens.append(_counted(text, found, lead, tokens))
        else:
            tokens.append(Said(found.lastgroup or "", found.span()))
        done = found.end()
    return tokens


def _is_terse(text: str, found: re.Match[str]) -> bool:
    """A count with no unit before its status: 「1死亡 2負傷」."""
    terse = compiled(r"(?<![^ \n、。])\d{1,3}(?:死亡|負傷|[重軽][症傷]|中等症)(?![者:]?\d)")
    return bool(terse.match(text, found.start()))


def _counted(text: str, found: re.Match[str], lead: str, tokens: list[Group | Said]) -> Group:
    number = int(found["number"])
    group = Group(number, found.span(), lead, has_unit=found["unit"] is not None)
    if lead.endswith("男女各"):
        group.count *= 2
    if found["low"] and int(found["low"][:-1]) < number:
        group.count, group.up_to = int(found["low"][:-1]), number
    elif found["vague"] == "数":
        group.count, group.up_to = number + 2, number + 9
    named = text[max(0, found.start() - 3) : found.start()].rstrip().endswith("患者")
    group.described = named or bool(
        compiled(rf"(?:{SOME_PEOPLE}|[男女])[ら等の約 ]{{0,2}}$").search(lead)
        or (lead.endswith(_AFTER_A_PART) and compiled(rf"(?:{PART}|\x00に)$").search(lead))
    )
    # People described just before a count are within it: 「運転手を含む12人」.
    joint = (
        r"(?:\(\d{1,3}歳?\))?[ の:がはら計約)]{0,3}|.{0,8}(?:を?含む|など|ら|の|合わせて)計?"
        r"|の?[^\x00-\u30a0\u30fb]{1,5}"  # An occupation: 「男性従業員2人」.
    )
    start = found.start()
    while tokens and isinstance(last := tokens[-1], Group) and not last.counted:
        gap = text[last.span[1] : start]
        if not compiled(joint).fullmatch(gap):
            break
        group.crew = last.crew and start == found.start() and not compiled("含|など|ら").search(gap)
        group.described, group.lead, start = True, last.lead + gap, last.span[0]
        group.span = (start, found.end())
        tokens.pop()
        joint = (
            r"(?:\(\d{1,3}歳?\))?(?:[と、・や]|及び).{0,6}"
            if number > 1 and not group.crew
            else "(?!)"
        )
    return group
