"""Making a restored copy safe to run: nothing that may have happened already happens again."""

from dataclasses import dataclass, field
from datetime import datetime

import sqlalchemy as sa

from bot.conversation.memory import conversations
from bot.mailbox.outbox import tell
from bot.mailbox.tables import chat_inbox, chat_lines, chat_outbox, invitations
from bot.messages import Reply
from bot.notices import wording
from bot.notices.audiences import in_charge, notify
from incidents.commands.restoring import hold_deliveries, pause_where_it_stood
from incidents.errors import HistoryAltered
from incidents.incident.delivery import Delivery
from incidents.incident.state import Incident
from incidents.store.database import Database
from incidents.store.transaction import Transaction
from incidents.terms import Medium, Mode
from incidents.times import day_and_time
from projections.credentials import access_tokens
from projections.delivery.claims import claims
from projections.due_timers import fire_due_timers
from projections.leases import leases
from projections.models.board_tasks import Task, board_tasks
from projections.models.clocks import running_clocks
from projections.models.outbox import outbox
from projections.registry import REAL_TIME, timers
from web.access.tokens import TokenKind

_TICKING = (timers.c.clock == REAL_TIME) | timers.c.clock.in_(sa.select(running_clocks.c.id))
_PASSING_ON = timers.c.name.startswith("forward:") | timers.c.name.startswith("fallback:")
_WITH_SOMETHING_TO_SEND = sa.union(
    sa.select(outbox.c.source), sa.select(timers.c.source).where(_TICKING, _PASSING_ON)
)
_UNREPORTED = sa.select(board_tasks.c.source).where(
    board_tasks.c.task == Task.FIRST_REPORT.value, board_tasks.c.mode == Mode.LIVE.value
)


@dataclass
class Settled:
    held: list[tuple[Incident, Delivery]] = field(default_factory=list)
    paused_drills: list[str] = field(default_factory=list)
    unhandled_messages: int = 0
    unsent_replies: int = 0


def settle(db: Database, backed_up_at: datetime) -> Settled:
    """Nothing else may be using the database."""
    settled = Settled()
    with db.write() as tx:
        last_line = tx.execute(sa.select(sa.func.max(chat_lines.c.id))).scalar() or 0
        settled.unsent_replies = tx.execute(chat_outbox.delete()).rowcount
        _forget_what_was_under_way(tx)
        for incident in _readable(tx, _WITH_SOMETHING_TO_SEND):
            settled.held += [(incident, delivery) for delivery in hold_deliveries(tx, incident)]
        settled.paused_drills = list(tx.execute(sa.select(running_clocks.c.id)).scalars())
        for drill_id in settled.paused_drills:
            pause_where_it_stood(tx, drill_id, backed_up_at)
    # Reminders that have fallen due were most likely given; they are recorded and not repeated.
    while fire_due_timers(db):
        pass
    with db.write() as tx:
        tx.execute(chat_outbox.delete())
        tx.execute(chat_lines.delete().where(chat_lines.c.id > last_line))
        tx.execute(chat_lines.update().values(shown=True))
        restored = f"⚠システムを{day_and_time(backed_up_at)}の状態に復元しました。"
        restored += "それより後の入力は残っていません。"
        _tell_of_held(tx, settled.held, restored)
        _tell_of_unreported(tx, restored)
        settled.unhandled_messages = _close_inbox(tx, restored)
    return settled


def _forget_what_was_under_way(tx: Transaction) -> None:
    """A session may have been ended since, and a single-use link or code used."""
    for table in (leases, claims, invitations):
        tx.execute(table.delete())
    tx.execute(access_tokens.delete().where(access_tokens.c.kind != TokenKind.API.value))
    tx.execute(conversations.update().values(nudge_at=None))


def _readable(tx: Transaction, sources: sa.Executable) -> list[Incident]:
    incidents = []
    for source in sorted(set(tx.execute(sources).scalars())):
        try:
            incidents.append(tx.get(Incident, source.partition(":")[2]))
        except HistoryAltered:
            # The delivery worker sends nothing of such an incident either.
            continue
    return incidents


def _tell_of_held(tx: Transaction, held: list[tuple[Incident, Delivery]], restored: str) -> None:
    by_incident: dict[str, tuple[Incident, list[Delivery]]] = {}
    for incident, delivery in held:
        if (
            incident.mode is Mode.LIVE
            and delivery.owed.medium is Medium.MAIL
            and not delivery.reached
        ):
            by_incident.setdefault(incident.id, (incident, []))[1].append(delivery)
    for incident, mails in by_incident.values():
        lines = [
            restored,
            "次の報は届いたか分からないため、送信を止めています。"
            "あて先に電話で確かめ、届いていなければ再送してください。",
            *(f"・{mail.owed.to_name}あての第{mail.owed.report}報" for mail in mails),
            wording.named(incident),
        ]
        last_to_each = {mail.owed.to: mail for mail in mails}.values()
        buttons = [b for mail in last_to_each for b in wording.chasing_buttons(incident, mail)]
        notify(tx, incident, in_charge(tx, incident), lines, buttons)


def _tell_of_unreported(tx: Transaction, restored: str) -> None:
    for incident in _readable(tx, _UNREPORTED):
        lines = [restored, "次の事案は未報告の状態です。報告済みか確かめてください。"]
        notify(tx, incident, in_charge(tx, incident), [*lines, wording.named(incident)])


def _close_inbox(tx: Transaction, restored: str) -> int:
    """A waiting 送信 would file its report a second time."""
    waiting = chat_inbox.c.waiting_in.is_not(None)
    senders = list(tx.execute(sa.select(chat_inbox.c.user_id).where(waiting)).scalars())
    tx.execute(chat_inbox.update().where(waiting).values(waiting_in=None, letter=None))
    advice = "その直前のメッセージも反映されていません。「状況」で今の内容を確認してください。"
    tell(tx, senders, Reply(f"{restored}\n{advice}"))
    return len(senders)
