import asyncio

import pytest
import sqlalchemy as sa

from bot.mailbox.transcript import lines_after
from incidents.actors import OPERATOR
from incidents.errors import InvalidInput
from intake.jma.polling import Poller
from intake.jma.site import Site, checked_base
from intake.jma.status import feed_status
from intake.jma.telegram import MAX_TELEGRAM_BYTES
from projections.models.incidents import incident_list
from projections.shift import Shift
from sokuho.services.jma import service
from sokuho.wiring import Sokuho
from tests.support import telegrams as t
from tests.support.jma_site import JmaSite
from tests.support.telegrams import quake
from tests.support.world import KUJI_CITY, MORIOKA

STRONG = quake({t.MORIOKA: "5+"})


@pytest.fixture
def site():
    with JmaSite() as running:
        yield running


def poll(world, site):
    """Each round is a new poller, as after a restart."""

    async def run():
        client = Site(checked_base(site.url))
        try:
            await Poller(world.db, client, lambda: None).poll()
        finally:
            await client.close()

    asyncio.run(run())


def drafts(world):
    with world.db.read() as tx:
        return sorted(tx.execute(sa.select(incident_list.c.municipality)).scalars())


def notices(world, user):
    with world.db.read() as tx:
        return lines_after(tx, user)


def status(world):
    with world.db.read() as tx:
        return feed_status(tx, OPERATOR, polling=True)


def test_nothing_is_fetched_twice(world, site):
    site.publish("a", STRONG)
    site.publish("ash", b"", title="降灰予報（定時）")
    poll(world, site)
    poll(world, site)
    site.publish("a", STRONG, feed="extra")
    poll(world, site)
    assert drafts(world) == [MORIOKA]
    assert len(notices(world, "morioka")) == 1
    assert (site.answers_for("a"), site.answers_for("ash")) == ([200], [])
    assert site.answers_for("eqvol.xml") == [200, 304, 304]
    assert site.answers_for("eqvol_l.xml") == [200]


def test_a_failed_fetch_is_tried_again_though_the_feed_is_unchanged(world, site):
    site.publish("a", 503)
    poll(world, site)
    assert "HTTP 503" in status(world).problem
    site.pages["/data/a"] = STRONG
    world.wait(seconds=30)
    poll(world, site)
    assert (drafts(world), status(world).problem) == ([MORIOKA], "")


def test_bad_telegrams_block_nothing_and_are_not_fetched_again(world, site):
    site.publish("a", b"<Report")
    site.publish("b", b" " * (MAX_TELEGRAM_BYTES + 1))
    site.publish("c", b"", link="http://[bad")
    site.publish("d", STRONG)
    poll(world, site)
    world.wait(minutes=1)
    poll(world, site)
    assert (drafts(world), status(world).rejected) == ([MORIOKA], 3)
    assert site.answers_for("a") == site.answers_for("b") == [200]


def test_links_and_redirects_stay_on_the_configured_host(world, site):
    with JmaSite() as other:
        other.pages["/x"] = quake({t.KUJI: "7"})
        site.publish("a", b"", link=f"{other.origin}/x")
        site.publish("b", f"{other.origin}/x")
        site.publish("c", "/moved")
        site.pages["/moved"] = STRONG
        poll(world, site)
    assert (other.requests, drafts(world)) == ([], [MORIOKA])
    assert "異なるホスト" in status(world).problem


def test_after_downtime_the_long_feed_is_read_until_it_covers_the_gap(world, site):
    poll(world, site)
    world.wait(hours=5)
    site.publish("before", quake({t.NODA: "7"}, event="0"), feed="eqvol_l", minute=-300)
    site.publish("old", quake({t.KUJI: "5-"}, minute=60), feed="eqvol_l", minute=60)
    site.publish("rain", b"", feed="extra_l", minute=60, title=t.OLD_FORMAT, summary="注意報")
    poll(world, site)
    assert drafts(world) == [KUJI_CITY]
    world.wait(minutes=5)
    site.publish("new", quake({t.MORIOKA: "5-"}, event="2", minute=280), feed="eqvol_l", minute=280)
    site.touch("eqvol_l", 305)
    poll(world, site)
    poll(world, site)
    assert drafts(world) == [MORIOKA, KUJI_CITY]
    assert (len(site.answers_for("eqvol_l.xml")), site.answers_for("rain")) == (3, [])
    world.wait(hours=1)
    assert notices(world, "morioka")
    assert not notices(world, "sato")


def test_a_feed_that_fails_or_freezes_is_stale(world, site):
    assert status(world).stale
    poll(world, site)
    assert not status(world).stale
    world.wait(minutes=6)
    site.pages["/feed/extra.xml"] = b"<html/>"
    poll(world, site)
    assert status(world).stale
    assert "extra.xml" in status(world).problem
    site.touch("extra", 0)
    world.wait(hours=4)
    poll(world, site)
    assert "更新されていません" in status(world).problem


def test_of_two_workers_only_one_polls(world, site, settings):
    assert service(world.sokuho) is None
    run = service(Sokuho(settings.model_copy(update={"jma_url": site.url}), world.db))
    site.publish("a", STRONG)

    async def both():
        shifts = [Shift(), Shift()]
        workers = asyncio.gather(*map(run, shifts))
        async with asyncio.timeout(30):
            while not await asyncio.to_thread(drafts, world):
                await asyncio.sleep(0.02)
        requests = site.answers_for("eqvol.xml")
        for shift in shifts:
            shift.stop()
        await workers
        return requests

    assert asyncio.run(both()) == [200]


@pytest.mark.parametrize(
    "url", ["example.org/feed", "ftp://example.org", "https://example.org/a.xml"]
)
def test_a_wrong_setting_is_named(url):
    with pytest.raises(InvalidInput, match="SOKUHO_JMA_URL"):
        checked_base(url)
