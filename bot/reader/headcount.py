"""Every count of people in a message: those given, those changed, and those that follow."""

from bot.reader.groups import Group
from bot.reader.ledger import Ledger
from bot.reader.mentions import Mention, Mentions, mentions_of
from bot.reader.people import find_people
from bot.reader.people_words import HURT
from bot.reader.reading import Option
from bot.reader.scan import Scan
from bot.reader.severity import add_ungraded, count_other_scale, other_scale, split_casualties
from bot.reader.uncounted import read_uncounted
from incidents.catalogue import CATALOGUE
from incidents.facts import Fact
from incidents.terms import Form

_GROWING = ("dead", "cardiac_arrest", "missing", "injured", "rescue_targets", "rescued")
_GRAVE = ("serious", "badly_wounded", "triage_red")
_FATE_UNKNOWN = ("cardiac_arrest", "missing", "left_behind")


def count_people(scan: Scan, form: Form | None) -> list[Group]:
    groups, uncounted = find_people(scan.text)
    mentions = mentions_of(scan, groups, form)
    ledger = Ledger(scan, mentions)
    by_key = dict(mentions.by_key)
    casualties = by_key.pop("casualties", [])
    misfits = {key: by_key.pop(key) for key in other_scale(form) if key in by_key}
    for key in filter(None, by_key):
        ledger.state(key)
    # The total first: its parts may be within the same addition.
    for key, of_key in sorted(by_key.items(), key=lambda entry: entry[0] != "injured"):
        for mention in of_key:
            if mention.shifts:
                ledger.shift(key, mention)
    add_ungraded(ledger, mentions)
    count_other_scale(ledger, misfits)
    if casualties:
        split_casualties(ledger, casualties[0])
    if form in (Form.ACCIDENT, Form.RESCUE):
        _read_carried(scan, mentions.bracketed)
    if len(mentions.bare) == 1 and not mentions.by_key:
        _place_bare(ledger, mentions.bare[0])
    _note_the_unaccounted(scan, mentions)
    _ask_who_died(ledger, mentions)
    _ask_who_is_safe(scan, mentions.unharmed)
    _follow_rescues(ledger)
    read_uncounted(scan, [*uncounted, *mentions.denied])
    return groups


def _read_carried(scan: Scan, bracketed: list[Mention]) -> None:
    for mention in bracketed:
        whole = mention.group.within
        status = whole.label.status if whole and whole.label else ""
        key = "transported" if status == "injured" else f"{status}_transported"
        if key in CATALOGUE:
            scan.put(key, mention.count, *mention.spans)


def _place_bare(ledger: Ledger, mention: Mention) -> None:
    """「さらに1名」 and 「計3名」 are about the only count so far, or else are asked about."""
    outcomes = {
        key: max(0, mention.count + (ledger.count(key) if mention.more else 0))
        for key in _GROWING
        if ledger.known.number(key)
    }
    if len(outcomes) == 1:
        ledger.set(*outcomes.popitem(), mention)
    elif outcomes:
        options = (
            Option(f"{CATALOGUE[key].label}(計{count}人)", {key: Fact(count)})
            for key, count in outcomes.items()
        )
        ledger.scan.ask(mention.extent, "どの人数のことですか。", *options)


def _note_the_unaccounted(scan: Scan, mentions: Mentions) -> None:
    missing = [m for m in mentions.by_key.get("missing", []) if not m.source]
    if scan.number("missing") and any(m.status != "missing" for m in missing):
        scan.put("missing_unconfirmed", True)
    elif scan.known.flag("missing_unconfirmed") and (missing or scan.value("missing") == 0):
        scan.put("missing_unconfirmed", False)
    bodies = any(not m.source for m in mentions.by_key.get("dead", []))
    unaccounted = scan.number("missing") or scan.number("left_behind")
    if bodies and unaccounted and scan.mentions("遺体 焼死体 身元不明"):
        scan.put("bodies_may_be_missing", True)


def _ask_who_died(ledger: Ledger, mentions: Mentions) -> None:
    """A new death may be someone who is still counted as in arrest or missing."""
    scan = ledger.scan
    deaths = [m for m in mentions.by_key.get("dead", []) if not m.source]
    rise = ledger.count("dead") - int(scan.known.number("dead") or 0)
    waiting = [key for key in _FATE_UNKNOWN if scan.known.number(key) and key not in scan.changes]
    if any(not m.more and not m.labelled for m in deaths) and not scan.mentions("遺体 焼け跡"):
        waiting += _could_have_died(scan)
    if deaths and rise > 0 and waiting:
        options = (_fewer(scan, key, rise) for key in waiting)
        question = f"亡くなった{rise}人は、これまでどの区分に数えていた人ですか。"
        scan.ask(deaths[0].extent, question, *options, Option("別の人", {}))
    if scan.changes.get("related_dead") and scan.value("dead") is None:
        scan.tell("災害関連死者は死者の内数です。死者の合計も教えてください。")


def _could_have_died(scan: Scan) -> list[str]:
    """The gravely hurt; or any of the injured, when the death is told as one of them."""
    if scan.changes.keys() & set(HURT):
        return []
    if not scan.mentions("うち 搬送 病院 入院"):
        return [key for key in _GRAVE if scan.known.number(key)]
    counted = [key for key in HURT if scan.known.number(key)]
    return [key for key in counted if key != "injured"] or counted


def _ask_who_is_safe(scan: Scan, unharmed: list[Mention]) -> None:
    sought = [
        key for key in _FATE_UNKNOWN[1:] if scan.known.number(key) and key not in scan.changes
    ]
    if unharmed and sought:
        count = sum(mention.count for mention in unharmed)
        options = (_fewer(scan, key, count) for key in sought)
        question = f"無事だった{count}人は、これまでどの区分に数えていた人ですか。"
        scan.ask(unharmed[0].extent, question, *options, Option("別の人", {}))


def _fewer(scan: Scan, key: str, count: int) -> Option:
    keys = (key, "injured") if key in HURT and scan.value("injured") is not None else (key,)
    changes = {each: Fact(max(0, int(scan.number(each)) - count)) for each in keys}
    return Option(f"{CATALOGUE[key].label}の人", changes)


def _follow_rescues(ledger: Ledger) -> None:
    scan = ledger.scan
    rise = ledger.count("rescued") - int(scan.known.number("rescued") or 0)
    if rise > 0 and scan.known.number("awaiting_rescue"):
        scan.put("awaiting_rescue", max(0, ledger.count("awaiting_rescue") - rise))
