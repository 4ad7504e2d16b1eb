"""`Idempotency-Key`: a request that is sent again gets its first answer, and does nothing twice."""

import hashlib
import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from typing import Annotated

import sqlalchemy as sa
from fastapi import Header, Request, Response
from pydantic import BaseModel
from pydantic_core import to_json

from incidents.actors import Actor
from incidents.errors import InvalidInput
from incidents.store.schema import Moment, metadata
from incidents.store.transaction import Transaction
from projections.incident_json import Json
from web.site import site_of

KEPT_FOR = timedelta(days=7)
_KEY = re.compile(r"[ -~]{1,255}")

api_answers = sa.Table(
    "api_answers",
    metadata,
    sa.Column("user_id", sa.Text, primary_key=True),
    sa.Column("key", sa.Text, primary_key=True),
    sa.Column("fingerprint", sa.Text, nullable=False),
    sa.Column("at", Moment, nullable=False, index=True),
    sa.Column("incident", sa.Text, nullable=False),
    sa.Column("answer", sa.LargeBinary, nullable=False),
)

_row = api_answers.c
_FORGET = api_answers.delete().where(_row.at < sa.bindparam("before"))
_RECALL = sa.select(_row.fingerprint, _row.incident, _row.answer).where(
    _row.user_id == sa.bindparam("user_id"), _row.key == sa.bindparam("key")
)
_KEEP = api_answers.insert()

IdempotencyKey = Annotated[
    str | None,
    Header(
        alias="Idempotency-Key",
        description="Up to 255 ASCII characters, new for each report and the same for each retry.",
    ),
]


@dataclass(frozen=True)
class Call:
    request: Request
    actor: Actor
    body: BaseModel
    key: str | None

    def answer_once(self, status: int, act: Callable[[Transaction], Json]) -> Response:
        """`act` returns the incident. Writers take turns, so a twin finds the first's answer."""
        if self.key is not None and not _KEY.fullmatch(self.key):
            raise InvalidInput("Idempotency-Key は1〜255文字の半角英数字・記号にしてください。")
        whose, fingerprint = {"user_id": self.actor.id, "key": self.key}, self._fingerprint()
        with site_of(self.request).db.write() as tx:
            if self.key:
                tx.execute(_FORGET, {"before": tx.now - KEPT_FOR})
                if first := tx.execute(_RECALL, whose).first():
                    if first.fingerprint != fingerprint:
                        raise InvalidInput("この Idempotency-Key は別の内容の要求に使用済みです。")
                    return _response(status, first.incident, first.answer, replayed=True)
            incident = act(tx)
            answer = to_json(incident)
            if self.key:
                kept = {"fingerprint": fingerprint, "incident": incident["id"], "answer": answer}
                tx.execute(_KEEP, {**whose, **kept, "at": tx.now})
        return _response(status, incident["id"], answer, replayed=False)

    def _fingerprint(self) -> str:
        """Of what the request means, so that the order of keys and white space do not count."""
        meaning = json.dumps([self.request.scope["path"], vars(self.body)], sort_keys=True)
        return hashlib.sha256(meaning.encode()).hexdigest()


def _response(status: int, incident_id: str, answer: bytes, *, replayed: bool) -> Response:
    headers = {"Location": f"/api/v1/incidents/{incident_id}"}
    if replayed:
        headers["Idempotent-Replayed"] = "true"
    return Response(answer, status, headers, "application/json")
