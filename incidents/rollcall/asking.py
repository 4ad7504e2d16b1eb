"""What the prefecture's desk does: draft, send, chase and close a roll call."""

import secrets
from datetime import timedelta

from incidents.actors import SYSTEM, Actor
from incidents.directory.state import Directory, Organisation
from incidents.drill_clock import DrillClock
from incidents.errors import InvalidInput, Refused
from incidents.facts import checked_text
from incidents.policy import Action, Subject, allows, require
from incidents.prefecture_desk import own_prefecture, users_who_may
from incidents.rollcall.events import RollCallClosed, RollCallDrafted, RollCallSent, SilentChased
from incidents.rollcall.questions import Audience, Questionnaire
from incidents.rollcall.state import Respondent, RollCall
from incidents.store.transaction import Transaction, not_found
from incidents.streams import Timer
from incidents.terms import Mode, OrgKind
from incidents.times import JST

DEFAULT_MINUTES = 30
"""FDMA wants the tally within the hour, and the silent have still to be telephoned."""
MAX_MINUTES = 7 * 24 * 60
MAX_MESSAGE_LENGTH = 500
_DRAFT_KEEPS = timedelta(minutes=30)
_LONGEST_WARNING = timedelta(minutes=30)


def draft_roll_call(
    tx: Transaction,
    actor: Actor,
    questionnaire: Questionnaire,
    mode: Mode,
    *,
    minutes: int = DEFAULT_MINUTES,
    message: str = "",
    drill_id: str | None = None,
) -> RollCall:
    """Nobody is asked until it is sent."""
    prefecture = own_prefecture(tx.directory, actor, Action.FORWARD)
    if not 1 <= minutes <= MAX_MINUTES:
        raise InvalidInput(f"回答期限は1分から{MAX_MINUTES:,}分(7日)の間で指定してください。")
    if drill_id:
        tx.get(DrillClock, drill_id)
        if mode is Mode.LIVE:
            raise Refused("本番の照会を訓練に含めることはできません。")
    if not audience_of(tx.directory, prefecture.id, questionnaire.audience):
        raise Refused(f"名簿に{prefecture.name}の{questionnaire.audience.label}がありません。")
    drafted = RollCallDrafted(
        prefecture=prefecture.id,
        prefecture_name=prefecture.name,
        mode=mode,
        drill_id=drill_id,
        questionnaire=questionnaire,
        message=checked_text(message.replace("\r\n", "\n"), "連絡事項", MAX_MESSAGE_LENGTH),
        minutes=minutes,
    )
    while True:
        suffix = secrets.token_hex(3).upper()
        call = tx.get_or_start(RollCall, f"R{tx.now.astimezone(JST):%Y%m%d}-{suffix}")
        if not call.version:
            tx.record(call, drafted, actor, clock_id=drill_id)
            return call


def send_roll_call(tx: Transaction, actor: Actor, call_id: str) -> RollCall:
    call = roll_call_for(tx, actor, call_id, Action.FORWARD)
    if call.sent:
        raise Refused("この照会は配信済みです。")
    if tx.now - call.drafted_at > _DRAFT_KEEPS:
        raise Refused("作成から時間が経ったため配信できません。もう一度作成してください。")
    audience = audience_of(tx.directory, call.prefecture, call.questionnaire.audience)
    deadline = tx.time_on(call.clock_id) + timedelta(minutes=call.minutes)
    # Deadlines are shown to the minute, and nobody who meets the one shown may count as late.
    deadline += timedelta(seconds=-deadline.timestamp() % 60)
    respondents = tuple(Respondent(org=org.id, name=org.name) for org in audience)
    sent = RollCallSent(respondents=respondents, deadline=deadline.replace(microsecond=0))
    tx.record(call, sent, actor)
    return call


def chase(tx: Transaction, actor: Actor, call_id: str) -> RollCall:
    call = _going_on(tx, actor, call_id)
    if not call.silent:
        raise Refused("未回答の団体はありません。")
    tx.record(call, SilentChased(occasion="desk", orgs=tuple(call.silent)), actor)
    return call


def close_roll_call(tx: Transaction, actor: Actor, call_id: str) -> RollCall:
    """Until it is closed, answers are taken even after the deadline."""
    call = _going_on(tx, actor, call_id)
    tx.record(call, RollCallClosed(), actor)
    return call


def roll_call_for(
    tx: Transaction, actor: Actor, call_id: str, action: Action = Action.VIEW
) -> RollCall:
    """It exists for its prefecture and for those it asks, who are shown only their own answer."""
    call, directory = tx.get(RollCall, call_id), tx.directory
    subject = Subject(call.prefecture, call.prefecture, at_fdma=False)
    asked = actor.org in call.respondents and allows(directory, actor, Action.VIEW)
    if not (asked or allows(directory, actor, Action.VIEW, subject)):
        raise not_found(RollCall, call_id)
    if action is not Action.VIEW:
        require(directory, actor, action, subject)
    return call


def audience_of(directory: Directory, prefecture: str, audience: Audience) -> list[Organisation]:
    towns = sorted(directory.within(prefecture, OrgKind.MUNICIPALITY), key=lambda org: org.id)
    if audience is Audience.MUNICIPALITIES:
        return towns
    departments = directory.within(prefecture, OrgKind.FIRE_DEPARTMENT)
    # A town served only from across the border is asked itself: that department is not ours.
    covered = {town for department in departments for town in department.covers}
    departments.sort(key=lambda org: (min(org.covers, default=""), org.id))
    return [*departments, *(town for town in towns if town.id not in covered)]


def answerers(directory: Directory, org: str) -> list[str]:
    return users_who_may(directory, org, Action.REPORT)


def timers(call: RollCall) -> list[Timer]:
    if not call.sent or call.closed or not call.silent or "deadline" in call.chased:
        return []
    # The deadline comes first, so that after an outage nobody is chased twice in one moment.
    due = [Timer("deadline", call.deadline, call.clock_id)]
    if "before" not in call.chased:
        warning = min(timedelta(minutes=call.minutes) / 3, _LONGEST_WARNING)
        due.append(Timer("before", call.deadline - warning, call.clock_id))
    return due


def fire(tx: Transaction, call: RollCall, timer: str) -> None:
    tx.record(call, SilentChased(occasion=timer, orgs=tuple(call.silent)), SYSTEM)


def _going_on(tx: Transaction, actor: Actor, call_id: str) -> RollCall:
    call = roll_call_for(tx, actor, call_id, Action.FORWARD)
    if not call.sent or call.closed:
        raise Refused("この照会は終了しています。" if call.closed else "この照会は未配信です。")
    return call
