"""Filling in the 評価表, and planning improvements."""

from collections.abc import Mapping
from datetime import date

from incidents.actors import Actor
from incidents.commands.access import MAX_NOTE_LENGTH, required_text
from incidents.drills.access import drill_for, is_evaluator
from incidents.drills.evaluation import (
    Evaluation,
    Improvement,
    ImprovementSaved,
    Mark,
    Sheet,
    SheetFilledIn,
    Viewpoint,
    ViewpointAdded,
)
from incidents.errors import Forbidden, NotFound, TooLarge
from incidents.facts import checked_text
from incidents.store.transaction import Transaction

MAX_ITEMS = 200
_MAX_LABEL_LENGTH = 100


def evaluation_for(tx: Transaction, actor: Actor, drill_id: str) -> Evaluation:
    if not is_evaluator(tx.directory, actor, drill_for(tx, actor, drill_id)):
        raise Forbidden("評価を記入できるのは、コントローラーと参加者でない評価員だけです。")
    return tx.get_or_start(Evaluation, drill_id)


def fill_in(
    tx: Transaction,
    actor: Actor,
    drill_id: str,
    marks: Mapping[int, Mark],
    summary: str | None = None,
) -> None:
    """Change these lines of the actor's own sheet. An empty mark clears its line."""
    evaluation = evaluation_for(tx, actor, drill_id)
    before = evaluation.sheets.get(actor.id, Sheet(evaluator=actor.name, marks={}))
    merged = dict(before.marks)
    for number, mark in marks.items():
        if not 1 <= number <= len(evaluation.viewpoints):
            raise NotFound(f"評価の観点 {number} はありません。")
        finding = checked_text(mark.finding, "発見された課題", MAX_NOTE_LENGTH)
        merged[number] = Mark(grade=mark.grade, finding=finding)
    sheet = Sheet(
        evaluator=actor.name,
        marks={number: mark for number, mark in merged.items() if mark != Mark()},
        summary=before.summary
        if summary is None
        else checked_text(summary, "総括", MAX_NOTE_LENGTH),
    )
    if sheet != before:
        tx.record(evaluation, SheetFilledIn(sheet=sheet), actor)


def add_viewpoint(tx: Transaction, actor: Actor, drill_id: str, topic: str, question: str) -> int:
    evaluation = evaluation_for(tx, actor, drill_id)
    _check_room(len(evaluation.viewpoints))
    viewpoint = Viewpoint(
        topic=required_text(topic, "検証項目", _MAX_LABEL_LENGTH),
        question=required_text(question, "評価の観点"),
    )
    tx.record(evaluation, ViewpointAdded(viewpoint=viewpoint), actor)
    return len(evaluation.viewpoints)


def plan_improvement(
    tx: Transaction, actor: Actor, drill_id: str, text: str, owner: str, due: date
) -> int:
    evaluation = evaluation_for(tx, actor, drill_id)
    _check_room(len(evaluation.improvements))
    improvement = Improvement(
        number=len(evaluation.improvements) + 1,
        text=required_text(text, "改善事項"),
        owner=required_text(owner, "担当", _MAX_LABEL_LENGTH),
        due=due,
    )
    tx.record(evaluation, ImprovementSaved(improvement=improvement), actor)
    return improvement.number


def mark_improvement(tx: Transaction, actor: Actor, drill_id: str, number: int, done: bool) -> None:
    evaluation = evaluation_for(tx, actor, drill_id)
    if number not in evaluation.improvements:
        raise NotFound(f"改善事項 {number} はありません。")
    changed = evaluation.improvements[number].model_copy(update={"done": done})
    tx.record(evaluation, ImprovementSaved(improvement=changed), actor)


def _check_room(count: int) -> None:
    if count >= MAX_ITEMS:
        raise TooLarge(f"1つの訓練に登録できるのは{MAX_ITEMS}件までです。")
