"""Changes to the directory."""

from incidents.directory.state import Directory, Organisation, Policy, User
from incidents.streams import Entry, Event


class OrganisationsImported(Event[Directory]):
    topic = "directory.organisations_imported"

    organisations: tuple[Organisation, ...]
    """Only those that were added or changed."""

    def apply(self, state: Directory, entry: Entry) -> None:
        state.organisations.update({org.id: org for org in self.organisations})
        state.forget_indexes()


class PolicySet(Event[Directory]):
    topic = "directory.policy_set"

    org: str
    policy: Policy

    def apply(self, state: Directory, entry: Entry) -> None:
        state.policies[self.org] = self.policy


class _UserSaved(Event[Directory]):
    user: User

    def apply(self, state: Directory, entry: Entry) -> None:
        state.users[self.user.id] = self.user
        state.forget_indexes()


class UserAdded(_UserSaved):
    topic = "directory.user_added"


class UserChanged(_UserSaved):
    topic = "directory.user_changed"


class UserRevoked(_UserSaved):
    topic = "directory.user_revoked"


class CredentialChanged(Event[Directory]):
    """A password, token or invitation was set or revoked. The secret itself is kept elsewhere."""

    topic = "directory.credential_changed"

    user: str
    what: str
