import io
import json
import subprocess
from pathlib import Path

import pytest
from PIL import Image

from bot.conversation import Conversation
from bot.mailbox import web_chat
from bot.mailbox.transcript import lines_after
from incidents.commands.erasing import ContentErased, Erasure
from sokuho.mailing import work_until_idle
from tests.support.dumping import tables_holding
from tests.support.smtp import MailServer

FIRE = "久慈市で住宅火災、死者は3名です"
PRIVATE = "死者は3名です".encode()


@pytest.fixture
def say(world):
    keys = iter(range(100))

    def run(text, user="sato", **more):
        respond = Conversation(mail_configured=True).respond
        web_chat.say(world.db, respond, user, str(next(keys)), text=text, **more)

    return run


def listed(cli, *args):
    return json.loads(cli(*args, "--json").stdout)


def erase(cli, digest, *more):
    return cli("erase", "content", digest[:12], "--reason", "本人の申出", *more)


def bytes_on_disk(world):
    """Of SQLite's file and its log. PostgreSQL makes no such promise.

    Read by another process: closing the file in this one would drop SQLite's locks on it.
    """
    if world.db.engine.dialect.name != "sqlite":
        return b""
    database = Path(world.db.engine.url.database)
    return subprocess.check_output(["cat", *database.parent.iterdir()])


def test_a_message_goes_from_every_table_and_the_history_still_verifies(world, say, cli):
    say(FIRE)
    say("送信")
    (fire,) = (one["id"] for one in listed(cli, "incidents"))
    (message,) = listed(cli, "erase", "list", fire)
    assert (message["text"], message["by"]) == (FIRE, "sato")
    shown = listed(cli, "show", fire)["reports"]
    assert tables_holding(world.db, PRIVATE)

    assert erase(cli, message["digest"], "--user", "iwate-admin").returncode == 0

    assert tables_holding(world.db, PRIVATE) == set()
    assert cli("verify").returncode == 0
    assert listed(cli, "show", fire)["reports"] == shown
    assert [one["kind"] for one in listed(cli, "erase", "list", fire)] == ["erased"]
    assert "すでに消去済み" in erase(cli, message["digest"]).stdout
    assert [event.reason for event in world.events(fire, ContentErased)] == ["本人の申出"]
    with world.db.read() as tx:
        assert lines_after(tx, "sato")[0].reply.text == "(消去済み)"
    assert PRIVATE not in bytes_on_disk(world)


def test_an_erased_photo_is_left_out_of_mail_that_has_yet_to_go(world, say, cli):
    Image.effect_noise((64, 64), 80).save(picture := io.BytesIO(), "PNG")
    say(FIRE, photo=picture.getvalue())
    say("送信")
    (fire,) = (one["id"] for one in listed(cli, "incidents"))
    for content in listed(cli, "erase", "list", fire):
        assert erase(cli, content["digest"]).returncode == 0
    for trace in (picture.getvalue()[100:140], PRIVATE):
        assert tables_holding(world.db, trace) == set()
        assert trace not in bytes_on_disk(world)
    with MailServer() as server:
        work_until_idle(server.serving(world.sokuho))
    assert [name[-4:] for name in server.to("iwate@example.org")[0].files] == [".pdf"]


def test_a_held_message_in_no_incident_is_found_and_erased_on_the_record(world, say, cli):
    say(FIRE)
    say("送信")
    say("野田村で林野火災 架空太郎さんのたき火が原因らしい")
    found = listed(cli, "erase", "find", "架空太郎")
    assert [one["incidents"] for one in found] == [[], []]
    digest = found[0]["digest"]
    assert "サーバー管理者だけ" in erase(cli, digest, "--user", "iwate-admin").stderr

    assert erase(cli, digest).returncode == 0

    assert tables_holding(world.db, "架空太郎".encode()) == set()
    with world.db.read() as tx:
        assert [entry.event.reason for entry in tx.history(Erasure, digest)] == ["本人の申出"]
    say("負傷者2名")
    assert len(listed(cli, "incidents")) == 1


def test_a_message_queued_behind_a_held_one_is_erased_too(world, say, cli):
    for text in (
        FIRE,
        "送信",
        "野田村で林野火災 死者1名",
        "久慈市港町でバス転落の救助事故 負傷者20名 運転手は架空太郎さん",
    ):
        say(text)
    digest = listed(cli, "erase", "find", "架空太郎")[0]["digest"]

    assert erase(cli, digest).returncode == 0

    assert tables_holding(world.db, "架空太郎".encode()) == set()
    assert "conversations" not in tables_holding(world.db, digest.encode())


def test_the_same_words_from_somebody_else_are_pointed_out_and_kept(world, say, cli):
    say(FIRE)
    say(FIRE, user="morioka")
    mine = next(one for one in listed(cli, "erase", "find", FIRE) if one["by"] == "sato")
    assert "同じ内容が別に" in erase(cli, mine["digest"]).stdout
    assert {one["by"] for one in listed(cli, "erase", "find", FIRE)} == {"morioka", None}
    with world.db.read() as tx:
        assert lines_after(tx, "morioka")[0].reply.text == FIRE


def test_it_needs_an_administrator_a_reason_and_a_digest(world, say, cli):
    say(FIRE, user="sendai")
    digest = next(one["digest"] for one in listed(cli, "erase", "find", FIRE) if one["by"])
    assert "権限がありません" in erase(cli, digest, "--user", "sendai").stderr
    assert "見つかりません" in erase(cli, digest, "--user", "iwate-admin").stderr
    assert "理由を入力" in cli("erase", "content", digest, "--reason", " ").stderr
    assert "識別子" in erase(cli, "%").stderr
    assert "ありません" in erase(cli, "0" * 12).stderr
    assert len(listed(cli, "erase", "find", FIRE)) == 2
