"""Who hears about an incident, and how a notice about it is put."""

from collections.abc import Iterable

from bot.drill_context import drill_played_by
from bot.mailbox.outbox import tell
from bot.messages import Button, Reply
from bot.notices import wording
from incidents.incident.state import Incident
from incidents.store.transaction import Transaction
from incidents.terms import Mode, OrgKind, Role


def officers(tx: Transaction, org_id: str) -> list[str]:
    """Those who report for an organisation. Its administrators stand in only if it has none."""
    staff = tx.directory.staff
    return [user.id for user in staff(org_id, Role.OFFICER, Role.DESK) or staff(org_id, Role.ADMIN)]


def desks(tx: Transaction, org_id: str) -> list[str]:
    staff = tx.directory.staff
    return [user.id for user in staff(org_id, Role.DESK) or staff(org_id, Role.ADMIN)]


def in_charge(tx: Transaction, incident: Incident, *also: str) -> list[str]:
    """The assignee, or every officer when there is none; and these, if they still work there."""
    org = incident.origin.org
    able = {user.id for user in tx.directory.staff(org, Role.OFFICER, Role.DESK, Role.ADMIN)}
    first = [incident.assignee] if incident.assignee in able else officers(tx, org)
    return [*first, *(user_id for user_id in also if user_id in able)]


def is_fdma(tx: Transaction, org_id: str) -> bool:
    org = tx.directory.organisations.get(org_id)
    return org is not None and org.kind is OrgKind.FDMA


def notify(
    tx: Transaction,
    incident: Incident,
    user_ids: Iterable[str],
    lines: Iterable[str],
    buttons: Iterable[Button] = (),
    *,
    but: str = "",
) -> None:
    """A real incident is marked 本番 for anybody who is in the middle of a drill."""
    text, offered = "\n".join(filter(None, lines)), tuple(buttons)
    users = [
        tx.directory.users[one] for one in user_ids if one != but and one in tx.directory.users
    ]
    by_mark: dict[str, list[str]] = {}
    for user in users:
        mid_drill = incident.mode is Mode.LIVE and drill_played_by(tx, user)
        mark = f"【{Mode.LIVE.label}】" if mid_drill else wording.mark(incident.mode)
        by_mark.setdefault(mark, []).append(user.id)
    for mark, told in by_mark.items():
        tell(tx, told, Reply(mark + text, offered))
