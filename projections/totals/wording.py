"""The totals as the facts of the prefecture's own 第4号様式, with its 別紙."""

from collections.abc import Iterator

from incidents.catalogue import CATALOGUE
from incidents.catalogue.common import UNCOUNTED
from incidents.catalogue.disaster import (
    EVACUATION_LEVELS,
    INTENSITIES,
    TSUNAMI_ALERTS,
    VOLCANIC_ALERTS,
)
from incidents.disasters import UNTOLD
from incidents.facts import Fact, Facts, shown
from incidents.incident.describe import one_line
from incidents.incident.report import AnnexLine
from projections.totals.adding import Totals
from projections.totals.choosing import Source, chosen
from projections.totals.figures import MAIN, Figure

_MOST_TEXT, _MOST_FROM_EACH, _FEW = 15_000, 200, 10
_WORST_OF = {
    "intensity": INTENSITIES,
    "tsunami_alert": tuple(TSUNAMI_ALERTS),
    "volcanic_alert": tuple(VOLCANIC_ALERTS),
}
_WITHOUT_A_FIGURE = ("many_casualties", "many_dead", "many_trapped", *UNCOUNTED.values())
_TRUE_ANYWHERE = (
    *("special_warning", "landslide", "flood", "wind", "tsunami_struck", "isolated", "wide_area"),
    *("sdf_requested", "headquarters_set_up", "calls_flooding", "social_impact"),
    *("casualties_reported", "homes_damage_reported", *_WITHOUT_A_FIGURE),
)
# These qualify one municipality's figure, and would mislead if said of the sum.
_NAMED_ONLY = (
    *("missing_unconfirmed", "bodies_may_be_missing", *_WITHOUT_A_FIGURE),
    *("isolated", "calls_flooding"),
)
_QUOTED = ("activity", "sdf_details", "measures", "relief_act_municipalities")
_HEADING = "【市町村報告の集計】数値は、分かっている市町村だけの合計"
_EVACUATION = "evacuation_"
_LEVEL_KEYS = [
    [key for key in CATALOGUE if key.startswith(_EVACUATION + level)] for level in EVACUATION_LEVELS
]


def compiled_facts(totals: Totals) -> Facts:
    sources, disaster = totals.sources, totals.disaster
    facts: dict[str, Fact | None] = {
        key: figure.fact for key, figure in totals.figures.items() if _EVACUATION not in key
    }
    for key, order in _WORST_OF.items():
        given = [source.facts[key] for source in chosen(sources, key)]
        ranked = {(order.index(str(fact.value)), not fact.suspected): fact for fact in given}
        facts[key] = ranked[max(ranked)] if ranked else None
    for key in _TRUE_ANYWHERE:
        if saying := _saying(sources, key):
            facts[key] = Fact(True, all(source.facts[key].suspected for source in saying))
    if reaching := [r for r in totals.relief if r.met or r.reported or r.suspected]:
        facts["relief_act"] = Fact(True, not any(r.met or r.reported for r in reaching))
    times = [source.facts["occurred_at"] for source in chosen(sources, "occurred_at")]
    facts["occurred_at"] = min(times, key=lambda fact: fact.value, default=None)
    facts["disaster_name"] = Fact(disaster.name)
    facts["disaster_type"] = (
        None if disaster.disaster_type == UNTOLD else Fact(disaster.disaster_type)
    )
    facts["compiled"] = Fact(True)
    texts = {key: _quoted(sources, key) for key in _QUOTED}
    texts["place"] = ["、".join(dict.fromkeys(source.name for source in _in_order(sources)))]
    texts["headquarters"] = _headquarters(sources)
    texts["notes"] = [
        _HEADING,
        *caveats(totals),
        *_breakdowns(totals),
        *_quoted(sources, "summary"),
    ]
    for key in totals.compilation.own:
        texts[key] = [totals.compilation.own.text(key) or "", *texts.get(key, [])]
    return Facts().updated({**facts, **{key: _text(lines) for key, lines in texts.items()}})


def annex(totals: Totals) -> tuple[AnnexLine, ...]:
    """A line for each municipality, each level whole from the report that last changed it."""
    groups: dict[tuple[str, str], list[Source]] = {}
    for source in _in_order(totals.sources):
        site = source.incident_id if source.separate else ""
        groups.setdefault((source.name, site), []).append(source)
    lines = []
    for (name, _), group in groups.items():
        facts: dict[str, Fact] = {}
        for keys in _LEVEL_KEYS:
            given = [(s.since(key), s) for s in group for key in keys if key in s.facts]
            if given:
                newest = max(given, key=lambda pair: pair[0])[1].facts
                facts |= {key: newest[key] for key in keys if key in newest}
        if facts:
            lines.append(AnnexLine(municipality=name, facts=Facts(facts)))
    return tuple(lines)


def caveats(totals: Totals) -> Iterator[str]:
    """What a reader must know before trusting the sums."""
    figures = totals.figures.values()
    for figure in figures:
        yield from _reconciliation(figure)
    if totals.awaited:
        yield f"報告待ち(集計に含まず): {'、'.join(totals.awaited)}"
    if totals.unheard:
        yield f"報告なし(被害の有無は未確認): {'、'.join(totals.unheard)}"
    reaching = [r for r in totals.relief if r.met or r.reported or r.suspected]
    for standing in dict.fromkeys(relief.text for relief in reaching):
        names = (f"{r.name}(滅失{r.lost_text})" for r in reaching if r.text == standing)
        yield f"災害救助法の{standing}: {'、'.join(names)}"
    for key in _NAMED_ONLY:
        if saying := _saying(totals.sources, key):
            yield f"{CATALOGUE[key].label}: {'、'.join(source.name for source in saying)}"
    if overlapping := [o.source.name for o in totals.overlaps if not o.source.separate]:
        yield f"重なる報告は二重に数えていない: {'、'.join(dict.fromkeys(overlapping))}"
    gaps: dict[str, list[str]] = {}
    for figure in figures:
        if figure.sources and figure.lacking and _EVACUATION not in figure.key:
            gaps.setdefault(_gap(figure), []).append(figure.label)
    for gap, labels in gaps.items():
        yield f"{gap}: {'、'.join(labels)}"


def _gap(figure: Figure) -> str:
    """Who has not given it; or, when that is nearly everyone, who has."""
    if len(figure.lacking) > max(_FEW, len(figure.shares)):
        return f"{'、'.join(figure.shares)}以外は未確認"
    return f"{'、'.join(figure.lacking)}が未確認"


def _breakdowns(totals: Totals) -> Iterator[str]:
    for key, figure in totals.figures.items():
        worth_it = key in MAIN or figure.suspected_part
        if worth_it and figure.sources and _EVACUATION not in key:
            shares = "、".join(name + share for name, share in figure.shares.items())
            yield f"{figure.label}の内訳: {shares}"


def _reconciliation(figure: Figure) -> Iterator[str]:
    if figure.reconciled:
        summed = shown(figure.key, figure.summed)
        yield (
            f"{figure.label}{figure.text}は都道府県が調整した数(市町村報告の合計は{summed})。"
            f"理由: {one_line(figure.reconciled.reason, 500)}"
        )
    if figure.moved:
        yield f"{figure.label}の調整後に市町村の報告が変化: {'、'.join(figure.moved)}"


def _saying(sources: list[Source], flag: str) -> list[Source]:
    return _in_order([source for source in chosen(sources, flag) if source.facts.flag(flag)])


def _quoted(sources: list[Source], key: str) -> list[str]:
    lines = (
        f"{source.name}: {one_line(shown(key, source.facts[key]), _MOST_FROM_EACH)}"
        for source in _in_order(sources)
        if key in source.facts
    )
    return list(dict.fromkeys(lines))


def _headquarters(sources: list[Source]) -> list[str]:
    described = {source.name for source in sources if "headquarters" in source.facts}
    bare = [
        f"{source.name}: 災害対策本部を設置{'(おそれ)' * source.facts[key].suspected}"
        for key in ["headquarters_set_up"]
        for source in _saying(sources, key)
        if source.name not in described
    ]
    return [*_quoted(sources, "headquarters"), *bare]


def _in_order(sources: list[Source]) -> list[Source]:
    """By 団体コード, and within a municipality still newest first."""
    return sorted(sources, key=lambda source: (min(source.area), len(source.area)))


def _text(lines: list[str]) -> Fact | None:
    text = "\n".join(lines).strip()
    if len(text) > _MOST_TEXT:
        text = text[:_MOST_TEXT] + "…(以下省略。各市町村の報告を参照)"
    return Fact(text) if text else None
