"""Who is acting, and the stamp that every event carries."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from pydantic import BaseModel, ConfigDict

from incidents.terms import Channel, Role


@dataclass(frozen=True)
class Actor:
    id: str
    name: str
    org: str
    role: Role | None
    """None for Sokuho itself and for whoever runs the server's command line."""
    channel: Channel
    said_at: datetime | None = None
    """When the message was sent, where that is earlier than its handling."""


SYSTEM = Actor("", "Sokuho", "", None, Channel.SYSTEM)
OPERATOR = Actor("", "サーバー管理者", "", None, Channel.COMMAND_LINE)


class Stamp(BaseModel):
    model_config = ConfigDict(frozen=True)

    actor: str
    name: str
    org: str
    channel: Channel
    said_at: datetime
    recorded_at: datetime
    drill_offset: float = 0
    """Seconds by which a drill's clock was ahead of the real one."""

    @property
    def at(self) -> datetime:
        """When it was recorded, on the stream's own clock."""
        return self._on_its_clock(self.recorded_at)

    @property
    def said(self) -> datetime:
        """When it was said, on the stream's own clock."""
        return self._on_its_clock(self.said_at)

    def _on_its_clock(self, real: datetime) -> datetime:
        return real + timedelta(seconds=self.drill_offset) if self.drill_offset else real
