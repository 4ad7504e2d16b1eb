"""What an officer has left unsent on other incidents, which one 送信 must not seem to cover."""

import sqlalchemy as sa

from bot.actions import button
from bot.conversation.dialogue import Dialogue
from bot.conversation.neighbours import row_label, row_name
from bot.messages import Button
from bot.notices import wording
from incidents.incident.state import Incident
from incidents.terms import IncidentStatus, Mode, ReportKind
from projections.models.incidents import has_unfiled_changes, incident_list

_MOST_NAMED = 3
_ROW = incident_list.c
_WORKED_ON = (
    sa.select(_ROW.id, _ROW.title, _ROW.org_name, _ROW.mode, _ROW.status, _ROW.assignee)
    .add_columns(_ROW.deadline, _ROW.unfiled)
    .where(_ROW.id.in_(sa.bindparam("ids", expanding=True)))
    .order_by(_ROW.opened_at)
)


def on_leaving(turn: Dialogue, incident: Incident | None) -> list[str]:
    if incident is None or incident.origin.org != turn.user.org:
        return []
    state = (incident.status, incident.owes_first_report, has_unfiled_changes(incident))
    what, name = _unsent(turn, incident.id, *state), wording.named(incident)
    warning = (
        f"⚠「{turn.mark(incident.mode)}{name}」の{what}は未送信のままです(「一覧」で戻れます)。"
    )
    return [warning] if what else []


def elsewhere(turn: Dialogue, incident: Incident) -> tuple[list[str], list[Button]]:
    """A line and a button for each."""
    ids = [one for one in turn.memory.threads if one != incident.id]
    lines, buttons = [], []
    for row in turn.tx.execute(_WORKED_ON, {"ids": ids}) if ids else ():
        own, mode = row.assignee == turn.user.id, Mode(row.mode)
        state = (IncidentStatus(row.status), own and bool(row.deadline), own and row.unfiled)
        if mode in (Mode.LIVE, incident.mode) and (what := _unsent(turn, row.id, *state)):
            lines.append(f"⚠「{turn.mark(mode)}{row_name(row)}」の{what}は未送信です。")
            buttons.append(button(row_label(row), "show", row.id))
    return lines[:_MOST_NAMED], buttons[:_MOST_NAMED]


def _unsent(
    turn: Dialogue, incident_id: str, status: IncidentStatus, owed: bool, unfiled: bool
) -> str:
    thread = turn.memory.threads.get(incident_id)
    intent = thread.intent if thread else None
    amendable = status is IncidentStatus.CLOSED and intent and intent.kind is not ReportKind.FINAL
    if intent and (status is IncidentStatus.OPEN or amendable):
        return intent.kind.label
    return "第1報" if owed else "続報" if unfiled and status is IncidentStatus.OPEN else ""
