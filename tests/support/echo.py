"""A conversation that only repeats what it hears, for testing what carries it."""

from bot.messages import Reply


class Echo:
    """Set `special[text]` to a function of (tx, user) to answer that text differently."""

    def __init__(self):
        self.heard, self.special = [], {}

    def __call__(self, tx, user, message):
        self.heard.append((user.id, message))
        if message.text in self.special:
            return self.special[message.text](tx, user)
        return [Reply(f"{user.id}: {message.text or message.payload}")]

    def answers(self, text, *replies):
        self.special[text] = lambda tx, user: list(replies)

    @property
    def messages(self):
        return [message for _, message in self.heard]
