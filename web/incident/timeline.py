"""Who said or did what, when, and through which channel."""

from dataclasses import dataclass

import sqlalchemy as sa

from incidents.actors import Stamp
from incidents.disclosure import Disclosed
from incidents.incident.draft_events import FactsStated
from incidents.incident.report import Attachment
from incidents.store import contents, schema
from incidents.store.transaction import Transaction
from web.incident.wording import Line, describe_entry

# A message that took longer than this to arrive is shown with both of its times.
_DELAYED_SECONDS = 60


@dataclass(frozen=True)
class Moment:
    version: int
    stamp: Stamp
    org_name: str
    line: Line
    said: str | None
    """The raw message: empty if there was none, None if it has been erased."""
    photos: tuple[Attachment, ...]

    @property
    def delayed(self) -> bool:
        return (self.stamp.recorded_at - self.stamp.said_at).total_seconds() > _DELAYED_SECONDS


def timeline(tx: Transaction, seen: Disclosed) -> list[Moment]:
    """Newest first."""
    moments = []
    for entry in reversed(seen.entries):
        stated = entry.event if isinstance(entry.event, FactsStated) else None
        org = tx.directory.organisations.get(entry.stamp.org)
        moments.append(
            Moment(
                version=entry.version,
                stamp=entry.stamp,
                org_name=org.name if org else "",
                line=describe_entry(entry, seen.incident, tx.directory),
                said=contents.fetch_text(tx, stated.message) if stated and stated.message else "",
                photos=stated.attachments if stated else (),
            )
        )
    return moments


def photos_of(seen: Disclosed) -> dict[str, Attachment]:
    """By digest: every photo that the viewer may see."""
    stated = (e.event.attachments for e in seen.entries if isinstance(e.event, FactsStated))
    filed = (report.filing.attachments for report in seen.incident.reports)
    return {photo.digest: photo for photos in (*stated, *filed) for photo in photos}


def erased_photos(tx: Transaction, seen: Disclosed) -> set[str]:
    digests, row = set(photos_of(seen)), schema.contents.c
    kept = sa.select(row.digest).where(row.digest.in_(digests), row.data.is_not(None))
    return digests - set(tx.execute(kept).scalars()) if digests else set()
