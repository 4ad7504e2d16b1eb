"""Pages that start where the last one ended, so that the hundredth costs as much as the first."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any, Self

import sqlalchemy as sa

from incidents.errors import InvalidInput

PAGE_SIZE = 50

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_TICK = timedelta(microseconds=1)


@dataclass(frozen=True)
class Cursor:
    at: datetime
    incident: str

    @classmethod
    def parse(cls, text: str) -> Self | None:
        if not text:
            return None
        ticks, _, incident = text.partition("_")
        try:
            return cls(_EPOCH + int(ticks) * _TICK, incident)
        except (ValueError, OverflowError):
            raise InvalidInput("ページの指定が正しくありません。") from None

    def __str__(self) -> str:
        return f"{(self.at - _EPOCH) // _TICK}_{self.incident}"


def page_of(
    query: sa.Select[Any],
    key: tuple[sa.Column[Any], sa.Column[Any]],
    after: Cursor | None,
    *,
    size: int,
    newest_first: bool = True,
) -> sa.Select[Any]:
    """`key` is a time and an incident id, the last two columns of an index."""
    if after:
        place = sa.tuple_(sa.literal(after.at, key[0].type), sa.literal(after.incident))
        query = query.where(sa.tuple_(*key) < place if newest_first else sa.tuple_(*key) > place)
    return query.order_by(*(c.desc() if newest_first else c for c in key)).limit(size)
