"""People who leave one count for another: 「重症者1名が死亡」, 「不明者1名を救出」."""

from bot.reader.groups import Group, Said
from bot.reader.people_words import CONDITIONS, LOST, SEVERITIES, STATUS, TRIAGE
from bot.reader.scan import Scan

_TAGS = ("triage_black", *TRIAGE)
_OUTCOMES = (CONDITIONS, ("rescued", "safe"), _TAGS)


def move_of(scan: Scan, group: Group, statuses: list[Said]) -> tuple[str | None, Said | None]:
    """The status that these people had until now, and the one that they move to."""
    by_rank = ([said for said in statuses if said.status in rank] for rank in _OUTCOMES)
    outcomes = next(filter(None, by_rank), [])
    if not outcomes:
        return None, None
    outcome = outcomes[-1]
    sources = [said for said in group.said if scan.after(said.span[1], "から|→")]
    sources += [group.label] if group.label else []
    bracketed = scan.before(group.span[0], r"\([^()]{0,12}")
    if group.within and (not bracketed or _was_in_arrest(group.within)):
        ends_there = outcome.status in ("dead", "safe")
        sources += [s for s in group.within.statuses[:5] if ends_there or s.status in LOST]
    leaving = (s.status for s in sources if s is not outcome and _leaves(s.status, outcome.status))
    return next(leaving, None) or _told_in_passing(scan, group, outcome), outcome


def _told_in_passing(scan: Scan, group: Group, outcome: Said) -> str | None:
    """「重症→中等症 1名」 and 「1名は蘇生し重症」."""
    if outcome is group.label and (arrow := scan.before(outcome.span[0], "(?:→|⇒|から) ?")):
        old = scan.before(arrow.start(), f"{STATUS} ?")
        if old and old.lastgroup and _leaves(old.lastgroup, outcome.status):
            return old.lastgroup
    revived = scan.after(group.span[1], "[はが](?:蘇生|心拍(?:が)?再開)")
    return "cardiac_arrest" if revived and outcome.status in SEVERITIES else None


def _was_in_arrest(group: Group) -> bool:
    """「負傷者5名(死亡1)」 is a loose breakdown, but nobody is both in arrest and dead."""
    return [said.status for said in group.statuses] == ["cardiac_arrest"]


def _leaves(source: str, outcome: str) -> bool:
    if source in (*LOST, "awaiting_rescue"):
        return True
    if source in ("injured", *_TAGS):
        retriaged = source != "injured" and outcome in _TAGS and source != outcome
        return outcome == "dead" or retriaged
    return source in CONDITIONS[1:] and outcome in CONDITIONS and source != outcome
