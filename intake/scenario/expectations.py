"""The cells that say which report an inject should cause, or waits for."""

import re

from incidents.catalogue import CATALOGUE, FactType
from incidents.drills.script import DAY, USUAL_DEADLINE, Expectation, Trigger
from incidents.errors import InvalidInput
from incidents.facts import Facts
from incidents.terms import Form
from intake.scenario.times import Days
from intake.spreadsheet import Row, narrow

_NOTHING = re.compile(r"[-ー―—–‐−/]*|なし|無し|不要")
_EVERYONE = re.compile(
    r"(訓練)?(参加者|プレイヤー|プレーヤー)(全員|各位)?|全(員|体|機関|班|参加者|参加機関|プレイヤー)"
)
_TEMPLATE_NOTE = re.compile(r"\([^()]*記入\)")
_BETWEEN_NAMES = re.compile(r"(?:[、,/;\n]|及び|および|又は|または)(?![^()]*\))")
_FORM = re.compile(r"(?:様式)?第?([1-4])号?(?:様式)?(?:[-(]?(?:その)?([12])\)?)?(?:\(\D*\))?")
_REPORT_COMES = re.compile(
    r"(?:(?P<who>.+?)(?:から|が|より)の?)??(?:(?P<form>第[1-4]号様式(?:\(?その[12]\)?)?)[のでを]?)?"
    r"(?P<what>直接即報|第(?P<number>\d{1,3})報|続報|即報|報告)?[をが]?"
    r"(?:あった|届いた|来た|(?:送信|提出|報告)?(?:した|された)|送った|行った|行われた|受けた|受信した)"
    r"(?:場合|とき|時|ら)に?(?:付与)?。?"
)
_NUMERIC = (FactType.COUNT, FactType.AMOUNT)
_FIGURE_KEYS = {spec.label: key for key, spec in CATALOGUE.items() if spec.type in _NUMERIC} | {
    "死亡": "dead",
    "行方不明": "missing",
    "負傷": "injured",
    "けが人": "injured",
    "焼損面積": "burned_floor_m2",
    "焼損床面積": "burned_floor_m2",
    "震度": "intensity",
    "最大震度": "intensity",
}
_FIGURE = re.compile(
    r"[\s、,/・;]*(?P<label>119\D+?|\D+?)\s*[:=]?\s*(?P<value>\d{1,3}(?:,\d{3})+|\d{1,15}(?:\.\d+)?)"
    r"(?P<step>[弱強])?\s*(?:千円|世帯|箇所|回線|団体|平方メートル|m2|ha|k[lL]|[人名棟件台機戸隻円階㎡])?"
)


def is_blank(cell: str) -> bool:
    return bool(_NOTHING.fullmatch(narrow(cell).strip()))


def read_names(cell: str) -> tuple[str, ...]:
    """Empty for everyone."""
    parts = _BETWEEN_NAMES.split(_TEMPLATE_NOTE.sub("", narrow(cell)))
    names = [" ".join(part.split()) for part in parts if not is_blank(part)]
    return () if any(map(_EVERYONE.fullmatch, names)) else tuple(dict.fromkeys(names))


def read_trigger(condition: str) -> Trigger | None:
    """None for any condition but a plain 「…から第1報があった場合」: a person must judge it."""
    found = _REPORT_COMES.fullmatch("".join(narrow(condition).split()))
    if found is None or not (found["what"] or found["form"]):
        return None
    return Trigger(
        reporter=found["who"] or "",
        form=_form(found["form"]) if found["form"] else None,
        direct=found["what"] == "直接即報",
        number=int(found["number"]) if found["number"] else None,
        follow_up=found["what"] == "続報",
    )


def read_expectation(row: Row, minute: int | None) -> Expectation | None:
    keys = ("reporter", "form", "route", "kind", "figures", "due")
    cells = {key: "" if is_blank(row[key]) else narrow(row[key]) for key in keys}
    if not any(cells.values()):
        return None
    within, by = _deadline(cells["due"], minute)
    return Expectation(
        reporters=read_names(cells["reporter"]),
        form=_form(cells["form"]) if cells["form"] else None,
        direct=_is_direct(cells["route"]) if cells["route"] else None,
        follow_up=_is_follow_up(cells["kind"]),
        figures=_figures(cells["figures"]),
        within=within,
        by=by,
    )


def _form(cell: str) -> Form:
    found = _FORM.fullmatch("".join(cell.split()))
    if found is None or (found[2] and found[1] != "4"):
        raise InvalidInput(f"様式「{cell[:40]}」を読めません。例: 第1号様式、第4号様式(その1)")
    return Form(f"4-{found[2] or 1}" if found[1] == "4" else found[1])


def _is_direct(cell: str) -> bool:
    if "直接" not in cell and not re.fullmatch(r"(都道府県|県)(経由|へ|のみ)?|即報|通常", cell):
        raise InvalidInput(f"経路「{cell[:40]}」は「直接即報」か「都道府県経由」にしてください。")
    return "直接" in cell


def _is_follow_up(cell: str) -> bool:
    if not re.fullmatch(r"|第[1-9一]\d?報|続報|最終報", cell):
        raise InvalidInput(f"報告区分「{cell[:40]}」は「第1報」か「続報」にしてください。")
    return cell not in ("", "第1報", "第一報")


def _figures(cell: str) -> Facts:
    values: dict[str, object] = {}
    rest = cell.strip()
    while rest.strip("、,。 "):
        found = _FIGURE.match(rest)
        label = found["label"].strip() if found else ""
        names = (label, label.removesuffix("数"), label.removesuffix("数").removesuffix("者"))
        key = next(filter(None, map(_FIGURE_KEYS.get, names)), None)
        if found is None or key is None or (found["step"] and key != "intensity"):
            raise InvalidInput(
                f"数値「{rest.strip()[:40]}」を読めません。例: 死者2 負傷者15 震度6強"
            )
        if key in values:
            raise InvalidInput(f"数値に{CATALOGUE[key].label}が2回あります。")
        value = found["value"].replace(",", "")
        values[key] = value + (found["step"] or "") if key == "intensity" else float(value)
        rest = rest[found.end() :]
    return Facts.of(**values)


def _deadline(cell: str, minute: int | None) -> tuple[int, int | None]:
    if not cell:
        return USUAL_DEADLINE, None
    span = re.fullmatch(
        r"(?:付与後|覚知後)?(?:(\d\d?)時間)?(?:(\d{1,4})分|(\d\d?))?(?:以内|間)?",
        cell.replace(" ", ""),
    )
    if span and (within := int(span[1] or 0) * 60 + int(span[2] or span[3] or 0)):
        return within, None
    by = Days(after=minute).minute_of(cell, "報告期限")
    if minute is not None and not minute < by <= minute + DAY:
        raise InvalidInput(
            f"報告期限「{cell[:40]}」は付与時刻より後にしてください。例: 30分、10:15"
        )
    return USUAL_DEADLINE, by
