"""Keeping 本番 and 訓練 apart in the chat commands that are not about one incident."""

import re

from bot.actions import Turn
from incidents.errors import Refused
from incidents.terms import Mode

_MODE_WORD = re.compile(r"【?(本番|訓練|テスト)(?:】\s*|\s+|$)")


def refuse_other_mode(turn: Turn, mode: Mode) -> None:
    held = turn.message.mode
    if held is not None and held is not mode:
        raise Refused(f"このチャットは{held.label}専用です。{mode.label}のものは扱えません。")


def mode_and_rest(turn: Turn, text: str) -> tuple[Mode, str]:
    """The mode that the text begins by naming, or else the chat's own; and the rest of it."""
    if found := _MODE_WORD.match(text):
        mode = next(mode for mode in Mode if mode.label == found[1])
        refuse_other_mode(turn, mode)
        return mode, text[found.end() :]
    return turn.mode, text
