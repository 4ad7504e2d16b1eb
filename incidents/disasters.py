"""One earthquake, storm or eruption, under which several municipalities' incidents are grouped."""

import secrets
from dataclasses import dataclass
from datetime import datetime

from incidents.actors import Actor
from incidents.catalogue.disaster import DISASTER_TYPES
from incidents.facts import Facts, checked_text
from incidents.store.transaction import Transaction
from incidents.streams import Aggregate, Entry, Event
from incidents.terms import Form, Mode
from incidents.times import JST

FORM_4 = (Form.DISASTER, Form.DAMAGE)
MAX_NAME_LENGTH = 100
UNTOLD = "untold"
"""The type of a disaster whose reports have not said what it is."""


@dataclass
class Disaster(Aggregate):
    kind = "disaster"
    noun = "災害"

    name: str = ""
    disaster_type: str = UNTOLD
    mode: Mode = Mode.TEST
    drill_id: str | None = None
    began_at: datetime | None = None

    @property
    def clock_id(self) -> str | None:
        return self.drill_id


class DisasterOpened(Event[Disaster]):
    topic = "disaster.opened"

    name: str
    disaster_type: str
    mode: Mode
    drill_id: str | None
    began_at: datetime

    def apply(self, state: Disaster, entry: Entry) -> None:
        state.name, state.disaster_type = self.name, self.disaster_type
        state.mode, state.drill_id, state.began_at = self.mode, self.drill_id, self.began_at


class DisasterTypeLearned(Event[Disaster]):
    """It was opened by a report that did not yet say what kind of disaster it was."""

    topic = "disaster.type_learned"

    disaster_type: str
    name: str

    def apply(self, state: Disaster, entry: Entry) -> None:
        state.disaster_type, state.name = self.disaster_type, self.name


def open_disaster(
    tx: Transaction,
    actor: Actor,
    *,
    name: str,
    disaster_type: str,
    mode: Mode,
    began_at: datetime,
    drill_id: str | None = None,
) -> Disaster:
    disaster = tx.get_or_start(
        Disaster, f"D{began_at.astimezone(JST):%Y%m%d}-{secrets.token_hex(5).upper()}"
    )
    opened = DisasterOpened(
        name=checked_text(name, "災害名", MAX_NAME_LENGTH),
        disaster_type=disaster_type,
        mode=mode,
        drill_id=drill_id,
        began_at=began_at,
    )
    tx.record(disaster, opened, actor, clock_id=drill_id)
    return disaster


def disaster_type_of(facts: Facts) -> str | None:
    """The type that was stated, or that the facts leave in no doubt."""
    if stated := facts.text("disaster_type"):
        return stated
    if "intensity" in facts:
        return "earthquake"
    if facts.text("volcanic_alert") not in (None, "none"):
        return "volcano"
    if facts.text("tsunami_alert") not in (None, "none") or facts.flag("tsunami_struck"):
        return "tsunami"
    # A landslide or a flooded home alone could follow an earthquake as well as rain.
    return "storm" if facts.flag("flood") or facts.flag("wind") else None


def plain_name(disaster_type: str, began_at: datetime) -> str:
    """What a disaster is called until somebody names it."""
    day = began_at.astimezone(JST)
    kind = DISASTER_TYPES.get(disaster_type, "災害").removeprefix("その他の")
    return f"{day.month}月{day.day}日の{kind}"
