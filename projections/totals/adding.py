"""Adding up one prefecture's reports of one disaster."""

from collections.abc import Sequence
from dataclasses import dataclass

from incidents.actors import Actor
from incidents.compilation.commands import compilation_of
from incidents.compilation.state import Compilation, Treatment
from incidents.directory.state import Directory, Organisation
from incidents.disasters import FORM_4
from incidents.facts import shown
from incidents.incident.report import Origin
from incidents.policy import Action
from incidents.prefecture_desk import own_prefecture
from incidents.store.transaction import Transaction
from incidents.terms import IncidentStatus, OrgKind
from projections.models.disaster_reports import Member
from projections.totals.choosing import Source, chosen
from projections.totals.figures import MAIN, SUMMED, Figure
from projections.totals.listing import Listed, disaster_for, members_of
from projections.totals.relief import Relief, relief_for


@dataclass(frozen=True)
class Overlap:
    """A report that speaks for the same ground as another."""

    source: Source
    others: list[Source]
    passed_over: list[str]
    """Its figures that the totals do not use."""


@dataclass(frozen=True)
class Totals:
    disaster: Listed
    prefecture: Organisation
    compilation: Compilation
    members: list[Member]
    sources: list[Source]
    """Newest first."""
    figures: dict[str, Figure]
    awaited: list[str]
    """Municipalities with an unfiled draft in this disaster and no report."""
    unheard: list[str]
    """The prefecture's other municipalities, of which nothing is known."""
    relief: list[Relief]

    @property
    def overlaps(self) -> list[Overlap]:
        found = []
        for source in self.sources:
            if others := [s for s in self.sources if s is not source and s.area & source.area]:
                passed_over = [
                    f"{figure.label}{shown(key, source.facts[key])}"
                    for key, figure in self.figures.items()
                    if key in source.facts and source not in figure.sources
                ]
                found.append(Overlap(source, others, passed_over))
        return found

    def by_municipality(self, keys: Sequence[str]) -> dict[str, list[str]]:
        """What each one adds to these figures, in 団体コード order."""
        ordered = sorted(self.sources, key=lambda source: (min(source.area), -len(source.area)))
        shares = {key: self.figures[key].shares for key in keys}
        covered = {key: _ground(self.figures[key].sources) for key in keys}

        def cell(source: Source, key: str) -> str:
            if source.name in shares[key]:
                return shares[key][source.name]
            return "―" if source.area <= covered[key] else "未確認"

        return {source.name: [cell(source, key) for key in keys] for source in ordered}

    def why_not_counted(self, member: Member) -> str:
        return _why_not_counted(member, self.compilation)


def totals_for(
    tx: Transaction, actor: Actor, disaster_id: str, action: Action = Action.VIEW
) -> Totals:
    """The totals of the actor's own prefecture, as they stand now."""
    directory, disaster = tx.directory, disaster_for(tx, actor, disaster_id)
    prefecture = own_prefecture(directory, actor, action)
    compilation = compilation_of(tx, disaster_id, prefecture.id)
    members = members_of(tx, disaster_id, prefecture.id)
    sources = _sources(directory, members, compilation)
    heard = _ground(sources)
    drafts = (member for member in members if member.status is IncidentStatus.DRAFT)
    awaited = {place for member in drafts for place in _area(directory, member.origin)} - heard
    everyone = {town.id for town in directory.within(prefecture.id, OrgKind.MUNICIPALITY)}

    def names(places: set[str]) -> list[str]:
        return [directory.org(place).name for place in sorted(places)]

    figures = {}
    for key in SUMMED:
        giving, reconciled = chosen(sources, key), compilation.reconciled.get(key)
        if giving or key in MAIN:
            figures[key] = Figure(
                key, giving, names((heard | awaited) - _ground(giving)), reconciled
            )
    return Totals(
        disaster=disaster,
        prefecture=prefecture,
        compilation=compilation,
        members=members,
        sources=sources,
        figures=figures,
        awaited=names(awaited),
        unheard=names(everyone - heard - awaited),
        relief=[relief_for(directory.org(place), sources) for place in sorted(heard & everyone)],
    )


def _sources(directory: Directory, members: list[Member], compilation: Compilation) -> list[Source]:
    sources = []
    for member in members:
        if member.latest and not _why_not_counted(member, compilation):
            origin = member.latest.origin
            area = _area(directory, origin)
            name = directory.org(min(area)).name if len(area) == 1 else f"{origin.org_name}管内"
            separate = compilation.treatments.get(member.id) is Treatment.ADD
            sources.append(Source(member.id, name, area, member.latest, separate))
    # At the same instant, the municipality's own word counts as the later one.
    return sorted(
        sources,
        key=lambda s: (s.report.recorded_at, s.report.origin.org in s.area, s.incident_id),
        reverse=True,
    )


def _ground(sources: list[Source]) -> set[str]:
    return {place for source in sources for place in source.area}


def _area(directory: Directory, origin: Origin) -> frozenset[str]:
    if origin.municipality or origin.is_prefecture:
        return frozenset(filter(None, [origin.municipality]))
    covers = directory.org(origin.org).covers
    at_home = [place for place in covers if directory.org(place).parent == origin.prefecture]
    return frozenset(at_home or [origin.org])


def _why_not_counted(member: Member, compilation: Compilation) -> str:
    latest = member.latest
    if member.origin.is_prefecture or (latest and latest.origin.is_prefecture):
        return "都道府県自身の報告"
    if latest is None:
        return member.status.label
    if latest.form not in FORM_4:
        return "第4号様式以外"
    if latest.origin.prefecture != member.origin.prefecture:
        return "移管後の報告待ち"
    ignored = compilation.treatments.get(member.id) is Treatment.IGNORE
    return Treatment.IGNORE.label if ignored else ""
