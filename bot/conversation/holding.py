"""Messages that might belong to another incident or mode wait here until the user says which."""

from bot.actions import action, button
from bot.conversation import readback, recording, sameness
from bot.conversation.dialogue import Dialogue, StillHeld, whole_number
from bot.conversation.memory import Doubt, Held, Said
from bot.conversation.mode_doubt import mode_doubt
from bot.conversation.words import without_framing, word_button
from bot.messages import Button, Reply
from incidents.commands.opening import reopen
from incidents.criteria import assess
from incidents.errors import Refused, TooLarge
from incidents.facts import Changes, Facts
from incidents.incident.report import Decision
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.terms import Mode

_MOST_HELD = 30


def hold(
    turn: Dialogue,
    messages: list[Said],
    doubt: Doubt,
    why: str,
    *,
    continues: bool,
    unsure: bool = False,
    elsewhere: str = "",
) -> list[Reply]:
    turn.memory.held = Held(
        serial=turn.memory.next_serial(),
        doubt=doubt,
        why=why,
        messages=messages,
        continues=continues,
        unsure=unsure,
        elsewhere=elsewhere,
    )
    if doubt is not Doubt.ANSWER:
        turn.memory.prompt = None
    return ask_again(turn)


def hold_too(turn: Dialogue, held: Held, said: Said) -> list[Reply]:
    if len(held.messages) + len(turn.memory.queued) >= _MOST_HELD:
        raise TooLarge("保留中のメッセージが多すぎます。先に質問に答えてから送り直してください。")
    apart = turn.memory.queued or said.starts_incident or _about_something_else(turn, held, said)
    (turn.memory.queued if apart else held.messages).append(said)
    if held.doubt is not Doubt.MODE and (
        why := mode_doubt(turn, said.text, None, turn.default_mode)
    ):
        held.doubt, held.why, held.elsewhere = Doubt.MODE, why, ""
    return ask_again(turn)


def _about_something_else(turn: Dialogue, held: Held, said: Said) -> bool:
    facts, now = _read_together(turn, held)[1], turn.tx.time_on(turn.drill)
    known = sameness.Known(assess(facts, now).form, facts, turn.towns)
    told = Facts().updated(recording.reading_of(turn, None, said).changes)
    return bool(sameness.difference(known, said.text, told, now))


def ask_again(turn: Dialogue, first: str = "") -> list[Reply]:
    held = turn.memory.held
    assert held
    current = turn.current()
    lines = [first, held.why, *_contents(turn, held)]
    if sends_as_new(turn, held):
        lines.append("このまま「送信」すると、新しい事案の第1報として送ります。")
    elif held.elsewhere and not held.unsure:
        lines.append("このまま「送信」すると、その事案の報として送ります。")
    elif sends_as_same(held) and held.doubt is Doubt.ENDED:
        lines.append("このまま「送信」すると、事案を再開して続報を送ります。")
    elif sends_as_same(held):
        lines.append("このまま「送信」すると、同じ事案として送ります。")
    else:
        lines.append("選ぶまで、この内容は送信されません。")
    if later := len(turn.memory.queued):
        lines.append(f"※後のメッセージ{later}件は別の内容のため、この後で読み取ります。")
    about = None if held.doubt is Doubt.MODE else current
    return turn.say(about, lines, _choices(turn, held))


def sends_as_new(turn: Dialogue, held: Held) -> bool:
    current = turn.current()
    same_mode = current is not None and current.mode is turn.default_mode
    new = not (held.continues or held.unsure or held.elsewhere)
    return held.doubt in (Doubt.DIFFERENT, Doubt.SILENCE) and new and same_mode


def sends_as_same(held: Held) -> bool:
    return held.doubt in (Doubt.SILENCE, Doubt.ENDED) and held.continues and not held.unsure


def take(turn: Dialogue, serial: str | None = None) -> list[Said]:
    held = turn.memory.held
    if held is None or (serial is not None and held.serial != whole_number(serial)):
        raise Refused("この質問には回答済みです。「状況」で今の内容を確認できます。")
    turn.memory.held = None
    return [turn.recalled(said) for said in held.messages]


def refuse_to_leave(turn: Dialogue, incident: Incident) -> None:
    """The waiting question is about the current incident, so that must stay current."""
    if turn.memory.held and turn.memory.incident != incident.id:
        raise StillHeld


@action("held_new")
def as_new(turn: Dialogue, serial: str | None = None, mode: str = "") -> list[Reply]:
    chosen = next((one for one in Mode if one.value == mode), turn.default_mode)
    held, messages = turn.memory.held, take(turn, serial)
    elsewhere = held and held.doubt is Doubt.DIFFERENT
    inherited = _same_disaster(turn, messages[0], chosen) if elsewhere else {}
    return recording.start(turn, messages, chosen, inherited=inherited)


def _same_disaster(turn: Dialogue, said: Said, mode: Mode) -> Changes:
    """「野田村で全壊2棟」 during an earthquake is that earthquake, in another municipality."""
    current, told = turn.current(), Facts().updated(recording.reading_of(turn, None, said).changes)
    if current is None or current.mode is not mode or sameness.announces_incident(said.text, told):
        return {}
    facts = current.draft.facts
    return {key: facts[key] for key in ("disaster_type", "disaster_name") if key in facts}


@action("held_same")
def as_same(turn: Dialogue, serial: str | None = None) -> list[Reply]:
    messages = take(turn, serial)
    return extend_or_reopen(turn, turn.require_current(Action.REPORT), messages)


@action("held_other")
def as_other(turn: Dialogue, serial: str | None = None) -> list[Reply]:
    held, messages = turn.memory.held, take(turn, serial)
    assert held
    other = turn.load(held.elsewhere, Action.REPORT)
    turn.focus(other)
    return extend_or_reopen(turn, turn.require_current(Action.REPORT), messages)


def extend_or_reopen(turn: Dialogue, incident: Incident, messages: list[Said]) -> list[Reply]:
    if not incident.active and not turn.thread(incident).intent:
        reopen(turn.tx, turn.actor, incident.id)
        turn.notes.append("事案を再開しました。")
    return recording.extend(turn, incident, messages)


@action("held_drop")
def drop(turn: Dialogue, serial: str | None = None) -> list[Reply]:
    take(turn, serial)
    return turn.say(None, "保留していたメッセージは使いません。")


def _read_together(turn: Dialogue, held: Held) -> tuple[Facts, Facts, list[str]]:
    """The facts without the held messages, the facts with them, and their narrative."""
    current = turn.current() if held.continues else None
    onto = turn.load(held.elsewhere) if held.elsewhere else current
    base = onto.draft.facts if onto else Facts()
    facts, unread = base, []
    for said in held.messages:
        text = without_framing(turn.recalled(said).text)
        reading = turn.read_on(said.model_copy(update={"text": text}), turn.drill, facts, None)
        facts = facts.updated(reading.changes)
        unread += [*reading.unread, *(one.phrase for one in reading.ambiguities)]
    return base, facts, unread


def _contents(turn: Dialogue, held: Held) -> list[str]:
    (base, facts, unread), now = _read_together(turn, held), turn.tx.time_on(turn.drill)
    lines = [*readback.changed_lines(facts, base, now), *readback.narrative_lines(unread)]
    if photos := sum(said.photo is not None for said in held.messages):
        lines.append(f"・写真: {photos}枚")
    decision = Decision.of(assess(facts, now))
    return lines + (readback.verdict_lines(decision) if decision.report and not base else [])


def _choices(turn: Dialogue, held: Held) -> list[Button]:
    serial, current = held.serial, turn.current()
    if held.doubt is Doubt.MODE:
        return [button(mode.label, "held_mode", serial, mode.value) for mode in Mode]
    if held.doubt is Doubt.ANSWER:
        return [
            button("回答にする", "held_answer", serial),
            button("事案の情報", "held_facts", serial),
        ]
    new = [button("新しい事案", "held_new", serial)]
    if not turn.message.mode and current and (turn.drill or current.mode is not Mode.LIVE):
        modes = (Mode.LIVE, Mode.DRILL)
        new = [button(f"新しい事案({m.label})", "held_new", serial, m.value) for m in modes]
    same = button("再開して追加" if held.doubt is Doubt.ENDED else "同じ事案", "held_same", serial)
    if held.elsewhere:
        there, here = (
            button("その事案", "held_other", serial),
            button("今の事案", "held_same", serial),
        )
        return [there, here, *new, button("使わない", "held_drop", serial)]
    amend = []
    if held.doubt is Doubt.ENDED and current and current.standing_report:
        amend = [word_button("訂正", current.id)]
    return [*new, same, *amend, button("使わない", "held_drop", serial)]
