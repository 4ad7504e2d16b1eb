import hashlib

import pytest
import sqlalchemy as sa

from incidents.actors import OPERATOR
from incidents.errors import HistoryAltered, InvalidInput
from incidents.store import chain
from incidents.store.schema import stored_events, stream_heads
from projections.catching_up import rebuild
from projections.evidence.history import NotInHistory, find_digest, verify_database
from projections.evidence.sighting import pasted_digest
from sokuho.mailing import work_until_idle
from tests.support.smtp import saved_mails
from tests.support.world import HOTEL_FIRE, IWATE

DIGEST = hashlib.sha256(b"example").hexdigest()
events = stored_events.c


def of(incident):
    return events.originator_id == chain.stream_uuid("incident", incident)


def found(world, digest, user=None, incident=""):
    actor = world.actor(user) if user else OPERATOR
    with world.db.read() as tx:
        return find_digest(tx, actor, digest, incident)


def problems(world):
    with world.db.read() as tx:
        return verify_database(tx).problems


def forge(world, incident, *, keep=99, old=b"", new=b""):
    """Rewrite a stream so that it agrees with itself, as somebody with the database could."""
    with world.db.write() as tx:
        tx.execute(stored_events.delete().where(of(incident), events.originator_version > keep))
        digest = ""
        for row in tx.execute(stored_events.select().where(of(incident)).order_by(events.id)).all():
            body, version = row.state[84:-1].replace(old, new), row.originator_version
            digest = hashlib.sha256(
                f"{digest}\n{version}\n{row.topic}\n".encode() + body
            ).hexdigest()
            state = b'{"digest":"%b","body":%b}' % (digest.encode(), body)
            tx.execute(stored_events.update().where(events.id == row.id).values(state=state))
        head = stream_heads.update().where(stream_heads.c.stream == incident)
        tx.execute(head.values(version=version, digest=digest))
    rebuild(world.db)


@pytest.mark.parametrize(
    "pasted",
    [
        f" {DIGEST.upper()}\n",
        "".join(chr(ord(c) + 0xFEE0) for c in DIGEST),
        f"事案番号: 20260310-23456\r\n照合値(SHA-256):\r\n{DIGEST[:40]}\r\n{DIGEST[40:]}",
        f"> {DIGEST[:9]}=\n> {DIGEST[9:30]}\u200b{DIGEST[30:]}",
        f"照合値　{DIGEST} 1/2",
        " ".join(DIGEST[i : i + 8] for i in range(0, 64, 8)),
    ],
)
def test_a_digest_is_read_however_it_was_pasted(pasted):
    assert pasted_digest(pasted) == DIGEST


@pytest.mark.parametrize("pasted", ["", DIGEST[1:], DIGEST + "0", f"{DIGEST}、{DIGEST[::-1]}"])
def test_anything_but_one_whole_digest_is_refused(pasted):
    with pytest.raises(InvalidInput, match="64文字"):
        pasted_digest(pasted)


@pytest.mark.parametrize("forgery", [{"old": b'"dead":4', "new": b'"dead":1'}, {"keep": 3}])
def test_a_recipients_digest_exposes_a_forgery_that_agrees_with_itself(world, forgery):
    incident = world.report()
    world.state(incident, dead=4)
    first, second = world.incident(incident).report(1).digest, world.file(incident).digest
    assert (found(world, second).incident, found(world, second).report) == (incident, 2)
    forge(world, incident, **forgery)
    assert (problems(world), found(world, first).report) == ([], 1)
    for named in ("", incident):
        with pytest.raises(NotInHistory):
            found(world, second, incident=named)


def test_a_digest_left_in_place_over_changed_contents_does_not_match(world):
    incident = world.report()
    digest, stated = (
        world.incident(incident).digest,
        of(incident) & (events.originator_version == 2),
    )
    with world.db.write() as tx:
        state = tx.execute(sa.select(events.state).where(stated)).scalar_one()
        tx.execute(stored_events.update().where(stated).values(state=state.replace(b":3", b":2")))
    with pytest.raises(HistoryAltered, match="2番目"):
        found(world, digest, "iwate-desk")
    with pytest.raises(NotInHistory):
        found(world, digest, "miyagi-desk")


def test_a_digest_tells_nothing_of_what_the_asker_may_not_see(world):
    world.set_policy(IWATE, hold_minutes=30)
    incident = world.report(HOTEL_FIRE)
    world.state(incident, injured=1)
    routed, held = world.incident(incident).report(1).digest, world.file(incident).digest
    assert found(world, routed, "fdma-desk").report == 1
    for user, digest, named in (
        ("fdma-desk", held, ""),
        ("miyagi-desk", routed, incident),
        ("iwate-desk", routed, world.report()),
    ):
        with pytest.raises(NotInHistory):
            found(world, digest, user, named)


def test_an_incident_removed_with_its_head_is_missed_by_the_read_models(world):
    removed, _ = world.report(), world.report()
    with world.db.write() as tx:
        tx.execute(stored_events.delete().where(of(removed)))
        tx.execute(stream_heads.delete().where(stream_heads.c.stream == removed))
    (problem,) = problems(world)
    assert removed in problem


def test_the_digest_is_found_from_a_whole_mail_and_from_the_foot_of_its_form(world):
    incident = world.report()
    work_until_idle(world.sokuho)
    mail, *_ = saved_mails(world.sokuho.settings.data).values()
    for pasted in (mail.body, mail.pdf_text[-200:]):
        assert found(world, pasted_digest(pasted), "iwate-desk").incident == incident
