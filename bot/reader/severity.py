"""重症 and 重傷 are different scales. One cannot be converted to the other, so the officer is asked."""

from bot.reader.reading import Option
from bot.reader.scan import Scan, Span
from incidents.catalogue import CATALOGUE
from incidents.facts import Fact
from incidents.terms import Form

_COULD_BE = {
    "badly_wounded": ("serious", "moderate"),
    "lightly_wounded": ("minor", "moderate", "serious"),
    "serious": ("badly_wounded", "lightly_wounded"),
    "moderate": ("badly_wounded", "lightly_wounded"),
    "minor": ("lightly_wounded", "badly_wounded"),
}
_BY_STAY = "重症(入院3週間以上)・中等症・軽症(入院不要)"
_BY_TREATMENT = "重傷(治療1か月以上)・軽傷"


def other_scale(form: Form | None) -> list[str]:
    """The severities that this form has no cell for."""
    return [key for key in _COULD_BE if form and form not in CATALOGUE[key].forms]


def ask_scale(scan: Scan, key: str, count: int, spans: list[Span], *, adds: bool) -> None:
    options = []
    for target in _COULD_BE[key]:
        beside = int(scan.number(target)) if adds or target in scan.changes else 0
        options.append(
            Option(f"{CATALOGUE[target].label}{count}人", {target: Fact(beside + count)})
        )
    scale = _BY_STAY if key.endswith("wounded") else _BY_TREATMENT
    span = (min(start for start, _ in spans), max(end for _, end in spans))
    scan.kept.append(span)
    question = f"この様式の区分は{scale}です。{CATALOGUE[key].label}{count}人はどれに当たりますか。"
    scan.ask(span, question, *options, Option("程度は未確認", {}))
