"""第2号様式 (特定の事故), and its variant for 原子力災害等."""

from functools import cache

from incidents.catalogue import CATALOGUE
from incidents.catalogue.accident import ACCIDENT_CLASSES, SITE_CLASSES, SUBSTANCE_CLASSES
from incidents.facts import Fact, Facts
from projections.forms.blank import Blank
from projections.forms.box import REST, Box
from projections.forms.cell import Cell
from projections.forms.choices import STATUS_WIDTH, circle, one_of, options_in_line
from projections.forms.entries import Entries
from projections.forms.font import width_of
from projections.forms.layouts import common
from projections.forms.layouts.accident_forces import forces
from projections.forms.layouts.common import HEADING
from projections.forms.page import Align

_LEFT_HALF, _SECOND_HEADING = 262, 68
_KINDS = {"burning": "火災", "explosion": "爆発", "leak": "漏えい", "other": "その他"}
_NUCLEAR_SIGNS = ("nuclear_site", "exposed", "contaminated")
_NUCLEAR_EVENTS = (
    *("burning", "explosion", "leak", "radiation_leak"),
    *("nuclear_transport_notice", "article_10_notice"),
)


def variant_of(facts: Facts) -> tuple[bool, bool]:
    """Whether it is a 原子力災害等, and whether that is so far only feared (記入要領 2(12)ア)."""
    nuclear = facts.text("accident_class") == "nuclear" or any(map(facts.value, _NUCLEAR_SIGNS))
    events = [facts[key] for key in _NUCLEAR_EVENTS if facts.flag(key)]
    if events:
        return nuclear, nuclear and all(event.suspected for event in events)
    return nuclear, facts.get("accident_class") == Fact("nuclear", suspected=True)


@cache
def accident_blank(nuclear: bool, feared: bool) -> Blank:
    blank, table = common.portrait_blank("第2号様式(特定の事故)", common.FIRST_REPORT_NOTE)
    _accident_class(blank, Box(common.LEFT, 90, 272, 64))
    common.receiver(blank, 158)
    people, account = (80, 36) if nuclear else (56, 48)
    rows = iter(table.rows(20, 21, 28, 40, 20, 32, 20, 25, account, people, 166, 24, REST))
    _kind(blank, blank.titled(next(rows), "事故種別", HEADING))
    place = "発生のおそれの場所" if feared else "発生場所"
    blank.fact(blank.titled(next(rows), place, HEADING), "place")
    _site(blank, next(rows))
    _times(blank, next(rows), "発生のおそれの日時" if feared else "発生日時")
    _pair(blank, next(rows), ("消防覚知方法", "aware_by"), ("気象状況", "weather"))
    _substance(blank, next(rows))
    _facility_class(blank, blank.titled(next(rows), "施設の区分", HEADING))
    kind = ("危険物施設の\n区分", "hazmat_facility_kind")
    _pair(blank, next(rows), ("施設の概要", "facility_summary"), kind)
    blank.passage(blank.titled(next(rows), "事故の概要", HEADING), "事故の概要", ["summary"])
    _casualties(blank, blank.titled(next(rows), "死傷者", HEADING), nuclear)
    forces(blank, next(rows))
    common.headquarters_row(blank, next(rows))
    common.notes_row(blank, next(rows), "notes")
    return blank


def _pair(blank: Blank, row: Box, first: tuple[str, str], second: tuple[str, str]) -> None:
    left, right = row.columns(_LEFT_HALF, REST)
    blank.fact(blank.titled(left, first[0], HEADING), first[1])
    blank.fact(blank.titled(right, second[0], _SECOND_HEADING), second[1])


def _accident_class(blank: Blank, box: Box) -> None:
    name, brace, options = box.columns(STATUS_WIDTH - 4, 8, REST)
    blank.text(name.x, name.middle, "事故名", 9)
    blank.brace(brace.inset(1, 3))
    rings = {}
    lines = zip(options.equal_rows(4), ACCIDENT_CLASSES.items(), strict=True)
    for number, (line, (value, text)) in enumerate(lines, 1):
        rings[value], _ = blank.option(line.x + 3, line.middle, number, text)
    status = Box(box.x - 6, name.middle + 6, STATUS_WIDTH, 14)
    circle(blank, box.inset(-3, -1), rings, one_of("accident_class"), status)


def _kind(blank: Blank, box: Box) -> None:
    rings, rest = options_in_line(blank, box, _KINDS.items(), 12)
    other, status = rest.columns(REST, 58)
    blank.cell(Cell("その他の事故種別", _brackets(blank, other)), _other_kind)
    circle(blank, box, rings, _kinds, status)


def _kinds(entries: Entries) -> dict[str, bool]:
    """Several can apply. A stated 「なし」 is listed in words: no ring would also mean unknown."""
    chosen: dict[str, bool] = {}
    for key in ("burning", "explosion", "leak", "odour", "accident_other"):
        fact = entries.consult(key)
        if fact and fact.value:
            entries.take(key)
            option = key if key in _KINDS else "other"
            chosen[option] = chosen.get(option, True) and fact.suspected
    return chosen


def _other_kind(entries: Entries) -> str:
    odour = entries.facts.get("odour")
    words = ["異臭(おそれ)" if odour.suspected else "異臭"] if odour and odour.value else []
    if "accident_other" in entries.facts:
        words.append(entries.value("accident_other"))
    return "、".join(words)


def _brackets(blank: Blank, box: Box) -> Box:
    blank.text(box.x + 1, box.middle, "(", 9)
    blank.text(box.right, box.middle, ")", 9, Align.RIGHT)
    return box.inset(4, 1)


def _written_in(blank: Blank, box: Box, key: str) -> None:
    blank.optional(Cell(CATALOGUE[key].label, _brackets(blank, box)), key)


def _site(blank: Blank, row: Box) -> None:
    left, right = row.columns(_LEFT_HALF - 44, REST)
    blank.fact(blank.titled(left, "事業所名", HEADING), "business_name")
    district, classes = blank.titled(right, "特別防災\n区域", 46).equal_rows(2)
    blank.fact(district, "complex_district")
    rings, x = {}, classes.x + 9
    blank.text(x - 4, classes.middle, "〔", 8)
    for value, text in SITE_CLASSES.items():
        rings[value] = Box(x + 4, classes.middle - 5.8, width_of(text, 8) + 8, 11.6)
        blank.text(x + 8, classes.middle, text + ("〕" if value == "other" else "、"), 8)
        x += rings[value].width + 2
    circle(blank, classes, rings, one_of("site_class"), classes.columns(REST, STATUS_WIDTH)[1])


def _times(blank: Blank, row: Box, occurred: str) -> None:
    left, right = row.columns(_LEFT_HALF, REST)
    box = blank.titled(left, f"{occurred}\n(覚知日時)", HEADING)
    common.time_and_bracketed(blank, box, "occurred_at", "aware_at")
    found, ended = right.rows(14, REST)
    blank.fact(blank.titled(found, "発見日時", _SECOND_HEADING), "discovered_at", Align.CENTRE)
    box = blank.titled(ended, "鎮火日時\n(処理完了)", _SECOND_HEADING)
    common.time_and_bracketed(blank, box, "extinguished_at", "handled_at")


def _substance(blank: Blank, row: Box) -> None:
    left, right = row.columns(REST, 142)
    box = blank.titled(left, "物質の区分", HEADING)
    upper, lower = box.inset(0, 1).equal_rows(2)
    options = list(SUBSTANCE_CLASSES.items())
    rings, _ = options_in_line(blank, upper, options[:4], 7)
    more, rest = options_in_line(blank, lower, options[4:], 7, first=5)
    other, status = rest.columns(REST, STATUS_WIDTH)
    _written_in(blank, other, "substance_other")
    circle(blank, box, rings | more, one_of("substance_class"), status)
    blank.fact(blank.titled(right, "物質名", 36), "substance")


def _facility_class(blank: Blank, box: Box) -> None:
    rings, rest = options_in_line(blank, box, CATALOGUE["facility_class"].choices.items(), 7)
    other, status = rest.columns(REST, STATUS_WIDTH)
    _written_in(blank, other, "facility_other")
    circle(blank, box, rings, one_of("facility_class"), status)


def _casualties(blank: Blank, box: Box, nuclear: bool) -> None:
    left, right = box.columns(_LEFT_HALF - HEADING + 28, REST)
    blank.frame(right)
    dead, details = left.rows(15, REST)
    blank.amounts(dead, 84, {"dead": "死者(性別・年齢)"})
    common.dead_details(blank, details)
    if nuclear:
        right, radiation = right.rows(REST, 28)
        common.injured_with_transported(blank, right, "負傷者")
        lines = radiation.columns(REST, 82)[0]
        blank.amounts(lines, lines.width - 76, {"exposed": "被ばく者", "contaminated": "汚染者"})
    else:
        common.injured_with_transported(blank, right)
