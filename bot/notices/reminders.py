"""The clock's notices: the 30 minutes, the five-hour clause, silence, and unsent changes."""

from bot.actions import button
from bot.messages import Button
from bot.notices import wording
from bot.notices.audiences import in_charge, notify, officers
from incidents.criteria import clause_title
from incidents.incident import describe
from incidents.incident.draft_events import DraftDismissed, Reassessed, Reminded, TakenOver
from incidents.incident.state import Incident
from incidents.store.transaction import Transaction
from incidents.streams import Entry
from projections.reacting import reacts_to


@reacts_to(Reminded)
def remind(tx: Transaction, incident: Incident, event: Reminded, entry: Entry) -> None:
    now, name = entry.stamp.at, wording.named(incident)
    show = button("内容を見る", "show", incident.id)
    if event.reminder == "silent":
        since = wording.when(incident.quiet_since, now)
        lines = [f"{since}から入力がありません。その後の状況はいかがですか？", name]
        buttons = [
            button("続報を入力", "show", incident.id),
            button("変化なし", "unchanged", incident.id),
            button("最終報にする", "word", incident.id, "最終報"),
        ]
        notify(tx, incident, in_charge(tx, incident), lines, buttons)
    elif event.reminder == "unsent":
        authors = [statement.stamp.actor for statement in incident.draft.unfiled]
        lines = ["入力した内容が未送信のままです。", name, describe.casualties(incident.facts)]
        notify(tx, incident, in_charge(tx, incident, *authors), lines, [_send(incident), show])
    else:
        _remind_of_first_report(tx, incident, event, entry)


def _remind_of_first_report(
    tx: Transaction, incident: Incident, event: Reminded, entry: Entry
) -> None:
    kind = "直接即報" if incident.direct else "即報"
    what = [wording.named(incident), describe.casualties(incident.facts)]
    lines = [f"⚠{kind}が未送信です。{wording.time_left(incident, entry.stamp.at)}", *what]
    buttons = [_send(incident), button("内容を見る", "show", incident.id)]
    responsible = in_charge(tx, incident)
    notify(tx, incident, responsible, lines, buttons)
    if event.reminder == "overdue" and (holder := tx.directory.users.get(incident.assignee)):
        others = [one for one in officers(tx, incident.origin.org) if one not in responsible]
        lines = [f"⚠{holder.name}さんの{kind}が、覚知から30分を過ぎても未送信です。", *what]
        notify(tx, incident, others, lines, [button("引き継ぐ", "take", incident.id), buttons[1]])


@reacts_to(Reassessed)
def tell_of_new_clause(
    tx: Transaction, incident: Incident, event: Reassessed, entry: Entry
) -> None:
    last = incident.standing_report
    reported = {ground.clause for ground in last.filing.decision.grounds} if last else set()
    grounds = [ground for ground in event.decision.grounds if ground.clause not in reported]
    if grounds:
        unsure = all(ground.suspected for ground in grounds)
        lines = [
            f"⚠時間の経過で即報基準に該当{'するおそれがあります' if unsure else 'しました'}。",
            wording.named(incident),
            *(f"　{ground.clause} {clause_title(ground.clause)}" for ground in grounds),
            "今すぐ送信してください。救助が終わっていれば、完了時刻を送ってください。",
        ]
        buttons = [_send(incident), button("内容を見る", "show", incident.id)]
        notify(tx, incident, in_charge(tx, incident), lines, buttons)


@reacts_to(TakenOver)
def tell_previous_officer(
    tx: Transaction, incident: Incident, event: TakenOver, entry: Entry
) -> None:
    previous = tx.directory.users.get(event.previous)
    if previous and previous.org == incident.origin.org:
        lines = [f"{entry.stamp.name}さんが引き継ぎました。", wording.named(incident)]
        notify(tx, incident, [previous.id], lines)


@reacts_to(DraftDismissed)
def tell_of_colleagues_dismissal(
    tx: Transaction, incident: Incident, event: DraftDismissed, entry: Entry
) -> None:
    if entry.stamp.actor and incident.assignee:
        lines = [
            f"{entry.stamp.name}さんが下書きを報告せずに終了しました。",
            wording.named(incident),
        ]
        lines.append(event.reason and f"理由: {event.reason}")
        show = button("内容を見る", "show", incident.id)
        notify(tx, incident, in_charge(tx, incident), lines, [show], but=entry.stamp.actor)


def _send(incident: Incident) -> Button:
    return button("送信", "file", incident.id, incident.version)
