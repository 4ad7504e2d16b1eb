"""A loopback stand-in for the site that serves JMA's feeds."""

import hashlib
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from tests.support.telegrams import QUAKE, at


class JmaSite:
    """`pages` maps a path to its bytes, a status code, or a URL to redirect to."""

    def __init__(self):
        self.pages, self.requests, self._entries = {}, [], {}
        site = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                status, headers, body = site._answer(self.path, self.headers["If-None-Match"])
                site.requests.append((self.path, status))
                self.send_response(status)
                for name, value in {**headers, "Content-Length": len(body)}.items():
                    self.send_header(name, str(value))
                self.end_headers()
                self.wfile.write(body)

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.origin = f"http://127.0.0.1:{self._server.server_port}"
        self.url = f"{self.origin}/feed"
        for feed in ("eqvol", "extra", "eqvol_l", "extra_l"):
            self.touch(feed, 0)

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()

    def publish(self, name, page, *, feed="eqvol", minute=0, title=QUAKE, link=None, summary=""):
        self.pages[f"/data/{name}"] = page
        self._entries.setdefault(feed, []).append(
            f"<entry><title>{title}</title><updated>{at(minute)}</updated>"
            f'<link href="{link or f"{self.origin}/data/{name}"}"/>'
            f"<content>{summary}</content></entry>"
        )
        self.touch(feed, minute)

    def touch(self, feed, minute):
        entries = "".join(reversed(self._entries.get(feed, [])))
        self.pages[f"/feed/{feed}.xml"] = (
            f'<feed xmlns="http://www.w3.org/2005/Atom"><updated>{at(minute)}</updated>'
            f"{entries}</feed>"
        ).encode()

    def answers_for(self, name):
        return [status for path, status in self.requests if path.endswith(f"/{name}")]

    def _answer(self, path, known_tag):
        page = self.pages.get(path, 404)
        if isinstance(page, int):
            return page, {}, b""
        if isinstance(page, str):
            return 302, {"Location": page}, b""
        tag = f'"{hashlib.sha256(page).hexdigest()}"'
        return (304, {}, b"") if tag == known_tag else (200, {"ETag": tag}, page)
