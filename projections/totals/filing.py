"""Filing the totals to FDMA as the prefecture's own incident, exactly as they were previewed."""

import hashlib
from dataclasses import dataclass, replace

from incidents.actors import Actor
from incidents.catalogue import CATALOGUE, FactType
from incidents.commands.drafting import state_facts
from incidents.commands.filing import NothingNew, file_report, next_filing
from incidents.commands.opening import open_incident, origin_of
from incidents.commands.relating import join_disaster
from incidents.compilation.commands import record_for
from incidents.compilation.state import TotalsFiled
from incidents.disasters import FORM_4
from incidents.errors import InvalidInput, Refused
from incidents.facts import Fact, Facts, shown
from incidents.incident.report import Filing
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.store.transaction import Transaction
from incidents.terms import Form, IncidentStatus, ReportKind
from projections.forms.sheet import Sheet
from projections.report_sheets import preview_sheet
from projections.totals.adding import Totals, totals_for
from projections.totals.figures import SUMMED, label_of
from projections.totals.wording import annex, compiled_facts

_CAN_CONTINUE = (IncidentStatus.DRAFT, IncidentStatus.OPEN, IncidentStatus.CLOSED)
_NAMES_AND_PLACES = ("disaster_name", "place")


class FiguresMoved(Refused):
    """The totals are no longer those that the desk saw."""


@dataclass(frozen=True)
class Proposal:
    """The 報 that filing now would make."""

    incident: Incident
    """With the totals in its draft. It is a copy, and has no id before the first filing."""
    compiled: Facts
    changes: dict[str, Fact | None]
    filing: Filing

    @property
    def token(self) -> str:
        """Changes whenever anything that the 報 says does. The same for その1 and その2."""
        filing = self.filing
        said = sorted(item for item in filing.facts.items() if item[0] not in ("form", "aware_at"))
        lines = [(line.municipality, sorted(line.facts.items())) for line in filing.annex]
        whole = (filing.number, said, lines, filing.remarks, filing.attachments)
        return hashlib.sha256(repr(whole).encode()).hexdigest()[:10]

    @property
    def is_news(self) -> bool:
        reports = self.incident.reports
        return self.incident.has_news or self.filing.annex != reports[-1].filing.annex

    @property
    def moves(self) -> list[str]:
        """The figures that differ from the last 報."""
        if not self.incident.reports:
            return []
        then, now = self.incident.report().filing.facts, self.filing.facts
        return [
            f"{label_of(key)} {shown(key, then.get(key))}→{shown(key, now.get(key))}"
            for key in SUMMED
            if then.get(key) != now.get(key)
        ]

    @property
    def own_figures(self) -> list[str]:
        """Figures that the prefecture stated itself and no municipality has given."""
        own = (key for key in SUMMED if key not in self.compiled and key not in self.changes)
        facts = self.incident.draft.facts
        return [label_of(key) + shown(key, facts[key]) for key in own if key in facts]

    def sheet(self, tx: Transaction, actor: Actor) -> Sheet:
        now = tx.time_on(self.incident.clock_id)
        return preview_sheet(self.incident, self.filing, actor.name, now)


def propose(tx: Transaction, totals: Totals, form: Form | None = None) -> Proposal:
    """Records nothing. The form is by default the one last filed, or その1."""
    incident = _own_incident(tx, totals) or _unopened(tx, totals)
    form = form or (Form.DAMAGE if incident.form is Form.DAMAGE else Form.DISASTER)
    if form not in FORM_4:
        raise InvalidInput("集計の様式は 4-1(その1)か 4-2(その2)です。")
    compiled, stated = compiled_facts(totals), incident.draft.facts
    before = totals.compilation.filed if incident.id == totals.compilation.incident_id else Facts()
    changes = {**_changes(stated, before, compiled), "form": Fact(form.value)}
    copy = replace(incident, draft=replace(incident.draft, facts=stated.updated(changes)))
    return Proposal(copy, compiled, changes, next_filing(tx, copy, annex=annex(totals)))


def file_totals(
    tx: Transaction,
    actor: Actor,
    disaster_id: str,
    token: str,
    *,
    form: Form | None = None,
    kind: ReportKind | None = None,
    reason: str = "",
) -> Incident:
    """`token` is that of the proposal which the desk saw. Returns the prefecture's incident."""
    totals = totals_for(tx, actor, disaster_id, Action.FORWARD)
    proposal = propose(tx, totals, form)
    if kind is ReportKind.WITHDRAWAL:
        raise InvalidInput("集計の取消は、都道府県の事案を開いて行ってください。")
    if any(member.status is IncidentStatus.DRILL_OVER for member in totals.members):
        raise Refused("この訓練は終了しています。")
    if not proposal.is_news and kind in (None, ReportKind.UPDATE):
        raise NothingNew(
            f"第{proposal.filing.number - 1}報は送信済みで、その後の変更はありません。"
        )
    refuse_if_moved(proposal, token)
    if not (totals.sources or totals.compilation.reconciled or proposal.incident.reports):
        raise Refused("集計できる市町村の報告がまだありません。")
    incident_id, disaster = proposal.incident.id, totals.disaster
    if not incident_id:
        incident_id = open_incident(tx, actor, disaster.mode, drill_id=disaster.drill_id).id
        join_disaster(tx, actor, incident_id, disaster.id)
    incident = state_facts(tx, actor, incident_id, proposal.changes)
    report = file_report(tx, actor, incident_id, kind, reason=reason, annex=proposal.filing.annex)
    filed = TotalsFiled(
        incident_id=incident_id,
        number=report.filing.number,
        facts=proposal.compiled,
        counted={source.incident_id: source.report.number for source in totals.sources},
    )
    record_for(tx, actor, disaster.id, totals.prefecture.id, filed)
    return incident


def refuse_if_moved(proposal: Proposal, token: str) -> None:
    if token.strip().lower() != proposal.token:
        raise FiguresMoved("確認した後に集計が変わりました。最新の内容を確認してください。")


def _own_incident(tx: Transaction, totals: Totals) -> Incident | None:
    """The one last used, or else one that the prefecture began before it had any totals."""
    own = [
        member
        for member in totals.members
        if member.origin.is_prefecture
        and not member.origin.municipality
        and member.status in _CAN_CONTINUE
        and (member.latest is None or member.latest.form in FORM_4)
    ]
    own.sort(key=lambda member: (member.id != totals.compilation.incident_id, not member.latest))
    return tx.get(Incident, own[0].id) if own else None


def _unopened(tx: Transaction, totals: Totals) -> Incident:
    disaster = totals.disaster
    return Incident(
        "",
        mode=disaster.mode,
        drill_id=disaster.drill_id,
        origin=origin_of(tx.directory, totals.prefecture, None),
        opened_at=tx.time_on(disaster.drill_id),
    )


def _changes(stated: Facts, before: Facts, compiled: Facts) -> dict[str, Fact | None]:
    """Replace what the totals wrote last time, and keep what the prefecture typed itself."""
    changes: dict[str, Fact | None] = {}
    for key in {**before, **compiled}:
        if CATALOGUE[key].type is FactType.TEXT and key not in _NAMES_AND_PLACES:
            own = (stated.text(key) or "").replace(before.text(key) or "", "").strip()
            text = "\n".join(filter(None, [own, compiled.text(key)]))
            fact = Fact(text) if text else None
        elif key in compiled or stated.get(key) == before[key]:
            fact = compiled.get(key)
        else:
            continue
        if fact != stated.get(key):
            changes[key] = fact
    return changes
