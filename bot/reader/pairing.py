"""Joins values to their labels, which may come before (「覚知10:28」) or after (「10:28覚知」)."""

from collections.abc import Callable, Container, Sequence

from bot.reader.patterns import compiled
from bot.reader.scan import Span

_APART = " 、,(/"
_LONGEST_CHAIN = 12


def pair(
    text: str,
    values: Sequence[Span],
    labels: Sequence[Span],
    *,
    lead: str,
    trail: str,
    fits: Callable[[int, int], bool] = lambda _value, _label: True,
    minor: Container[int] = (),
) -> dict[int, int]:
    """The index of each value's label. `lead` and `trail` match what may stand between them.

    A `minor` label that stands apart from a value yields it to a label on its other side.
    """
    tokens = sorted(
        [(span, True, index) for index, span in enumerate(values)]
        + [(span, False, index) for index, span in enumerate(labels)]
    )

    def gap(at: int) -> str | None:
        """The words between two tokens, if the first can go with the second."""
        if not 0 <= at < len(tokens) - 1 or tokens[at][1] == tokens[at + 1][1]:
            return None
        value, label = (at, at + 1) if tokens[at][1] else (at + 1, at)
        if not fits(tokens[value][2], tokens[label][2]):
            return None
        between = trail if tokens[at][1] else lead
        found = compiled(between).fullmatch(text, tokens[at][0][1], tokens[at + 1][0][0])
        return found[0] if found else None

    def ends_in_label(at: int) -> bool:
        last = next((i for i in range(at, at + _LONGEST_CHAIN) if gap(i) is None), at)
        return not tokens[last][1]

    pairs: dict[int, int] = {}
    taken = -1
    for at, (_, is_value, index) in enumerate(tokens):
        if not is_value:
            continue
        before = gap(at - 1) if at - 1 != taken else None
        after = gap(at)
        own = gap(at + 1) if after is not None and _is_apart(after) else None
        if own is not None and not (_is_apart(own) and ends_in_label(at)):
            after = None  # That label has a value of its own.
        if before is not None and after is not None and ":" not in before:
            start = tokens[at - 1][0][0]
            ends_a_phrase = start > 0 and text[start - 1] not in _APART + "\n。"
            looser = _is_apart(before) and (not _is_apart(after) or ends_a_phrase)
            yields = after[:1] in tuple("にがを") or tokens[at - 1][2] in minor
            if (looser and ends_in_label(at)) or (_is_apart(before) and yields):
                before = None
        if before is not None:
            pairs[index] = tokens[at - 1][2]
        elif after is not None:
            pairs[index], taken = tokens[at + 1][2], at + 1
    return pairs


def _is_apart(gap: str) -> bool:
    return any(mark in gap for mark in _APART)
