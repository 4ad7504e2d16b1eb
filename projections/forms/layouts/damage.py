"""第4号様式(その2) (被害状況即報). Its arrangement is reconstructed from an older edition."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from incidents.catalogue import CATALOGUE
from incidents.catalogue.damage import PRIVATE_LOSSES, PUBLIC_LOSSES
from incidents.catalogue.disaster import HOME_DAMAGE
from incidents.terms import Form
from incidents.times import full_time
from projections.forms.blank import Blank
from projections.forms.box import REST, Box
from projections.forms.cell import Cell
from projections.forms.entries import UNKNOWN
from projections.forms.layouts import common, disaster
from projections.forms.page import LANDSCAPE, OUTLINE, Align

_TABLE = Box(common.LEFT, 88, LANDSCAPE[0] - 2 * common.LEFT, 440)
_LINE = _TABLE.height / 27
_SIDE, _UNIT, _FIGURE, _SIZE = 16, 24, 66, 8


@dataclass(frozen=True)
class Group:
    """A heading that spans several lines. A line is a fact's key, or its key and its wording."""

    title: str
    lines: Sequence["Line"]
    width: float = _SIDE


Line = str | tuple[str, str] | Group


def _worded(labels: Mapping[str, str]) -> list[Line]:
    return list(labels.items())


_PEOPLE_AND_HOMES: Sequence[Line] = (
    Group(
        "人的被害",
        (
            *("dead", "related_dead", "missing"),
            Group("負傷者", ("badly_wounded", "lightly_wounded"), 36),
        ),
    ),
    Group(
        "住家被害",
        [
            Group(name, [(f"{unit}_{key}", "") for unit in ("homes", "households", "people")], 76)
            for key, name in HOME_DAMAGE.items()
        ],
    ),
    Group("非住家", _worded({"public_buildings": "公共建物", "other_buildings": "その他"})),
)
_OTHER_DAMAGE: Sequence[Line] = (
    Group(
        "その他",
        (
            Group("田", _worded({"paddy_lost_ha": "流失・埋没", "paddy_flooded_ha": "冠水"})),
            Group("畑", _worded({"field_lost_ha": "流失・埋没", "field_flooded_ha": "冠水"})),
            *("schools_damaged", "hospitals_damaged", "roads_damaged", "bridges_damaged"),
            *("rivers_damaged", "ports_damaged", "erosion_works_damaged", "waste_plants_damaged"),
            *("cliff_collapses", "railways_cut", "ships_damaged", "water_cut", "phones_cut"),
            *("power_cut", "gas_cut", "walls_damaged"),
        ),
    ),
    "households_affected",
    "people_affected",
    Group(
        "火災発生",
        _worded({"building_fires": "建物", "hazmat_fires": "危険物", "other_fires": "その他"}),
    ),
)
_LOSSES: Sequence[Line] = (
    *PUBLIC_LOSSES,
    "loss_public_subtotal",
    "municipalities_with_public_loss",
    Group("その他", _worded({**PRIVATE_LOSSES, "loss_other": "その他"})),
    "loss_total",
)


@cache
def damage_blank() -> Blank:
    blank = Blank(LANDSCAPE)
    blank.text(_TABLE.x, 76, f"{Form.DAMAGE.label}\u3000(被害状況即報)", 12)
    common.receiver(blank, 65, _TABLE.right - 220)
    blank.frame(_TABLE, OUTLINE)
    first, second, right = _TABLE.columns(182, 176, REST)
    header, people_and_homes = first.rows(_LINE * 5.8, REST)
    _header(blank, header)
    _block(blank, people_and_homes, _PEOPLE_AND_HOMES)
    _block(blank, second, _OTHER_DAMAGE)
    upper, outline, response = right.rows(_LINE * 12, REST, 122)
    losses, standing = upper.columns(200, REST)
    _block(blank, losses, _LOSSES, 80)
    _standing(blank, standing)
    disaster.outline(blank, _beside(blank, outline, "災害の概況"), 44)
    activity, sdf, measures = _beside(blank, response, "応急対策の状況").rows(54, 32, REST)
    disaster.fire_service_activity(blank, blank.titled(activity, "消防機関等の\n活動状況", 60))
    disaster.self_defence_forces(blank, blank.titled(sdf, "自衛隊の\n災害派遣", 60))
    disaster.other_measures(blank, blank.titled(measures, "その他", 60))
    blank.text(_TABLE.x, _TABLE.bottom + 7, "※ 被害額は省略することができる。", 7.5)
    return blank


def _header(blank: Blank, box: Box) -> None:
    prefecture, municipality, report, reporter = box.rows(15, 20, REST, 18)
    cell = Cell("都道府県", blank.titled(prefecture, "都道府県", 48))
    blank.cell(cell, lambda entries: entries.sheet.prefecture or UNKNOWN)
    cell = Cell("市町村(消防本部名)", blank.titled(municipality, "市町村\n(消防本部名)", 48))
    blank.cell(cell, lambda entries: entries.sheet.municipality)
    name, number, time = blank.titled(report, "災害名\n・\n報告番号", 48).rows(REST, 12, 12)
    blank.fact(name, "disaster_name")
    blank.cell(Cell("報告番号", number), lambda entries: f"第{entries.sheet.number}報")
    cell = Cell("報告日時", time, size=8)
    blank.cell(cell, lambda entries: f"({full_time(entries.sheet.reported_at)}現在)")
    cell = Cell("報告者名", blank.titled(reporter, "報告者名", 48))
    blank.cell(cell, lambda entries: entries.sheet.reporter or UNKNOWN)


def _block(blank: Blank, box: Box, lines: Sequence[Line], figure: float = _FIGURE) -> None:
    titles, body = box.rows(box.height / (_count(lines) + 1), REST)
    for title, text in zip(titles.columns(REST, figure), ("区分", "被害"), strict=True):
        blank.heading(title, text, _SIZE)
    _lines(blank, body, lines, figure)
    blank.frame(box, OUTLINE)


def _count(lines: Sequence[Line]) -> int:
    return sum(_count(line.lines) if isinstance(line, Group) else 1 for line in lines)


def _lines(blank: Blank, box: Box, lines: Sequence[Line], figure: float) -> None:
    heights = [box.height * _count([line]) / _count(lines) for line in lines]
    for row, line in zip(box.rows(*heights), lines, strict=True):
        if isinstance(line, Group):
            title, rest = row.columns(line.width, REST)
            write = blank.side_heading if line.width == _SIDE else blank.heading
            write(title, line.title, _SIZE)
            _lines(blank, rest, line.lines, figure)
            continue
        key, text = (line, CATALOGUE[line].label) if isinstance(line, str) else line
        title, unit, value = row.columns(REST, _UNIT, figure)
        if text:
            blank.heading(title, text, _SIZE)
        blank.heading(unit, CATALOGUE[key].unit, _SIZE)
        blank.number(value, key)


def _beside(blank: Blank, box: Box, title: str, width: float = _SIDE) -> Box:
    side, rest = box.columns(width, REST)
    blank.side_heading(side, title, _SIZE)
    blank.frame(rest)
    return rest


def _standing(blank: Blank, box: Box) -> None:
    headquarters, relief, telephone = box.rows(REST, 70, 26)
    upper, lower = _beside(blank, headquarters, "災害対策本部等\nの設置状況", 26).rows(42, REST)
    disaster.prefecture_headquarters(blank, _beside(blank, upper, "都道府県"))
    disaster.municipal_headquarters(blank, _beside(blank, lower, "市町村"))
    names, total = _beside(blank, relief, "災害救助法\n適用市町村名", 26).rows(REST, 15)
    blank.passage(names, "災害救助法適用市町村名", ["relief_act_municipalities"])
    label, count = total.columns(REST, 90)
    blank.label(label, "計", align=Align.RIGHT)
    blank.amount(count, "relief_act_count")
    disaster.calls(blank, blank.titled(telephone, "119番通報件数", 66))
