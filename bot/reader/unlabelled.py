"""Figures that no label names, where the unit and the kind of incident say what they are."""

import re

from bot.reader.figure_words import BURNED_AREA
from bot.reader.runs import Run
from bot.reader.scan import Scan
from bot.reader.tally import Tally
from bot.reader.units import in_unit
from incidents.terms import Form


def read_whole_floor_burned(scan: Scan, figure: re.Match[str], area: float) -> None:
    """「延べ面積3,200㎡を全焼」 gives the burned area too; the floor area alone never does."""
    if burned := scan.after(figure.end(), r"\)?[をが]?(?:全焼|焼[損失])(?! ?[:約\d床面棟表])"):
        scan.put(BURNED_AREA, area, burned.span())
    elif scan.after(
        figure.end(), r"[^\n。\d]{0,12}全焼(?! ?[:\d]|した[^\n。、 ]{1,4}\d)"
    ) and not scan.first("焼損床?面積"):
        scan.put(BURNED_AREA, area, suspected=True)


def place_unlabelled(
    scan: Scan, figure: re.Match[str], run: Run, tally: Tally, form: Form | None
) -> None:
    digits, unit = figure["number"], figure["unit"]
    if unit is None:
        return
    area = in_unit(digits, unit, "㎡")
    if area is not None and (whole := scan.before(figure.start(), "延べ? ?約?")):
        scan.put("total_floor_m2", area, figure.span(), whole.span())
        read_whole_floor_burned(scan, figure, area)
    elif area is not None and scan.value("fire_type") == "forest":
        hectares = in_unit(digits, unit, "ha")
        if hectares is not None and not scan.after(figure.end(), "の?うち|中"):
            total = tally.with_earlier("forest_ha", hectares, run, None)
            if total is not None:
                scan.put("forest_ha", total, figure.span())
    elif (
        area is not None
        and form is Form.ACCIDENT
        and scan.after(figure.end(), r"[^\n。\d]{0,16}(?:影響|被害|及)")
    ):
        scan.put("affected_m2", area, figure.span())
    elif (
        form is Form.FIRE
        and unit == "棟"
        and scan.after(figure.end(), "(?:以上|程度)?(?:に|まで)(?:なる|及ぶ|達する|拡大|広がる)")
    ):
        if float(digits) > scan.number("buildings_spread"):
            scan.changes.pop("buildings_spread", None)
            scan.kept += scan.evidence.get("buildings_spread", [])[-2:]
            scan.put("buildings_spread", int(float(digits)), figure.span(), suspected=True)
            scan.kept.append(figure.span())
    elif form is Form.ACCIDENT and (volume := in_unit(digits, unit, "kL")) is not None:
        if scan.after(figure.end(), r"[^\n。、\d]{0,10}タンク(?!ローリー)"):
            scan.put("tank_kl", volume, figure.span())
        elif scan.after(figure.end(), r"[^\n。、\d積]{0,12}(?:漏|流出|流れ)"):
            scan.put("leaked_kl", volume, figure.span())
