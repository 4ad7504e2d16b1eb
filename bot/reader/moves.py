"""People who leave one count for another: 「重症者1名が死亡」, 「不明者1名を救出」."""

from bot.reader.groups import Group, Said
from bot.reader.people_words import CONDITIONS, LOST, TRIAGE
from bot.reader.scan import Scan


def move_of(scan: Scan, group: Group, statuses: list[Said]) -> tuple[str | None, Said | None]:
    """The status that these people had until now, and the one that they move to."""
    outcomes = [said for said in statuses if said.status in CONDITIONS] or [
        said for said in statuses if said.status in ("rescued", "safe")
    ]
    if not outcomes:
        return None, None
    outcome = outcomes[-1]
    sources = [said for said in group.said if scan.after(said.span[1], "から|→")]
    sources += [group.label] if group.label else []
    if group.within and not scan.before(group.span[0], r"\([^()]{0,12}"):
        ends_there = outcome.status in ("dead", "safe")
        sources += [s for s in group.within.statuses[:5] if ends_there or s.status in LOST]
    leaving = (s.status for s in sources if s is not outcome and _leaves(s.status, outcome.status))
    return next(leaving, None), outcome


def _leaves(source: str, outcome: str) -> bool:
    if source in (*LOST, "awaiting_rescue"):
        return True
    if source in ("injured", "triage_black", *TRIAGE):
        return outcome == "dead"
    return source in CONDITIONS[1:] and outcome in CONDITIONS and source != outcome
