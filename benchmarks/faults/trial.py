"""Setting the scene for one night, playing it, and clearing it away."""

import tempfile
import threading
from contextlib import AbstractContextManager, ExitStack
from importlib import import_module
from pathlib import Path
from random import Random

from benchmarks.faults import morning
from benchmarks.faults.fleet import Fleet
from benchmarks.faults.night import Night
from benchmarks.faults.officers import Officers
from benchmarks.faults.plans import Plan, inject
from benchmarks.faults.storage import FailingPostgres, files_cannot_grow, filled, small_disk
from benchmarks.faults.verdicts import Verdicts
from benchmarks.rig.mail_sink import MailSink
from benchmarks.rig.nation import Nation
from benchmarks.rig.processes import Installation
from benchmarks.rig.waiting import TrialFailed

# Alembic keeps its state in globals, and both nights open their databases from this process.
_opening = threading.Lock()


def play_night(
    plan: Plan, seed: int, called_off: threading.Event, *, on_postgres: bool, mount: bool
) -> Verdicts:
    commands = ["serve", "serve", "work"] if on_postgres else ["serve"]
    verdicts = Verdicts(f"{'PostgreSQL' if on_postgres else 'SQLite'} ({', '.join(commands)})")
    dice, nation = Random(f"{seed} {verdicts.trial}"), Nation.of(plan.officers)
    with ExitStack() as stack:
        enter = stack.enter_context
        disk = enter(small_disk(mount))
        folder = Path(enter(tempfile.TemporaryDirectory(prefix="sokuho-faults-")))
        postgres = enter(FailingPostgres()) if on_postgres else None
        if postgres:
            site = Installation(folder, postgres.create_on(disk))
        else:
            site = Installation(disk or folder)
        with _opening, site.open() as sokuho:
            nation.enrol(sokuho.db, on_telegram=True)
        sink, telegram = enter(MailSink()), enter(import_module("tests.support.telegram").BotApi())
        fleet = enter(Fleet(commands, site.environment(smtp_url=sink.url, **telegram.settings)))
        officers = Officers(telegram, nation, f"{seed} {verdicts.trial}")
        night = Night(fleet, officers, sink, dice, called_off)

        def disk_full() -> AbstractContextManager[None]:
            if disk:
                return filled(disk)
            return postgres.read_only() if postgres else files_cannot_grow(fleet.pids)

        stand_in = "a read-only server" if postgres else "a file-size limit"
        verdicts.notes.append(f"full disk: {'a tmpfs, filled up' if disk else stand_in}")
        stalls = []
        try:
            inject(night, plan, dice, disk_full, postgres)
        except TrialFailed as stall:
            if called_off.is_set():
                raise
            stalls.append("\n".join([str(stall), *fleet.log[-10:]]))
        verdicts.check("work resumed after every fault", stalls)
        # Opened only now: a standing connection would spare SQLite its recovery after each kill.
        with _opening:
            db = enter(site.open()).db
        mails = morning.settle(night, db)
        morning.check_reports(verdicts, night, db, mails, plan.forms_read, dice)
        morning.check_installation(verdicts, night, db, site)
    return verdicts
