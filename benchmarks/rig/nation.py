"""A fictional country of Japan's size, with an officer or a desk user in every organisation."""

from dataclasses import dataclass
from typing import Self

from incidents.actors import OPERATOR
from incidents.commands.organisations import import_organisations
from incidents.commands.users import add_user, link_account
from incidents.directory.state import Organisation
from incidents.store.database import Database
from incidents.terms import Channel, OrgKind, Role
from intake.local_codes import with_check_digit
from web.access.tokens import issue_api_token

PREFECTURES = 47
MUNICIPALITIES = 1_741


@dataclass(frozen=True)
class Nation:
    fdma: Organisation
    prefectures: dict[str, Organisation]
    municipalities: list[Organisation]

    @classmethod
    def of(cls, municipalities: int = MUNICIPALITIES) -> Self:
        """The municipalities are dealt out to the prefectures in turn."""
        prefectures = [
            _desk(with_check_digit(f"{number:02}000"), OrgKind.PREFECTURE, f"架空{number}県")
            for number in range(1, PREFECTURES + 1)
        ]
        towns = []
        for number in range(municipalities):
            place, which = divmod(number, PREFECTURES)
            parent = prefectures[which].id
            code = with_check_digit(f"{parent[:2]}{201 + place}")
            name = f"見本{number + 1}市"
            towns.append(Organisation(id=code, kind=OrgKind.MUNICIPALITY, name=name, parent=parent))
        return cls(_desk("fdma", OrgKind.FDMA, "消防庁"), {p.id: p for p in prefectures}, towns)

    def enrol(self, db: Database, *, on_telegram: bool = False) -> dict[str, str]:
        """Load the directory and its users. Returns each municipality's API token, by its id."""
        desks = [self.fdma, *self.prefectures.values()]
        with db.write() as tx:
            import_organisations(tx, OPERATOR, [*desks, *self.municipalities])
            for org in desks:
                add_user(tx, OPERATOR, user_of(org), org.id, Role.DESK, name="見本 当直")
            for org in self.municipalities:
                add_user(tx, OPERATOR, user_of(org), org.id, Role.OFFICER, name="消防 太郎")
                if on_telegram:
                    link_account(tx, OPERATOR, user_of(org), Channel.TELEGRAM, account_of(org))
            return {
                org.id: issue_api_token(tx, OPERATOR, user_of(org)) for org in self.municipalities
            }


def user_of(org: Organisation) -> str:
    return f"user-{org.id}"


def account_of(municipality: Organisation) -> str:
    """Its officer's Telegram id."""
    return f"7{municipality.id}"


def _desk(org_id: str, kind: OrgKind, name: str) -> Organisation:
    return Organisation(
        id=org_id,
        kind=kind,
        name=name,
        email=(f"desk-{org_id}@example.org",),
        drill_email=(f"drill-{org_id}@example.org",),
    )
