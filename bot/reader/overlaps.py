"""Asks where people may or may not belong to a count: nobody is counted twice in silence."""

from bot.reader.ledger import Ledger
from bot.reader.mentions import Mention, Mentions
from bot.reader.people_words import HURT
from bot.reader.reading import Option
from bot.reader.scan import Scan
from incidents.catalogue import CATALOGUE
from incidents.facts import Fact

_GRAVE = ("serious", "badly_wounded", "triage_red")
_FATE_UNKNOWN = ("cardiac_arrest", "missing", "left_behind")


def ask_about_overlaps(ledger: Ledger, mentions: Mentions) -> None:
    _ask_about_lists(ledger.scan, mentions)
    _ask_if_dead_were_injured(ledger.scan, mentions)
    _ask_who_died(ledger, mentions)
    _ask_who_is_safe(ledger.scan, mentions.unharmed)
    _ask_who_was_rescued(ledger.scan, mentions)


def _ask_about_lists(scan: Scan, mentions: Mentions) -> None:
    for key, of_key in mentions.by_key.items():
        for mention in [m for m in of_key if m.group.in_doubt][:3]:
            cell = key if key in scan.changes else "injured"
            whole = int(scan.number(cell))
            if whole > mention.count and not any(m.total for m in of_key):
                phrase, label = scan.typed(mention.group.span), CATALOGUE[cell].label
                scan.ask(
                    mention.group.span,
                    f"「{phrase}」も{label}に含めますか。",
                    Option(f"含める(計{whole}人)", {cell: Fact(whole)}),
                    Option(
                        f"含めない(計{whole - mention.count}人)",
                        {cell: Fact(whole - mention.count)},
                    ),
                )


def _ask_if_dead_were_injured(scan: Scan, mentions: Mentions) -> None:
    """The うち of 「負傷者9名 うち重症4名 死亡1名」 may or may not reach as far as the death."""
    for mention in mentions.by_key.get("dead", [])[:3]:
        own = scan.before(mention.extent[0], r"(?:うち|内)[^\d]{0,8}(?:\d{1,3}[歳代][^\d]{0,4})?")
        if mention.source == "injured" and mention.group.within and not own:
            left = int(scan.number("injured"))
            scan.ask(
                mention.extent,
                f"亡くなった{mention.count}人は、負傷者の数に入っていましたか。",
                Option(f"入っていた(負傷者{left}人)", {"injured": Fact(left)}),
                Option(
                    f"別の人(負傷者{left + mention.count}人)",
                    {"injured": Fact(left + mention.count)},
                ),
            )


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


def _ask_who_was_rescued(scan: Scan, mentions: Mentions) -> None:
    rescued = [m for m in mentions.by_key.get("rescued", []) if not m.source]
    rise = int(scan.number("rescued") - (scan.known.number("rescued") or 0))
    waiting = scan.known.number("left_behind") and "left_behind" not in scan.changes
    if rescued and rise > 0 and waiting:
        question = f"救出した{rise}人は、逃げ遅れに数えていた人ですか。"
        options = _fewer(scan, "left_behind", rise), Option("別の人", {})
        scan.ask(rescued[0].extent, question, *options)


def _fewer(scan: Scan, key: str, count: int) -> Option:
    keys = (key, "injured") if key in HURT and scan.value("injured") is not None else (key,)
    changes = {each: Fact(max(0, int(scan.number(each)) - count)) for each in keys}
    return Option(f"{CATALOGUE[key].label}の人", changes)
