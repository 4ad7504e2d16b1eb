"""Asking which incident a message belongs to, when it may not be the current one."""

from datetime import timedelta

from bot.conversation import holding, neighbours, sameness
from bot.conversation.dialogue import Dialogue
from bot.conversation.memory import Doubt, Said
from bot.conversation.mode_doubt import mode_doubt
from bot.conversation.steering import LONG_SILENCE
from bot.messages import Reply
from bot.notices import wording
from incidents.facts import Facts
from incidents.incident.state import Incident
from incidents.terms import IncidentStatus

_SHORT_SILENCE = timedelta(hours=1)


def ask_if_elsewhere(
    turn: Dialogue, current: Incident, said: Said, told: Facts, differs: sameness.Difference | None
) -> list[Reply] | None:
    """It names another of the organisation's open incidents, by its place or as its topic."""
    row = neighbours.named_as_topic(turn, current, said.text)
    if row is None and (place := told.text("place")):
        here = sameness.Known.of(current, turn.towns)
        leads = said.text.startswith(place) and not here.place.same_block(here.place_in(told))
        row = neighbours.at_the_place_told(turn, current, told) if differs or leads else None
    if row is None or mode_doubt(turn, said.text, current, current.mode):
        return None
    other = turn.load(row.id)
    there = sameness.Known.of(other, turn.towns)
    # 「住宅は全焼」 may be about this fire's neighbour as well as about the other fire.
    by_place = there.place.same_block(there.place_in(told))
    named = by_place or neighbours.named_as_topic(turn, current, said.text, surely=True)
    plain = named and sameness.fits(there, said.text, told, turn.now(other))
    why = f"「{wording.named(other)}」のことですか？\n今の事案は「{wording.named(current)}」です。"
    return holding.hold(
        turn, [said], Doubt.DIFFERENT, why, continues=False, unsure=not plain, elsewhere=other.id
    )


def ask_if_new(
    turn: Dialogue, current: Incident, said: Said, differs: sameness.Difference
) -> list[Reply]:
    why = f"「{wording.named(current)}」とは{differs.what}が違うようです。新しい事案ですか？"
    return holding.hold(
        turn, [said], Doubt.DIFFERENT, why, continues=False, unsure=not differs.plain
    )


def ask_if_stale(
    turn: Dialogue, current: Incident, said: Said, *, stands_alone: bool
) -> list[Reply] | None:
    """The current incident has ended, or has long been silent."""
    name, now = f"「{wording.named(current)}」", turn.now(current)
    silence = now - current.quiet_since
    if not current.active:
        why = f"{name}は{current.status.label}です。この内容はどうしますか？"
        just_closed = current.status is IncidentStatus.CLOSED and silence <= LONG_SILENCE
        return holding.hold(turn, [said], Doubt.ENDED, why, continues=True, unsure=not just_closed)
    says_which = said.text.lstrip("【").startswith("続報")
    if says_which or silence <= (_SHORT_SILENCE if stands_alone else LONG_SILENCE):
        return None
    why = f"{name}の最後の入力は{wording.when(current.quiet_since, now)}です。同じ事案ですか？"
    continues = not (stands_alone and silence > LONG_SILENCE)
    return holding.hold(turn, [said], Doubt.SILENCE, why, continues=continues)
