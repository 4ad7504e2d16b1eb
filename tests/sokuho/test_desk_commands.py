import json

import pytest

from incidents.incident.delivery import Outcome
from tests.support.world import HOTEL_FIRE, IWATE


@pytest.fixture
def desk(cli, world):
    def run(*args, fails=False):
        done = cli("desk", *args)
        assert (done.returncode != 0) == fails, done.stderr
        return done.stderr if fails else done.stdout

    return run


def test_a_held_report_is_forwarded_with_an_addition(world, desk):
    desk("policy", IWATE, "--hold-minutes", 30)
    fire = world.report()
    world.accept_all(fire)
    assert "権限" in desk("forward", fire, "--user", "sato", fails=True)
    assert "見つかりません" in desk("forward", fire, "--user", "miyagi-desk", fails=True)
    said = desk("forward", f" {fire.lower()}", "--user", "iwate-desk", "--addition", "ヘリ出動")
    assert "送信2 第1報 消防庁" in said
    assert world.incident(fire).delivery(2).owed.addition == "ヘリ出動"


def test_a_question_is_asked_and_answered(world, desk, cli):
    fire = world.report()
    assert "質問1" in desk("ask", fire, "延焼のおそれは?", "--user", "iwate-desk")
    assert cli("incident", "answer", fire, 1, "なし", "--user", "sato").returncode == 0
    assert world.incident(fire).questions[0].answer == "なし"


def test_fdma_acknowledges_and_makes_its_requests(world, desk):
    fire, fdma = world.report(HOTEL_FIRE), ("--user", "fdma-desk")
    assert "記録しました" in desk("ack", fire, "--name", "当直 甲", *fdma)
    assert "確認済み" in desk("ack", fire, *fdma)
    desk("request-direct", fire, *fdma)
    assert "第3号様式" in desk("request-form", fire, "3", *fdma)
    incident = world.incident(fire)
    assert (incident.receiver, incident.direct_requested) == ("当直 甲", True)
    assert incident.forms_asked_for == {"3"}


def test_a_failed_delivery_is_telephoned_and_retried(world, desk):
    fire = world.report()
    world.attempt(fire, 1, Outcome.REFUSED)
    desk("record-call", fire, 1, "--received-by", "当直 乙", "--user", "sato")
    assert world.incident(fire).delivery(1).receipt.by_phone
    assert "送信1 第1報 岩手県" in desk("retry", fire)
    world.accept_all(fire)
    assert "未送信の報告はありません" in desk("retry", fire, fails=True)
    assert "送信 9 はありません" in desk("retry", fire, 9, fails=True)


def test_a_policy_changes_only_in_what_is_given(desk):
    desk("policy", "30007", "--hold-minutes", 15, "--escalate-to", "iwate-desk,iwate-chief")
    desk("policy", IWATE, "--radio-code", "１５７＝逃げ遅れ", "--radio-code", "105=死亡")
    desk("policy", IWATE, "--webhook-url", "https://example.org/h", "--escalate-minutes", 5)
    shown = desk("policy", IWATE, "--radio-code", "105=", "--user", "iwate-admin")
    for part in (
        "最長15分",
        "iwate-desk → iwate-chief(5分ごと)",
        "example.org/h",
        "157=逃げ遅れ\n",
    ):
        assert part in shown
    cleared = ("--hold-minutes", 0, "--escalate-to", "", "--webhook-url", "")
    assert json.loads(desk("policy", IWATE, *cleared, "--json")) == {
        "hold_minutes": None,
        "escalate_to": [],
        "escalate_minutes": 5,
        "webhook_url": "",
        "radio_codes": {"157": "逃げ遅れ"},
    }


@pytest.mark.parametrize(
    ("options", "why"),
    [
        (("--hold-minutes", -1), "1分から"),
        (("--escalate-to", "sato"), "利用者ではありません"),
        (("--webhook-url", "http://example.org/"), "https://"),
        (("--radio-code", "157"), "157=逃げ遅れ"),
        (("--user", "iwate-desk"), "権限"),
    ],
)
def test_a_bad_policy_is_refused_with_the_reason(desk, options, why):
    assert why in desk("policy", IWATE, *options, fails=True)


def test_the_webhook_secret_is_printed_alone_and_stays_until_renewed(desk):
    secret = desk("webhook-secret", IWATE)
    assert len(bytes.fromhex(secret)) == 32
    assert desk("webhook-secret", IWATE) == secret != desk("webhook-secret", IWATE, "--renew")
