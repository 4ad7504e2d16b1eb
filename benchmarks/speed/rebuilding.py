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
from incidents.store import engines
from incidents.store.database import Database
from incidents.store.schema import stored_events
from incidents.times import system_clock
from projections.catching_up import lag, rebuild
from projections.follower import InlineFollower
from projections.models.incidents import incident_list


def timed_rebuild(site: Installation, incidents: int) -> dict[str, Any]:
    command = [sys.executable, "-m", "benchmarks.speed.rebuilding", site.database_url]
    took: dict[str, Any] = json.loads(output_of(command, site.environment()))
    if took["incidents"] != incidents or took.pop("lag"):
        raise TrialFailed(f"The rebuild listed {took['incidents']} of {incidents} incidents.")
    return took


def main(database_url: str) -> None:
    # Not `open_sokuho`, which would catch up on the new events before the clock started.
    db = Database(engines.connect(database_url), system_clock, InlineFollower())
    began = time.monotonic()
    rebuild(db)
    seconds = time.monotonic() - began
    with db.read() as tx:
        events, incidents = (
            tx.execute(sa.select(sa.func.count()).select_from(table)).scalar_one()
            for table in (stored_events, incident_list)
        )
        behind = max(lag(tx).values())
    db.close()
    took = {"seconds": round(seconds, 3), "events_per_s": round(events / seconds)}
    counts = {"incidents": incidents, "events": events, "lag": behind}
    print(json.dumps({**counts, **took, "processes": [asdict(usage_of())]}))


if __name__ == "__main__":
    main(sys.argv[1])
