"""The web server and the workers in one process."""

import asyncio
import errno
import gc
import resource
import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import uvicorn

from incidents.errors import InvalidInput, SokuhoError
from sokuho.logs import start_logging
from sokuho.operations.sealing import refuse_if_sealed
from sokuho.operations.setting_checks import check_settings
from sokuho.settings import load_settings
from sokuho.stopping import on_stop_signal
from sokuho.supervisor import Supervisor
from sokuho.web_app import build_web_app
from sokuho.wiring import Sokuho, open_sokuho

_REQUESTS_FINISH_SECONDS = 10


def serve_from_settings(host: str, port: int) -> None:
    """A wrong setting or a taken port is refused before the database is so much as opened."""
    settings = load_settings()
    check_settings(settings)
    with _listening(host, port) as listener, open_sokuho(settings) as sokuho:
        refuse_if_sealed(sokuho.db)
        start_logging(settings)
        asyncio.run(_serve(sokuho, listener, announce=True))


def serve_forever(sokuho: Sokuho, host: str, port: int) -> None:
    """Quietly, for a caller that has opened Sokuho and said where to find it."""
    with _listening(host, port) as listener:
        start_logging(sokuho.settings, "warning")
        asyncio.run(_serve(sokuho, listener, announce=False))


class _WebServer(uvicorn.Server):
    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        """uvicorn's own raises the signal again, which would kill the workers in mid-send."""
        yield

    def stop(self) -> None:
        self.should_exit = True


async def _serve(sokuho: Sokuho, listener: socket.socket, *, announce: bool) -> None:
    _allow_many_connections()
    supervisor = Supervisor(sokuho)
    config = uvicorn.Config(
        build_web_app(sokuho, supervisor.workers),
        log_config=None,
        # Paths and queries hold signed links and search words.
        access_log=False,
        server_header=False,
        timeout_graceful_shutdown=_REQUESTS_FINISH_SECONDS,
    )
    server = _WebServer(config)
    _warm_up(sokuho)
    on_stop_signal(server.stop)
    # Requests end first, so that the workers still see what the last of them filed.
    async with supervisor.running():
        if announce:
            host, port = listener.getsockname()[:2]
            address = f"http://{f'[{host}]' if ':' in host else host}:{port}/"
            print(f"{address} で待ち受けています(Ctrl-Cで停止)。", flush=True)
        await server.serve([listener])


def _warm_up(sokuho: Sokuho) -> None:
    # Otherwise each of the first requests would load the directory for itself, all at once.
    with suppress(SokuhoError), sokuho.db.read() as tx:
        _ = tx.directory
    # Otherwise each full collection walks every module and route, and stalls replies meanwhile.
    gc.freeze()


def _allow_many_connections() -> None:
    """The usual limit of 1,024 open files is fewer than there are municipalities."""
    _, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (most, most))


@contextmanager
def _listening(host: str, port: int) -> Iterator[socket.socket]:
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        raise InvalidInput(f"--host のアドレス「{host[:80]}」が見つかりません。") from None
    family, kind, protocol, _, address = min(found, key=lambda one: one[0] != socket.AF_INET)
    # asyncio turns off Nagle's delay only on a socket whose protocol is named.
    with socket.socket(family, kind, protocol) as listener:
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            listener.bind(address)
            listener.listen()
        except OSError as error:
            taken = error.errno == errno.EADDRINUSE
            cause = "使用中です。--port で別の番号を指定してください" if taken else error.strerror
            raise InvalidInput(f"{host} のポート {port} で待ち受けられません: {cause}。") from None
        yield listener
