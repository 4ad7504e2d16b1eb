"""A stand-in for LINE WORKS: its token server, bot API and file storage, and its callbacks."""

import base64
import functools
import hmac
import itertools
import json
import re
from datetime import timedelta

import jwt
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa

from tests.support.stand_in import Sent, StandIn

BOT_SECRET, CLIENT_ID, CLIENT_SECRET = "stand-in-bot-secret", "client", "stand-in-client-secret"
SERVICE_ACCOUNT = "sokuho.serviceaccount@example.org"
TOKEN_LIFETIME = timedelta(hours=24)


@functools.cache
def _key():
    return rsa.generate_private_key(public_exponent=65537, key_size=2048)


def signed(event, secret=BOT_SECRET):
    """The `content` and `headers` of a callback."""
    body = event if isinstance(event, bytes) else json.dumps(event, ensure_ascii=False).encode()
    signature = base64.b64encode(hmac.digest(secret.encode(), body, "sha256")).decode()
    return {"content": body, "headers": {"X-WORKS-Signature": signature}}


class WorksApi(StandIn):
    """Set `interfere(call)` to return (status, body, headers) in place of the usual answer."""

    def __init__(self, folder, clock):
        super().__init__()
        self.tokens, self.files, self.unauthorised = {}, {}, 0
        self.interfere = lambda call: None
        self._clock, self._serial, self._uploads = clock, itertools.count(1), set()
        self._key_file = folder / "lineworks.key"
        pem = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8
        self._key_file.write_bytes(_key().private_bytes(*pem, serialization.NoEncryption()))

    @property
    def settings(self):
        return {
            "lineworks_bot_id": "77",
            "lineworks_bot_secret": BOT_SECRET,
            "lineworks_client_id": CLIENT_ID,
            "lineworks_client_secret": CLIENT_SECRET,
            "lineworks_service_account": SERVICE_ACCOUNT,
            "lineworks_private_key_file": str(self._key_file),
            "lineworks_api": f"{self.url}/v1.0",
            "lineworks_token_url": f"{self.url}/token",
        }

    def event(self, account, *, room=None, type="text", **content):
        issued = self._clock() + timedelta(milliseconds=next(self._serial))
        return {
            "type": "message",
            "source": {"userId": account, "domainId": 1, **({"channelId": room} if room else {})},
            "issuedTime": issued.isoformat(timespec="milliseconds").replace("+00:00", "Z"),
            "content": {"type": type, **content},
        }

    def photo(self, data):
        file_id = f"jp1.{next(self._serial)}"
        self.files[file_id] = ("photo.jpg", data)
        return file_id

    def answer(self, call):
        if outcome := self.interfere(call):
            return outcome
        if call.path == "/token":
            return self._grant(call.fields())
        expires = self.tokens.get(call.headers.get("Authorization", "").removeprefix("Bearer "))
        if expires is None or expires <= self._clock():
            self.unauthorised += 1
            return 401, {"code": "UNAUTHORIZED"}, {}
        if found := re.fullmatch("/v1.0/bots/77/(users|channels)/([^/]+)/messages", call.path):
            if (found[1] == "channels") != found[2].startswith("room"):
                return 404, {"code": "NOT_FOUND"}, {}
            return self._message(found[2], call.fields()["content"])
        return self._storage(call, call.path.rpartition("/")[2])

    def _grant(self, form):
        times = {"verify_exp": False, "verify_iat": False}
        claims = jwt.decode(form["assertion"], _key().public_key(), ["RS256"], options=times)
        if not (
            (claims["iss"], claims["sub"]) == (CLIENT_ID, SERVICE_ACCOUNT)
            and claims["iat"] <= self._clock().timestamp() < claims["exp"] <= claims["iat"] + 3600
            and (form["client_id"], form["client_secret"]) == (CLIENT_ID, CLIENT_SECRET)
            and form["grant_type"] == "urn:ietf:params:oauth:grant-type:jwt-bearer"
            and form["scope"] == "bot"
        ):
            return 401, {"error": "invalid_client"}, {}
        token = f"token{next(self._serial)}"
        self.tokens[token] = self._clock() + TOKEN_LIFETIME
        return 200, {"access_token": token, "expires_in": "86400", "token_type": "Bearer"}, {}

    def _message(self, chat, content):
        match content:
            case {"type": "text", "text": text} if 0 < len(text) <= 2000:
                self.sent.append(Sent(chat, text))
            case {"type": "button_template", "contentText": text, "actions": actions} if (
                0 < len(text) <= 1000
                and 0 < len(actions) <= 10
                and all(a["type"] == "message" and len(a["label"]) <= 20 for a in actions)
            ):
                self.sent.append(Sent(chat, text, {a["label"]: a["postback"] for a in actions}))
            case {"type": "file", "fileId": file_id} if file_id in self.files:
                name, data = self.files[file_id]
                self.sent.append(Sent(chat, file_name=name, pdf=data))
            case _:
                return 400, {"code": "INVALID_PARAMETER"}, {}
        return 201, b"", {}

    def _storage(self, call, file_id):
        if call.path == "/v1.0/bots/77/attachments":
            self._uploads.add(file_id := f"jp1.{next(self._serial)}")
            return 200, {"fileId": file_id, "uploadUrl": f"{self.url}/upload/{file_id}"}, {}
        if call.path.startswith("/upload/") and file_id in self._uploads:
            self._uploads.remove(file_id)
            self.files[file_id] = call.fields()["Filedata"]
            return 200, {"fileId": file_id}, {}
        if file_id not in self.files or call.method != "GET":
            return 404, {"code": "NOT_FOUND"}, {}
        if call.path.startswith("/storage/"):
            return 200, self.files[file_id][1], {}
        return 302, b"", {"Location": f"{self.url}/storage/{file_id}"}
