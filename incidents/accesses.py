"""Somebody saw or exported report contents. Each time is a stream of one event, so none grows."""

from dataclasses import dataclass

from incidents.actors import Stamp
from incidents.streams import Aggregate, Entry, Event
from incidents.terms import Term


class Viewed(Term):
    LIST = "list", "一覧の閲覧"
    INCIDENT = "incident", "事案の閲覧"
    FORM = "form", "様式の取得"
    PHOTO = "photo", "写真の取得"
    TOTALS = "totals", "集計の閲覧"
    AUDIT = "audit", "監査の閲覧"
    DRILL = "drill", "訓練の閲覧"
    FEED = "feed", "イベントの取得"
    EXPORT = "export", "書き出し"


@dataclass
class Access(Aggregate):
    kind = "access"
    noun = "閲覧記録"

    event: "ContentsAccessed | None" = None
    stamp: Stamp | None = None


class ContentsAccessed(Event[Access]):
    topic = "access.contents_accessed"

    what: Viewed
    detail: str
    viewer_prefecture: str
    incident: str = ""
    incident_org: str = ""
    incident_prefecture: str = ""
    incident_at_fdma: bool = False

    def apply(self, state: Access, entry: Entry) -> None:
        state.event, state.stamp = self, entry.stamp
