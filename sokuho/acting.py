"""What the `desk` and `incident` commands share: acting as a user, and saying what came of it."""

import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from incidents.actors import Actor
    from incidents.incident.state import Incident
    from incidents.store.transaction import Transaction


def _as_stored(incident_id: str) -> str:
    """Ids are read out over the telephone, and typed in any width or case."""
    return unicodedata.normalize("NFKC", incident_id).strip().upper()


IncidentId = Annotated[str, typer.Argument(metavar="ID", callback=_as_stored)]
OtherIncidentId = Annotated[str, typer.Argument(metavar="OTHER_ID", callback=_as_stored)]
User = Annotated[str, typer.Option("--user", metavar="NAME", help="Act as this user.")]
UserOrOperator = Annotated[
    str | None,
    typer.Option("--user", metavar="NAME", help="Act as this user, not as the server's operator."),
]


@dataclass
class Act:
    tx: "Transaction"
    actor: "Actor"
    lines: list[str] = field(default_factory=list)

    def say(self, *lines: str) -> None:
        self.lines += lines

    def say_of(self, incident_id: str, line: str) -> None:
        """With the incident's mode and id, and any deliveries that this act has queued."""
        from incidents.incident.state import Incident
        from projections.delivery.wording import mode_mark

        incident = self.tx.get(Incident, incident_id)
        self.say(f"{mode_mark(incident.mode)}{incident.id}: {line}", *self._queued(incident))

    def _queued(self, incident: "Incident") -> Iterator[str]:
        queued = [d.owed for d in incident.deliveries if d.due_at == d.queued_at == self.tx.now]
        for owed in queued:
            how = f"{owed.route.label}・{owed.medium.label}"
            yield f"  送信{owed.id} 第{owed.report}報 {owed.to_name}({how}): 送信待ち"
        if queued:
            yield "sokuho serve か sokuho work が送信します。停止中なら: sokuho work --once"


@contextmanager
def acting(user: str | None) -> Iterator[Act]:
    """One transaction. Nothing is printed until it has been committed."""
    from sokuho.output import printable
    from sokuho.wiring import open_sokuho

    with open_sokuho() as sokuho:
        actor = sokuho.actor(user)
        with sokuho.db.write() as tx:
            act = Act(tx, actor)
            yield act
    print(printable("\n".join(act.lines)))
