"""A small HTTP server on loopback, for standing in for an outside service."""

import contextlib
import json
import threading
import time
from dataclasses import dataclass, field
from email import policy
from email.parser import BytesParser
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl


@dataclass
class Sent:
    """A message that the bot got through."""

    chat: str
    text: str = ""
    buttons: dict[str, str] = field(default_factory=dict)
    """Payloads by label."""
    file_name: str = ""
    pdf: bytes = b""
    at: float = field(default_factory=time.monotonic)


@dataclass
class Call:
    method: str
    path: str
    headers: object
    body: bytes

    def fields(self):
        """JSON, a form or a multipart form. A file is (name, bytes)."""
        kind = self.headers.get("Content-Type", "")
        if "json" in kind:
            return json.loads(self.body)
        if "multipart" not in kind:
            return dict(parse_qsl(self.body.decode()))
        whole = f"Content-Type: {kind}\r\n\r\n".encode() + self.body
        found = {}
        for part in BytesParser(policy=policy.HTTP).parsebytes(whole).iter_parts():
            name = part.get_param("name", header="content-disposition")
            data = part.get_payload(decode=True)
            found[name] = (part.get_filename(), data) if part.get_filename() else data.decode()
        return found


class StandIn:
    """Subclasses define `answer(call) -> (status, body, headers)`. Use it as a context manager."""

    def __init__(self):
        self.sent: list[Sent] = []
        self.changed = threading.Condition()
        self.closing = False
        self._server = _Server(("127.0.0.1", 0), _Handler)
        self._server.stand_in = self
        self.url = f"http://127.0.0.1:{self._server.server_port}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        with self.changed:
            self.closing = True
            self.changed.notify_all()
        self._server.shutdown()
        self._server.server_close()

    def texts(self, chat):
        return [one.text for one in self.sent if one.chat == str(chat) and one.text]

    def pdfs(self, chat):
        return [one for one in self.sent if one.chat == str(chat) and one.pdf]


class _Server(ThreadingHTTPServer):
    request_queue_size = 256


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def handle(self):
        # The client may have been killed in the middle of a call.
        with contextlib.suppress(ConnectionError):
            super().handle()

    def do_POST(self):
        call = Call(self.command, self.path, self.headers, self._body())
        status, body, headers = self.server.stand_in.answer(call)
        data = body if isinstance(body, bytes) else json.dumps(body).encode()
        self.send_response(status)
        for name, value in {"Content-Length": str(len(data)), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(data)

    do_GET = do_POST

    def _body(self):
        if "chunked" not in self.headers.get("Transfer-Encoding", ""):
            return self._exactly(int(self.headers.get("Content-Length", 0)))
        body = b""
        while size := int(self.rfile.readline() or self._exactly(1), 16):
            body += self._exactly(size + 2)[:-2]
        self.rfile.readline()
        return body

    def _exactly(self, size):
        data = self.rfile.read(size)
        if len(data) < size:
            raise ConnectionResetError
        return data

    def log_message(self, *_):
        pass
