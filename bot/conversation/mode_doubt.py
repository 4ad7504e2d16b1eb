"""Noticing that a message may not be in the mode that it would get."""

import re
from datetime import timedelta

from bot.conversation.dialogue import Dialogue
from bot.notices import wording
from incidents.incident.state import Incident
from incidents.terms import Mode

_DENIED = r"(?:では(?:な|あり)|でな[いく]|じゃな|に(?:あら|非))"
_SAYS_PRACTICE = re.compile(
    rf"(?:訓\s?練|くんれん|演習|テスト|ﾃｽﾄ|試験(?:送信|通報))(?![校所場塔棟生]|施設|センター|コース|{_DENIED})"
)
_SAYS_REAL = re.compile(
    rf"本番(?!{_DENIED}|同様|さながら|を想定)|実災害|実火災|実事案|訓練{_DENIED}"
)
_DECLARES_PRACTICE = re.compile(r"(?:訓練|テスト)(?:です|でした|[】\])）]|$)")
_PRACTICE_GOES_COLD = timedelta(minutes=30)


def mode_doubt(turn: Dialogue, text: str, incident: Incident | None, mode: Mode) -> str:
    """Why it is unsure that text meant for that incident, or for a new one, is in that mode."""
    if turn.message.mode not in (None, Mode.LIVE):
        if _SAYS_REAL.search(text):
            turn.notes.append(f"⚠このチャットは{mode.label}専用です。本番の宛先には届きません。")
        return ""
    # A real accident during training is asked about once, not in every message.
    confirmed = (
        incident and turn.thread(incident).mode_confirmed and not _DECLARES_PRACTICE.search(text)
    )
    if mode is Mode.LIVE and not confirmed and (word := _SAYS_PRACTICE.search(text)):
        return f"「{word[0]}」とあります。本番ですか、訓練ですか？"
    if mode is not Mode.LIVE and (word := _SAYS_REAL.search(text)):
        return f"「{word[0]}」とありますが、今は{mode.label}です。本番ですか、訓練ですか？"
    if incident is None:
        return ""
    which = f"直前の事案は{mode.label}の「{wording.named(incident)}」です。本番ですか、訓練ですか？"
    if turn.drill != turn.memory.drill and (turn.drill or mode is not Mode.LIVE):
        return ("訓練が始まっています。" if turn.drill else "訓練は終了しています。") + which
    last = turn.memory.practised_at
    cold = mode is not Mode.LIVE and last and turn.tx.now - last > _PRACTICE_GOES_COLD
    return which if cold and not turn.drill else ""


def new_mode_doubt(turn: Dialogue, text: str, mode: Mode) -> str:
    """Somebody who is practising alone may expect 新規 to be practice too."""
    if why := mode_doubt(turn, text, None, mode):
        return why
    last, at = turn.current(), turn.memory.practised_at
    practising = (
        last and last.mode is not Mode.LIVE and at and turn.tx.now - at <= _PRACTICE_GOES_COLD
    )
    if last and practising and mode is Mode.LIVE and not _SAYS_REAL.search(text):
        return f"直前の事案は{last.mode.label}でした。この事案は本番ですか、訓練ですか？"
    return ""


def names_a_mode(text: str) -> bool:
    return bool(_SAYS_PRACTICE.search(text) or _SAYS_REAL.search(text))
