"""A message that could not be handled can still go into the report, word for word."""

from bot.actions import action
from bot.conversation import recording
from bot.conversation.card import card
from bot.conversation.dialogue import STALE, Dialogue, StillHeld, whole_number
from bot.conversation.memory import Said, statement_of
from bot.conversation.mode_doubt import mode_doubt
from bot.mailbox import transcript
from bot.messages import Reply
from bot.reader import Reading
from incidents.errors import Refused
from incidents.policy import Action
from incidents.store.contents import keep_text


@action("verbatim")
def _verbatim(turn: Dialogue, line: str) -> list[Reply]:
    """The reader is left out, since it may be what failed."""
    number, source = whole_number(line), f"set aside|{turn.user.id}|{line}"
    kept = transcript.said(turn.tx, turn.user.id, number)
    if kept is None or statement_of(turn.tx, source):
        raise Refused(STALE)
    if turn.memory.held:
        raise StillHeld
    text, incident = kept.reply.text, None if turn.memory.next_mode else turn.current()
    if incident and not (incident.active and turn.may(Action.REPORT, incident)):
        incident = None
    mode = incident.mode if incident else turn.memory.next_mode or turn.default_mode
    if mode_doubt(turn, text, incident, mode):
        raise Refused("本番か訓練か分からないため入れられません。短く分けて送り直してください。")
    said = Said(text=text, digest=keep_text(turn.tx, text), at=kept.at, message=source)
    incident = incident or recording.open_draft(turn, said, mode)
    before = incident.draft.facts
    recording.record(turn, incident, said, Reading({}, unread=(text,)))
    turn.notes.append("⚠数字は欄に入っていません。「死者: 2」のように送ってください。")
    return card(turn, incident, before)
