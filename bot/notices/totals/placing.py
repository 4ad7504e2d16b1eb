"""Telling the desk of a report that needs its decision, and the buttons with which it decides."""

from bot.actions import Turn, action, button
from bot.mailbox.outbox import tell
from bot.messages import Reply
from bot.notices.chat_modes import refuse_other_mode
from bot.notices.totals.desk import card
from bot.notices.wording import mark, named, reporter, short_id
from incidents.commands.access import incident_for
from incidents.compilation.commands import choose_treatment, compilation_of
from incidents.compilation.state import Treatment
from incidents.errors import NotFound, Refused
from incidents.incident.describe import one_line
from incidents.incident.report_events import ReportFiled
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.prefecture_desk import desk_of
from incidents.store.transaction import Transaction
from incidents.streams import Entry
from incidents.terms import ReportKind
from projections.reacting import reacts_to
from projections.totals import grouping
from projections.totals.adding import totals_for
from projections.totals.figures import label_of
from projections.totals.matching import candidates, placement_of

_MOST_OFFERED, _MOST_LISTED = 4, 40
_NEW = "new"


@reacts_to(ReportFiled)
def ask_the_desk(tx: Transaction, incident: Incident, event: ReportFiled, entry: Entry) -> None:
    if grouping.needs_a_disaster(tx, incident) and placement_of(tx, incident).doubts:
        why = "どの災害の報告か判断できないため、集計に入れていません。"
        tell(tx, desk_of(tx.directory, incident.origin.prefecture), _choices(tx, incident, why))


@reacts_to(ReportFiled)
def warn_of_a_move(tx: Transaction, incident: Incident, event: ReportFiled, entry: Entry) -> None:
    """A reconciled figure stays in force, so the desk must hear when its grounds shift."""
    filing, prefecture = event.filing, incident.origin.prefecture
    if incident.disaster_id is None or incident.origin.is_prefecture:
        return
    whole = filing.number == 1 or filing.kind is ReportKind.WITHDRAWAL
    reconciled = compilation_of(tx, incident.disaster_id, prefecture).reconciled
    moved = [key for key in reconciled if key in (filing.facts if whole else filing.changed)]
    if moved:
        text = (
            f"{mark(incident.mode)}{reporter(incident)}の{filing.label}で、調整済みの"
            f"{'・'.join(map(label_of, moved))}の報告が変わりました。調整を見直してください。"
        )
        show = button("集計を見る", "tt.show", incident.disaster_id)
        tell(tx, desk_of(tx.directory, prefecture), Reply(text, (show,)))


@action("tt.members")
def choose_a_report(turn: Turn, disaster_id: str, text: str = "") -> list[Reply]:
    totals = totals_for(turn.tx, turn.actor, disaster_id, Action.FORWARD)
    refuse_other_mode(turn, totals.disaster.mode)
    matching = [m for m in totals.members if text.upper() in m.id or text in m.reporter]
    if not matching:
        raise NotFound(f"「{text[:40]}」に当たる報告はありません。")
    if text and len(matching) == 1:
        return offer(turn, matching[0].id)
    lines = [
        f"{mark(totals.disaster.mode)}事案番号(末尾5文字)か団体名を入力してください。",
        *(
            f"{short_id(m.id)} {m.reporter} {totals.why_not_counted(m)}".strip()
            for m in matching[:_MOST_LISTED]
        ),
    ]
    return turn.ask("\n".join(lines), "tt.members", disaster_id)


@action("tt.place")
def offer(turn: Turn, incident_id: str) -> list[Reply]:
    return [_choices(turn.tx, _incident(turn, incident_id), "この報告の扱いを選んでください。")]


@action("tt.move")
def move(turn: Turn, incident_id: str, disaster_id: str) -> list[Reply]:
    incident = _incident(turn, incident_id)
    if disaster_id == _NEW:
        disaster_id = grouping.move_to_new(turn.tx, turn.actor, incident.id)
    else:
        grouping.move(turn.tx, turn.actor, incident.id, disaster_id)
    return card(turn, disaster_id, f"{reporter(incident)}の報告をこの災害に入れました。")


@action("tt.treat")
def treat(turn: Turn, incident_id: str, treatment: str) -> list[Reply]:
    incident = _incident(turn, incident_id)
    if treatment not in set(Treatment) or incident.disaster_id is None:
        raise Refused("このボタンは使えません。「集計」からやり直してください。")
    choose_treatment(turn.tx, turn.actor, incident.id, Treatment(treatment))
    note = f"{reporter(incident)}の報告の扱い: {Treatment(treatment).label}"
    return card(turn, incident.disaster_id, note)


def _incident(turn: Turn, incident_id: str) -> Incident:
    incident = incident_for(turn.tx, turn.actor, incident_id, Action.FORWARD)
    refuse_other_mode(turn, incident.mode)
    return incident


def _choices(tx: Transaction, incident: Incident, why: str) -> Reply:
    origin = incident.origin
    known = candidates(tx, origin.prefecture, incident.mode, incident.drill_id, incident.aware_at)
    others = [one for one in known if one.id != incident.disaster_id][:_MOST_OFFERED]
    buttons = [
        button(one_line(f"{number} {one.name}", 20), "tt.move", incident.id, one.id)
        for number, one in enumerate(others, 1)
    ]
    buttons.append(button("別の災害にする", "tt.move", incident.id, _NEW))
    if incident.disaster_id and not origin.is_prefecture:
        buttons += [button(t.label, "tt.treat", incident.id, t.value) for t in Treatment]
    text = f"{mark(incident.mode)}{reporter(incident)}「{named(incident)}」\n{why}"
    return Reply(text, tuple(buttons))
