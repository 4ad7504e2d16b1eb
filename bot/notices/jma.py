"""Telling officers and the prefecture what JMA's telegram means for them, and filing in one tap."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import sqlalchemy as sa

from bot.actions import ACTIONS, Turn, action, button
from bot.conversation.steering import offer_incident
from bot.mailbox.outbox import tell
from bot.messages import Button, Reply
from bot.notices import wording
from incidents.catalogue import CATALOGUE
from incidents.commands.access import incident_for
from incidents.facts import shown
from incidents.incident.state import Incident
from incidents.jma.duty import NEWS, Duty, Gap, Outcome
from incidents.jma.staffing import on_duty
from incidents.jma.watch import DutiesChanged, Watch, untouched
from incidents.policy import Action
from incidents.store.transaction import Transaction
from incidents.streams import Entry
from incidents.terms import IncidentStatus
from projections.models.incidents import incident_list
from projections.reacting import reacts_to

_CAUSES_SHOWN = 3
_NAMES_SHOWN = 20
_HEADLINES = {
    Outcome.OPENED: "気象庁の発表により、即報が必要です。",
    Outcome.JOINED: "気象庁の発表を、作成済みの事案に反映しました。",
    Outcome.RAISED: "気象庁から新しい発表がありました。",
    Outcome.EASED: "気象庁の発表が変わりました。",
    Outcome.VOID: "気象庁の発表が取消・訂正され、報告の根拠ではなくなりました。",
    Outcome.DISMISSED: "気象庁の発表が取消・訂正されたため、下書きを終了しました。",
}


@reacts_to(DutiesChanged)
def announce(tx: Transaction, watch: Watch, event: DutiesChanged, entry: Entry) -> None:
    if event.quiet:
        return
    by_prefecture: dict[str, list[Duty]] = {gap.prefecture: [] for gap in event.gaps_found}
    for duty in event.duties:
        if duty.outcome in _HEADLINES:
            incident = tx.get(Incident, duty.incident)
            _tell_officers(tx, watch, duty, incident)
            if duty.org != incident.origin.prefecture:
                by_prefecture.setdefault(incident.origin.prefecture, []).append(duty)
    for prefecture, duties in by_prefecture.items():
        gaps = [gap for gap in event.gaps_found if gap.prefecture == prefecture]
        desk = [user.id for user in on_duty(tx.directory, prefecture)]
        if desk and (lines := [*_for_the_desk(tx, duties), *_about_gaps(gaps)]):
            heading = f"{wording.mark(watch.mode)}気象庁の発表についてお知らせします。"
            tell(tx, desk, Reply("\n".join([heading, *lines])))


@action("jma_file")
def file_unconfirmed(turn: Turn, incident_id: str) -> list[Reply]:
    """Files only what JMA said. Anything that people have added is shown first."""
    incident = incident_for(turn.tx, turn.actor, incident_id, Action.REPORT)
    if incident.reports:
        replies = ACTIONS["file"](turn, incident.id, "0")
    elif incident.status is IncidentStatus.DRAFT and untouched(incident):
        replies = ACTIONS["file"](turn, incident.id)
    else:
        return turn.show(incident.id)
    return [*replies, *_next_waiting(turn.tx, incident)]


def _tell_officers(tx: Transaction, watch: Watch, duty: Duty, incident: Incident) -> None:
    owner = tx.directory.org(incident.origin.org)
    people = [user.id for user in on_duty(tx.directory, owner.id)]
    if not people:
        return
    notice = _notice(tx, duty, incident)
    if incident.active and duty.outcome in NEWS:
        # With drafts for several municipalities, typed figures could land on the wrong one.
        if sum(town in watch.duties for town in owner.covers) > 1:
            hint = "事案は市町村ごとです。被害を入力する前に「内容を確認」を押してください。"
            notice = replace(notice, text=f"{notice.text}\n{hint}")
        else:
            offer_incident(tx, people, incident.id)
    tell(tx, people, notice)


def _next_waiting(tx: Transaction, filed: Incident) -> Iterator[Reply]:
    """A fire department has a draft for each of its municipalities."""
    row = incident_list.c
    waiting = sa.select(row.id).where(row.org == filed.origin.org, row.deadline.isnot(None))
    waiting = waiting.where(row.active, row.disaster_id == (filed.disaster_id or ""))
    ids = tx.execute(waiting.order_by(row.direct.desc(), row.municipality)).scalars().all()
    if ids and filed.reports:
        incident = tx.get(Incident, ids[0])
        heading = f"{wording.mark(incident.mode)}この災害の未報告が、あと{len(ids)}件あります。"
        lines = [heading, wording.named(incident), wording.time_left(incident, tx.now)]
        yield Reply("\n".join(lines), _buttons(incident))


def _notice(tx: Transaction, duty: Duty, incident: Incident) -> Reply:
    lines = [wording.mark(incident.mode) + _HEADLINES[duty.outcome], wording.named(incident)]
    if duty.outcome is Outcome.DISMISSED:
        return Reply("\n".join([*lines, "被害があれば、通常どおり状況を送ってください。"]))
    lines += [cause.sentence for cause in duty.causes[-_CAUSES_SHOWN:]]
    for key, theirs in duty.differing.items():
        ours = shown(key, incident.draft.facts.get(key))
        lines.append(
            f"⚠{CATALOGUE[key].label}は、入力が「{ours}」、気象庁が「{theirs}」です。"
            "入力は変えていません。"
        )
    buttons = _buttons(incident)
    if duty.outcome is Outcome.VOID and incident.standing_report:
        lines.append("送信済みの報告はそのままです。必要なら「訂正」か「取消」を送ってください。")
        buttons = (button("内容を確認", "show", incident.id),)
    elif incident.owes_first_report:
        route = "直接即報(消防庁と都道府県へ)" if incident.direct else "即報"
        lines += [f"被害がなくても{route}の対象です。", wording.time_left(incident, tx.now)]
        if untouched(incident):
            lines.append("「被害確認中」を押すと、この内容で第1報を送信します。")
    elif incident.reports and incident.has_news:
        lines.append("この内容はまだ報告していません。「送信」で続報になります。")
    elif not incident.reports:
        lines.append("内容を確認し、報告が不要なら下書きを終了してください。")
    return Reply("\n".join(lines), buttons)


def _buttons(incident: Incident) -> tuple[Button, ...]:
    look = button("内容を確認", "show", incident.id)
    send = button("送信", "file", incident.id, incident.version)
    if untouched(incident):
        return button("被害確認中", "jma_file", incident.id), look, send
    has_only_jma_news = incident.reports and not any(s.stamp.actor for s in incident.draft.unfiled)
    if has_only_jma_news and incident.has_news and not incident.draft.conflicts:
        return send, look
    return (look,)


def _for_the_desk(tx: Transaction, duties: Sequence[Duty]) -> Iterator[str]:
    obliged, void, unreachable = [], [], []
    for duty in duties:
        name = tx.directory.org(duty.org).name
        if duty.outcome in (Outcome.VOID, Outcome.DISMISSED):
            void.append(name)
        elif duty.outcome is not Outcome.EASED:
            labels = dict.fromkeys(cause.label for cause in duty.causes[-_CAUSES_SHOWN:])
            obliged.append(f"{name}({'・'.join(labels)})")
            if not on_duty(tx.directory, tx.get(Incident, duty.incident).origin.org):
                unreachable.append(name)
    if obliged:
        yield f"即報の対象: {_listed(obliged)}"
    if unreachable:
        yield f"⚠利用者がいないため、電話で連絡してください: {_listed(unreachable)}"
    if void:
        yield f"取消・訂正で対象でなくなった市町村: {_listed(void)}"


def _about_gaps(gaps: Sequence[Gap]) -> Iterator[str]:
    if regions := [f"{gap.name}({gap.label})" for gap in gaps if gap.is_region]:
        yield f"{_listed(regions)}。市町村名のない発表のため、下書きは作っていません。"
    if unknown := [f"{gap.name}({gap.area}、{gap.label})" for gap in gaps if not gap.is_region]:
        yield f"⚠名簿にない区域のため、誰にも知らせていません: {_listed(unknown)}"


def _listed(names: Sequence[str]) -> str:
    rest = len(names) - _NAMES_SHOWN
    return "、".join(names[:_NAMES_SHOWN]) + (f" ほか{rest}件" if rest > 0 else "")
