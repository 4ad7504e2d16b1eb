"""The demo's organisations and users. The places are real; everything else is fiction."""

from incidents.actors import OPERATOR
from incidents.commands.organisations import import_organisations
from incidents.commands.users import add_user
from incidents.directory.state import Organisation
from incidents.store.database import Database
from incidents.terms import OrgKind, Role

IWATE, MORIOKA, MIYAKO, KUJI, NODA = "030007", "032018", "032026", "032077", "035033"


def _desk(org_id: str, kind: OrgKind, name: str, mailbox: str) -> Organisation:
    return Organisation(
        id=org_id,
        kind=kind,
        name=name,
        email=(f"{mailbox}@example.org",),
        drill_email=(f"{mailbox}-drill@example.org",),
        phone="000-000-0000",
    )


def _municipality(org_id: str, name: str, population: int) -> Organisation:
    kind = OrgKind.MUNICIPALITY
    return Organisation(id=org_id, kind=kind, name=name, parent=IWATE, population=population)


ORGANISATIONS = (
    _desk("fdma", OrgKind.FDMA, "消防庁", "fdma"),
    _desk(IWATE, OrgKind.PREFECTURE, "岩手県", "iwate"),
    _municipality(MORIOKA, "盛岡市", 290_000),
    _municipality(MIYAKO, "宮古市", 50_000),
    _municipality(KUJI, "久慈市", 33_000),
    _municipality(NODA, "野田村", 3_900),
    Organisation(
        id="kuji",
        kind=OrgKind.FIRE_DEPARTMENT,
        name="久慈広域連合消防本部",
        parent=IWATE,
        covers=(KUJI, NODA),
    ),
)

USERS = {
    "kuji": ("久慈当直(デモ)", "kuji", Role.OFFICER),
    "morioka": ("盛岡当直(デモ)", MORIOKA, Role.OFFICER),
    "miyako": ("宮古当直(デモ)", MIYAKO, Role.OFFICER),
    "desk": ("県当直(デモ)", IWATE, Role.DESK),
    "auditor": ("県監査(デモ)", IWATE, Role.AUDITOR),
    "controller": ("訓練統制(デモ)", IWATE, Role.CONTROLLER),
    "admin": ("県管理者(デモ)", IWATE, Role.ADMIN),
    "fdma": ("消防庁当直(デモ)", "fdma", Role.DESK),
}


def populate(db: Database) -> None:
    with db.write() as tx:
        import_organisations(tx, OPERATOR, ORGANISATIONS)
        for user_id, (name, org, role) in USERS.items():
            add_user(tx, OPERATOR, user_id, org, role, name=name)
