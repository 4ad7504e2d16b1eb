"""Reading a telegram's envelope: what it is, when it was sent, and whether it is real."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from xml.etree.ElementTree import Element

from incidents.errors import InvalidInput
from incidents.jma.bulletin import Bulletin, Hazard, InfoType
from incidents.terms import Mode
from intake.jma import bodies
from intake.jma.safe_xml import every, moment, name_of, parse, text

MAX_TELEGRAM_BYTES = 5 * 2**20

_Body = Callable[[Element], dict[str, Any]]
_KINDS: tuple[tuple[str, Hazard, _Body], ...] = (
    ("震源・震度に関する情報", Hazard.INTENSITY, bodies.intensities),
    ("震度速報", Hazard.REGIONAL_INTENSITY, bodies.regional_intensities),
    ("津波警報・注意報・予報a?", Hazard.TSUNAMI, bodies.tsunami),
    ("噴火警報・予報", Hazard.VOLCANO, bodies.volcano),
    ("指定河川洪水予報", Hazard.WEATHER, bodies.river),
    ("気象特別警報・警報・注意報", Hazard.WEATHER, bodies.weather),
    (r"気象警報・注意報\((H27|R06)\)(\((?!集約).+\))?", Hazard.WEATHER, bodies.weather),
)
_MODES = {"通常": Mode.LIVE, "訓練": Mode.DRILL, "試験": Mode.TEST}
_INFO_TYPES = {one.label: one for one in InfoType} | {"遅延": InfoType.ISSUED}


@dataclass(frozen=True)
class Telegram:
    title: str
    mode: Mode
    bulletin: Bulletin | None
    """None for a kind that no criterion depends on, such as 噴火速報 or 降灰予報."""


def hazard_of(title: str) -> Hazard | None:
    return next((hazard for pattern, hazard, _ in _KINDS if re.fullmatch(pattern, title)), None)


def read_telegram(data: bytes) -> Telegram:
    report = parse(data, MAX_TELEGRAM_BYTES)
    if name_of(report) == "feed":
        raise InvalidInput("これは電文の一覧(Atomフィード)です。電文のXMLを指定してください。")
    title = text(report, "Control/Title")
    if name_of(report) != "Report" or not title:
        raise InvalidInput("気象庁防災情報XMLの電文ではありません。")
    mode = _MODES.get(text(report, "Control/Status"))
    if mode is None:
        raise InvalidInput("電文の Status が「通常」「訓練」「試験」のどれでもありません。")
    for pattern, hazard, body in _KINDS:
        if re.fullmatch(pattern, title):
            return Telegram(title, mode, _bulletin(report, title, mode, hazard, body))
    return Telegram(title, mode, None)


def _bulletin(report: Element, title: str, mode: Mode, hazard: Hazard, body: _Body) -> Bulletin:
    info_type = _INFO_TYPES.get(text(report, "Head/InfoType"))
    if info_type is None:
        raise InvalidInput("電文の InfoType が「発表」「訂正」「取消」のどれでもありません。")
    sent_at = moment(report, "Control/DateTime")
    if sent_at is None:
        raise InvalidInput("電文に発表時刻(Control/DateTime)がありません。")
    if info_type is not InfoType.CANCELLED and not every(report, "Body"):
        raise InvalidInput("電文に本文(Body)がありません。")
    # A tsunami warning for several earthquakes lists them all. Weather warnings have no EventID.
    event = min(text(report, "Head/EventID").split(), default="")
    if body is bodies.weather:
        event = f"{title} {text(report, 'Head/Title')}"
    if not event:
        raise InvalidInput("電文に EventID がありません。")
    serial = text(report, "Head/Serial")
    return Bulletin(
        title=title,
        mode=mode,
        hazard=hazard,
        subject=event,
        info_type=info_type,
        sent_at=sent_at,
        reported_at=moment(report, "Head/ReportDateTime") or sent_at,
        serial=int(serial) if re.fullmatch("[0-9]{1,8}", serial) else 0,
        **({} if info_type is InfoType.CANCELLED else body(report)),
    )
