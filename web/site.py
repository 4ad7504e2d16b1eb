"""What the web application is given by the wiring."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

from fastapi import Depends, Request

from bot.mailbox.respond import Respond
from incidents.incident.delivery import Result
from incidents.store.database import Database

TestMail = Callable[[str], Awaitable[tuple[Result, ...]]]
"""Sends a test mail to that organisation, and says how it went."""


@dataclass(frozen=True)
class Site:
    db: Database
    respond: Respond
    send_test_mail: TestMail
    public_url: str = ""
    has_mail_server: bool = False
    polls_jma: bool = False

    @property
    def secure(self) -> bool:
        return self.public_url.lower().startswith("https://")

    @cached_property
    def cookie_key(self) -> bytes:
        return self.db.signing_key("cookies")


def site_of(request: Request) -> Site:
    site: Site = request.app.state.site
    return site


def full_url(request: Request, path: str) -> str:
    """A link to pass to somebody else."""
    return (site_of(request).public_url or str(request.base_url)).rstrip("/") + path


async def _site(request: Request) -> Site:
    return site_of(request)


async def _database(request: Request) -> Database:
    return site_of(request).db


CurrentSite = Annotated[Site, Depends(_site)]
Db = Annotated[Database, Depends(_database)]
