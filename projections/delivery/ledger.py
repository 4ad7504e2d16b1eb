"""A worker's dealings with the database: outcomes, renewals and new claims, in one transaction."""

import logging
import secrets
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import partial

import sqlalchemy as sa

from incidents.commands.delivering import record_attempt
from incidents.errors import SokuhoError
from incidents.incident.delivery import Outcome, Result
from incidents.incident.state import Incident
from incidents.store.database import Database
from incidents.store.transaction import Transaction
from projections.delivery.claims import THIS_CLAIM, Job, Key, claims, due_jobs
from projections.delivery.lanes import MOST_PER_DESTINATION
from projections.delivery.progress import Progress
from projections.delivery.recipients import unsettled
from projections.leases import LEASE_TIME

log = logging.getLogger(__name__)

_SET_ASIDE_FOR = timedelta(minutes=1)
_HOLDER_DIED = "送信中に処理が止まりました。届いている可能性があります。"
_RELEASE = claims.delete().where(THIS_CLAIM)
_ANY_EXPIRED = sa.select(claims.c.delivery).where(claims.c.expires_at <= sa.bindparam("now"))

Finished = Mapping[Key, Progress]
Choose = Callable[[Sequence[Job]], list[Job]]


@dataclass
class Round:
    claimed: list[Job] = field(default_factory=list)
    recorded: list[Sequence[Result]] = field(default_factory=list)
    set_aside: list[Key] = field(default_factory=list)


class Ledger:
    def __init__(self, db: Database, retries_until: datetime | None = None) -> None:
        """Retries that fall due after `retries_until` are left for another worker."""
        self.worker = secrets.token_hex(8)
        self._db, self._retries_until = db, retries_until

    def has_work(self, choose: Choose) -> bool:
        """Asked without the write lock, so that an idle worker never keeps an officer waiting."""
        with self._db.read() as tx:
            expired = tx.execute(_ANY_EXPIRED, {"now": tx.now}).first()
            return bool(expired or choose(self._due(tx)))

    def settle(self, finished: Finished, busy: Collection[Key], choose: Choose | None) -> Round:
        """Safe to repeat after a `StorageError`, even if the commit had in fact gone through."""
        try:
            with self._db.write() as tx:
                return self._settle(tx, finished, busy, choose, _all_together)
        except Exception:
            # Savepoints are slow, so they are used only to find which item is at fault.
            with self._db.write() as tx:
                return self._settle(tx, finished, busy, choose, _on_its_own)

    def _settle(
        self,
        tx: Transaction,
        finished: Finished,
        busy: Collection[Key],
        choose: Choose | None,
        run: Callable[[Transaction, Key, Callable[[], object]], bool],
    ) -> Round:
        done = Round()
        released: list[Key] = []
        # Only a claim that is still ours is recorded: once taken over, it is the other worker's.
        for claim in tx.execute(sa.select(claims)).all():
            key, ours = Key(claim.incident, claim.delivery), claim.worker == self.worker
            if key in busy if ours else claim.expires_at > tx.now:
                continue
            if not ours:
                recorded = run(tx, key, partial(_take_over, tx, key, claim.expires_at))
            elif key not in finished or not finished[key].begun:
                recorded = True
            elif recorded := run(tx, key, partial(_record, tx, key, finished[key])):
                done.recorded.append(finished[key].results)
            (released if recorded else done.set_aside).append(key)
        if released:
            tx.execute(_RELEASE, [key.parameters for key in released])
        for key in done.set_aside:
            aside = claims.update().values(worker="", expires_at=tx.now + _SET_ASIDE_FOR)
            tx.execute(aside.where(THIS_CLAIM), key.parameters)
        lease = {"worker": self.worker, "expires_at": tx.now + LEASE_TIME}
        if busy:
            tx.execute(claims.update().where(claims.c.worker == self.worker).values(lease))
        if choose:
            done.claimed = choose([job for job in self._due(tx) if job.key not in busy])
        if done.claimed:
            tx.execute(claims.insert(), [{**job.key._asdict(), **lease} for job in done.claimed])
        return done

    def _due(self, tx: Transaction) -> list[Job]:
        return due_jobs(tx, MOST_PER_DESTINATION, self._retries_until)


def _record(tx: Transaction, key: Key, progress: Progress) -> None:
    record_attempt(tx, *key, progress.results, pdf_digest=progress.pdf_digest)


def _take_over(tx: Transaction, key: Key, expired_at: datetime) -> None:
    incident = tx.get(Incident, key.incident)
    delivery = incident.delivery(key.delivery)
    if delivery.due_at is not None:
        results = [
            Result(address=address, outcome=Outcome.UNKNOWN, detail=_HOLDER_DIED)
            for address in unsettled(tx.directory, incident, delivery) or [""]
        ]
        # It has waited out the lease already, so it is due again at once.
        record_attempt(tx, *key, results, retry_at=expired_at)


def _all_together(tx: Transaction, key: Key, record: Callable[[], object]) -> bool:
    record()
    return True


def _on_its_own(tx: Transaction, key: Key, record: Callable[[], object]) -> bool:
    try:
        with tx.attempt():
            record()
    except (sa.exc.OperationalError, sa.exc.InterfaceError):
        raise
    except Exception as error:
        why = error if isinstance(error, SokuhoError) else type(error).__name__
        log.error("delivery %s/%s is set aside: %s", *key, why)
        return False
    return True
