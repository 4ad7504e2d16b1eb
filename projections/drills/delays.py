"""Where the time went between an inject and FDMA's desk."""

from dataclasses import dataclass
from datetime import datetime
from statistics import fmean

from projections.drills.outcomes import Outcome

STAGES = ("付与から送信まで", "送信から都道府県まで", "都道府県から消防庁まで")


@dataclass(frozen=True)
class Delay:
    """Mean seconds over some reports. None where none of them got that far."""

    name: str
    reports: int
    stages: tuple[float | None, ...]
    acknowledging: float | None
    """From the prefecture's having it to a person's confirming so."""
    short_of_fdma: int


def delays_by_org(outcomes: list[Outcome]) -> list[Delay]:
    names = {outcome.duty.org: outcome.duty.org_name for outcome in outcomes if outcome.filed}
    return [
        delay_of(name, [outcome for outcome in outcomes if outcome.duty.org == org])
        for org, name in names.items()
    ]


def delay_of(name: str, outcomes: list[Outcome]) -> Delay:
    came = [(outcome.duty.given_at, outcome.filed) for outcome in outcomes if outcome.filed]
    return Delay(
        name=name,
        reports=len(came),
        stages=(
            _mean([(given_at, filed.at) for given_at, filed in came]),
            _mean([(filed.at, filed.at_prefecture) for _, filed in came]),
            _mean([(filed.at_prefecture, filed.at_fdma) for _, filed in came]),
        ),
        acknowledging=_mean([(filed.at_prefecture, filed.acknowledged) for _, filed in came]),
        short_of_fdma=sum(filed.at_fdma is None for _, filed in came),
    )


def minutes(seconds: float | None) -> str:
    return "―" if seconds is None else f"{seconds / 60:.1f}分"


def _mean(spans: list[tuple[datetime | None, datetime | None]]) -> float | None:
    # A 直接即報 can reach FDMA before the prefecture: it then lost no time there.
    seconds = [max((end - start).total_seconds(), 0) for start, end in spans if start and end]
    return fmean(seconds) if seconds else None
