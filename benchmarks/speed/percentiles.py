"""Summing up many times."""

import math
from collections.abc import Sequence


def percentile(times: Sequence[float], percent: float) -> float:
    """By nearest rank, so that it is always a time that was measured."""
    return sorted(times)[math.ceil(len(times) * percent / 100) - 1]
