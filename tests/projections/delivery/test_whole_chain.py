"""Filings, outages and restarts in any order, through the real worker and a real SMTP server."""

import contextlib
import re
from contextlib import ExitStack
from email.header import decode_header, make_header
from email.parser import BytesHeaderParser

import sqlalchemy as sa
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    rule,
    run_state_machine_as_test,
)

from incidents.commands import delivering, desk, drafting, filing, opening, relating
from incidents.errors import NotFound, Refused
from incidents.facts import Facts
from incidents.incident.state import Incident
from incidents.terms import Mode, ReportKind
from projections.catching_up import rebuild
from projections.delivery.ledger import Ledger
from projections.models.outbox import outbox
from projections.registry import timers
from sokuho.mailing import work_until_idle
from sokuho.settings import Settings
from sokuho.wiring import open_sokuho
from tests.projections.delivery.owed_model import FDMA, Case
from tests.support.smtp import DROP, MailServer
from tests.support.world import HOTEL_FIRE, HOUSE_FIRE, IWATE, MIYAGI, SENDAI, FakeClock, World

MAILBOXES = {IWATE: "iwate", MIYAGI: "miyagi", FDMA: "fdma"}
REFUSING = "550 no"
picks = st.integers(0, 2)


def address_of(org, live):
    return f"{MAILBOXES[org]}{'' if live else '-drill'}@example.org"


class Chain(RuleBasedStateMachine):
    def __init__(self, database_url, folder):
        super().__init__()
        self.settings, self.clock = Settings(data=folder, database_url=database_url), FakeClock()
        self.opened, self.server = ExitStack(), MailServer().start()
        self.cases, self.holds, self.faults = [], {}, {}
        self.read, self.figure, self.failed = 0, 0, False
        self.restart()
        self.world.populate()

    @initialize(hold=st.sampled_from([None, 5]), direct=st.booleans(), live=st.booleans())
    def begin(self, hold, direct, live):
        self.set_hold(hold)
        self.report("sato", direct, live)

    @rule(user=st.sampled_from(["sato", "iwate-desk"]), direct=st.booleans(), live=st.booleans())
    def report(self, user, direct, live):
        facts, mode = HOTEL_FIRE if direct else HOUSE_FIRE, Mode.LIVE if live else Mode.DRILL
        incident_id = self.world.draft(facts, user=user, mode=mode)
        self.cases.append(Case(incident_id, live, user, IWATE, user != "sato", direct))
        self.record(self.cases[-1], "first")

    @rule(
        pick=picks, kind=st.sampled_from(["update", "correction", "final", "withdrawal", "direct"])
    )
    def follow_up(self, pick, kind):
        case = self.case(pick)
        if case.withdrawn:
            self.do(case.user, opening.reopen, case)
            kind = "update"
        self.figure += 1
        news = {"minor": self.figure, **({"building_use": "hotel"} if kind == "direct" else {})}
        self.do(case.user, drafting.state_facts, case, Facts.of(**news))
        case.direct |= kind == "direct"
        self.record(case, "update" if kind == "direct" else kind)

    @rule(pick=picks)
    def hand_over(self, pick):
        if (case := self.case(pick)).user != "sendai":
            self.do(case.user, relating.hand_over, case, SENDAI, "県境")
            case.user, case.prefecture, case.own = "sendai", MIYAGI, False

    @rule(minutes=st.sampled_from([None, 5]))
    def set_hold(self, minutes):
        self.world.set_policy(IWATE, hold_minutes=minutes)
        self.holds[IWATE] = minutes

    @rule(pick=picks)
    def forward(self, pick):
        case = self.case(pick)
        with contextlib.suppress(Refused):
            self.do(f"{MAILBOXES[case.prefecture]}-desk", desk.forward, case)
            case.reports[-1].may_skip_prefecture = True

    @rule(pick=picks)
    def request_direct(self, pick):
        with contextlib.suppress(Refused, NotFound):
            self.do("fdma-desk", desk.request_direct_reports, case := self.case(pick))
            case.direct = True

    @rule(pick=picks, back=picks, by_phone=st.booleans())
    def chase(self, pick, back, by_phone):
        case = self.case(pick)
        owed = self.world.incident(case.id).deliveries[-1 - back :][0].owed
        if by_phone:
            self.do(case.user, delivering.record_call, case, owed.id, "当直")
            case.reach(owed.to, owed.report, self.clock.now)
        else:
            with contextlib.suppress(Refused):
                self.do(case.user, delivering.retry, case, owed.id)

    @rule(
        org=st.sampled_from(list(MAILBOXES)),
        fault=st.sampled_from([None, "451 later", REFUSING, DROP]),
    )
    def outage(self, org, fault):
        self.faults[org] = fault
        for live in (True, False):
            self.server.at_rcpt[address_of(org, live)] = None if fault == DROP else fault
            self.server.at_data[address_of(org, live)] = DROP if fault == DROP else None

    @rule(seconds=st.sampled_from([0, 20, 60, 130, 400]))
    def work(self, seconds):
        self.clock.advance(seconds=seconds)
        work_until_idle(self.server.serving(self.world.sokuho), seconds=30)
        for case in self.cases:
            for report in case.reports:
                # Turned away, or never confirmed: either way it may go to FDMA instead.
                waiting = report.reached_prefecture is None
                report.may_skip_prefecture |= (
                    waiting and self.faults.get(report.prefecture) == REFUSING
                )
        for mail in self.server.mails[self.read :]:
            self.arrive(mail)
        self.read = len(self.server.mails)

    @rule()
    def crash_after_claiming(self):
        Ledger(self.world.db).settle({}, set(), list)
        self.restart()

    @rule()
    def restart(self):
        self.opened.close()
        self.world = World(self.opened.enter_context(open_sokuho(self.settings, self.clock)))

    @rule()
    def rebuild(self):
        before = self.stored()
        rebuild(self.world.db)
        assert self.stored() == before

    def teardown(self):
        try:
            if self.cases:
                self.nothing_fails_quietly()
                self.everything_arrives_in_the_end()
        finally:
            self.opened.close()
            self.server.stop()

    def nothing_fails_quietly(self):
        for seconds in (130, 310, 60):
            self.work(seconds)
        for case in self.cases:
            incident = self.world.incident(case.id)
            for org, number in case.owed():
                if number not in case.received.get(org, ()):
                    mails = incident.mails(to=org, report=number)
                    assert any(m.trouble_raised or m.receipt for m in mails), (org, number)

    def everything_arrives_in_the_end(self):
        for org in MAILBOXES:
            self.outage(org, None)
        for case in self.cases:
            with contextlib.suppress(Refused):
                self.do(case.user, delivering.retry_unsent, case)
        for seconds in (60, 310):
            self.work(seconds)
        for case in self.cases:
            arrived = {(org, number) for org, got in case.received.items() for number in got}
            assert arrived == case.owed()
        self.rebuild()
        sent = len(self.server.mails)
        self.work(400)
        assert len(self.server.mails) == sent

    def arrive(self, mail):
        headers = BytesHeaderParser().parsebytes(mail.raw)
        subject = str(make_header(decode_header(headers["Subject"])))
        case = next(case for case in self.cases if case.id in headers["Message-ID"])
        number = int(re.search(r"第(\d+)報", subject)[1])
        (org,) = (org for org in MAILBOXES if [address_of(org, case.live)] == mail.recipients)
        assert subject.startswith("【訓練】") != case.live
        if org == FDMA:
            assert case.fdma_may_have(number, self.clock.now)
        else:
            assert org in case.reports[number - 1].prefectures
        got = case.received.setdefault(org, [])
        if number not in got:
            earlier = [
                r.number for r in case.reports[: number - 1] if org in {FDMA, *r.prefectures}
            ]
            assert got == earlier, f"第{number}報 reached {org} out of order"
            got.append(number)
        if self.faults.get(org) is None:
            case.reach(org, number, self.clock.now)

    def case(self, pick):
        return self.cases[pick % len(self.cases)]

    def record(self, case, kind):
        self.do(case.user, filing.file_report, case, ReportKind(kind), reason="理由")
        case.file(kind, self.clock.now, self.holds.get(case.prefecture))

    def do(self, user, command, case, *args, **options):
        def keeping_state(tx, actor):
            command(tx, actor, case.id, *args, **options)
            return tx.get(Incident, case.id)

        assert self.world.do(user, keeping_state) == self.world.incident(case.id)

    def stored(self):
        with self.world.db.read() as tx:
            rows = [set(tx.execute(sa.select(table))) for table in (outbox, timers)]
            return rows, [tx.get(Incident, case.id) for case in self.cases]


def test_every_owed_report_arrives_or_is_raised_and_no_other_is_sent(
    new_database, tmp_path, passed_over_faults
):
    run_state_machine_as_test(
        lambda: Chain(new_database(), tmp_path),
        settings=settings(max_examples=10, stateful_step_count=25, phases=[Phase.generate]),
    )
