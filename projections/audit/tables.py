"""The audit as tables, for Excel and CSV. Intervals are in minutes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

from incidents.times import full_time
from projections.audit.accesses import Access
from projections.audit.figures import Audit, Department, Figures, ReceptionFigures
from projections.audit.measures import Amendment, Measures
from projections.audit.spread import DESK_BANDS, FIRST_REPORT_BANDS
from projections.audit.wording import intervals, remarks, summary
from projections.spreadsheets import Cell, Worksheet

T = TypeVar("T")
Column = tuple[str, int, Callable[[T], Cell]]
"""A heading, a width, and how to get the cell."""


def tables(audit: Audit) -> dict[str, Worksheet]:
    """By the name that an address or a command gives."""
    total, each = audit.total, _incident_columns(audit)
    notes = (f"即報の監査 {audit.label}(本番のみ)", f"{full_time(audit.at)}現在")
    departments = [c for c in _DEPARTMENT if not (audit.routed_only and c[0] == "未報告")]
    sheets = {
        "summary": Worksheet("概要", ("項目", "値"), summary(audit), notes, (56, 12)),
        "distribution": Worksheet(
            "分布", ("区間", "所要時間", "件数"), list(_bands(total)), notes, (40, 14, 8)
        ),
        "departments": _sheet("報告元別", departments, audit.departments, notes),
        "desks": _sheet("受信先別", _DESK, audit.desks, notes),
        "late": _sheet("30分超過", each, total.late, notes),
        "unfiled": _sheet("未報告", each, total.never_filed, notes),
        "amendments": _sheet("訂正・取消", _AMENDMENT, audit.amendments, notes),
        "incidents": _sheet("事案一覧", each, total.incidents, notes),
    }
    if audit.routed_only:
        del sheets["unfiled"]
    return sheets


def access_table(accesses: Iterable[Access]) -> Worksheet:
    return _sheet("閲覧記録", _ACCESS, accesses, ())


def _sheet(
    name: str, columns: Sequence[Column[T]], items: Iterable[T], notes: Sequence[str]
) -> Worksheet:
    rows = ([cell(item) for _, _, cell in columns] for item in items)
    return Worksheet(name, [c[0] for c in columns], rows, notes, [c[1] for c in columns])


def _minutes(seconds: float | None) -> float | None:
    # Two places keep 30分1秒 from reading as 30.
    return None if seconds is None else round(seconds / 60, 2)


def _bands(total: Figures) -> Iterator[tuple[Cell, ...]]:
    for index, (name, spread) in enumerate(intervals(total)):
        for band in spread.bands(FIRST_REPORT_BANDS if index < 2 else DESK_BANDS):
            yield name, band.label, band.count


def _first_forwarding(one: Measures) -> float | None:
    return _minutes(next((step.seconds for step in one.forwardings if step.report == 1), None))


def _first_reception(one: Measures, *, at_fdma: bool) -> float | None:
    steps = (s for s in reversed(one.receptions) if (s.report, s.at_fdma) == (1, at_fdma))
    return _minutes(next((step.seconds for step in steps), None))


def _incident_columns(audit: Audit) -> list[Column[Measures]]:
    return [
        ("事案番号", 17, lambda one: one.id),
        ("都道府県", 10, lambda one: one.prefecture_name),
        ("報告元", 24, lambda one: one.org_name),
        ("内容", 36, lambda one: one.title),
        ("様式", 6, lambda one: one.form and one.form.value),
        ("直接即報", 10, lambda one: "該当" if one.direct else None),
        ("状態", 14, lambda one: one.status.label),
        ("判定", 12, lambda one: one.timeliness(audit.at).label),
        ("覚知", 17, lambda one: one.aware_at),
        ("該当判明", 17, lambda one: one.reportable_at),
        ("第1報", 17, lambda one: one.first_report_at),
        ("覚知から(分)", 14, lambda one: _minutes(one.seconds_from_aware)),
        ("該当判明から(分)", 18, lambda one: _minutes(one.seconds_from_reportable)),
        ("第1報の転送(分)", 17, _first_forwarding),
        ("都道府県の確認(分)", 20, lambda one: _first_reception(one, at_fdma=False)),
        ("消防庁の確認(分)", 18, lambda one: _first_reception(one, at_fdma=True)),
        ("報の数", 8, lambda one: one.reports),
        ("訂正・取消", 12, lambda one: len(one.amendments)),
        ("報告しなかった理由", 36, lambda one: one.dismissal),
        ("備考", 40, lambda one: "。".join(remarks(one)) or None),
    ]


_DEPARTMENT: list[Column[Department]] = [
    ("都道府県", 10, lambda d: d.prefecture_name),
    ("報告元", 26, lambda d: d.name),
    ("組織ID", 10, lambda d: d.id),
    ("対象", 7, lambda d: d.figures.due),
    ("30分以内", 10, lambda d: len(d.figures.in_time)),
    ("30分超過", 10, lambda d: len(d.figures.late)),
    ("未報告", 8, lambda d: len(d.figures.never_filed)),
    ("30分以内(%)", 13, lambda d: d.figures.percent_in_time),
    ("中央値(分)", 12, lambda d: _minutes(d.figures.first_report.median)),
    ("90%点(分)", 12, lambda d: _minutes(d.figures.first_report.p90)),
    ("最長(分)", 10, lambda d: _minutes(d.figures.first_report.longest)),
    ("覚知が推定", 12, lambda d: d.figures.aware_assumed),
    ("転送の中央値(分)", 18, lambda d: _minutes(d.figures.forwarding.spread.median)),
    ("都道府県の確認の中央値(分)", 28, lambda d: _minutes(d.figures.at_prefecture.spread.median)),
    ("報の数", 8, lambda d: d.figures.reports),
    ("訂正", 6, lambda d: d.figures.corrections),
    ("取消", 6, lambda d: d.figures.withdrawals),
]
_DESK: list[Column[tuple[str, ReceptionFigures]]] = [
    ("受信先", 14, lambda desk: desk[0]),
    ("届いた報", 10, lambda desk: desk[1].reached),
    ("未確認", 8, lambda desk: desk[1].unacknowledged),
    ("中央値(分)", 12, lambda desk: _minutes(desk[1].spread.median)),
    ("90%点(分)", 12, lambda desk: _minutes(desk[1].spread.p90)),
    ("最長(分)", 10, lambda desk: _minutes(desk[1].spread.longest)),
]
_AMENDMENT: list[Column[tuple[Measures, Amendment]]] = [
    ("日時", 17, lambda pair: pair[1].at),
    ("事案番号", 17, lambda pair: pair[0].id),
    ("報告元", 24, lambda pair: pair[1].org_name),
    ("内容", 36, lambda pair: pair[0].title),
    ("報", 5, lambda pair: pair[1].report),
    ("種別", 6, lambda pair: pair[1].kind.label),
    ("理由", 50, lambda pair: pair[1].reason),
]
_ACCESS: list[Column[Access]] = [
    ("日時", 17, lambda one: one.at),
    ("利用者ID", 16, lambda one: one.viewer),
    ("氏名", 16, lambda one: one.name),
    ("所属", 24, lambda one: one.org_name),
    ("経路", 12, lambda one: one.channel.label),
    ("操作", 16, lambda one: one.what.label),
    ("事案番号", 17, lambda one: one.incident),
    ("詳細", 50, lambda one: one.detail),
]
