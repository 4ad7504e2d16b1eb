"""One user's message being handled, with what the bot remembers of them."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property

from bot.conversation import sameness
from bot.conversation.memory import Memory, Prompt, Said, Thread
from bot.conversation.words import word_button
from bot.drill_context import drill_played_by
from bot.messages import Button, FormFile, Incoming, Reply
from bot.reader import Reading, read
from incidents.actors import Actor
from incidents.directory.state import Organisation, User
from incidents.disclosure import disclosed_incident
from incidents.errors import NotFound, Refused
from incidents.facts import Facts
from incidents.incident.state import Incident
from incidents.policy import Action, allows, require
from incidents.store.contents import fetch_text
from incidents.store.transaction import Transaction
from incidents.terms import Form, IncidentStatus, Mode, OrgKind

STALE = "このボタンは古いため使えません。「状況」で今の内容を確認できます。"


class StillHeld(Refused):
    """The held messages must be placed first."""


@dataclass
class Dialogue:
    tx: Transaction
    user: User
    message: Incoming
    said: Said
    memory: Memory
    mail_configured: bool
    about: Mode | None = None
    """The mode of the incident last touched, with which a refusal is marked."""
    notes: list[str] = field(default_factory=list)
    """What the next summary must also say."""
    attached: set[str] = field(default_factory=set)
    """The digests of the photos that this turn has put into a draft."""

    @property
    def actor(self) -> Actor:
        return replace(self.user.via(self.message.channel), said_at=self.said.at)

    @property
    def org(self) -> Organisation:
        return self.tx.directory.org(self.user.org)

    @property
    def incident_id(self) -> str | None:
        return self.memory.incident

    @cached_property
    def drill(self) -> str | None:
        return drill_played_by(self.tx, self.user)

    @cached_property
    def towns(self) -> frozenset[str]:
        """The municipalities that a place may name: their own, or a desk's whole prefecture."""
        org, directory = self.org, self.tx.directory
        if org.kind is OrgKind.PREFECTURE:
            return frozenset(o.name for o in directory.organisations.values() if o.parent == org.id)
        return frozenset([org.name, *(directory.org(one).name for one in org.covers)])

    @property
    def default_mode(self) -> Mode:
        return self.message.mode or (Mode.DRILL if self.drill else Mode.LIVE)

    def may(self, action: Action, incident: Incident | None = None) -> bool:
        return allows(self.tx.directory, self.actor, action, incident.subject if incident else None)

    def load(self, incident_id: str, action: Action = Action.VIEW) -> Incident:
        """As this user may see it: FDMA gets only what was routed there."""
        incident = disclosed_incident(self.tx, self.actor, incident_id)
        self.refuse_other_mode(incident.mode)
        self.about = incident.mode
        require(self.tx.directory, self.actor, action, incident.subject)
        return incident

    def refuse_other_mode(self, mode: Mode) -> None:
        if (held := self.message.mode) not in (None, mode):
            raise Refused(f"このチャットは{held.label}専用です。{mode.label}の事案は扱えません。")

    def current(self) -> Incident | None:
        """The incident being worked on, followed through any merge."""
        try:
            incident = self.load(self.memory.incident) if self.memory.incident else None
            while incident and incident.merged_into:
                self.notes.append(f"事案は {incident.merged_into} に統合されました。")
                incident = self.load(incident.merged_into)
        except NotFound:
            incident = None
        if incident and incident.status is IncidentStatus.DRILL_OVER:
            incident = self.about = None
        self.memory.incident = incident.id if incident else None
        return incident

    def require_current(self, action: Action = Action.VIEW) -> Incident:
        incident = self.current()
        if incident is None:
            raise Refused("対象の事案がありません。状況を送るか、「一覧」から選んでください。")
        return self.load(incident.id, action)

    def focus(self, incident: Incident) -> None:
        memory = self.memory
        if memory.incident != incident.id:
            memory.prompt, memory.guided = None, False
        memory.incident, memory.next_mode, memory.drill = incident.id, None, self.drill
        self.about = incident.mode
        if incident.mode is not Mode.LIVE:
            memory.practised_at = self.tx.now

    def thread(self, incident: Incident) -> Thread:
        thread = self.memory.thread(incident.id)
        # A colleague may have ended the incident under a waiting 訂正.
        if not incident.active and incident.standing_report is None:
            thread.intent = None
        return thread

    def now(self, incident: Incident) -> datetime:
        return self.tx.time_on(incident.clock_id)

    def time_said(self, said: Said, clock_id: str | None) -> datetime:
        return said.at + (self.tx.time_on(clock_id) - self.tx.now)

    def read(self, said: Said, incident: Incident | None = None) -> Reading:
        """As more about that incident, or by itself."""
        if incident is None:
            return self.read_on(said, self.drill, Facts(), None)
        return self.read_on(said, incident.clock_id, incident.draft.facts, incident.form)

    def read_on(self, said: Said, clock_id: str | None, known: Facts, form: Form | None) -> Reading:
        codes = self.tx.directory.policy(self.user.org).radio_codes
        return read(said.text, self.time_said(said, clock_id), known, radio_codes=codes, form=form)

    def difference(self, incident: Incident, text: str, told: Facts) -> sameness.Difference | None:
        known = sameness.Known.of(incident, self.towns)
        return sameness.difference(known, text, told, self.now(incident))

    def rest(self, text: str) -> Said:
        """This message from `text` on, which is what follows its command word."""
        start = max(self.message.text.rfind(text), 0) if text else len(self.message.text)
        return self.said.model_copy(update={"text": text, "start": start})

    def recalled(self, said: Said) -> Said:
        raw = said.digest and fetch_text(self.tx, said.digest)
        return said.model_copy(update={"text": said.text or (raw or "")[said.start :].strip()})

    def mark(self, mode: Mode | None) -> str:
        """本番 is marked too whenever it could be taken for a drill."""
        if mode is None or (mode is Mode.LIVE and not self._has_drill_context()):
            return ""
        return f"【{mode.label}】"

    def say(
        self,
        about: Incident | Mode | None,
        lines: str | Iterable[str],
        buttons: Iterable[Button] = (),
        file: FormFile | None = None,
    ) -> list[Reply]:
        mode = about.mode if isinstance(about, Incident) else about or self.message.mode
        text = lines if isinstance(lines, str) else "\n".join(lines)
        return [Reply(self.mark(mode) + text.strip(), tuple(buttons), file)]

    def ask(self, question: str, action: str, *args: str) -> list[Reply]:
        if self.memory.held:
            raise StillHeld
        self.memory.prompt = Prompt(at=self.tx.now, action=action, args=args)
        cancel = word_button("やめる")
        if question.startswith("【"):
            return [Reply(question, (cancel,))]
        return self.say(self.about, question, [cancel])

    def _has_drill_context(self) -> bool:
        practised = self.memory.practised_at
        return bool(self.drill or (practised and (self.tx.now - practised).days < 1))


def whole_number(argument: str) -> int:
    """A number from a button's payload, which anyone can forge."""
    if not (argument.isascii() and argument.isdigit() and len(argument) < 10):
        raise Refused(STALE)
    return int(argument)
