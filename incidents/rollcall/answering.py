"""Answering a roll call, for oneself or, at the desk, for somebody on the telephone."""

import re
import unicodedata
from collections.abc import Sequence

from incidents.actors import Actor
from incidents.commands.access import incident_for
from incidents.errors import InvalidInput, NotFound, Refused
from incidents.facts import checked_text
from incidents.policy import Action, require
from incidents.rollcall.asking import roll_call_for
from incidents.rollcall.events import Answered, Choice, ReportStarted
from incidents.rollcall.state import RollCall
from incidents.store.transaction import Transaction

MAX_DETAIL_LENGTH = 2_000
_WRITTEN = re.compile(r"\s*(\d)\s*[=＝](.+)", re.DOTALL)


class WouldRetract(Refused):
    """Reported trouble is never replaced by 報告なし unless the one who answers has seen it."""


def answer(
    tx: Transaction,
    actor: Actor,
    call_id: str,
    org: str,
    choices: Sequence[Choice],
    *,
    caller: str = "",
    retract: bool = False,
) -> RollCall:
    """Answer some or all of the questions, or change an answer. An empty detail keeps the last."""
    call = call_to_answer(tx, actor, call_id, org)
    if not choices:
        raise InvalidInput("回答を選んでください。")
    before, changed, retracted = call.answers_of(org), [], []
    for choice in {choice.question: choice for choice in choices}.values():
        number = choice.question
        options = call.questions[number].options if 0 <= number < len(call.questions) else ()
        if not 0 <= choice.option < len(options):
            raise InvalidInput("その質問や選択肢はありません。")
        option, earlier = options[choice.option], before.get(number)
        detail = checked_text(choice.detail.replace("\r\n", "\n"), "詳細", MAX_DETAIL_LENGTH)
        if earlier and earlier.option == option and detail in ("", earlier.detail):
            continue
        if earlier and earlier.option.follow_up and not option.follow_up:
            retracted.append(number)
            detail = "" if detail == earlier.detail else detail
        changed.append(Choice(question=number, option=choice.option, detail=detail))
    if retracted and not retract:
        said = "、".join(f"「{before[number].option.button}」" for number in retracted)
        raise WouldRetract(f"{call.respondents[org]}はすでに{said}と回答しています。")
    if changed:
        whole = len({*before, *(choice.question for choice in changed)}) == len(call.questions)
        answered = Answered(
            org=org,
            choices=tuple(changed),
            by_telephone=actor.org != org,
            caller=" ".join(checked_text(caller, "電話の相手", 100).split()),
            retracted=tuple(retracted),
            completes=whole and call.silent == [org],
        )
        tx.record(call, answered, actor)
    return call


def call_to_answer(tx: Transaction, actor: Actor, call_id: str, org: str) -> RollCall:
    if actor.org == org:
        call = roll_call_for(tx, actor, call_id)
        require(tx.directory, actor, Action.REPORT)
    else:
        call = roll_call_for(tx, actor, call_id, Action.FORWARD)
    if org not in call.respondents:
        raise NotFound(f"「{org[:40]}」はこの照会の対象ではありません。")
    if call.closed:
        raise Refused(f"{call.mark}この照会は終了しています。被害があれば即報で報告してください。")
    return call


def calm_choices(call: RollCall, *, except_for: Sequence[int] = ()) -> list[Choice]:
    """「報告なし」 to every question that can be answered so."""
    return [
        Choice(question=number, option=question.calm)
        for number, question in enumerate(call.questions)
        if question.calm is not None and number not in except_for
    ]


def written_choice(call: RollCall, text: str) -> Choice:
    """From 「1=あり」 or 「1=あり:its details」, with questions numbered from 1."""
    found = _WRITTEN.fullmatch(text)
    if found is None or not 1 <= int(found[1]) <= len(call.questions):
        raise InvalidInput(f"回答は「1=あり:詳細」の形です(質問は1〜{len(call.questions)})。")
    number, said = int(found[1]) - 1, found[2].strip()
    labels = [option.label for option in call.questions[number].options]
    for label in sorted(labels, key=len, reverse=True):
        if said == label or said.startswith((f"{label}:", f"{label}：")):
            return Choice(
                question=number, option=labels.index(label), detail=said[len(label) + 1 :]
            )
    raise InvalidInput(
        f"{call.questions[number].heading}の回答は {'、'.join(labels)} のいずれかです。"
    )


def respondent_named(call: RollCall, text: str) -> str:
    """The organisation with that id or name, or the only one whose name contains it."""
    text = unicodedata.normalize("NFKC", text).strip()
    names = {org: unicodedata.normalize("NFKC", name) for org, name in call.respondents.items()}
    exact = [org for org, name in names.items() if text in (org, name) or text.zfill(6) == org]
    found = exact or [org for org, name in names.items() if text and text in name]
    if not found:
        raise NotFound(f"「{text[:40]}」はこの照会の対象ではありません。")
    if len(found) > 1:
        listed = "、".join(f"{names[org]}({org})" for org in found[:5])
        raise InvalidInput(f"「{text[:40]}」に当たる団体が複数あります: {listed}")
    return found[0]


def note_report(tx: Transaction, actor: Actor, call_id: str, incident_id: str) -> None:
    """Tie the 即報 that was started from an answer to the roll call."""
    call = roll_call_for(tx, actor, call_id)
    incident = incident_for(tx, actor, incident_id, Action.REPORT)
    if incident.mode is not call.mode:
        raise Refused(f"{call.mode.label}の照会から{incident.mode.label}の即報は作れません。")
    tx.record(call, ReportStarted(org=incident.origin.org, incident_id=incident.id), actor)
