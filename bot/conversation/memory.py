"""What the bot remembers of each user between messages. Raw text stays in the content store."""

from datetime import datetime, timedelta
from enum import StrEnum

import sqlalchemy as sa
from pydantic import BaseModel, Field

from bot.messages import Button, Location
from incidents.incident.report import Attachment
from incidents.store.schema import Moment, metadata
from incidents.store.transaction import Transaction
from incidents.stored_facts import StoredChanges
from incidents.terms import Mode, ReportKind

conversations = sa.Table(
    "conversations",
    metadata,
    sa.Column("user_id", sa.Text, primary_key=True),
    # A chat that is held to one mode has its own memory, so it never continues another's incident.
    sa.Column("held_to", sa.Text, primary_key=True),
    sa.Column("memory", sa.Text, nullable=False),
    sa.Column("nudge_at", Moment, index=True),
)

# Which statement each message became, so that an edit can find it.
chat_statements = sa.Table(
    "chat_statements",
    metadata,
    sa.Column("message", sa.Text, primary_key=True),
    sa.Column("incident", sa.Text, nullable=False),
    sa.Column("version", sa.Integer, nullable=False),
)

_INCIDENTS_REMEMBERED = 20
_NUDGE_AFTER = timedelta(minutes=3)


class Said(BaseModel):
    """One message's contribution to an incident."""

    text: str = Field(default="", exclude=True)
    digest: str = ""
    start: int = 0
    """Where `text` begins in the raw message, after any command word."""
    at: datetime
    message: str = ""
    photo: Attachment | None = None
    location: Location | None = None
    starts_incident: bool = False
    """It followed 新規 while an earlier message was still held."""


class Doubt(StrEnum):
    DIFFERENT = "different"
    SILENCE = "silence"
    ENDED = "ended"
    MODE = "mode"
    ANSWER = "answer"


class Held(BaseModel):
    """Messages that wait until the user says where they belong."""

    serial: int
    doubt: Doubt
    why: str
    messages: list[Said]
    continues: bool = False
    """They read as more of the current incident rather than as a new one."""
    unsure: bool = False
    """Neither reading is plain enough for 送信 to act on."""
    elsewhere: str = ""
    """Another open incident that they seem to be about."""


class Choice(BaseModel):
    label: str
    changes: StoredChanges


class Unclear(BaseModel):
    """A phrase that could be read in several ways."""

    serial: int
    phrase: str
    question: str
    choices: list[Choice]
    filed: bool = False
    """It has gone out as narrative, and the receipt asked about it."""


class Intent(BaseModel):
    """A 訂正, 取消 or 最終報 that waits for 送信."""

    kind: ReportKind
    since: int
    reason: str = ""
    reason_is_tentative: bool = False
    """It is only the corrected figures as typed, and gives way to an explanation."""
    unclear_key: str = ""
    """A figure that was called wrong without the right one being given."""

    @property
    def complete(self) -> bool:
        return self.kind is ReportKind.FINAL or bool(self.reason and not self.unclear_key)


class Thread(BaseModel):
    """One user's place in one incident."""

    seen: int = 0
    intent: Intent | None = None
    unclear: list[Unclear] = []
    skipped: list[str] = []
    told: list[str] = []
    """What has been pointed out once and is not repeated."""
    clauses: list[str] = []
    """Those already shown in full."""
    form: str = ""
    extras_named: list[str] = []
    mode_confirmed: bool = False


class Prompt(BaseModel):
    """The question that the next message may answer: a fact's key, or an action's text."""

    at: datetime
    key: str = ""
    action: str = ""
    args: tuple[str, ...] = ()


class Memory(BaseModel):
    incident: str | None = None
    threads: dict[str, Thread] = {}
    next_mode: Mode | None = None
    """Set by 新規, 訓練, テスト or 本番 until the new incident's first message comes."""
    drill: str | None = None
    """The drill that was being played when the current incident was chosen."""
    practised_at: datetime | None = None
    """When the user last worked on a 訓練 or テスト incident."""
    prompt: Prompt | None = None
    guided: bool = False
    held: Held | None = None
    queued: list[Said] = []
    """Sent after the held messages but about something else: read once those are placed."""
    stray: Said | None = None
    """The last text that was put nowhere, which a button can still use."""
    buttons: tuple[Button, ...] = ()
    last_line: int = 0
    """The newest notice when those buttons were offered."""
    serial: int = 0

    def thread(self, incident_id: str) -> Thread:
        self.threads[incident_id] = self.threads.pop(incident_id, Thread())
        while len(self.threads) > _INCIDENTS_REMEMBERED:
            del self.threads[next(iter(self.threads))]
        return self.threads[incident_id]

    @property
    def waiting(self) -> bool:
        """Something is unsent that no timer of the incident knows about."""
        thread = self.threads.get(self.incident or "")
        return bool(self.held or (thread and thread.intent))

    @property
    def photos(self) -> set[str]:
        """The digests of those that wait here for an incident."""
        waiting = [*(self.held.messages if self.held else ()), *self.queued, self.stray]
        return {said.photo.digest for said in waiting if said and said.photo}

    def next_serial(self) -> int:
        self.serial += 1
        return self.serial


_ROW = (conversations.c.user_id == sa.bindparam("of_user")) & (
    conversations.c.held_to == sa.bindparam("of_mode")
)
_RECALL = sa.select(conversations.c.memory).where(_ROW)
_UPDATE = conversations.update().where(_ROW)


def recall(tx: Transaction, user_id: str, held_to: Mode | None) -> Memory:
    stored = tx.execute(_RECALL, {"of_user": user_id, "of_mode": held_to or ""}).scalar()
    return Memory.model_validate_json(stored) if stored else Memory()


def remember(tx: Transaction, user_id: str, held_to: Mode | None, memory: Memory) -> None:
    nudge_at = tx.now + _NUDGE_AFTER if memory.waiting else None
    row = {"memory": memory.model_dump_json(), "nudge_at": nudge_at}
    if not tx.execute(_UPDATE, {"of_user": user_id, "of_mode": held_to or "", **row}).rowcount:
        tx.execute(conversations.insert(), {"user_id": user_id, "held_to": held_to or "", **row})


def waiting_intent(tx: Transaction, user_id: str, incident_id: str) -> Intent | None:
    """In whichever of the user's chats it waits."""
    threads = (recall(tx, user_id, mode).threads.get(incident_id) for mode in (None, Mode.DRILL))
    return next((thread.intent for thread in threads if thread and thread.intent), None)


def note_statement(tx: Transaction, message: str, incident_id: str, version: int) -> None:
    if message:
        tx.execute(chat_statements.delete().where(chat_statements.c.message == message))
        row = {"message": message, "incident": incident_id, "version": version}
        tx.execute(chat_statements.insert(), row)


def statement_of(tx: Transaction, message: str) -> tuple[str, int] | None:
    row = tx.execute(chat_statements.select().where(chat_statements.c.message == message)).first()
    return (row.incident, row.version) if row else None
