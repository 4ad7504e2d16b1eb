"""Form 4 reports and roll calls in the test world."""

from incidents.actors import OPERATOR
from incidents.commands import users
from incidents.rollcall import answering, asking, questions
from incidents.rollcall.events import Choice
from incidents.terms import Mode, Role
from projections.rollcalls.listing import roll_calls_for
from projections.rollcalls.tally import tally_for
from projections.totals.adding import totals_for
from projections.totals.filing import file_totals, propose
from tests.support.world import KUJI_CITY, NODA

DESK = "iwate-desk"


class Storm:
    """Reports come a minute apart. `city` and `noda` are town halls; `sato` covers both."""

    def __init__(self, world):
        self.world, self.id = world, None
        with world.db.write() as tx:
            users.add_user(tx, OPERATOR, "city", KUJI_CITY, Role.OFFICER)
            users.add_user(tx, OPERATOR, "noda", NODA, Role.OFFICER)

    def report(self, user, municipality=None, **facts):
        self.world.db.clock.advance(minutes=1)
        facts = {"disaster_type": "storm", **facts}
        incident = self.world.report(facts, user=user, municipality=municipality)
        self.id = self.id or self.world.incident(incident).disaster_id
        return incident

    def update(self, user, incident, kind=None, reason="", **facts):
        self.world.db.clock.advance(minutes=1)
        self.world.state(incident, user=user, **facts)
        self.world.file(incident, kind, user=user, reason=reason)

    def totals(self, user=DESK):
        return self.world.do(user, totals_for, self.id)

    def figure(self, key):
        return self.totals().figures[key]

    def proposal(self, form=None):
        return self.world.do(DESK, lambda tx, me: propose(tx, totals_for(tx, me, self.id), form))

    def file(self, **options):
        return self.world.do(DESK, file_totals, self.id, self.proposal().token, **options)


def send_roll_call(world, sheet="damage", mode=Mode.LIVE, **options):
    sheet = questions.template(sheet) if isinstance(sheet, str) else sheet
    call = world.do(DESK, asking.draft_roll_call, sheet, mode, **options)
    return world.do(DESK, asking.send_roll_call, call.id).id


def answer(world, user, call, org, *options, detail="", **more):
    """An option's number for each question in turn; None leaves one unanswered."""
    choices = [
        Choice(question=number, option=option, detail=detail if option else "")
        for number, option in enumerate(options)
        if option is not None
    ]
    return world.do(user, answering.answer, call, org, choices, **more)


def tally(world, call, user=DESK):
    return world.do(user, tally_for, call)


def only_roll_call(world):
    (listed,) = world.do(DESK, roll_calls_for)
    return tally(world, listed.id)
