"""The review's tables as text, for the PDF and the terminal, and the review as JSON."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from incidents.drills.evaluation import Evaluation
from incidents.times import clock_time, iso
from projections.drills.casualties import Count
from projections.drills.delays import STAGES, minutes
from projections.drills.outcomes import Fault, Outcome
from projections.drills.review import Review


@dataclass(frozen=True)
class Table:
    header: tuple[str, ...]
    rows: list[tuple[str, ...]]


def headline(review: Review) -> str:
    if not review.outcomes:
        return f"報告は{review.reports}件でした。期待する報告のある付与はありません。"
    faults = [f"{fault.label}{review.count(fault)}件" for fault in Fault if review.count(fault)]
    tally = f"期待した報告{len(review.outcomes)}件のうち、適切は{review.sound}件でした。"
    if undecided := sum(outcome.undecided for outcome in review.outcomes):
        tally += f"{undecided}件は期限前です。"
    return tally + (f"指摘は{'、'.join(faults)}です。" if faults else "指摘はありません。")


def outcome_table(outcomes: list[Outcome]) -> Table:
    rows: list[tuple[str, ...]] = [
        (
            str(outcome.duty.inject.number),
            outcome.duty.org_name,
            outcome.duty.expected.content,
            clock_time(outcome.duty.given_at),
            clock_time(outcome.duty.due_at),
            clock_time(outcome.filed.at) if outcome.filed else "―",
            f"{'▲' if outcome.faults else ''}{outcome.verdict} {outcome.particulars}".strip(),
        )
        for outcome in outcomes
    ]
    return Table(("No.", "報告者", "期待した報告", "付与", "期限", "送信", "結果"), rows)


def delay_table(review: Review) -> Table:
    rows = [
        (
            delay.name,
            str(delay.reports),
            *map(minutes, (*delay.stages, delay.acknowledging)),
            str(delay.short_of_fdma),
        )
        for delay in (*review.delays, review.overall_delay)
    ]
    return Table(("報告者", "件数", *STAGES, "都道府県の受信確認まで", "消防庁に未着"), rows)


def evaluation_table(evaluation: Evaluation) -> Table:
    rows: list[tuple[str, ...]] = []
    for number, viewpoint in enumerate(evaluation.viewpoints, 1):
        marks = evaluation.marks_on(number)
        by = "({name})" if len(evaluation.sheets) > 1 else ""
        grades = (m.grade.label + by.format(name=name) for name, m in marks if m.grade)
        findings = (m.finding + by.format(name=name) for name, m in marks if m.finding)
        asked = (str(number), viewpoint.topic, viewpoint.question)
        rows.append((*asked, "\n".join(grades), "\n".join(findings)))
    return Table(("No.", "検証項目", "評価の観点", "評価", "発見された課題"), rows)


def improvement_table(evaluation: Evaluation) -> Table:
    rows: list[tuple[str, ...]] = [
        (str(i.number), i.text, i.owner, i.due.isoformat(), "完了" if i.done else "未完了")
        for i in evaluation.improvements.values()
    ]
    return Table(("No.", "改善事項", "担当", "期限", "状態"), rows)


def review_json(review: Review) -> dict[str, Any]:
    evaluation = review.evaluation
    return {
        "id": review.drill.id,
        "scenario": review.drill.scenario_id,
        "status": review.drill.status.value,
        "began_at": iso(review.drill.began_at),
        "until": iso(review.until),
        "expected_reports": list(map(_outcome_json, review.outcomes)),
        "casualties": {
            "truth": _counts_json(review.truth),
            "prefecture": _counts_json(review.at_prefecture),
            "fdma": _counts_json(review.at_fdma),
        },
        "viewpoints": [viewpoint.model_dump() for viewpoint in evaluation.viewpoints],
        "evaluations": [sheet.model_dump(mode="json") for sheet in evaluation.sheets.values()],
        "improvements": [i.model_dump(mode="json") for i in evaluation.improvements.values()],
    }


def _outcome_json(outcome: Outcome) -> dict[str, Any]:
    duty, filed = outcome.duty, outcome.filed

    def when(moment: datetime | None) -> str | None:
        return iso(moment) if moment else None

    return {
        "inject": duty.inject.number,
        "org": duty.org,
        "given_at": iso(duty.given_at),
        "due_at": iso(duty.due_at),
        "incident": filed and filed.incident_id,
        "report": filed and filed.report.filing.number,
        "filed_at": filed and iso(filed.at),
        "at_prefecture": filed and when(filed.at_prefecture),
        "at_fdma": filed and when(filed.at_fdma),
        "faults": {fault.value: particulars for fault, particulars in outcome.faults.items()},
    }


def _counts_json(counts: list[Count]) -> list[dict[str, Any]]:
    return [{"at": iso(count.at), "dead": count.dead, "total": count.total} for count in counts]
