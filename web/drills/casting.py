"""The form that says which organisation each of a script's names is."""

from collections.abc import Sequence
from dataclasses import dataclass

from incidents.actors import Actor
from incidents.directory.state import Directory
from incidents.drills.casting import PLAYING_ROLES, area_of, matched_names
from incidents.drills.scenario import Scenario
from incidents.errors import InvalidInput
from incidents.terms import OrgKind

NOBODY = "-"

Options = list[tuple[str, str]]


@dataclass(frozen=True)
class Choices:
    names: list[tuple[str, str, Options]]
    """Each name, the value chosen for it, and its options. A value is ids between spaces."""
    staffed: Options
    """The organisations that have somebody who could play."""


def choices_for(directory: Directory, actor: Actor, scenario: Scenario) -> Choices:
    staffed = [
        o for o in area_of(directory, actor, scenario.org) if directory.staff(o.id, *PLAYING_ROLES)
    ]
    covered = (directory.org(place) for org in staffed for place in org.covers)
    options = {org.id: org.name for org in (*staffed, *covered)}
    for kind in (OrgKind.FIRE_DEPARTMENT, OrgKind.MUNICIPALITY):
        if len(group := [org.id for org in staffed if org.kind is kind]) > 1:
            options[" ".join(group)] = f"すべての{kind.label}"
    options[NOBODY] = "該当なし(口頭などで付与)"
    names = []
    for name, orgs in matched_names(directory, actor, scenario).items():
        if name in scenario.script.names:
            matched = (
                {" ".join(orgs): "・".join(directory.org(o).name for o in orgs)} if orgs else {}
            )
            names.append((name, " ".join(orgs), list((matched | options).items())))
    return Choices(names, [(org.id, org.name) for org in staffed])


def mapping_of(names: Sequence[str], values: Sequence[str]) -> dict[str, list[str]]:
    if len(names) != len(values):
        raise InvalidInput("入力が正しくありません。画面を読み込み直してください。")
    chosen = zip(names, values, strict=True)
    return {name: [] if value == NOBODY else value.split() for name, value in chosen if value}
