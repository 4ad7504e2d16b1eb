"""一覧, and finding the incident that a command means."""

from typing import Any

import sqlalchemy as sa

from bot.actions import action, button
from bot.conversation import holding
from bot.conversation.card import card
from bot.conversation.dialogue import Dialogue
from bot.conversation.neighbours import row_label, row_name
from bot.conversation.offered import fresh_notice_buttons
from bot.conversation.words import Takes, command, split_id
from bot.mailbox.transcript import notice_buttons
from bot.messages import Button, Reply
from bot.notices import wording
from incidents.commands.opening import confirm_no_change, take_over
from incidents.errors import NotFound, Refused
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.terms import IncidentStatus, Mode, OrgKind
from projections.models.incidents import incident_list, list_for

_MOST_LISTED = 10
_MOST_ENDED = 3
_MOST_SEARCHED = 300


def recent_rows(turn: Dialogue, *, active: bool, limit: int) -> list[sa.Row[Any]]:
    """Within the user's area, newest first."""
    table, visible = list_for(turn.tx.directory, turn.actor)
    row = table.c
    query = sa.select(row.id, row.mode, row.title, row.status, row.reports, row.org, row.org_name)
    query = query.add_columns(
        row.assignee, row.deadline, row.drill_id, row.form, row.unacknowledged_by, row.unfiled
    )
    own = row.prefecture if turn.org.kind is OrgKind.PREFECTURE else row.org
    areas = (
        [own == turn.org.id, row.former_org == turn.org.id]
        if table is incident_list
        else [sa.true()]
    )
    # One query for each run of an index, with the policy as a CASE: an OR would sort everything.
    query = query.add_columns(row.opened_at).where(sa.case((visible, 1), else_=0) == 1)
    query = (
        query.where(row.active == active).order_by(row.opened_at.desc(), row.id.desc()).limit(limit)
    )
    modes = [turn.message.mode] if turn.message.mode else list(Mode)
    runs = (query.where(area, row.mode == mode.value) for area in areas for mode in modes)
    found = {one.id: one for run in runs for one in turn.tx.execute(run)}
    return sorted(found.values(), key=lambda one: (one.opened_at, one.id), reverse=True)[:limit]


def by_id(turn: Dialogue, typed: str) -> Incident:
    """By its whole id, or by the last five characters of a recent one."""
    if "-" not in typed:
        rows = (r for a in (True, False) for r in recent_rows(turn, active=a, limit=_MOST_SEARCHED))
        typed = next((row.id for row in rows if wording.short_id(row.id) == typed), typed)
    return turn.load(typed)


def meant(turn: Dialogue, text: str, label: str = "") -> tuple[Incident, str]:
    """The incident named in the text, else the one just offered that label, else the current."""
    typed, rest = split_id(text)
    if typed:
        try:
            return by_id(turn, typed), rest
        except NotFound:
            # Five letters or digits may simply be how the text begins.
            if "-" in typed or not rest:
                raise
    return (_addressed(turn, label) if label else None) or turn.require_current(), text


def _addressed(turn: Dialogue, label: str) -> Incident | None:
    """The incident whose notice or summary has just offered a button with that label."""
    recent = [*fresh_notice_buttons(turn), *turn.memory.buttons]
    current = turn.current()
    if not any(one.label == label for one in recent):
        answers_officer = label == "回答"
        waiting = current and any(question.answer is None for question in current.questions)
        if current and (waiting if answers_officer else current.origin.org != turn.user.org):
            return current
        earlier = notice_buttons(turn.tx, turn.user.id)
        recent = [one for one in earlier if one.label == label][:1]
    ids = list(dict.fromkeys(one.payload.split("|")[1] for one in recent if one.label == label))
    if len(ids) > 1:
        numbers = "、".join(map(wording.short_id, ids))
        raise Refused(f"どの事案({numbers})か、言葉の次に番号を付けるか、ボタンを押してください。")
    return turn.load(ids[0]) if ids else None


def row_button(row: sa.Row[Any], action: str, *first: str) -> Button:
    return button(row_label(row), action, *first, row.id)


@command("一覧", "事案一覧", "リスト", "list")
def _list(turn: Dialogue, _: str) -> list[Reply]:
    active = recent_rows(turn, active=True, limit=_MOST_LISTED + 1)
    ended = recent_rows(turn, active=False, limit=_MOST_ENDED) if len(active) < _MOST_LISTED else []
    rows = [*active[:_MOST_LISTED], *ended]
    if not rows:
        return turn.say(None, "事案はありません。")
    lines = ["事案の一覧です。ボタンか番号で切り替えます。"]
    lines += [f"{number}. {_line(turn, row)}" for number, row in enumerate(rows, 1)]
    if len(active) > _MOST_LISTED:
        lines.append(
            f"新しい{_MOST_LISTED}件だけを表示しています。ほかは事案番号を送ってください。"
        )
    buttons = [button(str(n), "show", row.id) for n, row in enumerate(rows, 1)]
    turn.memory.prompt = None
    return turn.say(None, lines, buttons)


@command("状況", "確認", "表示", "切替", "切り替え", "内容", "status", takes=Takes.INCIDENT)
def show(turn: Dialogue, text: str) -> list[Reply]:
    if turn.memory.held:
        return holding.ask_again(turn)
    return card(turn, meant(turn, text)[0])


@command("引き継ぐ", "引継", "引継ぎ", "引き継ぎ", takes=Takes.INCIDENT)
def _take_over(turn: Dialogue, text: str) -> list[Reply]:
    if not text and turn.current() is None:
        theirs = recent_rows(turn, active=True, limit=_MOST_LISTED)
        buttons = [row_button(r, "take") for r in theirs if r.org == turn.user.org]
        if buttons:
            return turn.say(None, "どの事案を引き継ぎますか？", buttons)
    return take(turn, meant(turn, text)[0].id)


@action("take")
def take(turn: Dialogue, incident_id: str) -> list[Reply]:
    incident = turn.load(incident_id, Action.REPORT)
    holding.refuse_to_leave(turn, incident)
    if incident.assignee == turn.user.id:
        raise Refused(
            f"「{wording.named(incident)}」はすでにあなたの担当です。ほかは「一覧」から選べます。"
        )
    take_over(turn.tx, turn.actor, incident.id)
    turn.notes.append("引き継ぎました。以後の催促や質問はあなたに届きます。")
    turn.notes += [f"※未回答の質問: {q.text}" for q in incident.questions if q.answer is None]
    return card(turn, incident)


@command("変化なし", "変更なし", "変化ありません", takes=Takes.INCIDENT)
def _unchanged(turn: Dialogue, text: str) -> list[Reply]:
    return unchanged(turn, meant(turn, text)[0].id)


@action("unchanged")
def unchanged(turn: Dialogue, incident_id: str) -> list[Reply]:
    incident = turn.load(incident_id, Action.REPORT)
    if incident.status is not IncidentStatus.OPEN:
        raise Refused(f"この事案は{incident.status.label}です。")
    confirm_no_change(turn.tx, turn.actor, incident.id)
    return turn.say(incident, f"「{wording.named(incident)}」は変化なしと記録しました。")


def _line(turn: Dialogue, row: sa.Row[Any]) -> str:
    status = IncidentStatus(row.status)
    state = f"第{row.reports}報まで" if status is IncidentStatus.OPEN else status.label
    if row.deadline:
        state = "⚠要報告・未送信"
    elif f" {turn.user.org} " in row.unacknowledged_by:
        state += "・⚠受信未確認"
    elif row.unfiled and row.org == turn.user.org:
        state += "・⚠続報未送信"
    if (thread := turn.memory.threads.get(row.id)) and thread.intent and row.status == "open":
        state = f"⚠{thread.intent.kind.label}が未送信"
    holder = turn.tx.directory.users.get(row.assignee)
    whose = row.org_name if row.org != turn.user.org else holder.name if holder else "担当なし"
    current = " ←今の事案" if row.id == turn.incident_id else ""
    mark = turn.mark(Mode(row.mode))
    return f"{mark}{row_name(row)} {state}・{whose}{current}"
