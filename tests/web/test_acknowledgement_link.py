import pytest

from incidents.terms import Channel
from projections.delivery.links import KEY_PURPOSE, Link, make_token
from tests.support.world import HOTEL_FIRE


@pytest.fixture
def incident(world):
    reported = world.report({**HOTEL_FIRE, "place": "見本町", "dead": 2})
    world.accept_all(reported)
    return reported


@pytest.fixture
def link(world, incident, clock):
    return "/ack/" + make_token(
        world.db.signing_key(KEY_PURPOSE), Link(incident, 1, "fdma"), clock()
    )


def test_opening_the_link_changes_nothing_and_shows_no_contents(console, world, incident, link):
    before = world.incident(incident).version
    page = console.anonymous().get(link).text
    assert "受信を確認する" in page
    assert not any(word in page for word in ("見本町", "ホテル", "死者"))
    assert world.incident(incident).version == before


def test_a_name_acknowledges_for_that_desk_once(console, world, incident, link):
    client = console.anonymous()
    for nameless in ({}, {"name": ""}, {"name": "\u3000"}):
        assert "氏名を入力してください。<" in client.post(link, data=nameless).text
    assert world.incident(incident).receiver == ""
    assert "受信確認しました" in client.post(link, data={"name": "宿直 次郎"}).text
    again = client.post(link, data={"name": "別の人"}).text
    assert ("すでに受信確認されています" in again, "宿直" in again) == (True, False)
    after = world.incident(incident)
    assert after.receiver == "宿直 次郎"
    assert [m.receipt and m.receipt.stamp.channel for m in after.mails()] == [None, Channel.LINK]


def test_a_cut_or_expired_link_explains_itself(console, world, incident, link, clock):
    client = console.anonymous()
    assert "途中で切れて" in client.post(link[:-3], data={"name": "x"}).text
    clock.advance(days=8)
    assert "期限切れ" in client.post(link, data={"name": "x"}).text
    assert world.incident(incident).receiver == ""
