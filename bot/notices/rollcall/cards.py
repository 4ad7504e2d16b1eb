"""A roll call's messages. A button names a respondent by its place, since ids can be long."""

from collections.abc import Sequence
from datetime import datetime

from bot.actions import button
from bot.messages import Button, Reply
from bot.notices.wording import when
from incidents.errors import Refused
from incidents.incident.describe import one_line
from incidents.rollcall.state import RollCall
from projections.rollcalls.tally import UNANSWERED, Line, Tally

_MOST_NAMED = 40


def place_of(call: RollCall, org: str) -> str:
    return str(list(call.respondents).index(org))


def nth(place: str, count: int) -> int:
    """A place in a list, from a payload that anyone can forge."""
    if place not in map(str, range(count)):
        raise Refused("このボタンは使えません。「一斉照会」で今の内容を確認できます。")
    return int(place)


def heading(call: RollCall) -> str:
    return f"{call.mark}{call.prefecture_name}の一斉照会「{call.questionnaire.title}」"


def questions_text(call: RollCall) -> list[str]:
    asked = (f"{question.heading}: {question.text}" for question in call.questions)
    return [*filter(None, [call.message]), *asked]


def request(call: RollCall, org: str, now: datetime, urging: str = "") -> Reply:
    """The questions, with a button for each way of answering them in one tap."""
    lines = [heading(call), urging or f"{when(call.deadline, now)}までに回答してください。"]
    given = _given(call, org) if call.answers_of(org) else []
    return Reply("\n".join([*lines, *questions_text(call), *given]), _answer_buttons(call, org))


def standing(call: RollCall, org: str, note: str, *, own: bool) -> Reply:
    """An organisation's answer so far, and what can be done next."""
    place, answers = place_of(call, org), call.answers_of(org)
    lines = [heading(call), note, *_given(call, org)]
    buttons = _answer_buttons(call, org)
    if org in call.silent:
        waiting = next(q for number, q in enumerate(call.questions) if number not in answers)
        lines.append(f"続けて回答してください。{waiting.text}")
    if own and any(answer.option.damage for answer in answers.values()):
        label = "即報を開く" if org in call.incidents else "即報を作成"
        buttons = (*buttons, button(label, "rc.report", call.id))
        lines.append("この回答は即報の代わりになりません。")
    if org not in call.silent:
        buttons = (*buttons, button("回答を変更", "rc.each", call.id, place))
    return Reply("\n".join(lines), buttons)


def every_option(call: RollCall, org: str) -> Reply:
    """For changing an answer, or for answering one question at a time."""
    place, answers, buttons = place_of(call, org), call.answers_of(org), []
    for number, question in enumerate(call.questions):
        given = answers[number].option if number in answers else None
        for choice, option in enumerate(question.options):
            if option != given:
                # The trouble that this would take back is on the same screen.
                name = "rc.sure" if given and given.follow_up else "rc.pick"
                buttons.append(button(option.button, name, call.id, place, number, choice))
            elif option.follow_up:
                label = f"{question.heading}の詳細を追記"
                buttons.append(button(label, "rc.pick", call.id, place, number, choice))
    lines = [heading(call), "回答する項目を選んでください。", *_given(call, org)]
    return Reply("\n".join(lines), tuple(buttons))


def progress(tally: Tally, note: str = "") -> Reply:
    """For the desk: the counts, the trouble, and whom to telephone."""
    call, silent = tally.call, tally.silent
    state = "終了済み" if call.closed else f"期限 {when(call.deadline, tally.at)}"
    troubled = [line for line in tally.lines if line.troubled]
    lines = [
        f"{call.mark}一斉照会「{call.questionnaire.title}」({state})",
        note,
        tally.progress,
        *(f"{q.heading}: {tally.counts_text(number)}" for number, q in enumerate(call.questions)),
        *(f"⚠{line.name} {one_line(line.details, 100)}" for line in troubled[:_MOST_NAMED]),
        _named("未回答", [line for line in silent if line.has_users]),
        _named("利用者がいないため電話で確認", [line for line in silent if not line.has_users]),
    ]
    buttons = [button("回答状況", "rc.show", call.id)]
    if silent and not call.closed:
        buttons.append(button("電話回答を記録", "rc.phone", call.id))
        buttons.append(button("未回答に催促", "rc.chase", call.id))
    if not call.closed:
        buttons.append(button("照会を終了", "rc.close", call.id))
    return Reply("\n".join(filter(None, lines)), tuple(buttons))


def _named(label: str, lines: Sequence[Line]) -> str:
    names = [f"{line.name}({line.phone})" if line.phone else line.name for line in lines]
    more = f" ほか{len(names) - _MOST_NAMED}団体" if len(names) > _MOST_NAMED else ""
    return f"{label}: {'、'.join(names[:_MOST_NAMED])}{more}" if names else ""


def _given(call: RollCall, org: str) -> list[str]:
    answers, lines = call.answers_of(org), [f"{call.respondents[org]}の回答"]
    for number, question in enumerate(call.questions):
        answer = answers.get(number)
        detail = f"({one_line(answer.detail, 200)})" if answer and answer.detail else ""
        lines.append(
            f"・{question.heading}: {answer.option.label if answer else UNANSWERED}{detail}"
        )
    return lines


def _answer_buttons(call: RollCall, org: str) -> tuple[Button, ...]:
    place, answers, sheet = place_of(call, org), call.answers_of(org), call.questionnaire
    waiting = {number: q for number, q in enumerate(call.questions) if number not in answers}
    # Questions with options of their own are put one at a time.
    next_own = next((number for number, q in waiting.items() if q.calm is None), None)
    buttons = [
        button(option.button, "rc.pick", call.id, place, number, choice)
        for number, question in waiting.items()
        for choice, option in enumerate(question.options)
        if option.follow_up or number == next_own
    ]
    can_be_calm = sum(question.calm is not None for question in waiting.values())
    if can_be_calm:
        label, which = (sheet.rest_calm, "rest") if answers else (sheet.all_calm, "all")
        buttons.insert(0, button(label, "rc.calm", call.id, place, which))
    if can_be_calm > 1 or (waiting and answers):
        buttons.append(button("1問ずつ回答", "rc.each", call.id, place))
    return tuple(buttons)
