"""Whether replies and pages slow down as history piles up.

Both servers run side by side and are asked in turn, so that a slow moment of the machine falls on
both alike.
"""

import random
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import asdict
from http import HTTPStatus
from itertools import islice
from statistics import median
from typing import Any

import sqlalchemy as sa

from benchmarks.rig.mail_sink import MailSink
from benchmarks.rig.nation import Nation, user_of
from benchmarks.rig.waiting import TrialFailed
from benchmarks.speed import officers
from benchmarks.speed.archives import Archive
from projections.models.incidents import routed_list
from web.access.sessions import ONE_SHIFT
from web.access.tokens import TokenKind, issue
from web.cookies import SESSION

_SECONDS_BETWEEN_MESSAGES = 0.1


def growth(
    archives: Sequence[Archive], nation: Nation, samples: int, speakers: int
) -> dict[str, Any]:
    with MailSink() as sink, ExitStack() as running:
        small, large = sides = [_Side(one, nation, samples, sink, running) for one in archives]
        for side in sides:
            officers.wait_until_polled(side.api)
        for number, side in _in_turn(sides, samples):
            side.open_pages(number)
        messages = list(islice(officers.messages_from(nation.municipalities[:speakers]), samples))
        due = time.monotonic()
        for number, side in _in_turn(sides, samples):
            due += _SECONDS_BETWEEN_MESSAGES
            side.said.append(officers.say_at(side.api, messages[number], due))
        for side in sides:
            side.times["reply"] = officers.reply_times(side.api, side.said)
        usage = [asdict(side.server.usage()) for side in sides]
    medians = {what: [median(side.times[what]) for side in sides] for what in small.times}
    return {
        "incidents": [archive.incidents for archive in archives],
        "median_ms": {what: [round(one, 2) for one in both] for what, both in medians.items()},
        "ratios": {what: round(after / before, 3) for what, (before, after) in medians.items()},
        "processes": usage,
        "times_ms": [small.times, large.times],
    }


def _in_turn(sides: "list[_Side]", samples: int) -> "Iterator[tuple[int, _Side]]":
    """Neither always goes first."""
    for number in range(samples):
        yield from ((number, side) for side in (reversed(sides) if number % 2 else sides))


class _Side:
    def __init__(
        self, archive: Archive, nation: Nation, samples: int, sink: MailSink, running: ExitStack
    ) -> None:
        self.times: dict[str, list[float]] = {}
        self.said: list[tuple[officers.Message, float]] = []
        self._fdma = nation.fdma.id
        with archive.site.open() as sokuho, sokuho.db.write() as tx:
            self._sessions = {
                desk.id: issue(tx, user_of(desk), TokenKind.SESSION, ONE_SHIFT)
                for desk in (nation.fdma, *nation.prefectures.values())
            }
            reported = sa.select(routed_list.c.id, routed_list.c.prefecture)
            everything = tx.execute(reported.order_by(routed_list.c.opened_at)).all()
        self._incidents = random.Random(0).sample(everything, samples)
        self.api = running.enter_context(officers.bot_api())
        self.server = running.enter_context(
            archive.site.server(smtp_url=sink.url, **self.api.settings)
        )

    def open_pages(self, number: int) -> None:
        """An incident from anywhere in the history, which nobody has opened before."""
        incident, prefecture = self._incidents[number]
        for who, desk in (("prefecture", prefecture), ("fdma", self._fdma)):
            self._time(f"board_as_{who}", desk, "/", "事案ボード")
            self._time(f"incident_page_as_{who}", desk, f"/incidents/{incident}", incident)

    def _time(self, what: str, desk: str, path: str, expected: str) -> None:
        with closing(self.server.connect()) as connection:
            began = time.monotonic()
            connection.request("GET", path, headers={"Cookie": f"{SESSION}={self._sessions[desk]}"})
            response = connection.getresponse()
            page = response.read().decode()
            self.times.setdefault(what, []).append(round((time.monotonic() - began) * 1000, 2))
        if response.status != HTTPStatus.OK or expected not in page:
            raise TrialFailed(f"{path} answered {response.status}, without {expected}.")
