"""A stand-in for the Telegram Bot API that keeps its rules on offsets and lengths."""

import itertools
import json
import time

from tests.support.stand_in import Sent, StandIn

TOKEN = "4200:stand-in-secret"
BOT = {"id": 4200, "is_bot": True, "first_name": "即報", "username": "example_sokuho_bot"}


def refusal(code, description, **parameters):
    body = {"ok": False, "error_code": code, "description": description}
    return code, {**body, "parameters": parameters} if parameters else body, {}


class BotApi(StandIn):
    """`say`, `edit` and `press` queue an update and return it; `sent` is what the bot got through.

    Set `interfere(method, fields)` to return a `refusal` in place of the usual answer.
    """

    def __init__(self, clock=None):
        super().__init__()
        self.pending, self.calls, self.answered, self.files = [], [], [], {}
        self.webhook = None
        self.holds_polls = True
        self.interfere = lambda method, fields: None
        self.update_ids, self._message_ids = itertools.count(1000), itertools.count(1)
        self._now = (lambda: clock().timestamp()) if clock else time.time

    @property
    def settings(self):
        return {"telegram_token": TOKEN, "telegram_api": self.url}

    @property
    def environment(self):
        return {f"SOKUHO_{name.upper()}": value for name, value in self.settings.items()}

    def message(self, account, text=None, *, chat=None, **content):
        kind = "private" if chat is None else "supergroup"
        return {
            "message_id": next(self._message_ids),
            "date": int(self._now()),
            "from": {"id": int(account), "is_bot": False, "first_name": "Example"},
            "chat": {"id": int(chat or account), "type": kind},
            **({} if text is None else {"text": text}),
            **content,
        }

    def update(self, **content):
        return {"update_id": next(self.update_ids), **content}

    def push(self, *updates):
        with self.changed:
            self.pending += updates
            self.changed.notify_all()
        return updates[-1]

    def say(self, account, text=None, **content):
        return self.push(self.update(message=self.message(account, text, **content)))

    def edit(self, original, text):
        edited = {**original, "text": text, "edit_date": int(self._now())}
        return self.push(self.update(edited_message=edited))

    def press(self, account, payload, *, chat=None):
        under = self.message(account, "…", chat=chat)
        query = {"id": f"press{under['message_id']}", "from": under["from"], "data": payload}
        return self.push(self.update(callback_query={**query, "message": {**under, "from": BOT}}))

    def photo(self, data):
        """The `photo` field of a message with this picture."""
        file_id = f"file{len(self.files)}"
        self.files[file_id] = data
        return [{"file_id": "thumbnail", "width": 90}, {"file_id": file_id, "width": 1280}]

    def answer(self, call):
        if call.path.startswith(f"/file/bot{TOKEN}/"):
            self.calls.append("download")
            return 200, self.files[call.path.rpartition("/")[2]], {}
        if not call.path.startswith(f"/bot{TOKEN}/"):
            return refusal(401, "Unauthorized")
        method, fields = call.path.rpartition("/")[2], call.fields()
        self.calls.append(method)
        outcome = self.interfere(method, fields) or getattr(self, f"_{method}")(fields)
        return outcome if isinstance(outcome, tuple) else (200, {"ok": True, "result": outcome}, {})

    def _getMe(self, fields):
        return BOT

    def _getUpdates(self, fields):
        if self.webhook:
            return refusal(409, "Conflict: can't use getUpdates method while webhook is active")
        offset, wait = int(fields.get("offset", 0)), int(fields.get("timeout", 0))
        with self.changed:
            self.pending = [update for update in self.pending if update["update_id"] >= offset]
            self.changed.wait_for(lambda: self.pending or self.closing, wait * self.holds_polls)
            return self.pending[:100]

    def _sendMessage(self, fields):
        text, markup = fields.get("text", ""), json.loads(fields.get("reply_markup", "{}"))
        keys = [key for row in markup.get("inline_keyboard", ()) for key in row]
        if not 0 < len(text.strip().encode("utf-16-le")) <= 4096 * 2 or "parse_mode" in fields:
            return refusal(400, "Bad Request: message is too long")
        if any(len(key["callback_data"].encode()) > 64 for key in keys):
            return refusal(400, "Bad Request: BUTTON_DATA_INVALID")
        buttons = {key["text"]: key["callback_data"] for key in keys}
        self.sent.append(Sent(fields["chat_id"], text, buttons))
        return {**self.message(fields["chat_id"], text), "from": BOT}

    def _sendDocument(self, fields):
        name, data = fields[fields["document"].removeprefix("attach://")]
        self.sent.append(Sent(fields["chat_id"], file_name=name, pdf=data))
        return {**self.message(fields["chat_id"]), "from": BOT}

    def _getFile(self, fields):
        if fields["file_id"] not in self.files:
            return refusal(400, "Bad Request: invalid file_id")
        if len(self.files[fields["file_id"]]) > 20_000_000:
            return refusal(400, "Bad Request: file is too big")
        return {"file_id": fields["file_id"], "file_path": f"photos/{fields['file_id']}"}

    def _answerCallbackQuery(self, fields):
        self.answered.append(fields["callback_query_id"])
        return True

    def _setWebhook(self, fields):
        self.webhook = fields
        return True

    def _deleteWebhook(self, fields):
        self.webhook = None
        return True
