"""One row per incident, for lists and the board."""

import unicodedata
from typing import Any

import sqlalchemy as sa

from incidents.actors import Actor
from incidents.commands.falling_due import fire
from incidents.directory.state import Directory
from incidents.disclosure import as_routed, sees_only_routed
from incidents.incident import deadlines, describe, routing
from incidents.incident.state import Incident
from incidents.policy import Action, allows
from incidents.store.schema import Moment, metadata
from incidents.terms import OrgKind
from projections.projection import Projection, Row, Schedule, source_column


def _columns() -> list[sa.Column[Any]]:
    return [
        source_column(),
        sa.Column("id", sa.Text, nullable=False, unique=True),
        sa.Column("mode", sa.Text, nullable=False),
        sa.Column("drill_id", sa.Text, index=True),
        sa.Column("org", sa.Text, nullable=False),
        sa.Column("org_name", sa.Text, nullable=False),
        sa.Column("former_org", sa.Text),
        sa.Column("prefecture", sa.Text, nullable=False),
        sa.Column("municipality", sa.Text, nullable=False),
        sa.Column("at_fdma", sa.Boolean, nullable=False),
        sa.Column("assignee", sa.Text, nullable=False),
        sa.Column("disaster_id", sa.Text, index=True),
        sa.Column("parent_id", sa.Text),
        sa.Column("status", sa.Text, nullable=False),
        sa.Column("active", sa.Boolean, nullable=False),
        sa.Column("form", sa.Text),
        sa.Column("title", sa.Text, nullable=False),
        sa.Column("casualties", sa.Text, nullable=False),
        sa.Column("clauses", sa.Text, nullable=False),
        sa.Column("direct", sa.Boolean, nullable=False),
        sa.Column("reports", sa.Integer, nullable=False),
        sa.Column("unfiled", sa.Boolean, nullable=False),
        sa.Column("opened_at", Moment, nullable=False, index=True),
        sa.Column("aware_at", Moment, nullable=False),
        sa.Column("updated_at", Moment, nullable=False),
        # What needs action. `deadline` is set only while a first report is owed.
        sa.Column("deadline", Moment),
        sa.Column("forward_at", Moment),
        sa.Column("unacknowledged_by", sa.Text, nullable=False),
        sa.Column("failing", sa.Boolean, nullable=False),
        sa.Column("search_text", sa.Text, nullable=False),
    ]


def _newest_first(*area: str) -> sa.Index:
    """The board reads a page straight off one of these, however many incidents there are."""
    return sa.Index(None, *area, "mode", "active", "opened_at", "id")


incident_list = sa.Table(
    "incident_list",
    metadata,
    *_columns(),
    sa.Index(None, "org", "active", "opened_at"),
    sa.Index(None, "prefecture", "active", "opened_at"),
    _newest_first("org"),
    _newest_first("prefecture"),
    _newest_first("former_org"),
)

# The same rows as FDMA may see them: from the 報 routed to it, with nothing of any draft.
routed_list = sa.Table("routed_list", metadata, *_columns(), _newest_first())


def list_for(directory: Directory, actor: Actor) -> tuple[sa.Table, sa.ColumnElement[bool]]:
    """The table whose contents may be shown to the actor, and which of its rows."""
    if sees_only_routed(directory, actor):
        return routed_list, sa.true() if allows(directory, actor, Action.VIEW) else sa.false()
    return incident_list, visible_to(directory, actor)


def visible_to(directory: Directory, actor: Actor) -> sa.ColumnElement[bool]:
    """`Action.VIEW` as a condition on the list."""
    if actor.role is None:
        return sa.true()
    if not allows(directory, actor, Action.VIEW):
        return sa.false()
    org, row = directory.org(directory.user(actor.id).org), incident_list.c
    if org.kind is OrgKind.FDMA:
        return row.at_fdma.is_(True)
    own = row.prefecture if org.kind is OrgKind.PREFECTURE else row.org
    return (own == org.id) | (row.former_org == org.id)


def searchable(text: str) -> str:
    """Fold width and case, for both what is stored and what is looked for."""
    return unicodedata.normalize("NFKC", text).casefold()


def has_unfiled_changes(incident: Incident) -> bool:
    """Whether the figures shown for a reported incident may be ahead of its latest 報."""
    return bool(incident.standing_report and incident.draft.unfiled and incident.has_news)


def _rows(incident: Incident) -> list[Row]:
    origin, facts = incident.origin, incident.facts
    title = describe.title(incident.form, facts)
    held = (routing.forward_at(incident, report) for report in routing.awaiting_fdma(incident))
    texts = (fact.value for fact in facts.values() if isinstance(fact.value, str))
    return [
        {
            "id": incident.id,
            "mode": incident.mode.value,
            "drill_id": incident.drill_id,
            "org": origin.org,
            "org_name": origin.label or origin.org_name,
            "former_org": incident.former_org or None,
            "prefecture": origin.prefecture,
            "municipality": origin.municipality,
            "at_fdma": incident.subject.at_fdma,
            "assignee": incident.assignee,
            "disaster_id": incident.disaster_id,
            "parent_id": incident.parent_id,
            "status": incident.status.value,
            "active": incident.active,
            "form": incident.form and incident.form.value,
            "title": title,
            "casualties": describe.casualties(facts),
            "clauses": _word_list([ground.clause for ground in incident.decision.grounds]),
            "direct": incident.direct,
            "reports": len(incident.reports),
            "unfiled": has_unfiled_changes(incident),
            "opened_at": incident.opened_at,
            "aware_at": incident.aware_at,
            "updated_at": incident.updated_at,
            "deadline": incident.deadline if incident.owes_first_report else None,
            "forward_at": min(filter(None, held), default=None),
            "unacknowledged_by": _word_list(
                [d.owed.to for d in deadlines.unacknowledged(incident)]
            ),
            "failing": any(d.trouble_raised and d.reached is None for d in incident.deliveries),
            "search_text": searchable(" ".join([incident.id, origin.label, title, *texts])),
        }
    ]


def _routed_rows(incident: Incident) -> list[Row]:
    return _rows(as_routed(incident)) if incident.subject.at_fdma else []


def _word_list(words: list[str]) -> str:
    """Each word between spaces, so that `contains(" word ")` finds exactly that one."""
    return f" {' '.join(words)} " if words else ""


PROJECTIONS = [
    Projection(incident_list, Incident, _rows),
    Projection(routed_list, Incident, _routed_rows),
]
SCHEDULES = [Schedule(Incident, deadlines.timers, fire)]
