"""The review, the 評価表, improvements, and the comparison of two drills."""

from fastapi import APIRouter, Request, Response

from incidents.accesses import Viewed
from incidents.drills import evaluating
from incidents.drills.access import drill_for, is_evaluator
from incidents.drills.evaluation import Grade, Mark, grade_named
from incidents.errors import InvalidInput
from projections.access_logging import log_access
from projections.drills import review_tables as tables
from projections.drills.charts import WIDTH, casualty_charts, delay_chart
from projections.drills.comparison import measures, pairs
from projections.drills.outcomes import Fault
from projections.drills.review import review_of
from projections.drills.review_pdf import review_pdf
from web.drills.running import Many
from web.forms import Text, start_of_day, whole_number
from web.guards import Viewer
from web.pages import PDF, download, redirect, render
from web.site import Db

router = APIRouter(prefix="/drills")


@router.get("/compare")
def compare(request: Request, db: Db, actor: Viewer, first: str = "", second: str = "") -> Response:
    with db.read() as tx:
        both = review_of(tx, actor, first), review_of(tx, actor, second)
    log_access(db, actor, Viewed.DRILL, detail=f"{first} {second}")
    return render(
        request, "drills/compare.html", reviews=both, measures=measures(*both), pairs=pairs(*both)
    )


@router.get("/{drill_id}/review")
def review(request: Request, db: Db, actor: Viewer, drill_id: str) -> Response:
    with db.read() as tx:
        found = review_of(tx, actor, drill_id)
        evaluates = is_evaluator(tx.directory, actor, found.drill)
    log_access(db, actor, Viewed.DRILL, detail=drill_id)
    return render(
        request,
        "drills/review.html",
        drill=found.drill,
        review=found,
        evaluates=evaluates,
        Fault=Fault,
        headline=tables.headline(found),
        charts=casualty_charts(found),
        delay_chart=delay_chart(found),
        chart_width=WIDTH,
        delays=tables.delay_table(found),
        marks=tables.evaluation_table(found.evaluation),
    )


@router.get("/{drill_id}/review.pdf")
def review_file(db: Db, actor: Viewer, drill_id: str) -> Response:
    with db.read() as tx:
        found = review_of(tx, actor, drill_id)
    log_access(db, actor, Viewed.EXPORT, detail=f"訓練の振り返り {drill_id}")
    return download(review_pdf(found), f"訓練の振り返り_{drill_id}.pdf", PDF, inline=True)


@router.get("/{drill_id}/evaluation")
def sheet(request: Request, db: Db, actor: Viewer, drill_id: str) -> Response:
    with db.read() as tx:
        evaluation = evaluating.evaluation_for(tx, actor, drill_id)
        drill = drill_for(tx, actor, drill_id)
    return render(
        request,
        "drills/evaluation.html",
        drill=drill,
        evaluates=True,
        evaluation=evaluation,
        sheet=evaluation.sheets.get(actor.id),
        grades=[(grade.value, grade.label) for grade in Grade],
    )


@router.post("/{drill_id}/evaluation")
def fill_in(
    request: Request,
    db: Db,
    actor: Viewer,
    drill_id: str,
    grade: Many,
    finding: Many,
    summary: Text = "",
) -> Response:
    if len(grade) != len(finding):
        raise InvalidInput("入力が正しくありません。画面を読み込み直してください。")
    lines = enumerate(zip(grade, finding, strict=True), 1)
    marks = {number: Mark(grade=grade_named(name), finding=text) for number, (name, text) in lines}
    with db.write() as tx:
        evaluating.fill_in(tx, actor, drill_id, marks, summary)
    return redirect(request, f"/drills/{drill_id}/evaluation", "評価を保存しました。")


@router.post("/{drill_id}/viewpoints")
def add_viewpoint(
    request: Request, db: Db, actor: Viewer, drill_id: str, topic: Text = "", question: Text = ""
) -> Response:
    with db.write() as tx:
        evaluating.add_viewpoint(tx, actor, drill_id, topic, question)
    return redirect(request, f"/drills/{drill_id}/evaluation", "評価の観点を追加しました。")


@router.post("/{drill_id}/improvements")
def plan_improvement(
    request: Request,
    db: Db,
    actor: Viewer,
    drill_id: str,
    text: Text = "",
    owner: Text = "",
    due: Text = "",
) -> Response:
    with db.write() as tx:
        evaluating.plan_improvement(
            tx, actor, drill_id, text, owner, start_of_day(due, "期限").date()
        )
    return redirect(request, f"/drills/{drill_id}/review#improvements", "改善事項を登録しました。")


@router.post("/{drill_id}/improvements/state")
def mark_improvement(
    request: Request, db: Db, actor: Viewer, drill_id: str, number: Text = "", done: Text = ""
) -> Response:
    with db.write() as tx:
        evaluating.mark_improvement(tx, actor, drill_id, whole_number(number, "番号"), bool(done))
    return redirect(request, f"/drills/{drill_id}/review#improvements")
