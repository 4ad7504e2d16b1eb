"""Cutting a reply into messages that a messenger accepts."""

from bot.mailbox.messenger import Limits
from bot.messages import Reply

_CHOOSE = "選んでください。"


def split_reply(reply: Reply, limits: Limits) -> list[Reply]:
    """The buttons go under the end of the text."""
    texts = split_text(reply.text, limits.text)
    if not reply.buttons:
        return [Reply(text) for text in texts]
    texts += split_text(texts.pop(), limits.text_with_buttons) if texts else [_CHOOSE]
    parts = [Reply(text) for text in texts[:-1]]
    for start in range(0, len(reply.buttons), limits.buttons):
        buttons = reply.buttons[start : start + limits.buttons]
        parts.append(Reply("(続き)" if start else texts[-1], buttons))
    return parts


def split_text(text: str, limit: int) -> list[str]:
    """Cut at a line's or sentence's end where there is one, so that no figure is cut in two."""
    parts = []
    while text:
        # Messengers count UTF-16 units, so an emoji or 𠮷 is two.
        head = text[:limit].encode("utf-16-le")[: limit * 2].decode("utf-16-le", "ignore")
        if len(head) < len(text):
            ends = (head.rfind(mark, len(head) // 2) + 1 for mark in "\n。、 ")
            head = head[: next(filter(None, ends), len(head))]
        text = text[len(head) :]
        if head.strip():
            parts.append(head.strip("\n"))
    return parts
