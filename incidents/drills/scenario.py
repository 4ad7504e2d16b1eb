"""A scenario: a script that controllers keep, and may run any number of times."""

import secrets
from dataclasses import dataclass, field
from datetime import datetime

from incidents.actors import Actor
from incidents.commands.access import required_text
from incidents.directory.state import Directory
from incidents.drills.script import Inject, Script, Toll
from incidents.policy import Action, Subject, allows, require
from incidents.store.transaction import Transaction, not_found
from incidents.streams import A, Aggregate, Entry, Event

MAX_NAME_LENGTH = 100


@dataclass
class Scenario(Aggregate):
    kind = "scenario"
    noun = "シナリオ"

    name: str = ""
    org: str = ""
    """Whose it is. One that the operator imports is any controller's until it is first run."""
    script: Script = field(default_factory=Script)
    saved_at: datetime | None = None
    retired: bool = False


class ScenarioSaved(Event[Scenario]):
    topic = "scenario.saved"

    name: str
    org: str
    script: Script

    def apply(self, state: Scenario, entry: Entry) -> None:
        state.name, state.org, state.script = self.name, self.org, self.script
        state.saved_at = entry.stamp.at


class ScenarioClaimed(Event[Scenario]):
    topic = "scenario.claimed"

    org: str

    def apply(self, state: Scenario, entry: Entry) -> None:
        state.org = self.org


class ScenarioRetired(Event[Scenario]):
    topic = "scenario.retired"

    def apply(self, state: Scenario, entry: Entry) -> None:
        state.retired = True


def controls(directory: Directory, actor: Actor, org: str) -> bool:
    """Whether the actor is a controller over that organisation, or with none, at all."""
    subject = Subject.of(directory.org(org)) if org else None
    return allows(directory, actor, Action.CONTROL_DRILL, subject)


def scenario_for(tx: Transaction, actor: Actor, scenario_id: str) -> Scenario:
    """A scenario exists only for its controllers."""
    scenario = tx.get(Scenario, scenario_id)
    if scenario.retired or not controls(tx.directory, actor, scenario.org):
        raise not_found(Scenario, scenario_id)
    return scenario


def add_scenario(
    tx: Transaction, actor: Actor, name: str, script: Script, *, org: str = ""
) -> Scenario:
    owner = tx.directory.org(org or actor.org) if org or actor.org else None
    require(tx.directory, actor, Action.CONTROL_DRILL, Subject.of(owner) if owner else None)
    scenario = unused(tx, Scenario, "S")
    saved = ScenarioSaved(
        name=" ".join(required_text(name, "シナリオ名", MAX_NAME_LENGTH).split()),
        org=owner.id if owner else "",
        script=script,
    )
    tx.record(scenario, saved, actor)
    return scenario


def revise_scenario(
    tx: Transaction,
    actor: Actor,
    scenario_id: str,
    *,
    injects: tuple[Inject, ...] = (),
    truth: tuple[Toll, ...] = (),
) -> Scenario:
    """Replace either table. A drill that has started keeps the script that it started with."""
    scenario = scenario_for(tx, actor, scenario_id)
    before = scenario.script
    script = Script(injects=injects or before.injects, truth=truth or before.truth)
    tx.record(scenario, ScenarioSaved(name=scenario.name, org=scenario.org, script=script), actor)
    return scenario


def retire_scenario(tx: Transaction, actor: Actor, scenario_id: str) -> None:
    tx.record(scenario_for(tx, actor, scenario_id), ScenarioRetired(), actor)


def unused(tx: Transaction, aggregate_class: type[A], prefix: str) -> A:
    """An empty stream whose id is short enough to type."""
    while True:
        aggregate = tx.get_or_start(aggregate_class, f"{prefix}-{secrets.token_hex(3).upper()}")
        if not aggregate.version:
            return aggregate
