"""Turns the groups of people in a message into figures: totals, additions and moves."""

from collections import defaultdict
from dataclasses import dataclass, field

from bot.reader.patterns import compiled
from bot.reader.people import Group, Said
from bot.reader.people_words import CREW
from bot.reader.scan import Scan, Span
from bot.reader.stance import Stance, stance_after

SEVERITIES = ("serious", "moderate", "minor", "badly_wounded", "lightly_wounded")
TRIAGE = ("triage_red", "triage_yellow", "triage_green")
HURT = ("injured", *SEVERITIES, *TRIAGE)
_LOST = ("missing", "unconfirmed", "left_behind")
CONDITIONS = ("dead", "cardiac_arrest", *SEVERITIES)
"""A person is in only one of these at a time."""

_MORE = r"(?:さらに|新たに?|新たな|追加で?|もう|加えて|別に|プラス|\+)[^\n。、\d]{0,12}"
_MORE_AFTER = r"[をがの ]?(?:追加|増(?!援|隊)[加え]?)"
_FEWER_AFTER = r"[をがの ]?減少?"
_OTHERS = r"(?:ほか|他)に?も?[、 ]?[^\n。、\d]{0,8}"
_TOTAL = r"(?:計|合わせて|全部で|総数|累計)[^\n。、\d]{0,6}"
_SUPERSEDED = r" ?(?:→|->|⇒|から|を|では?なく、?|改め|じゃなく) ?"


@dataclass
class Mention:
    """So many people are said to have one status."""

    count: int
    group: Group
    spans: list[Span]
    suspected: bool
    labelled: bool
    """「死者2名」 gives the figure; 「2名死亡」 tells of an event."""
    more: bool = False
    total: bool = False
    source: str | None = None
    """The status that these people had until now."""


@dataclass
class Mentions:
    by_status: dict[str, list[Mention]] = field(default_factory=lambda: defaultdict(list))
    denied: list[Said] = field(default_factory=list)
    bracketed: list[Mention] = field(default_factory=list)
    """The forms' 内書き, 「重症 2人(1人)」: how many of them were carried."""
    bare: list[Mention] = field(default_factory=list)
    """「さらに1名」 and 「計3名」, which do not say of what."""


def mentions_of(scan: Scan, groups: list[Group]) -> Mentions:
    found = Mentions()
    for group in _latest(scan, groups):
        _add_group(scan, group, found)
    return found


def _latest(scan: Scan, groups: list[Group]) -> list[Group]:
    """In 「死者2名→3名」 and 「軽症2名、3名の計5名」 the later figure takes over the status."""
    kept: list[Group] = []
    for group in groups:
        last = kept[-1] if kept else None
        if last and last.counted and not last.said and not group.label:
            gap = scan.text[last.span[1] : group.span[0]]
            if compiled(_SUPERSEDED).fullmatch(gap) and (last.label or gap != "を"):
                group.label, group.span = last.label, (last.span[0], group.span[1])
                scan.use(
                    (
                        group.span[1],
                        _end_of(scan, group.span[1], "[にへ]?(?:訂正|変更|修正|増加?|減少?)"),
                    )
                )
                kept.pop()
            elif not group.said and last.label and compiled(r"[ 、の(]{0,2}合?計 ?").fullmatch(gap):
                if last.label.status not in SEVERITIES + TRIAGE:
                    group.label = last.label
                elif not last.within:
                    group.label = Said("injured", group.span)
        kept.append(group)
    return kept


def _end_of(scan: Scan, position: int, pattern: str) -> int:
    found = scan.after(position, pattern)
    return found.end() if found else position


def _add_group(scan: Scan, group: Group, found: Mentions) -> None:
    statuses, spans, suspected = _affirmed(scan, group, found)
    start = min(span[0] for span in spans)
    end = max(span[1] for span in spans)
    more = scan.before(group.span[0], _MORE) or scan.after(end, _MORE_AFTER)
    fewer = scan.after(end, _FEWER_AFTER)
    total = scan.before(group.span[0], _TOTAL)
    others = scan.before(start, _OTHERS) if not group.within else None
    marks = [mark for mark in (more, fewer, total, others) if mark]
    spans += [(mark.start(), min(mark.end(), mark.start() + 3)) for mark in marks]
    count = -group.count if fewer else group.count

    def mention(said: Said | None, source: str | None = None) -> Mention:
        adds = bool(more or fewer) and not total
        if others and said and (found.by_status.get(said.status) or not found.by_status):
            adds = True
        return Mention(
            count, group, spans, suspected, said is group.label, adds, bool(total), source
        )

    if not statuses:
        if _is_bracketed_figure(scan, group):
            found.bracketed.append(mention(None))
        elif group.counted and (more or fewer or total) and not group.statuses:
            found.bare.append(mention(None))
        return
    source, moved_to = _move(scan, group, statuses)
    conditions = [said for said in statuses if said.status in CONDITIONS]
    for said in statuses:
        if said is moved_to:
            found.by_status[said.status].append(mention(said, source))
        elif _counts(scan, group, said, statuses, source) and said not in conditions[:-1]:
            found.by_status[said.status].append(mention(said))
    crew = group.crew or (group.label and scan.before(group.label.span[0], f"(?:{CREW})[の ]?"))
    if crew:
        _add_crew(found, mention(statuses[-1]), statuses)


def _is_bracketed_figure(scan: Scan, group: Group) -> bool:
    alone = scan.before(group.span[0], r"\( ?") and scan.after(group.span[1], r" ?\)")
    return bool(alone and group.counted and not group.described and group.within)


def _affirmed(scan: Scan, group: Group, found: Mentions) -> tuple[list[Said], list[Span], bool]:
    """The statuses that hold, the words that say so, and whether they are only suspected."""
    statuses = [group.label] if group.label else []
    spans = [group.span, *(said.span for said in statuses)]
    stance, end = stance_after(scan.text, group.span[1])
    suspected = stance is Stance.MAYBE or group.up_to is not None
    if stance is Stance.MAYBE:
        spans.append((group.span[1], end))
    for said in group.said:
        stance, end = stance_after(scan.text, said.span[1])
        if stance is Stance.NO:
            found.denied.append(said)
        elif stance is not Stance.UNKNOWN:
            statuses.append(said)
            spans.append((said.span[0], end))
            suspected |= stance is Stance.MAYBE
    if not statuses and group.within and group.crew:
        statuses = [said for said in group.within.statuses if said.status in ("dead", *HURT)]
    if not group.said and group.label and group.label.status in ("missing", "unconfirmed"):
        if turned_up := scan.after(
            group.span[1], r"[をはが ]{0,2}(?:発見|見つか)(?![さでっら][れきてず]?[ずて]?い?な)"
        ):
            statuses.append(Said("safe", turned_up.span()))
            scan.kept.append(turned_up.span())
    return statuses, spans, suspected


def _move(scan: Scan, group: Group, statuses: list[Said]) -> tuple[str | None, Said | None]:
    """Where these people were counted until now, and the status that they move to."""
    outcomes = [said for said in statuses if said.status in CONDITIONS] or [
        said for said in statuses if said.status in ("rescued", "safe")
    ]
    if not outcomes:
        return None, None
    outcome = outcomes[-1]
    sources = [said for said in group.said if scan.after(said.span[1], "から|→")]
    sources += [group.label] if group.label else []
    if group.within and not scan.before(group.span[0], r"\([^()]{0,12}"):
        sources += group.within.statuses if outcome.status in ("dead", "safe") else []
        sources += [said for said in group.within.statuses if said.status in _LOST]
    for said in sources:
        if said is not outcome and _leaves(said.status, outcome.status):
            return said.status, outcome
    return None, None


def _leaves(source: str, outcome: str) -> bool:
    if source in (*_LOST, "awaiting_rescue"):
        return True
    if source == "injured" or source in TRIAGE or source == "triage_black":
        return outcome == "dead"
    return source in CONDITIONS[1:] and outcome in CONDITIONS and source != outcome


def _counts(scan: Scan, group: Group, said: Said, statuses: list[Said], source: str | None) -> bool:
    """Whether a status gives a figure, rather than pointing at people who are already counted."""
    if said.status == source or said.status in ("safe", "not_transported"):
        return False
    if said.status in ("evacuees", "rescued", "transported") and not group.counted:
        return said.status != "evacuees" and not (group.crew and said is statuses[0])
    if said.status == "injured" and any(other.status == "dead" for other in statuses):
        return False
    if group.within and any(said.status == whole.status for whole in group.within.statuses):
        return False
    if said is group.label and len(statuses) > 1:
        pointing = "うち" in scan.text[said.span[1] : group.span[0]]
        if pointing or (scan.known.number(said.status) or 0) >= group.count:
            scan.use(said.span)
            return False
    return True


def _add_crew(found: Mentions, mention: Mention, statuses: list[Said]) -> None:
    names = {said.status for said in statuses}
    if "dead" in names:
        found.by_status["crew_dead"].append(mention)
    elif names & {*HURT, "cardiac_arrest"}:
        found.by_status["crew_injured"].append(mention)
