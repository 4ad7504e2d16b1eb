import hashlib
import hmac
import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from incidents.actors import OPERATOR
from incidents.errors import Forbidden
from incidents.terms import Mode
from projections.delivery import posting
from projections.delivery.webhooks import webhook_secret
from tests.projections.delivery.desks import attempts, statuses
from tests.support.world import IWATE, MIYAGI, START

WEBHOOK = 2


class _Receiving(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.server.posts.append((self.path, self.headers, body))
        answer = self.server.answers.pop(0) if self.server.answers else 200
        if answer == "drop":
            return
        if answer != "hang":
            self.send_response(200 if answer == "endless" else answer)
            self.send_header("Location", "/elsewhere")
            self.send_header("Content-Length", str(10**12 if answer == "endless" else 0))
            self.end_headers()
        if answer in ("hang", "endless"):
            self.rfile.read(1)

    def log_message(self, *_):
        pass


@pytest.fixture
def receiver(world):
    with HTTPServer(("127.0.0.1", 0), _Receiving) as http:
        http.posts, http.answers = [], []
        http.url = f"http://127.0.0.1:{http.server_port}/hooks/t0ken"
        world.set_policy(IWATE, webhook_url=http.url)
        thread = threading.Thread(target=http.serve_forever, args=(0.01,))
        thread.start()
        yield http
        http.shutdown()
        thread.join()


def test_a_report_arrives_as_signed_json_without_the_unfiled_draft(world, receiver, deliver):
    fire = world.report()
    world.state(fire, dead=99)
    deliver()
    ((_, headers, body),) = receiver.posts
    secret = webhook_secret(world.db, OPERATOR, IWATE)
    signed = headers["Sokuho-Timestamp"].encode() + b"." + body
    signature = hmac.new(secret.encode(), signed, hashlib.sha256).hexdigest()
    assert headers["Sokuho-Signature"] == f"sha256={signature}"
    assert int(headers["Sokuho-Timestamp"]) == START.timestamp()
    document = json.loads(body)
    assert document["id"] == headers["Idempotency-Key"]
    assert (document["incident"]["id"], document["report"]["facts"]["dead"]) == (fire, 3)
    assert b'"dead":99' not in body
    assert "t0ken" not in str(world.incident(fire).deliveries)


@pytest.mark.parametrize(
    ("answer", "outcome"),
    [(503, "deferred"), (429, "deferred"), ("drop", "unknown"), ("hang", "unknown")],
)
def test_a_retry_has_the_same_key_and_body(
    world, receiver, deliver, clock, monkeypatch, answer, outcome
):
    if answer == "hang":
        monkeypatch.setattr(posting, "TIMEOUT_SECONDS", 1.5)
    receiver.answers.append(answer)
    fire = world.report()
    deliver()
    monkeypatch.undo()
    assert statuses(world, fire)[::2] == [("prefecture", "sent"), ("forwarded", "sent")]
    clock.advance(seconds=2)
    deliver()
    assert attempts(world, fire, WEBHOOK) == [[outcome], ["accepted"]]
    assert len({(headers["Idempotency-Key"], body) for _, headers, body in receiver.posts}) == 1


@pytest.mark.parametrize("answer", [307, 404])
def test_a_redirect_or_refusal_waits_for_a_mended_url(world, receiver, deliver, answer):
    receiver.answers.append(answer)
    fire = world.report()
    deliver()
    assert attempts(world, fire, WEBHOOK) == [["refused"]]
    world.set_policy(IWATE, webhook_url=receiver.url + "-new")
    deliver()
    assert [path for path, _, _ in receiver.posts] == ["/hooks/t0ken", "/hooks/t0ken-new"]


def test_an_endless_answer_is_not_read(world, receiver, deliver):
    receiver.answers.append("endless")
    fire = world.report()
    deliver()
    assert attempts(world, fire, WEBHOOK) == [["accepted"]]


def test_a_receiver_that_is_down_has_certainly_not_had_it(world, receiver, deliver):
    receiver.shutdown()
    receiver.server_close()
    fire = world.report()
    deliver()
    assert attempts(world, fire, WEBHOOK) == [["deferred"]]


def test_drills_are_never_posted(world, receiver, deliver, server):
    world.report(mode=Mode.DRILL)
    deliver()
    assert (receiver.posts, len(server.mails)) == ([], 2)


def test_each_organisation_has_its_own_secret_for_its_administrators(world):
    admin = world.actor("iwate-admin")
    secret = webhook_secret(world.db, admin, IWATE)
    assert secret == webhook_secret(world.db, OPERATOR, "30007")
    assert secret != webhook_secret(world.db, OPERATOR, MIYAGI)
    assert secret != webhook_secret(world.db, admin, IWATE, renew=True)
    for actor, org in ((admin, MIYAGI), (world.actor("iwate-desk"), IWATE)):
        with pytest.raises(Forbidden):
            webhook_secret(world.db, actor, org)
