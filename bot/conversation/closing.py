"""最終報, 再開, and やめる for whatever is waiting."""

from bot.conversation import holding, recording, telling
from bot.conversation.amending import amendable, intend
from bot.conversation.card import card
from bot.conversation.dialogue import Dialogue, StillHeld
from bot.conversation.memory import Doubt
from bot.conversation.send_words import without_send
from bot.conversation.words import Takes, command
from bot.messages import Reply
from incidents.commands.drafting import undo
from incidents.commands.opening import reopen
from incidents.errors import Refused
from incidents.policy import Action
from incidents.terms import IncidentStatus, ReportKind


@command("最終報", "最終報告", takes=Takes.TEXT)
def _finish(turn: Dialogue, text: str) -> list[Reply]:
    if (held := turn.memory.held) and not holding.sends_as_same(held):
        raise StillHeld
    if held:
        holding.as_same(turn)
    elif text and (turn.memory.next_mode or turn.current() is None):
        replies = telling.tell(turn, turn.rest(text))
        if turn.memory.held or turn.memory.incident is None:
            return replies
        incident = amendable(turn)
        intend(turn, incident, ReportKind.FINAL)
        return card(turn, incident)
    incident = amendable(turn, text)
    if incident.status is IncidentStatus.CLOSED and not text and not incident.has_news:
        raise Refused("最終報は受付済みです。続ける場合は「再開」と送ってください。")
    intent = turn.thread(incident).intent
    if intent and intent.kind is ReportKind.CORRECTION and incident.has_news:
        raise Refused("訂正が未送信です。先に「送信」するか、「やめる」を選んでください。")
    intend(turn, incident, ReportKind.FINAL)
    turn.memory.prompt, turn.memory.guided = None, False
    if without_send(text) and (replies := telling.tell(turn, turn.rest(text))):
        if (held := turn.memory.held) and not held.continues:
            # It may be another incident that has ended, so this one must not be closed.
            turn.thread(incident).intent, held.unsure = intent, True
            return holding.ask_again(turn, "選んだ後に、もう一度「最終報」と送ってください。")
        return replies
    return card(turn, incident, incident.draft.facts)


@command("再開", takes=Takes.TEXT)
def _reopen(turn: Dialogue, text: str) -> list[Reply]:
    if (held := turn.memory.held) and held.doubt is Doubt.ENDED:
        held.messages += [turn.rest(text)] if text else []
        return holding.as_same(turn)
    incident = turn.require_current(Action.REPORT)
    reopen(turn.tx, turn.actor, incident.id, text)
    turn.notes.append("事案を再開しました。続きを送ってください。")
    if text and recording.reading_of(turn, incident, turn.rest(text)).changes:
        return recording.extend(turn, incident, [turn.rest(text)])
    return card(turn, incident)


@command("やめる", "キャンセル", "中止", "入力を終える", "cancel")
def _cancel(turn: Dialogue, _: str) -> list[Reply]:
    memory = turn.memory
    if memory.held:
        return holding.drop(turn)
    asked_for_text = memory.prompt and memory.prompt.action
    guided, starting = memory.guided, memory.next_mode
    memory.prompt, memory.guided, memory.next_mode = None, False, None
    incident = turn.current()
    if incident is None or asked_for_text or not turn.may(Action.REPORT, incident):
        return turn.say(None, "やめました。")
    thread = turn.thread(incident)
    if (intent := thread.intent) and not guided and not starting:
        thread.intent = None
        turn.notes.append(f"{intent.kind.label}をやめました。")
        while intent.kind is ReportKind.CORRECTION and any(
            one.version > intent.since and one.stamp.actor == turn.user.id
            for one in incident.draft.unfiled
        ):
            undo(turn.tx, turn.actor, incident.id)
            thread.unclear = []
    return card(turn, incident)
