"""What each group of people means for the counts: a figure, an addition or a move."""

from dataclasses import replace

from bot.reader.arithmetic import continues_list, mark_arithmetic
from bot.reader.groups import Group, Said
from bot.reader.mentions import Mention, Mentions
from bot.reader.moves import move_of
from bot.reader.patterns import SUPERSEDED, compiled
from bot.reader.people_words import CONDITIONS, CREW, HURT
from bot.reader.qualifiers import LATER
from bot.reader.scan import Scan
from bot.reader.stance import Stance, stance_after, stance_of_statement
from incidents.terms import Form
from incidents.totals import with_totals

# The count that a status goes to where that is not its own name. Empty: none.
_KEYS = {
    "unconfirmed": "missing",
    "safe": "",
    "not_transported": "",
    "stranded": "",
    "engulfed": "",
}
_KEYS_BY_FORM = {
    Form.RESCUE: dict.fromkeys(("stranded", "engulfed", "left_behind"), "rescue_targets"),
    Form.DISASTER: {"engulfed": "missing"},
    Form.DAMAGE: {"engulfed": "missing"},
}

_OTHERS = r"(ほか|他)に?も?[、 ]?[^\n。、\d]{0,8}|[棟階区館]でも"
_REPLACED = rf"{SUPERSEDED}|[^\n。\d]{{0,12}}{LATER}"


def mentions_of(scan: Scan, groups: list[Group], form: Form | None) -> Mentions:
    keys = _KEYS | (_KEYS_BY_FORM.get(form, {}) if form else {})
    found = Mentions()
    if form is Form.FIRE:
        _trapped_as_left_behind(scan, groups)
    adding: dict[int, Mention] = {}
    last: Mention | None = None
    for group in _latest(scan, groups):
        statuses, mention = _affirmed(scan, group, found)
        mark_arithmetic(scan, mention)
        whole = adding.get(id(group.within))
        if whole or (last and last.more and continues_list(scan, last.group, group)):
            mention.more, mention.within_addition = not mention.total, bool(whole)
        if whole in found.bare[-1:] and any(said.status in HURT for said in statuses):
            found.add("injured", found.bare.pop())  # 「さらに2名(重症1、軽症1)」
        if mention.more:
            adding[id(group)] = mention
        last = mention
        if statuses:
            _add_statuses(scan, mention, statuses, keys, found)
        elif _is_bracketed_figure(scan, group):
            found.bracketed.append(mention)
        elif group.counted and (mention.more or mention.total) and not group.statuses:
            found.bare.append(mention)
    return found


def _trapped_as_left_behind(scan: Scan, groups: list[Group]) -> None:
    """At a fire, 要救助者 are those who have not got out."""
    for said in (said for group in groups for said in group.statuses):
        if said.status == "rescue_targets" and not scan.after(said.span[1], " ?:"):
            said.status = "left_behind"


def _latest(scan: Scan, groups: list[Group]) -> list[Group]:
    """In 「死者2名→3名」 and 「重症2名、軽症3名の計5名」 the later figure takes the label."""
    kept: list[Group] = []
    for group in groups:
        last = kept[-1] if kept else None
        if last and last.counted and last.label and not last.said and not group.label:
            gap = (scan.text, last.span[1], group.span[0])
            if compiled(_REPLACED).fullmatch(*gap) and not group.said:
                group.label, group.span = last.label, (last.span[0], group.span[1])
                kept.pop()
            elif not group.said and compiled(r"[はが][^\n。、]{1,14}、もう").fullmatch(*gap):
                group.label = last.label  # 「負傷者1名は甲病院、もう1名は乙病院」
            elif not group.said and compiled(r"[ 、の(]{0,2}合?計 ?").fullmatch(*gap):
                if last.label.status not in HURT[1:]:
                    group.label = last.label
                elif not last.within:
                    group.label = Said("injured", group.span)
        kept.append(group)
    return kept


def _affirmed(scan: Scan, group: Group, found: Mentions) -> tuple[list[Said], Mention]:
    """The statuses that are not denied or left open, and the words that give them."""
    retracted = scan.after(
        group.span[1],
        r"では?な[いく]|(?:との情報|の情報|の報告)?は(?:誤[り報]|間違い)|未満"
        r"|の(?:おそれ|可能性)[はも]?な[しい]",
    )
    statuses = [group.label] if group.label and not retracted else []
    spans = [group.span, *(said.span for said in statuses)]
    stance, end = stance_after(scan.text, group.span[1])
    suspected = stance is Stance.MAYBE or group.up_to is not None
    if stance is Stance.MAYBE:
        spans.append((group.span[1], end))
    for said in group.said:
        stance, end = stance_of_statement(scan.text, said.span[1])
        if stance is Stance.NO:
            found.denied.append(said)
        elif stance is not Stance.UNKNOWN:
            statuses.append(said)
            spans.append((said.span[0], end))
            diagnosis = scan.before(said.span[1], "熱中症|中毒|骨折")  # They are ill either way.
            suspected |= stance is Stance.MAYBE and not diagnosis
    if not statuses and group.crew and _is_among_casualties(scan, group):
        assert group.within
        statuses = [said for said in group.within.statuses[:5] if said.status in ("dead", *HURT)]
    lost = len(statuses) == 1 and statuses[0].status in ("missing", "unconfirmed")
    turned_up = lost and scan.after(group.span[1], r"[をはが ]{0,2}(?:発見|見つか[っり])")
    if turned_up and stance_after(scan.text, turned_up.end())[0] is Stance.YES:
        statuses.append(Said("safe", turned_up.span()))
    return statuses, Mention(group.count, group, spans, suspected, more=False, total=False)


def _is_among_casualties(scan: Scan, crew: Group) -> bool:
    """「負傷者5名(うち隊員2名)」, as opposed to the turnout."""
    fits = crew.within is not None and crew.count <= crew.within.count
    return fits and not scan.after(crew.span[1], "が?出[動場]")


def _is_bracketed_figure(scan: Scan, group: Group) -> bool:
    alone = scan.before(group.span[0], r"\( ?") and scan.after(group.span[1], r" ?\)")
    return bool(alone and group.counted and not group.described and group.within)


def _add_statuses(
    scan: Scan, mention: Mention, statuses: list[Said], keys: dict[str, str], found: Mentions
) -> None:
    group, names = mention.group, {said.status for said in statuses}
    source, outcome = move_of(scan, group, statuses)
    superseded = [said for said in statuses if said.status in CONDITIONS][:-1]
    others = not group.within and scan.before(mention.extent[0], _OTHERS)
    is_first = not found.by_key
    for said in statuses:
        key = keys.get(said.status, said.status)
        one = replace(mention, status=said.status, labelled=said is group.label)
        if said is outcome and source:
            found.add(key, replace(one, source=keys.get(source, source)))
        elif said.status == "safe" and len(names) == 1 and group.counted:
            found.unharmed.append(one)
        elif key and said.status != source and said not in superseded:
            if key == "missing" and said.status == "engulfed":
                if len(names) > 1:
                    continue
                one.suspected = True
            one.more |= bool(others) and not one.total and (is_first or key in found.by_key)
            repeated = any(m.group is group for m in found.by_key.get(key, [])[-1:])
            recalled = _is_recalled(scan, group, said, key) and not one.more
            if not (repeated or recalled) and _gives_a_figure(scan, group, said, names):
                found.add(key, one)
    if group.crew or (group.label and scan.before(group.label.span[0], f"(?:{CREW})[の ]?")):
        if "dead" in names:
            found.add("crew_dead", mention)
        elif names & {*HURT, "cardiac_arrest"}:
            found.add("crew_injured", mention)


def _is_recalled(scan: Scan, group: Group, said: Said, key: str) -> bool:
    """「亡くなった1名は住人」 picks out some of those already counted; it is no new figure."""
    if not said.qualifies or (with_totals(scan.known).number(key) or 0) < group.count:
        return False
    is_topic = compiled("[人方者の][はが]").search(scan.text, said.span[1], group.span[0])
    return not is_topic and bool(scan.after(group.span[1], "[はがをのも]|に(?:つい|は)"))


def _gives_a_figure(scan: Scan, group: Group, said: Said, names: set[str]) -> bool:
    """As opposed to pointing at people who are already counted, or at those who helped them."""
    if said.status in ("evacuees", "rescued", "transported"):
        helpers = group.crew and (said.qualifies or names.isdisjoint((*HURT, *CONDITIONS)))
        if helpers or (said.status == "evacuees" and not group.counted):
            return False
    graded = any(one.status in HURT[1:] and one.span < said.span for one in group.statuses)
    if said.status == "injured" and ("dead" in names or graded):  # 「中等症(気道熱傷)」
        return False
    if group.within and any(said.status == whole.status for whole in group.within.statuses[:5]):
        return False
    heads_a_list = said is group.label and said.status == "injured" and group.described
    if heads_a_list and names.intersection(HURT[1:]):
        scan.use(said.span)  # 「負傷者 男性1名重症、女性1名軽症」: the degrees give the total.
        return False
    pointing = said is group.label and "うち" in scan.text[said.span[1] : group.span[0]]
    if pointing and len(names) == 1:
        return False  # 「死者のうち1名は住人」
    counted = (scan.known.number(said.status) or 0) >= group.count
    if said is group.label and len(names) > 1 and (pointing or counted):
        scan.use(said.span)
        return False
    return True
