"""All that the mailbox knows of the conversation."""

from collections.abc import Callable

from bot.messages import Incoming, Reply
from incidents.directory.state import User
from incidents.store.transaction import Transaction

Respond = Callable[[Transaction, User, Incoming], list[Reply]]
"""`Conversation.respond`."""
