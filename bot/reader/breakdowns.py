"""Keeps a total and its parts in step when a message changes only one side."""

from bot.reader.reading import Ambiguity, Option
from bot.reader.scan import Scan
from incidents.catalogue import CATALOGUE
from incidents.catalogue.common import UNCOUNTED
from incidents.facts import Fact, Facts, shown
from incidents.totals import BREAKDOWNS

_UNTIL_A_FIGURE = UNCOUNTED | {"damage_yen": "heavy_loss"}


def keep_totals_right(scan: Scan, *, within_total: bool) -> None:
    """`within_total`: the message said that its parts are within the total (うち, 内訳)."""
    for key, flag in _UNTIL_A_FIGURE.items():
        if scan.changes.get(key) and flag in scan.known:
            scan.changes[flag] = None
    for total, breakdowns in BREAKDOWNS.items():
        for parts in breakdowns:
            if total in scan.changes:
                _drop_stale_parts(scan, total, parts)
            elif total in scan.known and any(part in scan.changes for part in parts):
                _follow_parts(scan, total, parts, within_total)


def _sum(facts: Facts, parts: tuple[str, ...]) -> int:
    return sum(int(facts.number(part) or 0) for part in parts)


def _drop_stale_parts(scan: Scan, total: str, parts: tuple[str, ...]) -> None:
    after = scan.known.updated(scan.changes)
    stated = after.number(total)
    stale = [part for part in parts if part not in scan.changes and after.number(part)]
    if stated is None or not stale or _sum(after, parts) <= stated:
        return
    scan.changes |= dict.fromkeys(stale)
    dropped = "、".join(CATALOGUE[part].label + shown(part, after[part]) for part in stale)
    scan.tell(
        f"{CATALOGUE[total].label}が{shown(total, after[total])}になったため、"
        f"以前の内訳({dropped})を未確認に戻しました。"
    )


def _follow_parts(scan: Scan, total: str, parts: tuple[str, ...], within_total: bool) -> None:
    stated = scan.known[total]
    amount = int(scan.known.number(total) or 0)
    before, after = _sum(scan.known, parts), _sum(scan.known.updated(scan.changes), parts)
    if after in (before, amount):
        return
    if scan.added.intersection(parts):
        scan.put(total, amount + after - before, suspected=stated.suspected)
        return
    label = CATALOGUE[total].label
    cleared = any(part in scan.changes and scan.changes[part] is None for part in parts)
    follows = after > amount or (before == amount and not cleared)
    if follows and scan.put(total, after, suspected=stated.suspected) and amount:
        scan.tell(f"内訳に合わせて、{label}を{shown(total, Fact(after))}にしました。")
    if before < amount and before < after and not within_total:
        inside, outside = Fact(max(amount, after)), Fact(amount + after - before)
        said = "、".join(
            CATALOGUE[part].label + shown(part, fact)
            for part in parts
            if (fact := scan.changes.get(part))
        )
        options = (
            Option(f"含む(計{shown(total, inside)})", {total: inside}),
            Option(f"別(計{shown(total, outside)})", {total: outside}),
        )
        question = (
            f"{said}は、先の{label}{shown(total, stated)}を含む内訳ですか、それとは別ですか。"
        )
        scan.ambiguities.append(Ambiguity(said, question, options))
