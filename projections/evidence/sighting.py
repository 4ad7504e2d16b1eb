"""A 照合値 as somebody pasted it, and the event that it was found on."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import datetime

from eventsourcing.persistence import StoredEvent
from pydantic_core import from_json

from incidents.actors import Stamp
from incidents.errors import InvalidInput, TooLarge
from incidents.terms import Mode, ReportKind
from incidents.times import full_time

MAX_PASTED_LENGTH = 20_000
_LENGTH = 64

_INCIDENT = re.compile(r"(?<![0-9a-z])\d{8}-[0-9a-z]{5}(?![0-9a-z])")
# What a mail's quoting or encoding, or a PDF's line end, can put inside a digest.
_BREAKS = r"[\s>|=\-\u00ad\u200b-\u200d\u2010-\u2015\u2060\u2212\ufeff]+"
_RUN = re.compile(rf"[0-9a-f]+(?:{_BREAKS}[0-9a-f]+)*")


@dataclass(frozen=True)
class Sighting:
    incident: str
    mode: Mode
    version: int
    report: int | None
    kind: ReportKind | None
    at: datetime
    by: str

    def __str__(self) -> str:
        what = f"{self.version}番目の記録"
        if self.kind:
            plain = self.kind in (ReportKind.FIRST, ReportKind.UPDATE)
            what = f"第{self.report}報" + ("" if plain else f"({self.kind.label})")
        mark = "" if self.mode is Mode.LIVE else f"【{self.mode.label}】"
        return f"{mark}事案 {self.incident} の{what}({full_time(self.at)}、{self.by})"


def sighting_of(stored: StoredEvent, mode: str) -> Sighting:
    """From the plain JSON, so that it also reads an event of a later release."""
    body = from_json(stored.state)["body"]
    stamp, filing = Stamp.model_validate(body["stamp"]), body["data"].get("filing")
    return Sighting(
        incident=body["stream"],
        mode=Mode(mode),
        version=stored.originator_version,
        report=filing and filing["number"],
        kind=filing and ReportKind(filing["kind"]),
        at=stamp.at,
        by=stamp.name,
    )


def pasted_digest(text: str) -> str:
    """In any width or case, broken across lines, and with its label or a page number beside it."""
    if len(text) > MAX_PASTED_LENGTH:
        raise TooLarge(f"照合値の入力が長すぎます(上限{MAX_PASTED_LENGTH:,}文字)。")
    plain = unicodedata.normalize("NFKC", text).lower().replace("sha-256", ":")
    found = set()
    for run in _RUN.findall(_INCIDENT.sub(":", plain)):
        pieces = re.split(_BREAKS, run)
        for start in range(len(pieces)):
            joined = ""
            for piece in pieces[start : start + _LENGTH]:
                joined += piece
                if len(joined) >= _LENGTH:
                    break
            if len(joined) == _LENGTH:
                found.add(joined)
    if len(found) > 1:
        raise InvalidInput("照合値を1つに決められません。64文字の部分だけを貼り付けてください。")
    if not found:
        raise InvalidInput("照合値は0〜9とa〜fの64文字です。欠けや余分がないか確認してください。")
    return found.pop()


def typed_incident(text: str) -> str:
    return unicodedata.normalize("NFKC", text).strip().upper()
