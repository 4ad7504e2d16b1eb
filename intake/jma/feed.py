"""JMA's Atom feeds: which of the telegrams that they list are worth fetching."""

from dataclasses import dataclass
from datetime import datetime

from incidents.errors import InvalidInput
from incidents.jma.bulletin import Hazard
from intake.jma.safe_xml import every, moment, name_of, parse, text
from intake.jma.telegram import hazard_of

MAX_FEED_BYTES = 20 * 2**20
_LONGEST_LINK = 500


@dataclass(frozen=True)
class Listed:
    link: str
    at: datetime | None
    routine: bool
    """A weather warning whose summary mentions no 特別警報."""


@dataclass(frozen=True)
class Feed:
    updated_at: datetime | None
    telegrams: list[Listed]


def read_feed(data: bytes) -> Feed:
    feed = parse(data, MAX_FEED_BYTES)
    if name_of(feed) != "feed":
        raise InvalidInput("Atomフィードではありません。")
    telegrams = []
    for entry in every(feed, "entry"):
        hazard = hazard_of(text(entry, "title"))
        links = (link.get("href", "").strip() for link in every(entry, "link"))
        if hazard and (link := next(filter(None, links), None)):
            try:
                at = moment(entry, "updated")
            except InvalidInput:
                at = None
            summary = text(entry, "content")
            routine = hazard is Hazard.WEATHER and bool(summary) and "特別警報" not in summary
            telegrams.append(Listed(link[:_LONGEST_LINK], at, routine))
    return Feed(moment(feed, "updated"), telegrams)
