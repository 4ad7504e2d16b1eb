"""The buttons with which a roll call is answered, by those asked or by the desk for them."""

from bot.actions import Turn, action, button, typed_command
from bot.messages import Reply
from bot.notices.chat_modes import refuse_other_mode
from bot.notices.rollcall import cards
from incidents.errors import Refused
from incidents.incident.state import Incident
from incidents.rollcall.answering import (
    WouldRetract,
    answer,
    call_to_answer,
    calm_choices,
    note_report,
)
from incidents.rollcall.asking import roll_call_for
from incidents.rollcall.events import Choice
from incidents.rollcall.state import RollCall
from incidents.terms import IncidentStatus
from projections.rollcalls.listing import roll_calls_for

_ALL_CALM = "すべて報告なし"
_CALLED_OFF = (IncidentStatus.DISMISSED, IncidentStatus.WITHDRAWN)


@action("rc.calm")
def all_calm(turn: Turn, call_id: str, place: str, which: str) -> list[Reply]:
    call, org = _asked(turn, call_id, place)
    choices = calm_choices(call, except_for=list(call.answers_of(org)) if which == "rest" else ())
    return _record(turn, call, org, choices) if choices else [_standing(turn, call, org)]


@action("rc.pick")
def pick(turn: Turn, call_id: str, place: str, question: str, option: str) -> list[Reply]:
    call, org = _asked(turn, call_id, place)
    choice = _choice(call, question, option)
    replies = _record(turn, call, org, [choice])
    chosen = call.questions[choice.question].options[choice.option]
    if not chosen.follow_up:
        return replies
    # The answer is in before its details, so that the desk does not wait for the typing.
    done = f"を{call.prefecture_name}に伝えました" if org == turn.actor.org else "を記録しました"
    text = f"{call.mark}「{chosen.button}」{done}。{chosen.follow_up}"
    *earlier, asked = turn.ask(text, "rc.detail", call.id, place, question, option)
    return [*earlier, Reply(asked.text, (*replies[-1].buttons, *asked.buttons))]


@action("rc.sure")
def take_back(turn: Turn, call_id: str, place: str, question: str, option: str) -> list[Reply]:
    call, org = _asked(turn, call_id, place)
    return _record(turn, call, org, [_choice(call, question, option)], retract=True)


@action("rc.detail")
def add_detail(
    turn: Turn, call_id: str, place: str, question: str, option: str, text: str
) -> list[Reply]:
    call, org = _asked(turn, call_id, place)
    choice = _choice(call, question, option)
    before = call.troubles(org).get(choice.question)
    if before is None:
        return [_standing(turn, call, org, "回答が変更されているため、詳細は記録していません。")]
    detail = before.detail if text in before.detail.splitlines() else f"{before.detail}\n{text}"
    return _record(turn, call, org, [choice.model_copy(update={"detail": detail})])


@action("rc.each")
def one_at_a_time(turn: Turn, call_id: str, place: str) -> list[Reply]:
    return [cards.every_option(*_asked(turn, call_id, place))]


@action("rc.report")
def start_report(turn: Turn, call_id: str) -> list[Reply]:
    call, org = roll_call_for(turn.tx, turn.actor, call_id), turn.actor.org
    refuse_other_mode(turn, call.mode)
    started = turn.tx.get(Incident, call.incidents[org]) if org in call.incidents else None
    if started and started.status not in _CALLED_OFF:
        return turn.show(started.merged_into or started.id)
    told = [a.detail or a.option.button for a in call.troubles(org).values() if a.option.damage]
    if not told:
        raise Refused(f"{call.mark}被害の回答がありません。即報は「新規」から作成できます。")
    replies = turn.start("\n".join(told), mode=call.mode, drill_id=call.drill_id)
    if turn.incident_id:
        note_report(turn.tx, turn.actor, call.id, turn.incident_id)
    return replies


@typed_command(_ALL_CALM, "一斉照会に、どの項目も報告なしと回答します")
def typed_all_calm(turn: Turn, rest: str) -> list[Reply]:
    """Once the notice has scrolled away, these words must still not become a report's text."""
    listed = roll_calls_for(turn.tx, turn.actor, going_on=True, mode=turn.message.mode)
    mine = [one for one in listed if turn.actor.org in one.silent]
    calls = [turn.tx.get(RollCall, one.id) for one in mine]
    fitting = [call for call in calls if call.questionnaire.all_calm == _ALL_CALM]
    if not fitting:
        raise Refused("回答を待っている照会はありません。「一斉照会」で確認できます。")
    org = turn.actor.org
    # 「すべて報告なし ただし…」 is not a plain no.
    if len(fitting) > 1 or rest:
        return [cards.request(c, org, turn.tx.time_on(c.clock_id)) for c in reversed(fitting[:3])]
    return all_calm(turn, fitting[0].id, cards.place_of(fitting[0], org), "all")


def _asked(turn: Turn, call_id: str, place: str) -> tuple[RollCall, str]:
    call = roll_call_for(turn.tx, turn.actor, call_id)
    refuse_other_mode(turn, call.mode)
    org = list(call.respondents)[cards.nth(place, len(call.respondents))]
    return call_to_answer(turn.tx, turn.actor, call_id, org), org


def _choice(call: RollCall, question: str, option: str) -> Choice:
    number = cards.nth(question, len(call.questions))
    return Choice(question=number, option=cards.nth(option, len(call.questions[number].options)))


def _record(
    turn: Turn, call: RollCall, org: str, choices: list[Choice], *, retract: bool = False
) -> list[Reply]:
    try:
        answer(turn.tx, turn.actor, call.id, org, choices, retract=retract)
    except WouldRetract as refusal:
        shown = _standing(turn, call, org, f"{refusal}変更していません。")
        change = button("回答を変更", "rc.each", call.id, cards.place_of(call, org))
        return [Reply(shown.text, tuple(dict.fromkeys([*shown.buttons, change])))]
    return [_standing(turn, call, org)]


def _standing(turn: Turn, call: RollCall, org: str, note: str = "") -> Reply:
    own = org == turn.actor.org
    done = "回答を受け付けました。" if own else "電話での回答として記録しました。"
    return cards.standing(call, org, note or done, own=own)
