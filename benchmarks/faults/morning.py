"""After the night: let everything owed go out, then check it all."""

import contextlib
from collections import Counter
from collections.abc import Iterator
from random import Random

import sqlalchemy as sa

from benchmarks.faults import checks
from benchmarks.faults.desks import Mail, read_mail
from benchmarks.faults.night import Night
from benchmarks.faults.records import changed_by_rebuilding, read_records
from benchmarks.faults.verdicts import Verdicts
from benchmarks.rig.processes import Installation
from benchmarks.rig.waiting import TrialFailed
from incidents.store.database import Database
from projections.models.outbox import outbox


def settle(night: Night, db: Database) -> list[Mail]:
    """Whatever has not come when patience ends is for the checks to name."""
    officers, received = night.officers, night.sink.received
    mails: list[Mail] = []

    def all_is_sent() -> bool:
        night.carry_on(0.3)
        mails.extend(map(read_mail, received[len(mails) :]))
        if not officers.done or any(checks.undelivered(officers.confirmed, mails)):
            return False
        # Until every outcome is on record, a repeat may still come.
        with db.read() as tx:
            return tx.execute(sa.select(outbox).limit(1)).first() is None

    officers.going_home = True
    with contextlib.suppress(TrialFailed):
        night.until(lambda: all_is_sent() and night.fleet.at_work, "everything is sent")
    night.fleet.shut_down()
    return [*mails, *map(read_mail, received[len(mails) :])]


def check_reports(
    verdicts: Verdicts, night: Night, db: Database, mails: list[Mail], forms: int, dice: Random
) -> None:
    officers, records, check = night.officers, read_records(db), verdicts.check
    confirmed = officers.confirmed
    repeats = len(mails) - len({(mail.desk, mail.said) for mail in mails})
    kinds = Counter(typed.said.kind.value for typed in confirmed)
    verdicts.notes += [
        f"injected: {_listed(night.injected)}",
        f"{officers.messages:,} messages, {len(confirmed):,} reports: {_listed(kinds)}",
        f"{len(mails):,} mails, {repeats:,} of them repeats; routes: {_listed(records.routes)}",
        f"outcomes: {_listed(records.outcomes)}",
    ]
    check("every message was answered, in order", officers.unanswered())
    check(
        "every confirmed report is stored once, as typed",
        [*checks.not_stored_once(confirmed, records.reports), *records.empty_incidents],
    )
    check("each reached its prefecture and FDMA", checks.undelivered(confirmed, mails))
    check("every mail says what was typed", checks.not_as_typed(officers.typed, mails))
    sample = dice.sample(mails, min(forms, len(mails)))
    check(f"so do {len(sample)} of their forms, picked at random", checks.misprinted(sample))
    check("every desk got each incident's reports in order", checks.out_of_order(mails))
    check(
        "a repeat follows only an unknown outcome, with the same Message-ID",
        checks.wrongly_repeated(mails, records.unknowns),
    )


def check_installation(verdicts: Verdicts, night: Night, db: Database, site: Installation) -> None:
    check, log = verdicts.check, night.fleet.log
    check("no process ended unasked, and all stopped cleanly", night.fleet.bad_endings)
    unfit = ("Traceback", '", line ', "丁目")
    check(
        "the logs hold no traceback and nothing typed",
        (line[:1500] for line in log if any(mark in line for mark in unfit)),
    )
    check("rebuilt projections equal the live ones", changed_by_rebuilding(db))
    before = len(night.sink.received)
    failures = list(_failure_of(site, "work", "--once", smtp_url=night.sink.url))
    after = night.sink.received[before:]
    check("the rebuild sent nothing", [*failures, *(mail.message_id for mail in after)])
    check("sokuho verify passes", _failure_of(site, "verify"))


def _failure_of(site: Installation, *command: str, **settings: str) -> Iterator[str]:
    try:
        site.run(*command, **settings)
    except TrialFailed as failure:
        yield str(failure)


def _listed(counts: Counter[str]) -> str:
    return ", ".join(f"{count:,} {name}" for name, count in counts.most_common())
