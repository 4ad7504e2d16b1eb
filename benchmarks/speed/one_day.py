"""A day's incidents, played through the real commands, with their events interleaved."""

import random
from collections.abc import Iterator
from datetime import datetime, timedelta

from benchmarks.rig.nation import Nation, user_of
from benchmarks.rig.processes import Installation
from incidents.commands.delivering import acknowledge, record_attempt
from incidents.commands.drafting import state_facts
from incidents.commands.filing import file_report
from incidents.commands.opening import dismiss, open_incident
from incidents.directory.state import Organisation
from incidents.facts import Facts
from incidents.incident import routing
from incidents.incident.delivery import Outcome, Result
from incidents.incident.state import Incident
from incidents.store.contents import keep_text
from incidents.store.transaction import Transaction
from incidents.terms import Channel, Mode, ReportKind
from incidents.times import JST
from projections.due_timers import fire_due_timers

# It all happens between 10:00 and midnight, so that the date is the same in UTC and in JST.
DAY = datetime(2024, 1, 1, 10, tzinfo=JST)
_STEP = timedelta(minutes=10)
_STEPS_WITH_OPENINGS = 60
_EVENING = DAY + timedelta(hours=13)

# A first statement, and what is learned later.
_KINDS = (
    (
        Facts.of(fire_type="building", building_use="dwelling", dead=3),
        Facts.of(injured=2, burned_floor_m2=120, structure="木造", brigade_vehicles=6),
    ),
    (
        Facts.of(fire_type="building", building_use="hotel", injured=2),
        Facts.of(injured=5, floors_above=7, origin="3階客室", cause="調査中"),
    ),
    (Facts.of(vehicle="bus", vehicle_wrecked=True, injured=16), Facts.of(serious=2, minor=14)),
    (Facts.of(disaster_type="storm", landslide=True, missing=1), Facts.of(homes_flooded_above=12)),
)


def play_one_day(site: Installation, nation: Nation, incidents: int) -> None:
    """Afterwards nothing is left to send and no timer is running."""
    now, chance = DAY, random.Random(0)
    opening: list[list[Organisation]] = [[] for _ in range(_STEPS_WITH_OPENINGS)]
    for town in chance.choices(nation.municipalities, k=incidents):
        chance.choice(opening).append(town)
    under_way: list[_Story] = []
    with site.open(lambda: now) as sokuho:
        while opening or under_way:
            under_way += [_Story(town, chance) for town in (opening.pop() if opening else ())]
            with sokuho.db.write() as tx:
                under_way = [story for story in under_way if story.go_on(tx)]
            fire_due_timers(sokuho.db)
            now += _STEP
        now = _EVENING
        while fire_due_timers(sokuho.db):
            pass


class _Story:
    """One in ten is dismissed as a draft, three are left open and unread, and six are closed."""

    tx: Transaction

    def __init__(self, town: Organisation, chance: random.Random) -> None:
        self._town = town
        self._steps = self._told(chance.random(), *chance.choice(_KINDS))

    def go_on(self, tx: Transaction) -> bool:
        self.tx = tx
        return next(self._steps, False)

    def _told(self, fate: float, first: Facts, later: Facts) -> Iterator[bool]:
        self._officer = self.tx.directory.user(user_of(self._town)).via(Channel.TELEGRAM)
        self._id = open_incident(self.tx, self._officer, Mode.LIVE).id
        self._state(first.updated(Facts.of(place=f"{self._town.name}中央1丁目")), "現場で活動中。")
        if fate < 0.1:
            yield True
            dismiss(self.tx, self._officer, self._id, "誤報のため")
            return
        self._file(None)
        yield True
        if fate < 0.4:
            return
        self._acknowledge()
        self._state(later, "付近の住民は公民館へ避難。")
        if fate > 0.8:
            self._file(None)
            yield True
        yield True
        self._file(ReportKind.FINAL)
        yield True
        self._acknowledge()

    def _state(self, facts: Facts, words: str) -> None:
        message = keep_text(self.tx, words)
        state_facts(self.tx, self._officer, self._id, facts, narrative=[words], message=message)

    def _file(self, kind: ReportKind | None) -> None:
        tx = self.tx
        file_report(tx, self._officer, self._id, kind)
        while due := routing.next_in_line(tx.get(Incident, self._id)):
            owed = due[0].owed
            address = tx.directory.org(owed.to).email[0]
            taken = Result(address=address, outcome=Outcome.ACCEPTED, detail="250 ok")
            record_attempt(tx, self._id, owed.id, [taken], pdf_digest="0" * 64)

    def _acknowledge(self) -> None:
        directory = self.tx.directory
        for desk in (self._town.parent, self.tx.get(Incident, self._id).fdma):
            user = directory.user(user_of(directory.org(desk)))
            acknowledge(self.tx, user.via(Channel.CONSOLE), self._id)
