"""What a report's mail says. A desk must be able to act on it from a phone, without the PDF."""

from collections.abc import Iterable, Iterator, Sequence

from incidents.catalogue import CATALOGUE, FactType
from incidents.criteria import clause_title
from incidents.facts import Facts, shown
from incidents.incident import describe
from incidents.incident.delivery import Delivery
from incidents.incident.report import Filing
from incidents.incident.state import Incident
from incidents.terms import AMENDING, Mode, ReportKind, Route
from incidents.times import day_and_time, full_time

_CASUALTIES = ("dead", "cardiac_arrest", "missing", "left_behind", "injured")
_SEVERITIES = ("serious", "moderate", "minor", "badly_wounded", "lightly_wounded")
_SAID_FIRST = {"form", "place", "occurred_at", "aware_at", *_CASUALTIES, *_SEVERITIES}
_LONGEST_VALUE = 2_000
_LONGEST_OLD_VALUE = 60


def subject(incident: Incident, delivery: Delivery, prefix: str = "") -> str:
    filing = incident.report(delivery.owed.report).filing
    facts, origin = filing.facts, filing.origin
    where = origin.prefecture_name + (origin.municipality_name or origin.label)
    words = [f"第{filing.number}報", describe.kind_label(filing.form, facts), where]
    if filing.kind is not ReportKind.WITHDRAWAL:
        words.append(describe.casualties(facts))
    words.append(describe.one_line(facts.text("place") or "", 20))
    return (
        mode_mark(incident.mode) + prefix + _marks(incident, filing) + " ".join(filter(None, words))
    )


def mode_mark(mode: Mode) -> str:
    return "" if mode is Mode.LIVE else f"【{mode.label}】"


def body(incident: Incident, delivery: Delivery, files: Sequence[str], link: str = "") -> str:
    """`files` are lines that name what is attached."""
    owed = delivery.owed
    report = incident.report(owed.report)
    filing, origin = report.filing, report.filing.origin
    withdrawn = filing.kind is ReportKind.WITHDRAWAL
    reporter = [
        f"{origin.prefecture_name} {origin.label}".strip(),
        f"報告者: {report.stamp.name}",
        f"報告日時: {full_time(report.stamp.at)}",
    ]
    sections = [
        _opening(incident, filing),
        _why_it_comes(incident, delivery, filing),
        _section(f"{origin.prefecture_name}からの補足({delivery.stamp.name})", [owed.addition]),
        _section(f"第{filing.number - 1}報からの変更", _changes(incident, filing)),
        _section("受信確認(開いて氏名を入力してください)", [link]),
        _section("内容", () if withdrawn else _particulars(filing)),
        _section("該当する基準", () if withdrawn else _clauses(filing)),
        _section("報告元", reporter),
        _section("添付", files),
        [f"あて先: {owed.to_name}", f"事案番号: {incident.id}", "照合値(SHA-256):", report.digest],
        _not_real(incident.mode),
    ]
    return "\n\n".join("\n".join(map(_kept_in_place, lines)) for lines in sections if lines) + "\n"


def _marks(incident: Incident, filing: Filing) -> str:
    mails = incident.mails(report=filing.number)
    direct = any(mail.owed.route is Route.DIRECT for mail in mails)
    plain = filing.kind in (ReportKind.FIRST, ReportKind.UPDATE)
    return ("【直接即報】" if direct else "【即報】") + (
        "" if plain else f"【{filing.kind.label}】"
    )


def _not_real(mode: Mode) -> list[str]:
    if mode is Mode.LIVE:
        return []
    return [f"{mode_mark(mode)}これは{mode.label}です。実際の火災・災害ではありません。"]


def _opening(incident: Incident, filing: Filing) -> list[str]:
    facts, origin = filing.facts, filing.origin
    lines = [*_not_real(incident.mode), f"{_marks(incident, filing)}第{filing.number}報"]
    if filing.kind is ReportKind.WITHDRAWAL:
        lines += [f"第{filing.amends}報までの報告を取り消します。", f"理由: {filing.reason}"]
        lines += ["", "■取り消す報告"]
    elif filing.kind is ReportKind.CORRECTION:
        lines += [f"第{filing.amends}報を訂正します。", f"理由: {filing.reason}"]
    area, place = origin.prefecture_name + origin.municipality_name, facts.text("place")
    return [
        *lines,
        f"種別: {describe.kind_label(filing.form, facts)}",
        f"場所: {_value('place', facts)}({area})" if place else f"場所: {area}(詳細は未確認)",
        *(_line(key, facts) for key in _CASUALTIES if key in facts or key in ("dead", "injured")),
        *(f"　{_line(key, facts)}" for key in _SEVERITIES if key in facts),
        *(_line(key, facts) for key in ("occurred_at", "aware_at") if key in facts),
    ]


def _why_it_comes(incident: Incident, delivery: Delivery, filing: Filing) -> list[str]:
    prefecture, stamp = filing.origin.prefecture_name, delivery.stamp
    match delivery.owed.route:
        case Route.FALLBACK:
            return [f"{prefecture}にメールが届かないため、消防庁へ直接送付します。"]
        case Route.DIRECT:
            return [f"消防庁へ直接報告します。{prefecture}にも同じ報告を送付しています。"]
        case Route.FORWARDED if filing.origin.is_prefecture:
            return [f"{prefecture}からの報告です。"]
        case Route.FORWARDED:
            how = stamp.name if stamp.org == filing.origin.prefecture else "自動転送"
            return [f"{prefecture}あての即報を転送します({day_and_time(stamp.at)}、{how})。"]
    to_fdma = incident.mails(to=incident.fdma, report=filing.number)
    routes = {mail.owed.route for mail in to_fdma}
    if Route.FALLBACK in routes:
        return ["このメールが届かなかった間に、消防庁へ直接送付しています。"]
    if Route.DIRECT in routes:
        return ["消防庁へも直接送付しています。"]
    if to_fdma:
        return ["消防庁へも転送しています。"]
    if filing.kind in AMENDING:
        return ["元の報告を消防庁へ送付済みの場合は、この報告も自動で転送します。"]
    if filing.hold_minutes is None:
        return ["消防庁へは自動で転送します。"]
    return [f"確認して消防庁へ転送してください。{filing.hold_minutes}分後には自動で転送します。"]


def _changes(incident: Incident, filing: Filing) -> Iterator[str]:
    if filing.number == 1 or filing.kind is ReportKind.WITHDRAWAL:
        return
    last = incident.report(filing.number - 1).filing
    if last.kind is ReportKind.WITHDRAWAL:
        yield "・取消の後、報告を再開しました。"
    if last.form is not filing.form:
        yield f"・様式: {last.form.label} → {filing.form.label}"
    if last.origin != filing.origin:
        names = (o.label or o.prefecture_name for o in (last.origin, filing.origin))
        yield "・報告元: " + " → ".join(names)
    for key in filing.changed:
        if key == "form":
            continue
        label = CATALOGUE[key].label
        old, new = shown(key, last.facts.get(key)), shown(key, filing.facts.get(key))
        if CATALOGUE[key].type is FactType.TEXT and new.startswith(old + "\n"):
            yield f"・{label}(追記): {_shortened(new.removeprefix(old).strip())}"
        else:
            yield f"・{label}: {describe.one_line(old, _LONGEST_OLD_VALUE)} → {_shortened(new)}"
    yield from (f"・{remark}" for remark in filing.remarks if remark not in last.remarks)


def _particulars(filing: Filing) -> Iterator[str]:
    facts = filing.facts
    yield from (_line(key, facts) for key in CATALOGUE if key in facts and key not in _SAID_FIRST)
    yield from filing.remarks
    if filing.annex:
        yield f"避難指示等の発令状況: {len(filing.annex)}市町村(PDFの別紙)"


def _clauses(filing: Filing) -> Iterator[str]:
    for ground in filing.decision.grounds:
        doubt = "(おそれ)" if ground.suspected else ""
        yield f"・{ground.clause} {clause_title(ground.clause)}{doubt}"
    if not filing.decision.grounds:
        yield "該当する基準は確認されていません。"


def _section(heading: str, lines: Iterable[str]) -> list[str]:
    said = [line for line in lines if line]
    return [f"■{heading}", *said] if said else []


def _line(key: str, facts: Facts) -> str:
    return f"{CATALOGUE[key].label}: {_value(key, facts)}"


def _value(key: str, facts: Facts) -> str:
    return _shortened(shown(key, facts.get(key)))


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_VALUE else text[:_LONGEST_VALUE] + "…(続きはPDF)"


def _kept_in_place(line: str) -> str:
    """Further lines of somebody's text are set off, so that none passes for a line of ours."""
    return "\n　｜".join(line.splitlines())
