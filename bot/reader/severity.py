"""The total of the injured, where a message does not use the form's own degrees of injury.

重症 and 重傷 are different scales. One cannot be converted to the other, so the officer is asked.
"""

from bot.reader.ledger import Ledger
from bot.reader.mentions import Mention, Mentions
from bot.reader.people_words import SEVERITIES
from bot.reader.reading import Option
from bot.reader.scan import Scan
from incidents.catalogue import CATALOGUE
from incidents.facts import Fact
from incidents.terms import Form

_COULD_BE = {
    "badly_wounded": ("serious", "moderate"),
    "lightly_wounded": ("minor", "moderate", "serious"),
    "serious": ("badly_wounded", "lightly_wounded"),
    "moderate": ("badly_wounded", "lightly_wounded"),
    "minor": ("lightly_wounded", "badly_wounded"),
}
_BY_STAY = "重症(入院3週間以上)・中等症・軽症(入院不要)"
_BY_TREATMENT = "重傷(治療1か月以上)・軽傷"


def other_scale(form: Form | None) -> list[str]:
    """The severities that this form has no cell for."""
    return [key for key in _COULD_BE if form and form not in CATALOGUE[key].forms]


def count_other_scale(ledger: Ledger, misfits: dict[str, list[Mention]]) -> None:
    """Count these people among the injured, and ask where each group belongs."""
    scan, everyone = ledger.scan, [m for mentions in misfits.values() for m in mentions]
    if not everyone:
        return
    fresh = [m for m in everyone if not m.source]
    added = sum(m.count for m in fresh if m.more)
    given = sum(m.count for m in fresh if not m.more)
    for mention in everyone:
        if mention.source:
            ledger.shift("injured", mention)
    graded = sum(int(scan.number(key)) for key in SEVERITIES if key in scan.changes)
    total = max(ledger.count("injured"), graded + given)
    if not total + added and scan.value("injured") is None and len(misfits) < 2:
        return  # 「重傷者0」 does not mean that nobody is hurt.
    if "injured" in ledger.stated:
        scan.credit("injured", *(span for mention in everyone for span in mention.spans))
    else:
        ledger.set("injured", total + added, *everyone)
    for key, mentions in misfits.items():
        _ask_scale(scan, key, mentions)


def _ask_scale(scan: Scan, key: str, mentions: list[Mention]) -> None:
    count = sum(m.count for m in mentions)
    scan.kept += [m.extent for m in mentions]
    if count <= 0:
        return
    options = []
    for target in _COULD_BE[key]:
        adds = target in scan.changes or any(m.shifts for m in mentions)
        after = Fact(count + (int(scan.number(target)) if adds else 0))
        options.append(Option(f"{CATALOGUE[target].label}{count}人", {target: after}))
    scale = _BY_STAY if key.endswith("wounded") else _BY_TREATMENT
    question = f"この様式の区分は{scale}です。{CATALOGUE[key].label}{count}人はどれに当たりますか。"
    scan.ask(mentions[0].extent, question, *options, Option("程度は未確認", {}))


def add_ungraded(ledger: Ledger, mentions: Mentions) -> None:
    """In 「1人が重症、2人がけが」 the two are other people than the one."""
    ungraded = [m for m in mentions.by_key.get("injured", []) if not m.shifts]
    if not ungraded or "injured" in ledger.stated or ledger.known.number("injured"):
        return
    first, counted = ungraded[0].group, {id(m.group) for m in ungraded}
    graded = [
        m
        for key in SEVERITIES
        for m in mentions.by_key.get(key, [])
        if id(m.group) not in counted and not m.group.within and not m.shifts
    ]
    count = ledger.count("injured")
    if sum(m.count for m in graded) <= count:
        graded = [
            m
            for m in graded
            if m.group.span < first.span
            or (first.described and m.group.described and m.group.counted)
        ]
    if graded:
        ledger.set("injured", count + sum(m.count for m in graded), *ungraded)


def split_casualties(ledger: Ledger, mention: Mention) -> None:
    """死傷者 is the dead and the injured together, and has no cell of its own."""
    scan = ledger.scan
    injured = mention.count - ledger.count("dead") + (ledger.count("injured") * mention.more)
    if not mention.count:
        ledger.set("dead", 0, mention)
        ledger.set("injured", 0, mention)
    elif injured == ledger.count("injured"):
        scan.credit("injured", *mention.spans)
    elif injured > 0 and "injured" not in ledger.stated and not mention.more:
        mention.suspected |= "dead" not in scan.changes
        ledger.set("injured", injured, mention)
        if "dead" not in scan.changes:
            scan.kept.append(mention.extent)
            scan.tell(
                "死傷者の内訳が不明のため、負傷者(おそれ)としました。死者数を教えてください。"
            )
