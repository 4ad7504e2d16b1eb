"""Messages that report nothing: greetings, thanks, and a bare yes or no."""

import re

from bot.conversation.words import folded

_PLEASANTRY = (
    r"おはよう(?:ございます)?|こんにち[はわ]|こんばん[はわ]|はじめまして|もしもし|どうも|失礼(?:いた)?します"
    r"|お?(?:疲れ|つかれ)(?:様|さま)?(?:です|でした)?|ご苦労(?:様|さま)(?:です|でした)?|すみません|以上(?:です)?"
    r"|(?:了解|りょうかい|承知)(?:です|(?:いた)?しました)?|(?:わか|分か)りました|ありがとう(?:ございま(?:す|した))?"
    r"|(?:よろしく|宜しく)?お願い(?:いた)?します|よろしく|お世話になります|ok|hello|hi|thanks"
    r"|(?:まだ)?(?:送信しない|送らない)で(?:ください)?|(?:ちょっと|少し)?待って(?:ください)?|少々お待ちください"
    r"|(?:続報|追記|補足|第\d{1,3}報)(?:です|(?:が)?あります)?"
)
_SMALL_TALK = re.compile(rf"(?:{_PLEASANTRY}|\W){{1,20}}")
_BARE_ANSWER = re.compile(
    r"はい|いいえ|うん|あり|なし|不明|スキップ|\d{1,6}[人名棟台]?|\d{1,2}[:時]\d{0,2}分?頃?"
)
_DOES_NOT_KNOW = re.compile(
    r"(?:不明|未確認|確認中|調査中|スキップ|パス|次|あとで|後で|(?:わ|分)か(?:らない|りません))(?:です)?"
)
_LONGEST = 60


def is_small_talk(text: str) -> bool:
    return len(text) <= _LONGEST and bool(_SMALL_TALK.fullmatch(folded(text) or "."))


def is_bare_answer(text: str) -> bool:
    return bool(_BARE_ANSWER.fullmatch(folded(text)))


def does_not_know(text: str) -> bool:
    return bool(_DOES_NOT_KNOW.fullmatch(folded(text)))


def asks_the_bot(text: str) -> bool:
    return len(text) <= _LONGEST and text.rstrip().endswith(("?", "？", "ですか", "ますか"))
