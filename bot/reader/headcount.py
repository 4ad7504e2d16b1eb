"""Every count of people in a message: those given, those changed, and those that follow."""

from bot.reader.groups import Group
from bot.reader.ledger import Ledger
from bot.reader.mentions import Mention, Mentions
from bot.reader.overlaps import ask_about_overlaps
from bot.reader.people import find_people
from bot.reader.reading import Option
from bot.reader.scan import Scan
from bot.reader.severity import add_ungraded, count_other_scale, other_scale, split_casualties
from bot.reader.statements import mentions_of
from bot.reader.uncounted import read_uncounted
from incidents.catalogue import CATALOGUE
from incidents.facts import Fact
from incidents.terms import Form

_GROWING = ("dead", "cardiac_arrest", "missing", "injured", "rescue_targets", "rescued")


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
    ask_about_overlaps(ledger, mentions)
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


def _follow_rescues(ledger: Ledger) -> None:
    scan = ledger.scan
    rise = ledger.count("rescued") - int(scan.known.number("rescued") or 0)
    if rise > 0 and scan.known.number("awaiting_rescue"):
        scan.put("awaiting_rescue", max(0, ledger.count("awaiting_rescue") - rise))
