"""A small country to test in: two prefectures, their municipalities, and a user in each role."""

from datetime import UTC, datetime, timedelta

from incidents.actors import OPERATOR
from incidents.commands import delivering, drafting, filing, opening, organisations, users
from incidents.directory.state import Organisation, Policy
from incidents.facts import Facts
from incidents.incident import routing
from incidents.incident.delivery import Outcome, Result
from incidents.incident.state import Incident
from incidents.terms import Channel, Mode, Role
from incidents.times import JST
from projections.due_timers import fire_due_timers

START = datetime(2026, 3, 10, 23, 50, tzinfo=JST).astimezone(UTC)
IWATE, MIYAGI, KUJI_CITY, NODA, MORIOKA, SENDAI = (
    "030007", "040002", "032077", "035033", "032018", "041009",
)  # fmt: skip


def _desk(org_id, kind, name, mailbox):
    return Organisation(
        id=org_id,
        kind=kind,
        name=name,
        email=(f"{mailbox}@example.org",),
        drill_email=(f"{mailbox}-drill@example.org",),
        phone="000-000-0000",
    )


ORGANISATIONS = [
    _desk("fdma", "fdma", "消防庁", "fdma"),
    _desk(IWATE, "prefecture", "岩手県", "iwate"),
    _desk(MIYAGI, "prefecture", "宮城県", "miyagi"),
    Organisation(id=KUJI_CITY, kind="municipality", name="久慈市", parent=IWATE, population=33000),
    Organisation(id=NODA, kind="municipality", name="野田村", parent=IWATE, population=3900),
    Organisation(id=MORIOKA, kind="municipality", name="盛岡市", parent=IWATE),
    Organisation(id=SENDAI, kind="municipality", name="仙台市", parent=MIYAGI),
    Organisation(
        id="kuji",
        kind="fire_department",
        name="久慈広域連合消防本部",
        parent=IWATE,
        covers=(KUJI_CITY, NODA),
    ),
]

USERS = {
    "sato": ("kuji", Role.OFFICER),
    "suzuki": ("kuji", Role.OFFICER),
    "morioka": (MORIOKA, Role.OFFICER),
    "sendai": (SENDAI, Role.OFFICER),
    "iwate-desk": (IWATE, Role.DESK),
    "iwate-chief": (IWATE, Role.DESK),
    "iwate-auditor": (IWATE, Role.AUDITOR),
    "iwate-controller": (IWATE, Role.CONTROLLER),
    "iwate-admin": (IWATE, Role.ADMIN),
    "miyagi-desk": (MIYAGI, Role.DESK),
    "fdma-desk": ("fdma", Role.DESK),
    "fdma-admin": ("fdma", Role.ADMIN),
}

HOUSE_FIRE = {"fire_type": "building", "building_use": "dwelling", "dead": 3}
"""即報, to the prefecture."""
HOTEL_FIRE = {"fire_type": "building", "building_use": "hotel"}
"""直接即報."""


class FakeClock:
    def __init__(self, now=START):
        self.now = now

    def __call__(self):
        return self.now

    def advance(self, **amount):
        self.now += timedelta(**amount)


class World:
    """Drives an open Sokuho through its commands, a transaction each."""

    def __init__(self, sokuho):
        self.sokuho, self.db = sokuho, sokuho.db

    def populate(self):
        with self.db.write() as tx:
            organisations.import_organisations(tx, OPERATOR, ORGANISATIONS)
            for user_id, (org, role) in USERS.items():
                users.add_user(tx, OPERATOR, user_id, org, role)
        return self

    def actor(self, user_id):
        with self.db.read() as tx:
            return tx.directory.users[user_id].via(Channel.API)

    def do(self, user_id, command, *args, **options):
        """Run `command(tx, actor, ...)` as that user."""
        actor = self.actor(user_id)
        with self.db.write() as tx:
            return command(tx, actor, *args, **options)

    def set_policy(self, org, **policy):
        self.do("fdma-admin", organisations.set_policy, org, Policy(**policy))

    def draft(self, facts=HOUSE_FIRE, *, user="sato", mode=Mode.LIVE, **options):
        incident_id = self.do(user, opening.open_incident, mode, **options).id
        self.do(user, drafting.state_facts, incident_id, Facts.of(**facts))
        return incident_id

    def state(self, incident_id, *, user="sato", seen=None, **facts):
        return self.do(user, drafting.state_facts, incident_id, Facts.of(**facts), seen=seen)

    def file(self, incident_id, kind=None, *, user="sato", **options):
        return self.do(user, filing.file_report, incident_id, kind, **options)

    def report(self, facts=HOUSE_FIRE, *, user="sato", **options):
        """Open an incident and file its first report; returns its id."""
        incident_id = self.draft(facts, user=user, **options)
        self.file(incident_id, user=user)
        return incident_id

    def incident(self, incident_id):
        with self.db.read() as tx:
            return tx.get(Incident, incident_id)

    def events(self, incident_id, event_class):
        with self.db.read() as tx:
            history = tx.history(Incident, incident_id)
        return [entry.event for entry in history if isinstance(entry.event, event_class)]

    def routes(self, incident_id):
        mails = self.incident(incident_id).mails()
        return [(mail.owed.report, mail.owed.to, mail.owed.route.value) for mail in mails]

    def attempt(self, incident_id, delivery_id, outcome=Outcome.ACCEPTED):
        """Record an attempt's outcome without a mail server."""
        with self.db.write() as tx:
            result = Result(address="desk@example.org", outcome=outcome)
            delivering.record_attempt(tx, incident_id, delivery_id, [result])

    def accept_all(self, incident_id):
        while ready := routing.next_in_line(self.incident(incident_id)):
            self.attempt(incident_id, ready[0].owed.id)

    def wait(self, **amount):
        """Move the fake clock on and fire what falls due."""
        self.db.clock.advance(**amount)
        return fire_due_timers(self.db)
