"""The conversation suite's drivers for the two messengers."""

from bot.messages import Button
from tests.bot.conversation_suite import Heard
from tests.support.lineworks import signed

ACCOUNTS = {"sato": "101", "suzuki": "102", "sendai": "103", "iwate-desk": "104"}


class _Driver:
    def __init__(self, api):
        self.api, self._heard = api, dict.fromkeys(ACCOUNTS, 0)

    def notices(self, user, message_id=""):
        self.api.settle()
        theirs = [sent for sent in self.api.sent if sent.chat == ACCOUNTS[user]]
        new, self._heard[user] = theirs[self._heard[user] :], len(theirs)
        return Heard(
            texts=[sent.text for sent in new if sent.text],
            buttons=[Button(*button) for sent in new for button in sent.buttons.items()],
            pdfs=[sent.pdf for sent in new if sent.pdf],
            message_id=message_id,
        )


class TelegramDriver(_Driver):
    def say(self, user, text, **content):
        message = self.api.say(ACCOUNTS[user], text, **content)["message"]
        return self.notices(user, str(message["message_id"]))

    def press(self, user, button):
        self.api.press(ACCOUNTS[user], button.payload)
        return self.notices(user)

    def edit(self, user, message_id, text):
        self.api.edit(self.api.message(ACCOUNTS[user], message_id=int(message_id)), text)
        return self.notices(user, message_id)

    def send_photo(self, user, jpeg):
        return self.say(user, None, photo=self.api.photo(jpeg))

    def send_location(self, user, latitude, longitude):
        return self.say(user, None, location={"latitude": latitude, "longitude": longitude})


class LineWorksDriver(_Driver):
    def say(self, user, text, **content):
        event = self.api.event(ACCOUNTS[user], **({"text": text} if text else {}), **content)
        assert self.api.post(**signed(event)).is_success
        return self.notices(user)

    def press(self, user, button):
        return self.say(user, button.label, postback=button.payload)

    def send_photo(self, user, jpeg):
        return self.say(user, None, type="image", fileId=self.api.photo(jpeg))

    def send_location(self, user, latitude, longitude):
        return self.say(user, None, type="location", latitude=latitude, longitude=longitude)
