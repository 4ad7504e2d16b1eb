"""Rebuilding every projection, in a process of its own."""

import json
import sys
import time
from dataclasses import asdict
from typing import Any

import sqlalchemy as sa

from benchmarks.rig.processes import Installation, output_of
from benchmarks.rig.usage import usage_of
from benchmarks.rig.waiting import TrialFailed
from incidents.store.database import Database
from incidents.store.schema import stored_events
from projections.catching_up import rebuild
from projections.models.incidents import incident_list
from projections.registry import projections
from sokuho.wiring import open_sokuho


def timed_rebuild(site: Installation) -> dict[str, Any]:
    command = [sys.executable, "-m", "benchmarks.speed.rebuilding"]
    took: dict[str, Any] = json.loads(output_of(command, site.environment()))
    if not took.pop("same_rows"):
        raise TrialFailed("The rebuilt projections differ from those before.")
    return took


def main() -> None:
    with open_sokuho() as sokuho:
        before = _fingerprint(sokuho.db)
        # A rebuild that did nothing would leave this behind.
        with sokuho.db.write() as tx:
            tx.execute(incident_list.update().values(reports=-1))
        began = time.monotonic()
        rebuild(sokuho.db)
        seconds = time.monotonic() - began
        with sokuho.db.read() as tx:
            events, incidents = (
                tx.execute(sa.select(sa.func.count()).select_from(table)).scalar_one()
                for table in (stored_events, incident_list)
            )
        took = {
            "incidents": incidents,
            "events": events,
            "seconds": round(seconds, 3),
            "events_per_s": round(events / seconds),
            "processes": [asdict(usage_of())],
            "same_rows": _fingerprint(sokuho.db) == before,
        }
    print(json.dumps(took))


def _fingerprint(db: Database) -> int:
    """Of every projection's rows, in any order."""
    with db.read() as tx:
        tables = {projection.table for projection in projections()}
        return sum(hash(tuple(row)) for table in tables for row in tx.execute(table.select()))


if __name__ == "__main__":
    main()
