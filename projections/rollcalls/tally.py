"""Who has answered what. Silence is 未回答, and is never counted as 報告なし."""

from dataclasses import dataclass
from datetime import datetime

from incidents.actors import Actor
from incidents.errors import Refused
from incidents.policy import Action
from incidents.prefecture_desk import own_prefecture
from incidents.rollcall.asking import answerers, roll_call_for
from incidents.rollcall.state import Answer, RollCall
from incidents.store.transaction import Transaction

UNANSWERED = "未回答"


@dataclass(frozen=True)
class Line:
    org: str
    name: str
    phone: str
    has_users: bool
    answers: list[Answer | None]
    details: str
    late: bool
    incident_id: str | None

    @property
    def complete(self) -> bool:
        return all(self.answers)

    @property
    def troubled(self) -> bool:
        return any(answer and answer.option.follow_up for answer in self.answers)

    @property
    def cells(self) -> list[str]:
        return [answer.option.label if answer else UNANSWERED for answer in self.answers]

    @property
    def last(self) -> Answer | None:
        given = filter(None, self.answers)
        return max(given, key=lambda answer: answer.stamp.recorded_at, default=None)

    @property
    def status(self) -> str:
        if self.complete:
            return "回答済み(期限後)" if self.late else "回答済み"
        if self.last:
            return "一部未回答"
        return UNANSWERED if self.has_users else f"{UNANSWERED}(利用者なし)"

    @property
    def answered_by(self) -> str:
        last = self.last
        if last is None or not last.by_telephone:
            return last.stamp.name if last else ""
        return f"{last.caller} 電話(聞き取り: {last.stamp.name})".strip()


@dataclass(frozen=True)
class Tally:
    call: RollCall
    at: datetime
    lines: list[Line]

    @property
    def silent(self) -> list[Line]:
        return [line for line in self.lines if not line.complete]

    @property
    def progress(self) -> str:
        asked, silent = len(self.lines), len(self.silent)
        return f"対象{asked}団体のうち回答済み{asked - silent}、未回答{silent}"

    def counts(self, number: int) -> dict[str, int]:
        """How many gave each answer to that question, and how many gave none."""
        answers = [line.answers[number] for line in self.lines]
        return {
            option.label: sum(answer is not None and answer.option == option for answer in answers)
            for option in self.call.questions[number].options
        } | {UNANSWERED: answers.count(None)}

    def counts_text(self, number: int) -> str:
        return "、".join(f"{label} {count}" for label, count in self.counts(number).items())


def tally_for(tx: Transaction, actor: Actor, call_id: str) -> Tally:
    call = roll_call_for(tx, actor, call_id)
    own_prefecture(tx.directory, actor, Action.VIEW)
    if call.sent is None:
        raise Refused("この照会は未配信です。")
    return tally_of(tx, call)


def tally_of(tx: Transaction, call: RollCall) -> Tally:
    lines = [line_of(tx, call, org) for org in call.respondents]
    return Tally(call, tx.time_on(call.clock_id), lines)


def line_of(tx: Transaction, call: RollCall, org: str) -> Line:
    answers = call.answers_of(org)
    details = (
        f"{call.questions[number].heading}: {answer.detail or '詳細は確認中'}"
        for number, answer in sorted(answers.items())
        if answer.detail or answer.option.follow_up
    )
    return Line(
        org=org,
        name=call.respondents[org],
        phone=tx.directory.org(org).phone,
        has_users=bool(answerers(tx.directory, org)),
        answers=[answers.get(number) for number in range(len(call.questions))],
        details="\n".join(details),
        late=call.completed_at.get(org, call.deadline) > call.deadline,
        incident_id=call.incidents.get(org),
    )
