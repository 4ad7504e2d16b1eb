"""Setting aside a message that cannot be handled: its text is kept, and its sender is told."""

from bot.actions import button
from bot.mailbox import transcript
from bot.messages import Reply
from incidents.facts import checked_text
from incidents.incident.describe import one_line
from incidents.store.transaction import Transaction

_LONGEST_KEPT = 20_000


def set_aside(tx: Transaction, user_id: str | None, text: str) -> Reply:
    """The text stays in the user's transcript, from where a button adds it to the 概要."""
    text = checked_text(text[:_LONGEST_KEPT], "メッセージ", _LONGEST_KEPT)
    which = f"「{one_line(text, 20)}」" if text else "先ほどの操作"
    apology = (
        f"申し訳ありません。{which}を処理できませんでした。この内容は報告に入っていません。"
        "言い方を変えて送るか、お急ぎなら電話で報告してください。"
    )
    if not (text and user_id):
        return Reply(apology)
    line = transcript.add_said(tx, user_id, text)
    return Reply(apology, (button("文章のまま概要に入れる", "verbatim", line),))
