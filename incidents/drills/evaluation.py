"""A drill's 評価表, and the improvements that follow from it."""

from dataclasses import dataclass, field
from datetime import date

from incidents.errors import InvalidInput
from incidents.streams import Aggregate, Entry, Event, Frozen
from incidents.terms import Term


class Grade(Term):
    VERY_GOOD = "very_good", "よくできた"
    GOOD = "good", "できた"
    WEAK = "weak", "あまりできていない"
    POOR = "poor", "できていない"
    NOT_DONE = "not_done", "未実施"


def grade_named(name: str) -> Grade | None:
    """By its label or its stored value. None for an empty name."""
    found = next((grade for grade in Grade if name.strip() in (grade.label, grade.value)), None)
    if found is None and name.strip():
        raise InvalidInput(f"評価は{'、'.join(grade.label for grade in Grade)}から選んでください。")
    return found


class Viewpoint(Frozen):
    topic: str
    """検証項目."""
    question: str
    """評価の観点."""


_USUAL = (
    ("第1報", "即報基準に当たるかどうかを、覚知後すぐに判断したか"),
    ("第1報", "分からない項目を残したままでも、30分以内に第1報を送ったか"),
    ("様式と経路", "事案の種類に合う様式で報告したか"),
    ("様式と経路", "直接即報に当たる事案を、消防庁にも直接報告したか"),
    ("続報と訂正", "状況が変わるたびに、催促を待たず続報を送ったか"),
    ("続報と訂正", "数値を確かめてから送り、誤りは理由を付けて訂正したか"),
    ("都道府県の対応", "届いた報告をすぐ確認し、消防庁へ遅れず送ったか"),
    ("都道府県の対応", "報告のない市町村に問い合わせ、被害の全体をつかんだか"),
)


class Mark(Frozen):
    grade: Grade | None = None
    finding: str = ""
    """発見された課題."""


class Sheet(Frozen):
    """One evaluator's 評価表."""

    evaluator: str
    marks: dict[int, Mark]
    """By the viewpoint's number, from 1."""
    summary: str = ""


class Improvement(Frozen):
    number: int
    text: str
    owner: str
    due: date
    done: bool = False


@dataclass
class Evaluation(Aggregate):
    """Its id is the drill's."""

    kind = "evaluation"
    noun = "訓練の評価"

    viewpoints: list[Viewpoint] = field(
        default_factory=lambda: [Viewpoint(topic=t, question=q) for t, q in _USUAL]
    )
    sheets: dict[str, Sheet] = field(default_factory=dict)
    """By user."""
    improvements: dict[int, Improvement] = field(default_factory=dict)

    def marks_on(self, number: int) -> list[tuple[str, Mark]]:
        return [(s.evaluator, s.marks[number]) for s in self.sheets.values() if number in s.marks]


class ViewpointAdded(Event[Evaluation]):
    topic = "evaluation.viewpoint_added"

    viewpoint: Viewpoint

    def apply(self, state: Evaluation, entry: Entry) -> None:
        state.viewpoints.append(self.viewpoint)


class SheetFilledIn(Event[Evaluation]):
    topic = "evaluation.sheet_filled_in"

    sheet: Sheet

    def apply(self, state: Evaluation, entry: Entry) -> None:
        state.sheets[entry.stamp.actor] = self.sheet


class ImprovementSaved(Event[Evaluation]):
    topic = "evaluation.improvement_saved"

    improvement: Improvement

    def apply(self, state: Evaluation, entry: Entry) -> None:
        state.improvements[self.improvement.number] = self.improvement
