"""送信 as people really say it."""

import pytest

from bot.conversation.send_words import send_request, without_send
from incidents.terms import ReportKind
from tests.bot.conversation_suite import HOUSE, filed, kinds, only_incident


@pytest.mark.parametrize(
    "text",
    [
        *("送信。", "「送信」", "\ufeff送信 ", "送信👍", "ＳＥＮＤ", "そうしん", "これで送って"),
        *("はい、送信お願いします", "以上、送信願います", "続報送信", "第２報を送信してください"),
        *("OKです。この内容で送信で", "至急県へ送ってください！", "送信、よろしくお願いします"),
    ],
)
def test_these_ask_to_send(text):
    assert send_request(text) == ""


@pytest.mark.parametrize(
    "text",
    [
        "送信しないで",
        "送信？",
        "送信しました",
        "送信所で火災",
        "テスト送信",
        "病院へ送る",
        "はい",
        "",
    ],
)
def test_these_do_not(text):
    assert send_request(text) is None


@pytest.mark.parametrize("text", ["送信所で火災", "訓練を誤って送信", "映像を県へ送信"])
def test_a_sentence_keeps_its_own_word(text):
    assert without_send(text) == text


@pytest.mark.parametrize(
    "text", [f"{HOUSE}\n送信", f"{HOUSE}。以上、送信お願いします", f"送信 {HOUSE}"]
)
def test_facts_with_send_are_shown_first_and_it_says_so(chat, world, text):
    assert "まだ送信していません" in chat.say("sato", text)
    assert not only_incident(world).reports
    chat.say("sato", "はい、送信して")
    assert (filed(only_incident(world), "summary"), filed(only_incident(world), "dead")) == (
        [None],
        [3],
    )


def test_talk_about_sending_stays_off_the_form(chat, world):
    assert "まだ送信していません" in chat.say("sato", HOUSE, "まだ送信しないで")
    assert "送信待ち" in chat.say("sato", "送信", "続報", "送信できた？")
    assert (filed(only_incident(world), "summary"), only_incident(world).has_news) == (
        [None],
        False,
    )


def test_naming_the_kind_never_files_another_kind(chat, world):
    assert "まだ送信していません" in chat.say("sato", HOUSE, "送信", "負傷者1名", "最終報を送信")
    chat.say("sato", "最終報を送信")
    assert kinds(only_incident(world)) == [ReportKind.FIRST, ReportKind.FINAL]


@pytest.mark.parametrize("lines", [[], ["新規"], [HOUSE, "取消 誤報のため"]])
def test_a_refused_send_says_that_nothing_went(chat, lines):
    assert "何も送信していません" in chat.say("sato", *lines, "送信")
