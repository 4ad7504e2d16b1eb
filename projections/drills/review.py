"""The review of a drill, derived from its events whenever it is asked for."""

from dataclasses import dataclass
from datetime import datetime

from incidents.actors import Actor
from incidents.drills.access import drill_for, is_controller
from incidents.drills.evaluation import Evaluation
from incidents.drills.state import Drill
from incidents.errors import Forbidden
from incidents.store.transaction import Transaction
from projections.drills.casualties import Count, known_counts, true_counts
from projections.drills.delays import Delay, delay_of, delays_by_org
from projections.drills.duties import duties_in
from projections.drills.filed import filed_in
from projections.drills.matching import Matching
from projections.drills.outcomes import Fault, Outcome, outcome_of
from projections.models.drills import drill_played_by


@dataclass(frozen=True)
class Review:
    drill: Drill
    host: str
    until: datetime
    """On the drill's clock: its end, or now."""
    outcomes: list[Outcome]
    reports: int
    truth: list[Count]
    at_prefecture: list[Count]
    at_fdma: list[Count]
    evaluation: Evaluation

    @property
    def findings(self) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if outcome.faults]

    @property
    def sound(self) -> int:
        return sum(bool(outcome.filed and not outcome.faults) for outcome in self.outcomes)

    @property
    def delays(self) -> list[Delay]:
        return delays_by_org(self.outcomes)

    @property
    def overall_delay(self) -> Delay:
        return delay_of("全体", self.outcomes)

    def count(self, fault: Fault) -> int:
        return sum(fault in outcome.faults for outcome in self.outcomes)


def review_of(tx: Transaction, actor: Actor, drill_id: str) -> Review:
    drill = drill_for(tx, actor, drill_id)
    if not (drill.over or is_controller(tx.directory, actor, drill)):
        raise Forbidden("振り返りは、訓練が終わると見られます。")
    refuse_while_replaying(tx, actor, drill)
    until = tx.time_on(drill.id)
    duties, filed = duties_in(drill, tx.directory), filed_in(tx, drill)
    answers = Matching(duties, filed).answers()
    return Review(
        drill=drill,
        host=tx.directory.org(drill.org).name,
        until=until,
        outcomes=[outcome_of(duty, answers.get(duty), filed, until) for duty in duties],
        reports=sum(not one.carried for one in filed),
        truth=true_counts(drill, until),
        at_prefecture=known_counts(filed, lambda one: one.at_prefecture),
        at_fdma=known_counts(filed, lambda one: one.at_fdma),
        evaluation=tx.get_or_start(Evaluation, drill.id),
    )


def refuse_while_replaying(tx: Transaction, actor: Actor, drill: Drill) -> None:
    """An earlier run of a scenario would tell its present players what is coming."""
    current = drill_played_by(tx, actor.id)
    if current and current != drill.id and tx.get(Drill, current).scenario_id == drill.scenario_id:
        raise Forbidden("同じシナリオの訓練に参加している間は、過去の記録を見られません。")
