"""A revoked user's secrets are deleted, so that making the user active again revives none."""

from incidents.directory.events import UserRevoked
from incidents.directory.state import Directory
from incidents.store.transaction import Transaction
from incidents.streams import Entry
from projections.credentials import forget_secrets
from projections.reacting import reacts_to


@reacts_to(UserRevoked)
def delete_secrets(tx: Transaction, _: Directory, event: UserRevoked, entry: Entry) -> None:
    forget_secrets(tx, event.user.id)
