"""The conversation with officers and desks. It knows no messenger; see docs/chat.md."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bot.conversation.responding import Conversation

__all__ = ["Conversation"]


def __getattr__(name: str) -> object:
    # Notices import `memory` in every command, which must not load the reader.
    if name == "Conversation":
        from bot.conversation.responding import Conversation

        return Conversation
    raise AttributeError(name)
