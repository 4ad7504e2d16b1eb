"""Answering the question about a held message in one's own words instead of a button's."""

import re

from bot.conversation.memory import Doubt, Held

_END = r"(?:です|でした|だ|で|として)?(?:お願いします)?(?:[\W_]+|$)"
_YES, _NO = r"はい|うん|ええ|そう", r"いいえ|いえ|いや|違います|ちがいます|違う"
_WHAT = r"(?:事案|件|火災|火事|事故|現場|災害)"
_SAYS = {
    "new": rf"(?:別の?|新しい|新規の?|違う){_WHAT}|別|新規",
    "same": rf"(?:同じ|同一の?|今の){_WHAT}?|(?:{_WHAT}の)?(?:続き|続報)",
    "live": r"本番|実災害|実火災|実事案|本物|訓練(?:では|じゃ)(?:ない|ありません)",
    "drill": r"訓練",
}
_OWN_WORDS = {
    choice: re.compile(rf"\W*(?:(?:{_YES}|{_NO})\W*)?(?:これは)?(?:{words}){_END}")
    for choice, words in _SAYS.items()
}
_YES_THEN_NO = [re.compile(rf"\W*(?:(?:{words})(?:です)?\W*){{1,2}}") for words in (_YES, _NO)]
_MEAN = {Doubt.DIFFERENT: ("new", "same"), Doubt.SILENCE: ("same", "new")}


def typed_choice(held: Held, text: str) -> tuple[str, str] | None:
    """The payload of the button that was meant, and whatever else the message says."""
    serial = held.serial
    if held.doubt is Doubt.ANSWER:
        return None
    if held.doubt is Doubt.MODE:
        payloads = {mode: f"held_mode|{serial}|{mode}" for mode in ("live", "drill")}
    else:
        payloads = {choice: f"held_{choice}|{serial}" for choice in ("new", "same")}
    if held.elsewhere and "今の" not in text:
        payloads["same"] = f"held_other|{serial}"
    for choice, payload in payloads.items():
        found = _OWN_WORDS[choice].match(text)
        # 「続報 …」 and 「訓練 …」 are also how any message begins.
        if found and (found.end() == len(text) or "です" in found[0]):
            return payload, text[found.end() :]
    meanings = ("other", "same") if held.elsewhere else _MEAN.get(held.doubt, ())
    for pattern, choice in zip(_YES_THEN_NO, meanings, strict=False):
        if pattern.fullmatch(text):
            return f"held_{choice}|{serial}", ""
    return None
