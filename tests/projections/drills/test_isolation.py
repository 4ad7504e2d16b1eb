"""Whatever people do, nothing from a drill or a test reaches anything real."""

from contextlib import suppress
from datetime import timedelta

from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from incidents.commands import desk, organisations, relating
from incidents.errors import SokuhoError
from incidents.terms import Mode, ReportKind
from projections.audit.figures import audit
from projections.audit.scope import Scope
from projections.drills import control
from projections.totals import grouping
from projections.totals.adding import totals_for
from projections.totals.filing import file_totals, propose
from projections.totals.listing import disasters_for
from sokuho.mailing import work_until_idle
from sokuho.settings import Settings
from sokuho.wiring import open_sokuho
from tests.support.drills import QUAKE, Run
from tests.support.smtp import MailServer
from tests.support.stand_in import StandIn
from tests.support.world import HOTEL_FIRE, IWATE, ORGANISATIONS, START, FakeClock, World

REAL_ADDRESSES = {address for org in ORGANISATIONS for address in org.email}
# Only practice has this toll and this place, so either one marks a leak.
PRACTICE = {"dead": 1000, "place": "模擬の現場"}
REAL = {"dead": 1, "place": "実際の現場"}

KINDS = ("live", "in the drill", "drill", "test")
ACTS = (
    "update",
    "withdraw",
    "forward",
    "merge",
    "attach",
    "regroup",
    "total",
    "wait",
    "end",
    "misaddress",
)
openings = st.tuples(st.sampled_from(KINDS), st.sampled_from(["sato", "morioka"]), st.booleans())
acts = st.tuples(st.sampled_from(ACTS), st.integers(0, 3), st.integers(0, 3))


class Webhook(StandIn):
    def answer(self, call):
        self.sent.append(str(call.fields()))
        return 200, b"", {}


class Day:
    def __init__(self, world):
        self.world, self.run, self.opened = world, Run(world, "23:50,盛岡市、久慈市,a"), []

    def open(self, kind, user, is_quake):
        facts = {**(QUAKE if is_quake else HOTEL_FIRE), **(REAL if kind == "live" else PRACTICE)}
        if kind == "in the drill":
            self.opened.append((self.run.report(facts, user), user))
        else:
            self.opened.append((self.world.report(facts, user=user, mode=Mode(kind)), user))

    def act(self, act, first, second):
        world = self.world
        (one, user), (other, _) = (self.opened[n % len(self.opened)] for n in (first, second))
        match act:
            case "update":
                self.run.update(one, user, injured=second)
            case "withdraw":
                world.file(one, ReportKind.WITHDRAWAL, user=user, reason="誤報")
            case "forward":
                world.do("iwate-desk", desk.forward, one, addition="補足")
            case "merge" | "attach":
                world.do("iwate-desk", getattr(relating, act), one, other)
            case "regroup":
                world.do("iwate-desk", grouping.move, one, world.incident(other).disaster_id)
            case "total":
                world.do("iwate-desk", send_totals, world.incident(one).disaster_id or "none")
            case "wait":
                world.wait(minutes=3)
            case "end":
                self.run.control(control.end)
            case "misaddress":
                wrong = ORGANISATIONS[1].model_copy(update={"drill_email": ("FDMA@example.org",)})
                world.do("fdma-admin", organisations.import_organisations, [wrong])


def send_totals(tx, actor, disaster_id):
    file_totals(tx, actor, disaster_id, propose(tx, totals_for(tx, actor, disaster_id)).token)


def real_totals(tx, actor):
    return [totals_for(tx, actor, real.id) for real in disasters_for(tx, actor, mode=Mode.LIVE)]


@settings(max_examples=8, suppress_health_check=list(HealthCheck))
@given(
    opened=st.lists(openings, min_size=1, max_size=3), done=st.lists(acts, min_size=2, max_size=6)
)
@example(
    opened=[("in the drill", "morioka", True), ("drill", "sato", True), ("test", "sato", False)],
    done=[("regroup", 1, 0), ("merge", 2, 0), ("attach", 3, 0), ("total", 0, 0), ("total", 1, 0)],
)
@example(
    opened=[("test", "sato", True)], done=[("misaddress", 0, 0), ("update", 1, 1), ("wait", 0, 0)]
)
def test_practice_reaches_no_real_address_webhook_total_or_audit(
    new_database, tmp_path, opened, done
):
    config = Settings(data=tmp_path, database_url=new_database())
    with open_sokuho(config, FakeClock()) as sokuho, MailServer() as smtp, Webhook() as webhook:
        world = World(sokuho).populate()
        for org in (IWATE, "fdma"):
            world.set_policy(org, webhook_url=webhook.url)
        day = Day(world)
        for opening in (("live", "sato", True), *opened):
            day.open(*opening)
        for act in done:
            with suppress(SokuhoError):
                day.act(*act)
        work_until_idle(smtp.serving(sokuho))
        totals = world.do("iwate-desk", real_totals)
        around = Scope(START - timedelta(days=1), START + timedelta(days=1))
        for auditor in ("iwate-auditor", "fdma-desk"):
            audited = world.do(auditor, audit, around).total.incidents
            assert {world.incident(one.id).mode for one in audited} == {Mode.LIVE}

    for mail in smtp.mails:
        to_real = not REAL_ADDRESSES.isdisjoint(address.lower() for address in mail.recipients)
        marked = "【訓練】" in mail.subject or "【テスト】" in mail.subject
        assert to_real != marked
        assert not (to_real and "模擬" in mail.subject + mail.body)
    assert smtp.to("iwate@example.org") and webhook.sent
    assert not [body for body in webhook.sent if "模擬" in body]
    for total in totals:
        dead = total.figures["dead"].fact
        assert dead is None or dead.value < PRACTICE["dead"]
