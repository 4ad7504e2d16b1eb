"""The audit's figures in Japanese, alike on the page, in a workbook and in a terminal."""

from datetime import datetime

from incidents.times import day_and_time
from projections.audit.figures import Audit, Figures
from projections.audit.measures import Measures, Timeliness
from projections.audit.spread import Spread, interval


def remarks(one: Measures) -> list[str]:
    """What a reader must know before judging this incident's interval."""
    said = []
    if one.exemption:
        said.append(one.exemption.label)
    if one.aware_assumed:
        said.append("覚知は推定(最初の入力時刻)")
    if one.aware_first_reported:
        said.append(f"覚知を変更(第1報では{day_and_time(one.aware_first_reported)})")
    if one.reportable_at and not one.exemption:
        said.append(f"該当判明は{day_and_time(one.reportable_at)}")
    return said


def unfiled_state(one: Measures, now: datetime) -> str:
    if one.dismissal is not None:
        return f"報告せず終了: {one.dismissal}"
    return f"覚知から{interval((now - one.aware_at).total_seconds())}、未報告のまま"


def intervals(total: Figures) -> list[tuple[str, Spread]]:
    return [
        ("覚知から第1報まで", total.first_report),
        ("該当判明から第1報まで", total.once_reportable),
        ("都道府県の受信から転送まで", total.forwarding.spread),
        ("都道府県の受信確認まで", total.at_prefecture.spread),
        ("消防庁の受信確認まで", total.at_fdma.spread),
    ]


def left_out(total: Figures) -> list[tuple[str, int]]:
    """The incidents that are in no figure for the first report, and why."""
    apart = (Timeliness.NOT_YET_DUE, Timeliness.INCONSISTENT)
    counts = [(kind.label, len(total.by_timeliness[kind])) for kind in apart]
    counts += [(why.label, count) for why, count in sorted(total.exempt.items())]
    return [(label, count) for label, count in counts if count]


def summary(audit: Audit) -> list[tuple[str, str | int | float | None]]:
    total = audit.total
    # FDMA cannot know of what never reached it, and a zero would say that there was none.
    never_filed = None if audit.routed_only else len(total.never_filed)
    held = None if audit.routed_only else total.forwarding.held
    lines: list[tuple[str, str | int | float | None]] = [
        ("事案", len(total.incidents)),
        ("第1報の対象", total.due),
        ("30分以内", len(total.in_time)),
        ("30分以内の割合(%)", total.percent_in_time),
        ("30分超過", len(total.late)),
        ("30分超過のうち、該当判明からは30分以内", total.late_but_prompt),
        ("未報告", never_filed),
        ("覚知が推定のもの", total.aware_assumed),
        *((f"対象外: {why}", count) for why, count in left_out(total)),
        ("報の数", total.reports),
        ("訂正", total.corrections),
        ("取消", total.withdrawals),
        ("転送待ちの報", held),
        ("都道府県不通のため直送した報", total.forwarding.bypassed),
        ("都道府県が未確認の報", total.at_prefecture.unacknowledged),
        ("消防庁が未確認の報", total.at_fdma.unacknowledged),
    ]
    for name, spread in intervals(total):
        if spread.count:
            figures = (("中央値", spread.median), ("90%点", spread.p90), ("最長", spread.longest))
            lines += [(f"{name}({spread.count:,}件): {a}", interval(b)) for a, b in figures]
    return lines
