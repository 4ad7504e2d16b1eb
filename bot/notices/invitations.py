"""A revoked user's invitation is void, even if they are later made active again."""

from bot.enrolment import cancel_invitation
from incidents.directory.events import UserRevoked
from incidents.directory.state import Directory
from incidents.store.transaction import Transaction
from incidents.streams import Entry
from projections.reacting import reacts_to


@reacts_to(UserRevoked)
def void_invitation(
    tx: Transaction, directory: Directory, event: UserRevoked, entry: Entry
) -> None:
    cancel_invitation(tx, event.user.id)
