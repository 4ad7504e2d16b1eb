"""A roll call as it stands after its events."""

from dataclasses import dataclass, field
from datetime import UTC, datetime

from incidents.actors import Stamp
from incidents.rollcall.questions import Option, Question, Questionnaire
from incidents.streams import Aggregate, Frozen
from incidents.terms import Mode

_NEVER = datetime.min.replace(tzinfo=UTC)
_NOTHING = Questionnaire.model_construct(title="", audience=None, questions=())


class Respondent(Frozen):
    org: str
    name: str


@dataclass(frozen=True)
class Answer:
    option: Option
    detail: str
    stamp: Stamp
    by_telephone: bool
    caller: str


@dataclass
class RollCall(Aggregate):
    kind = "rollcall"
    noun = "一斉照会"

    prefecture: str = ""
    prefecture_name: str = ""
    mode: Mode = Mode.TEST
    drill_id: str | None = None
    questionnaire: Questionnaire = _NOTHING
    message: str = ""
    minutes: int = 0
    drafted_at: datetime = _NEVER

    sent: Stamp | None = None
    deadline: datetime = _NEVER
    respondents: dict[str, str] = field(default_factory=dict)
    """Each organisation's name, by id."""
    answers: dict[str, dict[int, Answer]] = field(default_factory=dict)
    """By organisation and question. What is absent is unanswered, never 報告なし."""
    completed_at: dict[str, datetime] = field(default_factory=dict)
    incidents: dict[str, str] = field(default_factory=dict)
    """The 即報 that an organisation started from its answer."""
    chased: set[str] = field(default_factory=set)
    closed: Stamp | None = None

    @property
    def clock_id(self) -> str | None:
        return self.drill_id

    @property
    def questions(self) -> tuple[Question, ...]:
        return self.questionnaire.questions

    @property
    def mark(self) -> str:
        return "" if self.mode is Mode.LIVE else f"【{self.mode.label}】"

    @property
    def title(self) -> str:
        return self.mark + self.questionnaire.title

    @property
    def silent(self) -> list[str]:
        """Those who have left any question unanswered."""
        return [org for org in self.respondents if org not in self.completed_at]

    def answers_of(self, org: str) -> dict[int, Answer]:
        return self.answers.get(org, {})

    def troubles(self, org: str) -> dict[int, Answer]:
        answers = sorted(self.answers_of(org).items())
        return {number: answer for number, answer in answers if answer.option.follow_up}
