"""The demo from start to end, in a folder of its own."""

import secrets
import shutil
from datetime import timedelta
from pathlib import Path

from incidents.actors import OPERATOR
from incidents.errors import Refused
from incidents.times import system_clock
from sokuho.demo.cast import USERS, populate
from sokuho.demo.clock import DemoClock
from sokuho.demo.drill import play_drill
from sokuho.demo.incidents import SCENES, STILL_UNSENT, play
from sokuho.settings import Settings
from sokuho.wiring import open_sokuho

_MARKER = ".sokuho-demo"
# Long enough for the scenes and the drill to lie in the past.
_STARTS_BEFORE_NOW = timedelta(minutes=100)


def demo_settings(folder: Path) -> Settings:
    """Defaults only: no `SOKUHO_*` variable can point the demo at a real database or server."""
    return Settings.model_construct(data=folder)


def play_demo(folder: Path) -> None:
    _empty(folder)
    clock = DemoClock(system_clock().replace(microsecond=0) - _STARTS_BEFORE_NOW)
    forms = folder / "pdf"
    with open_sokuho(demo_settings(folder), clock) as sokuho:
        populate(sokuho.db)
        print("Every incident below is fictional, and nothing leaves this machine.\n")
        for scene in SCENES:
            play(scene, sokuho, clock, forms, print)
        clock.advance(minutes=40)
        print("== A drill, with one player late and one figure wrong ==\n")
        play_drill(sokuho, clock, forms, print)
        print()
        clock.now = max(clock.now, system_clock() - timedelta(minutes=1))
        play(STILL_UNSENT, sokuho, clock, forms, print)
    print(
        f"Forms:  {forms}/\n"
        f"Mails:  {folder / 'mail'}/\n\n"
        "Try next:\n"
        '  .venv/bin/sokuho check "倉庫火災 約3,400平米焼損 けが人なし"\n'
        f"  SOKUHO_DATA={folder} .venv/bin/sokuho chat --user kuji\n"
        f"  SOKUHO_DATA={folder} .venv/bin/sokuho incidents\n"
        f"  SOKUHO_DATA={folder} .venv/bin/sokuho verify\n"
    )


def serve_demo(folder: Path, port: int) -> None:
    from sokuho.server import serve_forever
    from web.access import passwords

    password = "-".join(secrets.token_hex(2) for _ in range(4))
    password_hash = passwords.hashed(password, "demo")
    with open_sokuho(demo_settings(folder)) as sokuho:
        with sokuho.db.write() as tx:
            for user_id in USERS:
                passwords.set_password(tx, OPERATOR, user_id, password_hash)
        print(
            f"Console:   http://127.0.0.1:{port}/   (Ctrl-C stops it)\n"
            f"Sign in:   desk   (or {', '.join(user for user in USERS if user != 'desk')})\n"
            f"Password:  {password}   (made for this run only)",
            flush=True,
        )
        serve_forever(sokuho, "127.0.0.1", port)


def _empty(folder: Path) -> None:
    if folder.exists() and any(folder.iterdir()):
        if not (folder / _MARKER).exists():
            raise Refused(
                f"{folder} にはデモ以外のファイルがあります。別の --folder を指定してください。"
            )
        shutil.rmtree(folder)
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    (folder / _MARKER).touch()
