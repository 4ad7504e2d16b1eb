"""Who may control a drill, and who may look at it."""

from incidents.actors import Actor
from incidents.directory.state import Directory
from incidents.drills.scenario import controls
from incidents.drills.state import Drill
from incidents.errors import Forbidden, Refused
from incidents.policy import Action, Subject, allows
from incidents.store.transaction import Transaction, not_found


def is_controller(directory: Directory, actor: Actor, drill: Drill) -> bool:
    """A player stays a player to the end, even one who is made an administrator meanwhile."""
    playing = actor.id in drill.players and not drill.over
    return not playing and controls(directory, actor, drill.org)


def is_evaluator(directory: Directory, actor: Actor, drill: Drill) -> bool:
    auditor = allows(directory, actor, Action.AUDIT, Subject.of(directory.org(drill.org)))
    return is_controller(directory, actor, drill) or (auditor and actor.id not in drill.players)


def drill_for(tx: Transaction, actor: Actor, drill_id: str) -> Drill:
    """A drill exists for its controllers, its evaluators and the organisations that play."""
    drill, directory = tx.get(Drill, drill_id), tx.directory
    if is_evaluator(directory, actor, drill):
        return drill
    if allows(directory, actor, Action.VIEW) and directory.user(actor.id).org in drill.participants:
        return drill
    raise not_found(Drill, drill_id)


def controlled(tx: Transaction, actor: Actor, drill_id: str) -> Drill:
    drill = drill_for(tx, actor, drill_id)
    if not is_controller(tx.directory, actor, drill):
        raise Forbidden("訓練を統制できるのはコントローラーだけです。")
    return drill


def under_way(tx: Transaction, actor: Actor, drill_id: str) -> Drill:
    drill = controlled(tx, actor, drill_id)
    refuse_if_over(drill)
    return drill


def refuse_if_over(drill: Drill) -> None:
    if drill.over:
        raise Refused(f"この訓練は{drill.status.label}しています。")
