"""Who may call the API, and how often."""

import hashlib
import math
from datetime import datetime, timedelta
from typing import Annotated, Any

from fastapi import Depends, HTTPException, Request

from incidents.actors import Actor
from incidents.policy import Action
from web.guards import bearer
from web.site import site_of

REQUESTS_PER_MINUTE = 6_000
_MINUTE = timedelta(minutes=1)


class Allowance:
    """Counts each token's requests in the current minute. Only the event loop touches it."""

    def __init__(self, now: datetime) -> None:
        self._since = now
        self._used: dict[bytes, int] = {}

    def seconds_to_wait(self, token: str, now: datetime) -> int:
        if not self._since <= now < self._since + _MINUTE:
            self._since, self._used = now, {}
        key = hashlib.sha256(token.encode()).digest()
        self._used[key] = self._used.get(key, 0) + 1
        if self._used[key] <= REQUESTS_PER_MINUTE:
            return 0
        return math.ceil((self._since + _MINUTE - now).total_seconds())


def _caller(action: Action) -> Any:
    async def within_allowance(request: Request, actor: Annotated[Actor, bearer(action)]) -> Actor:
        state, now = request.app.state, site_of(request).db.clock()
        if not hasattr(state, "api_allowance"):
            state.api_allowance = Allowance(now)
        token = request.headers["authorization"].split()[-1]
        if wait := state.api_allowance.seconds_to_wait(token, now):
            message = f"要求が多すぎます(1トークンにつき毎分{REQUESTS_PER_MINUTE:,}件まで)。"
            raise HTTPException(429, message, {"Retry-After": str(wait)})
        return actor

    return Depends(within_allowance)


Reader = Annotated[Actor, _caller(Action.VIEW)]
Reporter = Annotated[Actor, _caller(Action.REPORT)]
Receiver = Annotated[Actor, _caller(Action.RECEIVE)]
