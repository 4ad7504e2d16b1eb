"""What happens to a roll call."""

from datetime import datetime

from incidents.rollcall.questions import Questionnaire
from incidents.rollcall.state import Answer, Respondent, RollCall
from incidents.streams import Entry, Event, Frozen
from incidents.terms import Mode


class RollCallDrafted(Event[RollCall]):
    topic = "rollcall.drafted"

    prefecture: str
    prefecture_name: str
    mode: Mode
    drill_id: str | None
    questionnaire: Questionnaire
    message: str
    minutes: int

    def apply(self, state: RollCall, entry: Entry) -> None:
        state.prefecture, state.prefecture_name = self.prefecture, self.prefecture_name
        state.mode, state.drill_id = self.mode, self.drill_id
        state.questionnaire, state.message = self.questionnaire, self.message
        state.minutes, state.drafted_at = self.minutes, entry.stamp.recorded_at


class RollCallSent(Event[RollCall]):
    topic = "rollcall.sent"

    respondents: tuple[Respondent, ...]
    deadline: datetime

    def apply(self, state: RollCall, entry: Entry) -> None:
        state.sent, state.deadline = entry.stamp, self.deadline
        state.respondents = {one.org: one.name for one in self.respondents}


class Choice(Frozen):
    question: int
    option: int
    detail: str = ""


class Answered(Event[RollCall]):
    topic = "rollcall.answered"

    org: str
    choices: tuple[Choice, ...]
    by_telephone: bool
    caller: str
    retracted: tuple[int, ...]
    """The questions whose earlier answer was trouble and now is not."""
    completes: bool
    """It was the last answer that the roll call was waiting for."""

    def apply(self, state: RollCall, entry: Entry) -> None:
        answers = state.answers.setdefault(self.org, {})
        for choice in self.choices:
            option = state.questions[choice.question].options[choice.option]
            answers[choice.question] = Answer(
                option, choice.detail, entry.stamp, self.by_telephone, self.caller
            )
        if len(answers) == len(state.questions):
            state.completed_at.setdefault(self.org, entry.stamp.said)


class SilentChased(Event[RollCall]):
    topic = "rollcall.silent_chased"

    occasion: str
    """`before` or `deadline`, or `desk` when the desk asks for it."""
    orgs: tuple[str, ...]

    def apply(self, state: RollCall, entry: Entry) -> None:
        state.chased.add(self.occasion)


class ReportStarted(Event[RollCall]):
    topic = "rollcall.report_started"

    org: str
    incident_id: str

    def apply(self, state: RollCall, entry: Entry) -> None:
        state.incidents[self.org] = self.incident_id


class RollCallClosed(Event[RollCall]):
    topic = "rollcall.closed"

    def apply(self, state: RollCall, entry: Entry) -> None:
        state.closed = entry.stamp
