"""Who gets the draft when JMA's telegram obliges an organisation."""

from incidents.directory.state import Directory, User
from incidents.terms import Role


def reporter_for(directory: Directory, org_id: str) -> str:
    """The organisation itself, unless only a fire department that covers it has people to file."""
    candidates = [org_id, *(org.id for org in directory.departments_covering(org_id))]
    for roles in ((Role.OFFICER,), (Role.DESK, Role.ADMIN)):
        for candidate in candidates:
            if directory.staff(candidate, *roles):
                return candidate
    return org_id


def on_duty(directory: Directory, org_id: str) -> list[User]:
    return directory.staff(org_id, Role.OFFICER, Role.DESK) or directory.staff(org_id, Role.ADMIN)
