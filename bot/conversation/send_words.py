"""The many ways to say 送信, alone or around a message's facts."""

import re
import unicodedata

_LONGEST = 40
_MARKS = r"[^\w?]"
_LEAD_IN = (
    r"(?:はい|うん|ok(?:です)?|了解(?:です)?|以上(?:です|で)?|(?:それ)?では|じゃあ?|至急|すぐに?|とりあえず"
    r"|(?:これ|この内容|上記(?:の?内容)?)[でを]|[こそ]のまま|(?:県|消防庁)[へに]"
    r"|(?:第[0-9０-９一二三四五六七八九十]{1,3}報|続報|即報|報告)(?:を|として)?)"
)
_PLEASE = r"(?:を?(?:よろしく)?(?:お?願い|おねがい)(?:(?:いた|致)?します|ます)?|よろしく)"
_VERB = (
    rf"(?:送信|そうしん|ソウシン|送付|提出|send)"
    rf"(?:して(?:ください|下さい|くれ)?|(?:いた|致)?します|する|せよ|です|で|ok)?(?:{_MARKS}*{_PLEASE})?"
)
_WHOLE = re.compile(
    rf"(?:{_LEAD_IN}|{_MARKS})*(?:(最終報|訂正|取消)報?(?:を|として|で)?{_MARKS}*)?"
    rf"(?:{_VERB}|送(?:って(?:ください|下さい)?|る|ります|れ)){_MARKS}*"
)
_CLOSING = re.compile(rf"(?:^|[\s。、,，])(?:{_LEAD_IN}[\s、]?){{0,2}}{_VERB}[^\w?？]*$")
_OPENING = re.compile(rf"{_VERB}[\s。、:：]+")
_ASKS_IF_SENT = re.compile(
    r"(?:もう)?(?:送信(?:でき|され|し)(?:た|ました|て(?:い?る|い?ます))|送信済み?(?:です)?|送信(?=\?)"
    r"|(?:届い|送れ)(?:た|て(?:い?る|い?ます))|(?:届き|送れ)ました)[かの]?\W*"
)


def send_request(text: str) -> str | None:
    """None unless the whole message asks to send; then the kind of 報 that it names, if any."""
    found = _WHOLE.fullmatch(_plain(text))
    return found[1] or "" if found else None


def asks_if_sent(text: str) -> bool:
    return bool(_ASKS_IF_SENT.fullmatch(_plain(text)))


def without_send(text: str) -> str:
    """Without a 「送信」 before or after the facts."""
    text = text.strip()
    closing, opening = _CLOSING.search(text, max(len(text) - _LONGEST, 0)), _OPENING.match(text)
    return text[opening.end() if opening else 0 : closing.start() if closing else None].strip()


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold() if len(text) <= _LONGEST else ""
