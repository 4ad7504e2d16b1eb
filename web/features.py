"""How a package under `web` joins the console: its `feature.py` declares `FEATURE`.

Its `templates/x.html` is then the template `<package>/x.html`, and its `static/x.css` is
`static("<package>/x.css")`.
"""

import importlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from fastapi import APIRouter

from incidents.actors import Actor
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.store.transaction import Transaction
from incidents.terms import OrgKind

WEB_FOLDER = Path(__file__).parent


@dataclass(frozen=True)
class NavEntry:
    label: str
    path: str
    action: Action
    order: int
    kinds: frozenset[OrgKind] = frozenset(OrgKind)
    """The kinds of organisation whose users are shown it."""


@dataclass(frozen=True)
class Link:
    label: str
    path: str


@dataclass(frozen=True)
class Feature:
    routers: Sequence[APIRouter]
    nav: Sequence[NavEntry] = ()
    incident_links: Callable[[Transaction, Actor, Incident], Sequence[Link]] | None = None
    """Links that it adds to an incident's page."""
    board_links: Callable[[Transaction, Actor], Sequence[Link]] | None = None
    """Notices that it adds to the top of the board. It runs at every refresh: keep it cheap."""


@cache
def features() -> tuple[Feature, ...]:
    packages = sorted(path.parent.name for path in WEB_FOLDER.glob("*/feature.py"))
    return tuple(importlib.import_module(f"web.{name}.feature").FEATURE for name in packages)
