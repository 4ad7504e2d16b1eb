"""Small scenarios, and a drill to play them in."""

from bot.conversation import Conversation
from bot.mailbox.transcript import lines_after
from bot.messages import Incoming
from incidents.drills.state import Drill
from incidents.terms import Channel, Mode
from intake.scenario.files import import_scenario
from projections.drills import control
from projections.drills.review import review_of

CONTROLLER = "iwate-controller"
HEADINGS = "付与時刻,付与先,付与内容,付与条件,様式,経路,数値,報告期限,報告区分"
QUAKE = {"disaster_type": "earthquake", "intensity": "5弱"}


def table(*rows, headings=HEADINGS):
    return "\n".join([headings, *rows]).encode()


def scenario(world, *rows, truth=None):
    imported = import_scenario(world.db, world.actor(CONTROLLER), "試行", table(*rows), truth)
    return imported.scenario.id


class Run:
    """A drill that Iwate's controller has started."""

    def __init__(self, world, *rows, truth=None, again=None, **options):
        self.world = world
        self.scenario_id = again or scenario(world, *rows, truth=truth)
        self.id = world.do(CONTROLLER, control.start, self.scenario_id, **options).id

    @property
    def drill(self):
        with self.world.db.read() as tx:
            return tx.get(Drill, self.id)

    def control(self, command, *args):
        return self.world.do(CONTROLLER, command, self.id, *args)

    def draft(self, facts, user="morioka"):
        return self.world.draft(facts, user=user, mode=Mode.DRILL, drill_id=self.id)

    def report(self, facts, user="morioka"):
        incident_id = self.draft(facts, user)
        self.world.file(incident_id, user=user)
        return incident_id

    def update(self, incident_id, user="morioka", **facts):
        self.world.state(incident_id, user=user, **facts)
        self.world.file(incident_id, user=user)

    def review(self, user=CONTROLLER):
        return self.world.do(user, review_of, self.id)

    def verdicts(self):
        return [outcome.verdict for outcome in self.review().outcomes]


def notices(world, user):
    with world.db.read() as tx:
        return [line.reply for line in lines_after(tx, user)]


def heard(world, user):
    return "\n".join(reply.text for reply in notices(world, user))


def say(world, user, *texts, payload=""):
    """The bot's answer to the last of them."""
    for text in texts or [""]:
        with world.db.write() as tx:
            message = Incoming(Channel.TERMINAL, user, tx.now, text, payload)
            replies = Conversation(True).respond(tx, tx.directory.user(user), message)
    return "\n".join(reply.text for reply in replies)
