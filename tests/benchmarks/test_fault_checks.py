"""The fault run's checks pass on a real, healthy delivery, and fail on each kind of damage."""

from dataclasses import replace

import pytest

from benchmarks.faults import checks
from benchmarks.faults.desks import read_mail
from benchmarks.faults.officers import Officers
from benchmarks.faults.records import changed_by_rebuilding, read_records
from benchmarks.faults.script import Figures, Said, Typed
from benchmarks.rig.mail_sink import Received
from benchmarks.rig.nation import Nation
from incidents.terms import ReportKind
from projections.models.incidents import incident_list
from sokuho.mailing import work_until_idle
from tests.support.stand_in import Sent
from tests.support.telegram import BotApi
from tests.support.world import HOUSE_FIRE

PLACE, DESKS = "中央1丁目1番", ("iwate@example.org", "fdma@example.org")
FIRST = Said(PLACE, 1, ReportKind.FIRST, Figures(3, 2, 120))
SECOND = Said(PLACE, 2, ReportKind.UPDATE, Figures(3, 5, 120))
TYPED = [Typed(said, DESKS, direct=False, lines=()) for said in (FIRST, SECOND)]


@pytest.fixture
def mails(world, settings):
    """第1報 to each desk, then 第2報."""
    incident = world.report({**HOUSE_FIRE, "place": PLACE, "injured": 2, "burned_floor_m2": 120})
    world.state(incident, injured=5)
    world.file(incident)
    work_until_idle(world.sokuho)
    found = []
    for path in (settings.data / "mail").glob("*.eml"):
        data = path.read_bytes()
        found.append(read_mail(Received(tuple(d for d in DESKS if d.encode() in data), data)))
    return sorted(found, key=lambda mail: (mail.said.number, DESKS.index(mail.desk)))


def failing(mails, unknowns=None):
    found = {
        "lost": checks.undelivered(TYPED, mails),
        "wrong": checks.not_as_typed(TYPED, mails),
        "order": checks.out_of_order(mails),
        "repeat": checks.wrongly_repeated(mails, unknowns or {}),
    }
    return {name for name, violations in found.items() if list(violations)}


def test_lost_late_and_altered_mail_is_caught(mails):
    first, *rest = mails
    assert failing(mails) == set()
    assert failing(rest) == {"lost"}
    assert failing([*rest, first]) == {"order"}
    for damage in (
        {"said": replace(FIRST, figures=Figures(4, 2, 120))},
        {"pdfs": (first.pdfs[0][:-100],)},
        {"direct": True},
    ):
        assert failing([replace(first, **damage), *rest]) == {"wrong"}
    assert failing([*mails, replace(first, desk="x@example.org", message_id="<x>")]) == {"wrong"}


def test_a_repeat_needs_an_unknown_outcome_and_the_same_message_id(mails):
    first, once = mails[0], {(DESKS[0], FIRST): 1}
    assert failing([first, *mails]) == {"repeat"}
    assert failing([first, *mails], once) == set()
    assert failing([first, first, *mails], once) == {"repeat"}
    assert failing([replace(first, message_id="<other>"), *mails], once) == {"repeat"}
    assert failing([*mails, first], once) == {"order"}
    assert failing([replace(first, message_id=mails[2].message_id), *mails[1:]]) == {"repeat"}


def test_the_form_of_another_report_is_caught(mails):
    assert not list(checks.misprinted(mails[:1]))
    assert list(checks.misprinted([replace(mails[0], pdfs=mails[2].pdfs)]))


def test_a_report_stored_twice_or_not_at_all_is_caught(world, mails):
    stored = read_records(world.db).reports
    assert not list(checks.not_stored_once(TYPED, stored))
    assert len(list(checks.not_stored_once(TYPED, stored[:1]))) == 1
    assert len(list(checks.not_stored_once(TYPED, [*stored, FIRST]))) == 1


def test_a_projection_that_has_drifted_is_caught(world):
    world.report()
    assert not list(changed_by_rebuilding(world.db))
    with world.db.write() as tx:
        tx.execute(incident_list.update().values(org="sendai"))
    assert len(list(changed_by_rebuilding(world.db))) == 2


def test_a_message_stays_unanswered_until_its_own_answer_comes():
    with BotApi() as telegram:
        officers = Officers(telegram, Nation.of(1), "seed")
        officers.act()
        chat = str(telegram.pending[0]["message"]["chat"]["id"])
        for text, unanswered in (("処理できませんでした。", 1), ("新しい事案です。", 0)):
            telegram.sent.append(Sent(chat, text))
            officers.act()
            assert officers.answers == 1 - unanswered
            assert sum("「新規」" in line for line in officers.unanswered()) == unanswered
