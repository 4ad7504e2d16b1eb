"""Whether this process can do its work."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from incidents.errors import StorageError
from incidents.store.database import Database
from incidents.store.scanning import last_position
from projections.catching_up import lag
from sokuho.operations.vitals import is_standby
from sokuho.supervisor import Worker

NO_DATABASE = "database: unreachable"
# Twice the interval at which the timers worker catches projections up.
_BEHIND_AFTER = timedelta(seconds=60)


class Readiness:
    """Anybody may ask, so a problem names no host, file or incident."""

    def __init__(self, db: Database, workers: Sequence[Worker]) -> None:
        self._db, self._workers = db, workers
        self._stalled_since: dict[tuple[str, int], datetime] = {}

    def worker_problems(self) -> list[str]:
        return [
            f"worker {worker.name}: {'stuck' if worker.stuck else 'keeps failing'}"
            for worker in self._workers
            if worker.stuck or worker.failing
        ]

    def database_problems(self) -> list[str]:
        try:
            with self._db.read() as tx:
                if is_standby(tx):
                    return ["database: a read-only standby"]
                last, behind, now = last_position(tx), lag(tx), tx.now
        except StorageError:
            return [NO_DATABASE]
        # A projection that is being rebuilt is behind too, but it moves, and its rows still serve.
        places = [(name, last - events) for name, events in behind.items() if events > 0]
        self._stalled_since = {place: self._stalled_since.get(place, now) for place in places}
        return [
            f"projection {name}: behind"
            for (name, _), since in self._stalled_since.items()
            if now - since > _BEHIND_AFTER
        ]
