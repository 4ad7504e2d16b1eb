"""What is where in an evidence bundle. The writer and the checker both read it from here."""

import hashlib
import re
from dataclasses import dataclass
from typing import Annotated, Literal

from eventsourcing.persistence import StoredEvent
from pydantic import BaseModel, ConfigDict, Field

from incidents.incident.state import Incident
from incidents.store import chain

MANIFEST = "manifest.json"
MANIFEST_DIGEST = "manifest.sha256"

MAX_INCIDENTS = 5_000
MAX_FILES = 60_000
MAX_FILE_BYTES = 64_000_000
MAX_TOTAL_BYTES = 1_000_000_000
MAX_MANIFEST_BYTES = 16_000_000
MAX_EVENT_BYTES = 16_000_000

Digest = Annotated[str, Field(pattern=r"^[0-9a-f]{64}$")]

_SHOWN = re.compile(rb'\{"version":([1-9]\d{0,8}),"topic":"([a-z_.0-9]{1,80})","state":(.*)\}\n')
_WITHHELD = re.compile(rb'\{"version":([1-9]\d{0,8}),"withheld":"([0-9a-f]{64})"\}\n')


class _Strict(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


class Head(_Strict):
    """Where an incident's events end."""

    mode: str
    version: int
    digest: Digest


class Manifest(_Strict):
    format: Literal["sokuho-evidence-1"]
    scope: str
    made_at: str
    made_by: str
    routed_only: bool
    """Made for FDMA: an event that was not routed there is given only by its digest."""
    incidents: dict[str, Head]
    files: dict[str, Digest]


@dataclass(frozen=True)
class Withheld:
    version: int
    digest: str


def sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def digest_line(manifest: bytes) -> bytes:
    """As `sha256sum` writes it."""
    return f"{sha256(manifest)}  {MANIFEST}\n".encode()


def events_name(incident: str) -> str:
    return f"incidents/{incident}/events.jsonl"


def form_name(incident: str, report: int, sent_digest: str, *, as_sent: bool = True) -> str:
    """With no digest, the form of a 報 that no mail has yet carried."""
    copy = sent_digest[:12] + ("" if as_sent else "-redrawn") if sent_digest else "unsent"
    return f"incidents/{incident}/report-{report}-{copy}.pdf"


def event_line(stored: StoredEvent, *, shown: bool) -> bytes:
    """Valid JSON, with the stored state inside it byte for byte."""
    version = stored.originator_version
    if not shown:
        return b'{"version":%d,"withheld":"%b"}\n' % (version, chain.digest_of(stored).encode())
    return b'{"version":%d,"topic":"%b","state":%b}\n' % (
        version,
        stored.topic.encode(),
        stored.state,
    )


def parse_line(incident: str, line: bytes) -> StoredEvent | Withheld | None:
    if found := _SHOWN.fullmatch(line):
        stream = chain.stream_uuid(Incident.kind, incident)
        return StoredEvent(stream, int(found[1]), found[2].decode(), found[3])
    found = _WITHHELD.fullmatch(line)
    return Withheld(int(found[1]), found[2].decode()) if found else None
