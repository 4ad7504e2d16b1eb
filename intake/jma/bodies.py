"""The body of each kind of telegram, as fields of a `Bulletin`."""

import re
from collections.abc import Iterator
from datetime import datetime
from typing import Any
from xml.etree.ElementTree import Element

from incidents.catalogue.disaster import INTENSITIES
from incidents.errors import InvalidInput
from incidents.jma.bulletin import Alert
from incidents.jma.duty import REPORTABLE_INTENSITIES
from incidents.times import JST
from intake.jma.safe_xml import every, moment, plain, text

# Every other code, 72 and 73 included, means that nothing is in force any longer.
_TSUNAMI_LEVELS = {"62": "advisory", "51": "warning", "52": "major", "53": "major"}
# Named by code, because the two formats name one warning differently.
_SPECIAL_WARNINGS = {
    "32": "暴風雪特別警報",
    "33": "大雨特別警報",
    "35": "暴風特別警報",
    "36": "大雪特別警報",
    "37": "波浪特別警報",
    "38": "高潮特別警報",
    "39": "土砂災害特別警報",
}
_RIVER_OVERFLOWING = ("51", "53")
_RIVER_SPECIAL_WARNINGS_SINCE = datetime(2026, 5, 28, tzinfo=JST)
# The regulation does not name 噴火警報(周辺海域), a sea volcano's 火口周辺警報: it is suspected.
_VOLCANIC_LEVELS = {"01": ("residential", False), "02": ("crater", False), "03": ("crater", True)}
_PREFECTURES = "Body/Intensity/Observation/Pref"


def intensities(report: Element) -> dict[str, Any]:
    alerts, below = [], {}
    for city in every(report, f"{_PREFECTURES}/Area/City"):
        area, name, step = _code(city, "Code", 7), text(city, "Name"), _intensity(city)
        notes = (*every(city, "Condition"), *every(city, "IntensityStation/Int"))
        if step in REPORTABLE_INTENSITIES:
            alerts.append(Alert(area=area, name=name, level=step))
        elif any("未入電" in (note.text or "") for note in (*notes, *every(city, "MaxInt"))):
            alerts.append(Alert(area=area, name=name, level="5弱", suspected=True))
        elif step:
            below[area] = step
    if not alerts and not below:
        return regional_intensities(report)
    return {**_earthquake(report), "alerts": alerts, "below": below}


def regional_intensities(report: Element) -> dict[str, Any]:
    alerts = [
        Alert(area=_code(prefecture, "Code", 2), name=text(region, "Name"), level=step)
        for prefecture in every(report, _PREFECTURES)
        for region in every(prefecture, "Area")
        if (step := _intensity(region)) in REPORTABLE_INTENSITIES
    ]
    return {**_earthquake(report), "alerts": alerts}


def tsunami(report: Element) -> dict[str, Any]:
    alerts = [
        Alert(area=_code(item, "Area/Code", 3), name=text(item, "Area/Name"), level=level)
        for item in every(report, "Body/Tsunami/Forecast/Item")
        if (level := _TSUNAMI_LEVELS.get(text(item, "Category/Kind/Code")))
    ]
    return {**_earthquake(report), "alerts": alerts}


def weather(report: Element) -> dict[str, Any]:
    alerts = [
        Alert(area=_code(item, "Area/Code", 7), name=text(item, "Area/Name"), level=level)
        for item in _items(report, "Body/Warning", "(市町村等)")
        for kind in every(item, "Kind")
        if (level := _SPECIAL_WARNINGS.get(text(kind, "Code"))) and text(kind, "Status") != "解除"
    ]
    return {"alerts": alerts}


def river(report: Element) -> dict[str, Any]:
    headline = "Head/Headline/Information"
    sent_at = moment(report, "Control/DateTime")
    # Before it became a 特別警報, the same code was a mere 氾濫発生情報.
    is_special = sent_at is not None and sent_at >= _RIVER_SPECIAL_WARNINGS_SINCE
    overflowing = [
        text(item, "Areas/Area/Name")
        for item in _items(report, headline, "(予報区域)")
        if text(item, "Kind/Code") in _RIVER_OVERFLOWING
        and (is_special or "特別警報" in text(item, "Kind/Name"))
    ]
    if not overflowing:
        return {}
    places = {
        _code(area, "CityCode", 7): text(area, "City")
        for area in every(report, "Body/Warning/Item/Areas/Area")
        if text(area, "CityCode")
    } or {
        _code(area, "Code", 6)[:2]: overflowing[0]
        for item in _items(report, headline, "(府県予報区等)")
        for area in every(item, "Areas/Area")
    }
    alerts = [Alert(area=area, name=name, level="氾濫特別警報") for area, name in places.items()]
    return {"source": overflowing[0], "alerts": alerts}


def volcano(report: Element) -> dict[str, Any]:
    alerts = []
    for item in _items(report, "Body/VolcanoInfo", "(対象市町村等)"):
        found = _VOLCANIC_LEVELS.get(text(item, "Kind/Code"))
        if found and text(item, "Kind/Condition") != "解除":
            for area in every(item, "Areas/Area"):
                code, name = _code(area, "Code", 7), text(area, "Name")
                alerts.append(Alert(area=code, name=name, level=found[0], suspected=found[1]))
    names = (text(i, "Areas/Area/Name") for i in _items(report, "Body/VolcanoInfo", "(対象火山)"))
    return {"source": next(names, ""), "alerts": alerts}


def _earthquake(report: Element) -> dict[str, Any]:
    magnitude = text(report, "Body/Earthquake/Magnitude")
    return {
        "source": text(report, "Body/Earthquake/Hypocenter/Area/Name"),
        "origin_at": moment(report, "Body/Earthquake/OriginTime")
        or moment(report, "Head/TargetDateTime"),
        # The largest earthquakes are at first "NaN".
        "magnitude": magnitude if re.fullmatch(r"\d+(\.\d)?", magnitude) else "",
    }


def _items(report: Element, path: str, type_ends: str) -> Iterator[Element]:
    for block in every(report, path):
        if plain(block.get("type")).endswith(type_ends):
            yield from every(block, "Item")


def _intensity(element: Element) -> str:
    written = text(element, "MaxInt")
    step = written.replace("-", "弱").replace("+", "強")
    if step in INTENSITIES:
        return step
    if written in ("", "0") or "未入電" in written:
        return ""
    raise InvalidInput(f"{text(element, 'Name')}の震度「{written[:20]}」を読めません。")


def _code(element: Element, path: str, digits: int) -> str:
    code = text(element, path)
    if not re.fullmatch(f"[0-9]{{{digits - 1},{digits}}}", code):
        raise InvalidInput(f"区域コード「{code[:20]}」を読めません({digits}桁の数字のはずです)。")
    return code.zfill(digits)
