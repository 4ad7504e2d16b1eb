"""The real process against the stand-in Bot API, with things going wrong at each step."""

import itertools

import pytest
import sqlalchemy as sa

from bot.mailbox.tables import chat_inbox
from incidents.terms import Channel
from projections.models.incidents import incident_list
from tests.support.messengers import is_idle, link, rows, until
from tests.support.serving import Served
from tests.support.telegram import TOKEN, BotApi, refusal

SATO = 101
_FAIL_EVENTS = {
    "sqlite": (
        "CREATE TRIGGER broken BEFORE INSERT ON stored_events BEGIN SELECT RAISE(ABORT, 'x'); END",
        "DROP TRIGGER broken",
    ),
    "postgresql": (
        "ALTER TABLE stored_events ADD CONSTRAINT broken CHECK (false) NOT VALID",
        "ALTER TABLE stored_events DROP CONSTRAINT broken",
    ),
}


@pytest.fixture
def api(world):
    link(world.db, Channel.TELEGRAM, {"sato": SATO})
    with BotApi() as api:
        yield api


def run_sql(db, statement):
    with db.write() as tx:
        tx.execute(sa.text(statement))


def kill_at(api, served, is_the_moment):
    """Kills the process in the middle of that call, before it has any effect."""

    def interfere(method, fields):
        if not is_the_moment(method, fields):
            return None
        served.kill()
        return refusal(502, "Bad Gateway")

    api.interfere = interfere


def test_through_crashes_and_failures_a_report_is_filed_once_and_answered(
    world, api, environment, tmp_path
):
    fail_events, mend_events = _FAIL_EVENTS[world.db.engine.dialect.name]
    with Served(environment, tmp_path / "log", **api.environment) as served:
        # Killed with both messages stored but not confirmed, and their events failing to write.
        run_sql(world.db, fail_events)
        kill_at(api, served, lambda method, fields: "offset" in fields)
        facts = api.update(message=api.message(SATO, "久慈市で住宅火災 死者3名"))
        api.push(facts, send := api.update(message=api.message(SATO, "送信")))
        until(lambda: served.process.returncode)
        assert api.pending == [facts, send]

        # Killed after filing, with the receipt on its way.
        kill_at(api, served, lambda method, fields: "受け付けました" in fields.get("text", ""))
        served.start()
        until(lambda: any(row.failures > 1 for row in rows(world.db, chat_inbox)))
        assert not rows(world.db, incident_list)
        run_sql(world.db, mend_events)
        until(lambda: served.process.returncode)

        # Then a 429, both updates repeated, and ids that start again from lower down.
        refusals = [refusal(429, "Too Many Requests: retry after 1", retry_after=1)]
        api.interfere = lambda method, _: method == "sendMessage" and refusals and refusals.pop()
        api.update_ids = itertools.count(3)
        api.push(facts, send)
        api.say(SATO, "負傷者2名")
        api.say(SATO, "送信")
        served.start()
        until(lambda: len(api.pdfs(SATO)) == 2 and not api.pending and is_idle(world.db))

    (listed,) = rows(world.db, incident_list)
    first, second = (report.filing.facts for report in world.incident(listed.id).reports)
    assert (first.number("dead"), second.number("injured")) == (3, 2)
    for receipt in ("第1報を受け付けました", "第2報を受け付けました"):
        assert sum(receipt in text for text in api.texts(SATO)) == 1
    log = (tmp_path / "log").read_text()
    assert TOKEN not in log
    assert "住宅火災" not in log
