from bot.conversation.responding import Conversation
from bot.mailbox.transcript import lines_after
from bot.messages import Incoming
from incidents.terms import Channel
from tests.support import telegrams as t
from tests.support.telegrams import ingest, only_incident, quake
from tests.support.world import IWATE


def notices(world, user):
    with world.db.read() as tx:
        return [line.reply for line in lines_after(tx, user)]


def say(world, user, text="", payload=""):
    with world.db.write() as tx:
        message = Incoming(Channel.TERMINAL, user, tx.now, text, payload)
        return Conversation(mail_configured=True).respond(tx, tx.directory.user(user), message)


def test_one_tap_files_once_whoever_else_taps(world):
    incident = only_incident(world, ingest(world, quake({t.KUJI: "5+"})))
    (notice,) = notices(world, "sato")
    assert "震度5強" in notice.text
    assert "あと30分" in notice.text
    tap = notice.buttons[0]
    assert tap.label == "被害確認中"
    say(world, "sato", payload=tap.payload)
    say(world, "suzuki", payload=tap.payload)
    assert sorted(world.routes(incident.id)) == [(1, IWATE, "prefecture"), (1, "fdma", "direct")]
    report = world.incident(incident.id).report()
    assert report.stamp.actor == "sato"
    assert "被害確認中" in report.filing.facts.text("summary")


def test_typing_the_label_files_each_of_a_departments_drafts_in_turn(world):
    applied = ingest(world, quake({t.KUJI: "5+", t.NODA: "5-"}))
    assert "あと1件" in say(world, "sato", "被害確認中")[-1].text
    say(world, "sato", "被害確認中")
    assert [len(world.incident(one.incident).reports) for one in applied.obligations] == [1, 1]


def test_typing_send_files_the_draft(world):
    incident = only_incident(world, ingest(world, quake({t.MORIOKA: "5-"})))
    say(world, "morioka", "送信")
    assert world.routes(incident.id) == [(1, IWATE, "prefecture")]


def test_facts_typed_after_the_notice_reach_the_draft(world):
    incident = only_incident(world, ingest(world, quake({t.MORIOKA: "5-"})))
    say(world, "morioka", "地震で負傷者2名")
    say(world, "morioka", "送信")
    assert world.incident(incident.id).report().filing.facts.number("injured") == 2


def test_a_tap_never_files_a_colleagues_unseen_figure_or_a_strangers_draft(world):
    incident = only_incident(world, ingest(world, quake({t.KUJI: "5-"})))
    tap = notices(world, "sato")[0].buttons[0]
    say(world, "sendai", payload=tap.payload)
    world.state(incident.id, user="suzuki", dead=4)
    assert "4人" in say(world, "sato", payload=tap.payload)[0].text
    assert not world.incident(incident.id).reports


def test_a_cancellation_is_told_and_disarms_the_button(world):
    filed, untouched = ingest(world, quake({t.MORIOKA: "5-", t.KUJI: "5-"})).obligations
    world.file(filed.incident, user="morioka")
    ingest(world, quake({}, info="取消", minute=5))
    assert "送信済みの報告はそのまま" in notices(world, "morioka")[-1].text
    assert "下書きを終了しました" in notices(world, "sato")[-1].text
    say(world, "sato", "被害確認中")
    assert not world.incident(untouched.incident).reports


def test_an_officer_is_told_where_jma_differs(world):
    world.draft({"intensity": "6弱"}, user="morioka")
    ingest(world, quake({t.MORIOKA: "5+"}))
    assert "入力が「6弱」、気象庁が「5強」" in notices(world, "morioka")[-1].text


def test_regions_alone_oblige_nobody_and_the_desk_hears_once(world):
    for minute in (0, 1):
        assert not ingest(world, t.regions("6-", minute=minute, status="訓練")).obligations
    (notice,) = notices(world, "iwate-desk")
    assert notice.text.startswith("【訓練】")
    assert "岩手県沿岸北部(震度6弱)" in notice.text
    assert not notices(world, "sato")


def test_the_desk_hears_of_an_area_that_the_directory_lacks(world):
    ingest(world, quake({t.KUJI: "5-", "0320200": "5+"}))
    (notice,) = notices(world, "iwate-desk")
    assert "久慈市(震度5弱)" in notice.text
    assert "0320200" in notice.text
    assert not notices(world, "miyagi-desk")


def test_a_warning_first_seen_late_is_told_when_a_fresh_telegram_repeats_it(world):
    ingest(world, t.weather({t.MORIOKA: "33"}, minute=-120), quiet=True)
    assert not notices(world, "morioka") + notices(world, "iwate-desk")
    ingest(world, t.weather({t.MORIOKA: "33"}, state="継続"))
    assert notices(world, "morioka")[0].buttons[0].label == "被害確認中"
