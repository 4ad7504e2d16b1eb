"""The rule by which overlapping reports are counted once. `RULE` says it in words."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from incidents.catalogue.damage import PRIVATE_LOSSES, PUBLIC_LOSSES
from incidents.facts import Fact, Facts
from projections.models.disaster_reports import Latest

RULE = (
    "同じ市町村の報告が複数あるときは足し合わせず、項目ごとに、最後に更新された値を採ります。"
    "消防本部が管内全体を報告したときは、管内の市町村の報告と足し合わせず、消防本部の値を採ります。"
    "ただし、その後に管内の全市町村が更新した項目と、その後の市町村の更新で合計が消防本部の値を"
    "上回った項目は、市町村の値を採ります。"
)

# A breakdown is never taken from a report whose total was superseded.
_TOTAL_OF = {
    "related_dead": "dead",
    "badly_wounded": "injured",
    "lightly_wounded": "injured",
    **dict.fromkeys([*PUBLIC_LOSSES, *PRIVATE_LOSSES, "loss_public_subtotal"], "loss_total"),
}


@dataclass(frozen=True, eq=False)
class Source:
    """A standing municipal report, and the municipalities that it speaks for."""

    incident_id: str
    name: str
    """The municipality's, or 「…消防本部管内」."""
    area: frozenset[str]
    report: Latest
    separate: bool = False
    """The desk has said that it is another site, to be added."""

    @property
    def facts(self) -> Facts:
        return self.report.facts

    @property
    def label(self) -> str:
        return f"{self.report.origin.label} {self.report.label}"

    def since(self, key: str) -> datetime:
        """A figure that a later 報 merely repeats is no newer for that."""
        return self.report.since.get(key, self.report.recorded_at)


def chosen(sources: list[Source], key: str) -> list[Source]:
    """The reports whose figures add up to the total. `sources` are newest first."""
    giving = [source for source in sources if key in source.facts]
    giving.sort(key=lambda source: source.since(key), reverse=True)
    if giving and (total := _TOTAL_OF.get(key)):
        current = set(chosen(sources, total))
        giving = [source for source in giving if total not in source.facts or source in current]
    newest: dict[frozenset[str], Source] = {}
    for source in giving:
        if not source.separate:
            newest.setdefault(source.area, source)
    taken = [source for source in newest.values() if len(source.area) == 1]
    for wide in (source for source in newest.values() if len(source.area) > 1):
        inside = [source for source in taken if source.area & wide.area]
        if not _superseded(wide, inside, key):
            taken = [*(source for source in taken if source not in inside), wide]
    return [*taken, *(source for source in giving if source.separate)]


def added(sources: Iterable[Source], key: str) -> Fact | None:
    """Their sum, suspected if any part of it is."""
    facts = [source.facts[key] for source in sources]
    if not facts:
        return None
    # Decimal, so that 0.1 ha and 0.2 ha make 0.3 ha.
    amount = sum(Decimal(str(fact.value)) for fact in facts)
    value = int(amount) if amount == int(amount) else float(amount)
    return Fact(value, any(fact.suspected for fact in facts))


def _superseded(wide: Source, inside: list[Source], key: str) -> bool:
    if any(len(source.area) > 1 for source in inside):
        return True  # A newer report by another department covers part of the same ground.
    since = [source for source in inside if source.since(key) > wide.since(key)]
    theirs = sum(source.facts.number(key) or 0 for source in inside)
    return len(since) == len(wide.area) or (bool(since) and theirs > (wide.facts.number(key) or 0))
