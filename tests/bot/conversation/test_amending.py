"""訂正, 取消, 最終報, 再開 and edited messages."""

import pytest

from bot.conversation import Conversation
from bot.conversation.nudging import nudge_the_undecided
from bot.mailbox.files import sheet_for
from bot.messages import FormFile
from incidents.terms import IncidentStatus, ReportKind
from tests.bot.conversation_suite import FOREST, HOUSE, filed, incidents, kinds, only_incident


@pytest.fixture
def first(chat):
    sent = chat.say("sato", HOUSE)
    chat.say("sato", "送信")
    return sent


@pytest.mark.parametrize(
    "lines",
    [
        ["訂正 死者は2名の誤り"],
        ["訂正 死者2名"],
        ["訂正します。死者は2名でした"],
        ["訂正：死者３名→２名　重複計上のため"],
        ["【訂正】死者3名ではなく2名"],
        ["訂正 重複計上のため", "死者2名"],
        ["訂正 死者2名", "重複計上のため"],
        ["死者2名に訂正します", "重複計上のため"],
        ["死者2名", "訂正", "重複計上のため"],
        ["訂正 死者は3名の誤り", "送信", "2名"],
    ],
)
def test_a_correction_gets_its_figure_and_its_reason_in_any_order(chat, world, first, lines):
    chat.say("sato", *lines, "送信")
    incident = only_incident(world)
    assert (kinds(incident)[1:], filed(incident, "dead")) == ([ReportKind.CORRECTION], [3, 2])
    assert incident.reports[1].filing.reason
    assert filed(incident, "summary") == [None, None]


@pytest.mark.parametrize("line", ["訂正", "取消", "訂正 送信", "報告を取り消してください"])
def test_without_a_reason_nothing_is_sent(chat, world, first, line):
    assert "理由を送ってください" in chat.say("sato", line, "送信")
    assert len(only_incident(world).reports) == 1


@pytest.mark.parametrize(
    "text", ["場所は久慈市中央2丁目の誤り", "久慈市川崎町ではなく久慈市中央2丁目"]
)
def test_a_place_is_corrected_without_the_words_around_it(chat, world, first, text):
    chat.say("sato", f"訂正 {text}", "送信")
    assert filed(only_incident(world), "place")[-1] == "久慈市中央2丁目"


def test_a_place_in_the_reason_does_not_move_the_incident(chat, world, first):
    chat.say("sato", "訂正 死者2名 1名は野田村で生存が確認されたため", "送信")
    assert filed(only_incident(world), "place") == ["久慈市川崎町"] * 2


@pytest.mark.parametrize("line", ["取消 誤報のため", "最終報"])
def test_a_withdrawal_or_final_report_left_unsent_is_chased_once(chat, world, clock, first, line):
    chat.say("sato", line)
    clock.advance(minutes=3)
    assert [nudge_the_undecided(world.db, Conversation(True)) for _ in range(2)] == [1, 0]
    chat.press("sato", chat.notices("sato")["送信"])
    assert not only_incident(world).active


def test_a_cancelled_correction_leaves_nothing_for_the_next_report(chat, world, first):
    chat.say("sato", "訂正 死者は2名の誤り", "やめる")
    assert not only_incident(world).has_news


def test_a_correction_survives_a_visit_to_another_incident(chat, world, clock, first):
    house = only_incident(world).id
    clock.advance(minutes=1)
    chat.say("sato", "訂正 死者は2名の誤り", f"新規 {FOREST}", "送信", house[-5:].lower(), "送信")
    assert [kinds(one)[-1] for one in incidents(world)] == [ReportKind.CORRECTION, ReportKind.FIRST]


def test_an_updates_button_never_sends_a_withdrawal(chat, world, first):
    update = chat.say("sato", "負傷者1名")["送信"]
    chat.say("sato", "取消 誤報のため")
    assert "まだ送信していません" in chat.press("sato", update)
    assert len(only_incident(world).reports) == 1


def test_new_figures_call_off_a_waiting_withdrawal(chat, world, first):
    assert "取消をやめました" in chat.say("sato", "取消", "死者4名")
    chat.say("sato", "送信")
    assert kinds(only_incident(world))[-1] is ReportKind.UPDATE


def test_withdrawing_an_unsent_draft_sends_nothing(chat, world):
    chat.say("sato", HOUSE, "取消", "送信", "誤報のため", "送信")
    incident = only_incident(world)
    assert (incident.status, incident.reports) == (IncidentStatus.DISMISSED, [])


def test_a_draft_called_off_in_a_sentence_is_not_sent(chat, world):
    chat.say("sato", HOUSE, "誤報のため取り消します", "送信")
    assert only_incident(world).status is IncidentStatus.DISMISSED


def test_a_waiting_correction_ends_with_a_colleagues_withdrawal(chat, world, clock, first):
    chat.say("sato", "訂正 死者は2名の誤り")
    chat.say("suzuki", "一覧", "1", "取消 誤報のため", "送信")
    clock.advance(minutes=1)
    chat.say("sato", "ホテル火災 死者5名", "送信")
    assert filed(incidents(world)[1], "dead") == [5]


def test_a_forgotten_correction_does_not_swallow_the_next_days_fire(chat, world, clock, first):
    chat.say("sato", "訂正 死者は2名の誤り")
    clock.advance(days=1)
    assert "訂正は未送信" in chat.say("sato", "住宅火災 死者5名", "送信")
    assert [filed(one, "dead") for one in incidents(world)] == [[3], [5]]


def test_the_end_of_another_fire_does_not_close_this_one(chat, world, first):
    chat.say("sato", f"最終報 {FOREST}", "送信", "使わない", "送信")
    assert kinds(only_incident(world)) == [ReportKind.FIRST]


def test_the_final_report_is_offered_once_the_fire_is_out(chat, world, clock, first):
    assert "最終報" not in chat.say("sato", "負傷者1名").labels
    clock.advance(hours=1)
    chat.press("sato", chat.say("sato", "0:30鎮火")["最終報"])
    chat.say("sato", "送信")
    assert only_incident(world).status is IncidentStatus.CLOSED


def test_an_explanation_replaces_a_reason_that_was_only_the_figures(chat, world, first):
    chat.say("sato", "訂正 死者2名", "重複計上のため 送信", "送信")
    assert only_incident(world).reports[1].filing.reason == "重複計上のため"


def test_a_corrected_use_reaches_the_cell_that_the_form_prints(chat, world, first):
    chat.say("sato", "訂正 住宅ではなくホテルでした", "送信")
    assert filed(only_incident(world), "occupancy") == ["住宅", "ホテル"]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("誤報のため取り消します", ReportKind.WITHDRAWAL),
        ("誤報でした。先ほどの報告は取消でお願いします", ReportKind.WITHDRAWAL),
        ("避難指示を取り消します", ReportKind.UPDATE),
        ("応援要請は不要のため取消", ReportKind.UPDATE),
        ("負傷者なし。これで最終報とします", ReportKind.FINAL),
        ("第2報(最終報) 負傷者なし", ReportKind.FINAL),
        ("詳細は最終報で報告します", ReportKind.UPDATE),
    ],
)
def test_the_kind_of_report_can_be_said_in_a_sentence(chat, world, first, text, kind):
    chat.say("sato", text, "送信")
    assert kinds(only_incident(world)) == [ReportKind.FIRST, kind]


@pytest.mark.parametrize(
    ("line", "kind"),
    [
        ("訂正 死者は2名の誤り", ReportKind.CORRECTION),
        ("最終報", ReportKind.FINAL),
        ("取消 誤報のため", ReportKind.WITHDRAWAL),
    ],
)
def test_a_preview_is_marked_as_what_is_waiting(chat, world, first, line, kind):
    assert f"第2報({kind.label})の下書き" in chat.say("sato", line, "プレビュー")
    with world.db.read() as tx:
        sheet = sheet_for(tx, "sato", FormFile(only_incident(world).id))
    assert (sheet.kind, sheet.number, sheet.digest) == (kind, 2, "")


def test_figures_soon_after_the_final_report_reopen_it_as_announced(chat, world, first):
    assert "再開して続報を送ります" in chat.say("sato", "最終報", "送信", "死者4名")
    chat.say("sato", "送信")
    assert filed(only_incident(world), "dead") == [3, 3, 4]


@pytest.mark.parametrize(("ending", "hours"), [("最終報 負傷者なし", 7), ("取消 誤報のため", 0)])
def test_after_the_end_more_figures_wait_until_it_is_reopened(
    chat, world, clock, first, ending, hours
):
    chat.say("sato", ending, "送信")
    clock.advance(hours=hours)
    assert "まだ送信していません" in chat.say("sato", "死者4名", "送信")
    assert len(only_incident(world).reports) == 2
    chat.say("sato", "再開", "送信")
    assert filed(only_incident(world), "dead") == [3, 3, 4]


def test_after_the_end_another_fire_plainly_starts(chat, world, clock, first):
    chat.say("sato", "最終報", "送信")
    clock.advance(minutes=1)
    assert "新しい事案にしました" in chat.say("sato", "住宅火災 死者5名")
    assert [one.facts.number("dead") for one in incidents(world)] == [3, 5]


def test_an_edited_addition_is_not_counted_twice(chat, world):
    sent = chat.say("sato", HOUSE, "さらに1名死亡")
    for text, dead in (("さらに2名死亡", 5), ("さらに3名死亡", 6), ("さらに1名死亡", 4)):
        chat.edit("sato", sent.message_id, text)
        assert only_incident(world).facts.number("dead") == dead


def test_an_edit_replaces_its_narrative_and_leaves_later_figures(chat, world):
    sent = chat.say("sato", f"{HOUSE} 現場は騒然")
    chat.say("sato", "死者5名")
    heard = chat.edit("sato", sent.message_id, HOUSE.replace("3名", "4名") + " 道路は渋滞")
    facts = only_incident(world).facts
    assert (facts.number("dead"), facts.text("summary")) == (5, "道路は渋滞")
    assert "その後に更新" in heard


def test_an_edit_never_runs_a_command(chat, world):
    chat.edit("sato", chat.say("sato", HOUSE, "状況").message_id, "送信")
    assert not only_incident(world).reports
