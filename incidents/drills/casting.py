"""Tying a script to the directory: who each name is, and who plays."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from incidents.actors import Actor
from incidents.directory.state import Directory, Organisation
from incidents.drills.names import Names, fold
from incidents.drills.scenario import Scenario, controls
from incidents.errors import InvalidInput
from incidents.terms import Role

# An administrator can read the script, so cannot play.
PLAYING_ROLES = (Role.OFFICER, Role.DESK)


@dataclass(frozen=True)
class Casting:
    host: str
    cast: dict[str, tuple[str, ...]]
    stand_ins: dict[str, tuple[str, ...]]
    players: dict[str, str]


def area_of(directory: Directory, actor: Actor, org: str = "") -> list[Organisation]:
    """The organisations that the actor may bring into a drill hosted by `org`."""
    host = directory.org(org) if org else None
    everyone = directory.organisations.values()
    if host and host is not directory.fdma:
        everyone = {o.id: o for o in everyone if o.prefecture == host.prefecture}.values()
    return [one for one in everyone if controls(directory, actor, one.id)]


def matched_names(
    directory: Directory, actor: Actor, scenario: Scenario
) -> dict[str, tuple[str, ...]]:
    """What each name certainly stands for; empty where the controller must say."""
    area = area_of(directory, actor, scenario.org)
    # A fire department's controller names its municipalities too.
    names = Names([*area, *(directory.org(place) for org in area for place in org.covers)])
    watched = [i.trigger.reporter for i in scenario.script.injects if i.trigger]
    return {name: names.match(name) for name in (*scenario.script.names, *filter(None, watched))}


def cast_drill(
    directory: Directory,
    actor: Actor,
    scenario: Scenario,
    mapping: Mapping[str, Sequence[str]],
    also: Sequence[str] = (),
    only: Collection[str] = (),
) -> Casting:
    """`mapping` gives organisations for names (none: by hand), `also` adds more, and `only`
    narrows the players to these users."""
    script = scenario.script
    cast = _cast(directory, actor, scenario, mapping)
    named = [org for name in (*script.recipients, *script.reporters) for org in cast[name]]
    players: dict[str, str] = {}
    stand_ins, problems = {}, []
    for org in map(directory.org, dict.fromkeys([*named, *also])):
        found = _players_for(directory, org, only)
        if not all(controls(directory, actor, one) for one in {*found.values()} or {org.id}):
            problems.append(f"{org.name}は統制できる区域の外です。")
        elif not found:
            problems.append(f"{org.name}には参加者(報告担当・受信担当)がいません。")
        elif org.id not in found.values():
            stand_ins[org.id] = tuple(dict.fromkeys(found.values()))
        players |= found
    problems += [
        f"利用者「{user[:40]}」は参加する組織の報告担当・受信担当ではありません。"
        for user in only
        if user not in players
    ]
    if problems or not players:
        raise InvalidInput("\n".join(problems) or "参加する組織を指定してください。")
    return Casting(actor.org or _host(directory, scenario, players), cast, stand_ins, players)


def _cast(
    directory: Directory, actor: Actor, scenario: Scenario, mapping: Mapping[str, Sequence[str]]
) -> dict[str, tuple[str, ...]]:
    cast = matched_names(directory, actor, scenario)
    mapped = set()
    for written, orgs in mapping.items():
        meant = [name for name in cast if fold(name) == fold(written)]
        if not meant:
            raise InvalidInput(f"「{written[:40]}」はシナリオにない名前です。")
        cast |= dict.fromkeys(meant, tuple(dict.fromkeys(directory.org(org).id for org in orgs)))
        mapped.update(meant)
    if unknown := [n for n in scenario.script.names if not cast[n] and n not in mapped]:
        listed = "".join(f"「{name}」" for name in unknown)
        raise InvalidInput(f"{listed}がどの組織か決められません。対応する組織を指定してください。")
    return cast


def _players_for(directory: Directory, org: Organisation, only: Collection[str]) -> dict[str, str]:
    for group in ([org], directory.departments_covering(org.id)):
        staff = (user for one in group for user in directory.staff(one.id, *PLAYING_ROLES))
        if found := {user.id: user.org for user in staff if not only or user.id in only}:
            return found
    return {}


def _host(directory: Directory, scenario: Scenario, players: dict[str, str]) -> str:
    """For the operator, who belongs nowhere: the lowest desk above every player."""
    if scenario.org:
        return scenario.org
    prefectures = {directory.org(org).prefecture for org in players.values()}
    if len(prefectures) == 1 and all(prefectures):
        return prefectures.pop()
    if directory.fdma is None:
        raise InvalidInput("複数の都道府県にまたがる訓練には、名簿に消防庁が必要です。")
    return directory.fdma.id
