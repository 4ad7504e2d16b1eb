"""What the board's filters offer."""

from incidents.criteria import EDITIONS
from incidents.directory.state import Directory, Organisation
from incidents.terms import Form, OrgKind
from web.board.search import STATES

Options = list[tuple[str, str]]


def filter_choices(directory: Directory, org: Organisation) -> dict[str, Options]:
    clauses = {c.id: f"{c.id} {c.title}" for e in EDITIONS for c in e.clauses.values()}
    return {
        "area": [(area.id, area.name) for area in _areas(directory, org)],
        "form": [(form.value, form.label) for form in Form],
        "clause": list(clauses.items()),
        "state": list(STATES.items()),
    }


def _areas(directory: Directory, org: Organisation) -> list[Organisation]:
    if org.kind is OrgKind.FDMA:
        areas = directory.within("", OrgKind.PREFECTURE)
    elif org.kind is OrgKind.PREFECTURE:
        areas = directory.within(org.id, OrgKind.MUNICIPALITY)
        areas += directory.within(org.id, OrgKind.FIRE_DEPARTMENT)
    else:
        areas = [directory.org(covered) for covered in org.covers]
    return sorted(areas, key=lambda area: area.id)
