from datetime import timedelta

import sqlalchemy as sa

from projections.models.incidents import incident_list
from tests.support.world import HOTEL_FIRE, START


def send(client, key, **fields):
    form = {"user": "sato", "key": key, **fields}
    return client.post("/chat/messages", data=form, headers={"accept": "application/json"})


def said(client):
    return [
        one["text"] for one in client.get("/chat/lines").json()["lines"] if one["kind"] == "said"
    ]


def test_a_repeated_key_is_handled_once_and_only_its_sender_reads_it(console):
    client = console.client("sato")
    assert [send(client, "k", text="住宅火災 死者3名").json()["new"] for _ in range(2)] == [
        True,
        False,
    ]
    assert (said(client), said(console.client("suzuki"))) == (["住宅火災 死者3名"], [])


def test_a_message_kept_for_one_user_is_never_sent_as_another(console):
    client = console.client("suzuki")
    assert send(client, "k", text="住宅火災").status_code == 401
    assert said(client) == []


def test_a_message_that_waited_counts_from_when_it_was_typed(console, world):
    send(console.client("sato"), "k", text="住宅火災 死者3名", waited_seconds=600)
    with world.db.read() as tx:
        aware_at = tx.execute(sa.select(incident_list.c.aware_at)).scalar_one()
    assert aware_at == START - timedelta(minutes=10)


def test_bad_messages_are_refused_with_the_reason(console):
    client = console.client("sato")
    for fields in ({}, {"latitude": "40"}, {"latitude": "nan", "longitude": "141"}):
        assert send(client, "k", **fields).status_code == 400
    assert "長すぎます" in send(client, "k", text="あ" * 20_001).json()["detail"]


def test_opening_an_incident_in_chat_makes_it_the_current_one(console, world):
    client, other = console.client("sato"), world.report(HOTEL_FIRE, user="suzuki")
    send(client, "1", text="林野火災 焼損面積12ヘクタール")
    assert client.post(f"/chat/open/{other}").headers["location"] == "/chat"
    send(client, "2", text="負傷者2名")
    assert world.incident(other).facts.number("injured") == 2
    assert client.get(f"/incidents/{other}/draft.pdf").content.startswith(b"%PDF")
