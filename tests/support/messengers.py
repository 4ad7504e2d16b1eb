"""Sokuho's messenger workers and callbacks, running in this process against the stand-ins."""

import asyncio
import io
import socket
import threading
import time
from contextlib import contextmanager

import httpx
import sqlalchemy as sa
import uvicorn
from fastapi import FastAPI
from PIL import Image

from bot.lineworks.working import work_lineworks
from bot.mailbox.tables import chat_inbox, chat_outbox
from bot.telegram.working import work_telegram
from incidents.actors import OPERATOR
from incidents.commands.users import link_account
from incidents.store.schema import metadata
from projections.shift import Shift
from sokuho.messengers import hook_routers, lineworks_config, responder, telegram_config
from sokuho.settings import Settings
from sokuho.wiring import Sokuho


def picture(size=(40, 30), format="JPEG", noisy=False):
    image = Image.effect_noise(size, 90) if noisy else Image.new("RGB", size, "red")
    image.save(out := io.BytesIO(), format)
    return out.getvalue()


def link(db, channel, accounts):
    with db.write() as tx:
        for user_id, account in accounts.items():
            link_account(tx, OPERATOR, user_id, channel, str(account))


def rows(db, table):
    with db.read() as tx:
        return tx.execute(sa.select(table)).all()


def tables_holding(db, text):
    """The tables that have this text anywhere, as text or as bytes."""

    def has(value):
        return text.encode() in value if isinstance(value, bytes) else text in str(value)

    with db.read() as tx:
        present = set(sa.inspect(tx.connection).get_table_names())
    tables = [table for name, table in metadata.tables.items() if name in present]
    return {t.name for t in tables if any(has(value) for row in rows(db, t) for value in row)}


def until(check, seconds=60):
    """The limit only ends a test that would otherwise hang."""
    give_up = time.monotonic() + seconds
    while not (result := check()):
        assert time.monotonic() < give_up, "it never happened"
        time.sleep(0.02)
    return result


def is_idle(db):
    with db.read() as tx:
        waiting = sa.select(chat_inbox.c.id).where(chat_inbox.c.waiting_in.is_not(None))
        return not tx.execute(waiting).first() and not tx.execute(sa.select(chat_outbox)).first()


@contextmanager
def working(db, respond=None, **settings):
    """Runs the worker for the messenger that the settings name."""
    settings = Settings(**settings)
    telegram, respond = telegram_config(settings), respond or responder(settings)
    work = work_telegram if telegram else work_lineworks
    config = telegram or lineworks_config(settings)
    shift = Shift()
    with _in_background(lambda: work(db, config, respond, shift), shift.stop) as loop:

        def wake():
            loop.call_soon_threadsafe(shift.wake)

        db.after_commit.append(wake)
        try:
            yield
        finally:
            db.after_commit.remove(wake)


@contextmanager
def hooks(db, **settings):
    """Serves the callbacks, and gives a client for them."""
    app = FastAPI()
    for router in hook_routers(Sokuho(Settings(**settings), db)):
        app.include_router(router)
    server = uvicorn.Server(uvicorn.Config(app, log_config=None, lifespan="off", ws="none"))

    def stop():
        server.should_exit = True

    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        with (
            _in_background(lambda: server.serve([listener]), stop),
            httpx.Client(base_url=url, trust_env=False, verify=False, timeout=60) as client,
        ):
            until(lambda: server.started)
            yield client


@contextmanager
def _in_background(main, stop):
    loops = []

    async def run():
        loops.append(asyncio.get_running_loop())
        await main()

    thread = threading.Thread(target=lambda: asyncio.run(run()))
    thread.start()
    until(lambda: loops)
    try:
        yield loops[0]
    finally:
        loops[0].call_soon_threadsafe(stop)
        thread.join()
