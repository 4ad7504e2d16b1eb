"""One web chat message, handled exactly once. `transcript.lines_after` reads the answers."""

import re
from datetime import datetime

from bot.mailbox import arrivals, transcript
from bot.mailbox.arrivals import Arrival
from bot.mailbox.photos import checked_photo, keep_photo
from bot.mailbox.respond import Respond
from bot.messages import MAX_PAYLOAD_BYTES, Incoming, Location
from incidents.errors import InvalidInput, TooLarge
from incidents.facts import checked_text
from incidents.store.database import Database
from incidents.terms import Channel

MAX_TEXT_LENGTH = 20_000
_KEY = re.compile(r"[!-~]{1,100}")


class TooFast(TooLarge):
    """Nothing was recorded, so the same key can be sent again later."""


def say(
    db: Database,
    respond: Respond,
    user_id: str,
    key: str,
    *,
    text: str = "",
    payload: str = "",
    photo: bytes | None = None,
    location: Location | None = None,
    said_at: datetime | None = None,
) -> bool:
    """False if the user has sent this key before. With a payload, `text` is the button's label."""
    if not _KEY.fullmatch(key):
        raise InvalidInput("メッセージの識別子が正しくありません。画面を読み込み直してください。")
    text = checked_text(text, "メッセージ", MAX_TEXT_LENGTH)
    payload = checked_text(payload, "ボタンの内容", MAX_PAYLOAD_BYTES)
    if not (text or payload or photo or location):
        raise InvalidInput("メッセージを入力してください。")
    checked = checked_photo(photo) if photo else None
    with db.write() as tx:
        user = tx.directory.user(user_id)
        account, own_key = f"web:{user.id}", f"{key} {user.id}"
        if arrivals.seen(tx, Channel.WEB_CHAT, own_key):
            return False
        if arrivals.too_fast(tx, account):
            raise TooFast(arrivals.TOO_FAST)
        arrivals.note(tx, Channel.WEB_CHAT, own_key, Arrival.MESSAGE, account)
        message = Incoming(
            channel=Channel.WEB_CHAT,
            chat=user.id,
            said_at=min(said_at or tx.now, tx.now),
            text="" if payload else text,
            payload=payload,
            message_id=key,
            photo=keep_photo(tx, checked) if checked else None,
            location=location,
        )
        marks = ("[写真]" if photo else "", "[位置]" if location else "")
        said = " ".join(filter(None, (*marks, text))) or "[ボタン]"
        # The user's line goes in first, ahead of any notice that their message causes.
        transcript.add_said(tx, user.id, said)
        transcript.add_replies(tx, user.id, respond(tx, user, message))
    return True
