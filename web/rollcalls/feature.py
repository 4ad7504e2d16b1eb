from incidents.actors import Actor
from incidents.policy import Action
from incidents.store.transaction import Transaction
from incidents.terms import OrgKind
from projections.rollcalls.listing import roll_calls_for
from web.features import Feature, Link, NavEntry
from web.rollcalls import answering, asking, pages

_MOST_ON_THE_BOARD = 3


def _waiting(tx: Transaction, actor: Actor) -> list[Link]:
    calls = [call for call in roll_calls_for(tx, actor, going_on=True) if call.silent]
    return [
        Link(f"一斉照会「{call.title}」 未回答{len(call.silent)}団体", f"/rollcalls/{call.id}")
        for call in calls[:_MOST_ON_THE_BOARD]
    ]


FEATURE = Feature(
    [asking.router, answering.router, pages.router],
    nav=[NavEntry("一斉照会", "/rollcalls", Action.VIEW, 40, frozenset(OrgKind) - {OrgKind.FDMA})],
    board_links=_waiting,
)
