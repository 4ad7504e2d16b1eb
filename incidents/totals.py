"""Totals that follow from their parts, such as 負傷者 from 重症, 中等症 and 軽症."""

from typing import cast

from incidents.catalogue import CATALOGUE
from incidents.catalogue.damage import PRIVATE_LOSSES, PUBLIC_LOSSES
from incidents.facts import Fact, Facts, shown

_AMBULANCE_SCALE = ("serious", "moderate", "minor")
_DISASTER_SCALE = ("badly_wounded", "lightly_wounded")
_NEAR_SYNONYMS = (("serious", "badly_wounded"), ("minor", "lightly_wounded"))

# Each total, with the ways in which it is broken down. A total that is itself a part comes first.
BREAKDOWNS: dict[str, tuple[tuple[str, ...], ...]] = {
    "injured": (
        (*_AMBULANCE_SCALE, *_DISASTER_SCALE),
        ("triage_red", "triage_yellow", "triage_green"),
    ),
    "transported": (("serious_transported", "moderate_transported", "minor_transported"),),
    "buildings_burned": (("burned_totally", "burned_half", "burned_partly", "burned_slightly"),),
    "loss_public_subtotal": (tuple(PUBLIC_LOSSES),),
    "loss_total": (("loss_public_subtotal", *PRIVATE_LOSSES),),
}

# 内書き: the first can never exceed the second.
_INCLUDED_IN = (
    ("related_dead", "dead"),
    ("serious_transported", "serious"),
    ("moderate_transported", "moderate"),
    ("minor_transported", "minor"),
)


def with_totals(facts: Facts) -> Facts:
    """Fill in each total that was not given. One that was given stands, even against its parts."""
    for total in BREAKDOWNS:
        if total not in facts and (summed := sum_of_parts(facts, total)):
            facts = facts.updated({total: summed})
    return facts


def breakdowns(facts: Facts, total: str) -> tuple[tuple[str, ...], ...]:
    """The groups of a total's parts that count different people or things."""
    # 重傷1 軽症2 is three people in mixed words; 重症1 重傷1 is one person on two scales.
    if total == "injured" and any(facts.number(a) and facts.number(b) for a, b in _NEAR_SYNONYMS):
        return (_AMBULANCE_SCALE, _DISASTER_SCALE, *BREAKDOWNS[total][1:])
    return BREAKDOWNS[total]


def sum_of_parts(facts: Facts, total: str) -> Fact | None:
    """The largest of a total's breakdowns, or None when the parts say nothing about it."""
    sums: list[tuple[int | float, bool]] = []
    for parts in breakdowns(facts, total):
        known = [part for part in parts if part in facts]
        amount = sum(facts.number(part) or 0 for part in known)
        # 「重症者なし」 does not mean that nobody is hurt.
        if amount or _is_whole(known, parts):
            sums.append((amount, any(facts[part].suspected for part in known)))
    return Fact(*max(sums, key=lambda each: (each[0], not each[1]))) if sums else None


def _is_whole(known: list[str], parts: tuple[str, ...]) -> bool:
    return bool(known) and any(
        set(known).issuperset(whole) for whole in (parts, _AMBULANCE_SCALE, _DISASTER_SCALE)
    )


def contradictions(facts: Facts) -> list[str]:
    """Figures that cannot all be true, in words for the officer."""
    found = []
    for total in BREAKDOWNS:
        given, summed = facts.number(total), sum_of_parts(facts, total)
        if given is not None and summed and given < cast(float, summed.value):
            found.append(
                f"{CATALOGUE[total].label}は{shown(total, facts[total])}ですが、"
                f"内訳の合計は{shown(total, summed)}です。"
            )
    for part, whole in _INCLUDED_IN:
        inner, outer = facts.number(part), facts.number(whole)
        if inner is not None and outer is not None and inner > outer:
            found.append(
                f"{CATALOGUE[part].label}({shown(part, facts[part])})が"
                f"{CATALOGUE[whole].label}({shown(whole, facts[whole])})を超えています。"
            )
    return found
