"""What is said of people without a figure: 「けが人なし」, 「死者: 確認中」, 「負傷者多数」."""

from itertools import pairwise

from bot.reader.groups import Said
from bot.reader.people_words import CREW, HURT, ONE_PERSON, SEVERITIES, SOME_PEOPLE
from bot.reader.scan import Scan, Span
from bot.reader.stance import UNKNOWN, Stance, stance_after
from incidents.catalogue import CATALOGUE
from incidents.catalogue.common import UNCOUNTED
from incidents.facts import Fact, Facts
from incidents.totals import with_totals

_KEYS = {"casualties": ("dead", "injured"), "unconfirmed": ("missing",)}
_HARM = ("casualties", "dead", "cardiac_arrest", "missing", "unconfirmed", *HURT)
_MANY = (
    dict.fromkeys(_HARM, "many_casualties")
    | dict.fromkeys(("left_behind", "rescue_targets", "awaiting_rescue"), "many_trapped")
    | {"dead": "many_dead"}
)
_LIST_JOINT = r"[・、,やと/]|及び|および|も"
_NO_CHANGE = r"(?:ほか|他|その他|新たな?|追加|これ以上|以外)[のにはも]{0,2}[、 ]?"


def read_uncounted(scan: Scan, statuses: list[Said]) -> None:
    statuses = sorted(statuses, key=lambda said: said.span)
    ends = _list_ends(scan, statuses)
    moved = _move_everyone(scan, statuses)
    for said, end in zip(statuses, ends, strict=True):
        keys = [key for key in _KEYS.get(said.status, (said.status,)) if key in CATALOGUE]
        if said.span in moved or not keys:
            continue
        together = scan.after(end, r"[はも ]?(?:ともに?|共に|いずれも)")
        stance, stop = stance_after(scan.text, together.end() if together else end)
        span = (said.span[0], stop)
        if labelled := scan.after(end, rf" ?: ?(?:{UNKNOWN})"):
            for key in keys:
                scan.put(key, None, (said.span[0], labelled.end()))
        elif stance is Stance.NO:
            _deny(scan, said, keys, span)
        elif stance is not Stance.UNKNOWN:
            _affirm(scan, said, keys[0], span, suspected=stance is Stance.MAYBE)


def _list_ends(scan: Scan, statuses: list[Said]) -> list[int]:
    """Where each status's list ends: the なし of 「死者・負傷者なし」 is said of both."""
    ends = [said.span[1] for said in statuses]
    for index in reversed(range(len(statuses) - 1)):
        joint = scan.after(statuses[index].span[1], _LIST_JOINT)
        if joint and joint.end() == statuses[index + 1].span[0]:
            ends[index] = ends[index + 1]
    return ends


def _move_everyone(scan: Scan, statuses: list[Said]) -> set[Span]:
    """「重症者が死亡」 needs no count when only one person was 重症."""
    for first, second in pairwise(statuses):
        source = _KEYS.get(first.status, (first.status,))[-1]
        count = int(scan.known.number(source) or 0)
        link = scan.after(
            first.span[1],
            r"(?:の[方人]|患者)?[がはの](全員)?[^\n。\d]{0,8}?(?=死亡|亡くな|遺体|無事)",
        )
        if not link or link.end() != second.span[0] or source in scan.changes or source == "dead":
            continue
        if not (count == 1 or (count and link[1])):
            continue
        if stance_after(scan.text, second.span[1])[0] is not Stance.YES:
            continue
        scan.put(source, 0, first.span, second.span)
        if second.status == "dead":
            scan.put("dead", scan.number("dead") + count)
            if source in HURT[1:] and scan.known.number("injured"):
                scan.put("injured", max(0, scan.number("injured") - count))
        return {first.span, second.span}
    return set()


def _deny(scan: Scan, said: Said, keys: list[str], span: Span) -> None:
    if scan.before(span[0], rf"(?:{CREW})[のには]{{0,2}}"):
        return
    if scan.after(span[1], rf"(?:人|方|者|{SOME_PEOPLE})[ がは]?\d"):
        return  # 「けがのない人5名」 says nothing of the others.
    if said.status == "evacuees":
        scan.put("evacuated", False, span)
        return
    limited = scan.before(
        span[0], rf"{_NO_CHANGE}|(?:{ONE_PERSON}|{SOME_PEOPLE}|[名人])[らのには]{{0,3}}"
    )
    counted = with_totals(Facts(scan.known if limited else {}).updated(scan.changes))
    for key in keys:
        if not counted.number(key):
            scan.put(key, 0, span)
    if said.status == "casualties" and scan.known.flag("casualties_reported") and not limited:
        scan.put("casualties_reported", False)


def _is_on_form(scan: Scan, key: str) -> bool:
    return scan.form is None or scan.form in CATALOGUE[key].forms


def _affirm(scan: Scan, said: Said, key: str, span: Span, *, suspected: bool) -> None:
    if said.status == "evacuees":
        scan.put("evacuated", True, span, suspected=suspected)
        return
    if said.status in _HARM and scan.after(said.span[1], r"[: ]{1,2}(?:重|中等|軽|死者|負傷)"):
        scan.use(said.span)  # A heading: 「負傷者: 重症1名」.
        return
    everyone = scan.before(span[0], "(?:全員|いずれも)[がは ]?")
    if everyone and key in SEVERITIES and scan.number("injured") and _is_on_form(scan, key):
        others = (other for other in SEVERITIES if other != key and scan.number(other))
        scan.changes |= dict.fromkeys(others, Fact(0))
        scan.put(key, scan.number("injured"), span, suspected=suspected)
        return
    if scan.number(key) or scan.after(said.span[1], r" ?[:=] ?(?!あり|有|多数|複数|数名)"):
        return
    if scan.known.number(key) == 0 and said.status != "casualties":
        scan.changes.setdefault(key, None)  # The earlier 「なし」 no longer holds.
    if said.status in _HARM:
        scan.put("casualties_reported", True, suspected=suspected)
    if said.status in _MANY and (
        scan.after(said.span[1], r"[がは: ]{0,2}(?:多数|数十)")
        or scan.before(span[0], "(?:多数|数十[名人])[のが]?")
    ):
        scan.put(_MANY[said.status], True, suspected=suspected)
    if key in UNCOUNTED and said.status != "casualties" and not scan.changes.get(key):
        if not (key == "dead" and scan.value("many_dead")):
            scan.put(UNCOUNTED[key], True, suspected=suspected)
        scan.tell(f"{CATALOGUE[key].label}の人数が分かれば教えてください。")
