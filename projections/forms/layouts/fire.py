"""第1号様式 (火災)."""

from functools import cache

from incidents.facts import Fact, shown
from projections.forms.blank import Blank
from projections.forms.box import REST, Box
from projections.forms.cell import Cell
from projections.forms.choices import choice_row
from projections.forms.entries import UNKNOWN, Entries
from projections.forms.layouts import common
from projections.forms.layouts.common import HEADING
from projections.forms.page import Align

_LEFT_HALF, _SECOND_HEADING = 272, 72


@cache
def fire_blank() -> Blank:
    blank, table = common.portrait_blank("第1号様式(火災)", common.FIRST_REPORT_NOTE)
    common.receiver(blank, 138)
    blank.text(common.LEFT, 170, "※ 特定の事故を除く。", 9)
    rows = iter(table.rows(24, 26, 34, 32, 28, 90, 30, 60, 22, 70, 32, 26, REST))
    choice_row(blank, blank.titled(next(rows), "火災種別", HEADING), "fire_type", 16)
    blank.cell(
        Cell("出火場所", blank.titled(next(rows), "出火場所", HEADING)),
        lambda entries: entries.value("place"),
    )
    _times(blank, next(rows))
    _premises(blank, next(rows))
    left, right = next(rows).columns(_LEFT_HALF, REST)
    blank.fact(blank.titled(left, "出火箇所", HEADING), "origin")
    blank.fact(blank.titled(right, "出火原因", _SECOND_HEADING), "cause")
    _casualties(blank, next(rows))
    _building(blank, blank.titled(next(rows), "建物の概要", HEADING))
    _burned(blank, blank.titled(next(rows), "焼損程度", HEADING))
    left, right = next(rows).columns(_LEFT_HALF, REST)
    blank.amount(blank.titled(left, "り災世帯数", HEADING), "households_affected")
    blank.fact(blank.titled(right, "気象状況", _SECOND_HEADING), "weather")
    _forces(blank, blank.titled(next(rows), "消防活動状況", HEADING))
    box = blank.titled(next(rows), "救急・救助\n活動状況", HEADING)
    blank.passage(box, "救急・救助活動状況", ["rescue_activity"], ["transported", "rescued"])
    common.headquarters_row(blank, next(rows))
    common.notes_row(blank, next(rows), "summary", "notes")
    return blank


def _times(blank: Blank, row: Box) -> None:
    left, right = row.columns(_LEFT_HALF, REST)
    box = blank.titled(left, "出火日時\n(覚知日時)", HEADING)
    common.time_and_bracketed(blank, box, "occurred_at", "aware_at")
    upper, lower = blank.titled(right, "(鎮圧日時)\n鎮火日時", _SECOND_HEADING).equal_rows(2)
    blank.bracketed(upper, "contained_at")
    blank.fact(lower, "extinguished_at", Align.CENTRE)


def _premises(blank: Blank, row: Box) -> None:
    left, right = row.columns(_LEFT_HALF, REST)
    blank.cell(
        Cell("火元の業態・用途", blank.titled(left, "火元の業態・\n用途", HEADING)), _occupancy
    )
    box = blank.titled(right, "事業所名\n(代表者氏名)", _SECOND_HEADING)
    blank.cell(
        Cell("事業所名(代表者氏名)", box),
        lambda entries: f"{entries.value('business_name')}\n({entries.value('representative')})",
    )


def _occupancy(entries: Entries) -> str:
    """The officer's own words, or else the class of use that they chose."""
    words, use = entries.take("occupancy"), entries.facts.get("building_use")
    if use and (not words or shown("building_use", use) == shown("occupancy", words)):
        return entries.value("building_use")
    return entries.value("occupancy")


def _casualties(blank: Blank, row: Box) -> None:
    left, right = row.columns(_LEFT_HALF, REST)
    dead, details, injured = blank.titled(left, "死傷者", HEADING).rows(15, 20, REST)
    blank.amounts(dead, 84, {"dead": "死者(性別・年齢)"})
    common.dead_details(blank, details)
    total, grades = injured.rows(14, REST)
    blank.amounts(total, 84, {"injured": "負傷者"})
    grades = grades.columns(32, REST)[1]
    blank.amounts(grades, 52, {"serious": "重症", "moderate": "中等症", "minor": "軽症"})
    blank.fact(blank.titled(right, "死者の生じた\n理由", _SECOND_HEADING), "death_reason")


def _building(blank: Blank, box: Box) -> None:
    left, right = box.columns(_LEFT_HALF - HEADING, REST)
    for row, name, wording in zip(
        left.equal_rows(2),
        ("構造", "階層"),
        (lambda entries: entries.value("structure"), _storeys),
        strict=True,
    ):
        label, value = row.columns(30, REST)
        blank.label(label, name, align=Align.LEFT)
        blank.cell(Cell(name, value), wording)
    right = right.columns(190, REST)[0]
    blank.amounts(
        right, _SECOND_HEADING, {"footprint_m2": "建築面積", "total_floor_m2": "延べ面積"}
    )


def _storeys(entries: Entries) -> str:
    sides = {"floors_above": "地上", "floors_below": "地下"}
    known = [side + entries.value(key) for key, side in sides.items() if entries.take(key)]
    return " ".join(known) or UNKNOWN


def _burned(blank: Blank, box: Box) -> None:
    left, right = box.columns(218, REST)
    counts, brace, total = blank.titled(left, "焼損\n棟数", 30).inset(0, 2).columns(108, 7, REST)
    grades = {
        "burned_totally": "全焼",
        "burned_half": "半焼",
        "burned_partly": "部分焼",
        "burned_slightly": "ぼや",
    }
    blank.amounts(counts, 36, grades)
    blank.brace(brace.inset(0, 2), closing=True)
    blank.amounts(total.inset(0, 16), 18, {"buildings_burned": "計"})
    areas = {
        "burned_floor_m2": "建物焼損床面積",
        "burned_surface_m2": "建物焼損表面積",
        "forest_ha": "林野焼損面積",
    }
    blank.amounts(blank.titled(right, "焼損\n面積", 40).inset(0, 2), 72, areas)


def _forces(blank: Blank, box: Box) -> None:
    *rows, others, activity = box.rows(14, 14, 14, REST)
    for row, name, key in zip(
        rows, ("消防本部(署)", "消防団"), ("brigade", "volunteer"), strict=True
    ):
        label, vehicles, people, _ = row.columns(170, 100, 90, REST)
        blank.label(label, name, align=Align.LEFT)
        blank.amount(vehicles, f"{key}_vehicles")
        blank.amount(people, f"{key}_people")
    label, vehicles, people, _ = others.columns(170, 100, 90, REST)
    blank.label(label, "その他(消防防災ヘリコプター等)", align=Align.LEFT)
    blank.cell(Cell("その他の台数・機数", vehicles, Align.RIGHT), _other_craft)
    blank.cell(Cell("その他の人員", people, Align.RIGHT), _other_people)
    blank.optional(Cell("消防活動状況", activity), "activity")


def _other_craft(entries: Entries) -> str:
    known = [entries.value(key) for key in ("other_vehicles", "helicopters") if entries.take(key)]
    return "・".join(known) or f"{UNKNOWN} 台・機"


def _other_people(entries: Entries) -> str:
    """One cell for two facts: when both are known it has their sum, and they are listed below."""
    keys = ("other_people", "helicopter_people")
    known = {key: fact for key in keys if (fact := entries.consult(key))}
    if len(known) < len(keys):
        return entries.amount(next(iter(known), keys[0]))
    total = sum(entries.facts.number(key) or 0 for key in keys)
    return shown(keys[0], Fact(total, any(fact.suspected for fact in known.values())))
