"""The conversation's main behaviours, for any channel.

Subclass `ConversationSuite` in a class named `Test…`, and give it a `driver` fixture that returns
a `Driver` on the `world` fixture. Time is the world's fake clock, and no mail server is set.
"""

import io
from dataclasses import dataclass, field
from typing import Protocol

import sqlalchemy as sa
from PIL import Image

from bot.messages import Button
from incidents.terms import IncidentStatus, Mode, ReportKind
from projections.models.incidents import incident_list
from tests.support.world import IWATE, NODA

HOTEL = "久慈市中央1丁目のホテルで火災 23:40覚知 負傷者2名"
HOUSE = "久慈市川崎町で住宅火災 23:45覚知 死者3名"
FOREST = "野田村野田で林野火災 焼損面積15ha"


@dataclass
class Heard:
    """Everything that the user was sent in one go."""

    texts: list[str] = field(default_factory=list)
    buttons: list[Button] = field(default_factory=list)
    pdfs: list[bytes] = field(default_factory=list)
    message_id: str = ""
    """Of the user's message that this answers, for `Driver.edit`."""

    @property
    def text(self):
        return "\n".join(self.texts)

    @property
    def labels(self):
        return [button.label for button in self.buttons]

    def __contains__(self, words):
        return words in self.text

    def __getitem__(self, label):
        assert label in self.labels, self
        return self.buttons[self.labels.index(label)]


class Driver(Protocol):
    """Each method acts as that user of the world, and returns once the bot has answered.

    What is returned may also hold notices that the message caused for the same user.
    """

    def say(self, user: str, text: str) -> Heard: ...

    def press(self, user: str, button: Button) -> Heard: ...

    def edit(self, user: str, message_id: str, text: str) -> Heard: ...

    def send_photo(self, user: str, jpeg: bytes) -> Heard: ...

    def send_location(self, user: str, latitude: float, longitude: float) -> Heard: ...

    def notices(self, user: str) -> Heard:
        """What the user has been sent since they last heard anything."""


def jpeg():
    data = io.BytesIO()
    Image.new("RGB", (64, 48), "red").save(data, "JPEG")
    return data.getvalue()


def incidents(world):
    """Oldest first."""
    with world.db.read() as tx:
        ids = tx.execute(sa.select(incident_list.c.id)).scalars().all()
    return sorted((world.incident(one) for one in ids), key=lambda one: one.opened_at)


def only_incident(world):
    (incident,) = incidents(world)
    return incident


def filed(incident, key):
    return [report.filing.facts.value(key) for report in incident.reports]


def kinds(incident):
    return [report.filing.kind for report in incident.reports]


class ConversationSuite:
    def test_a_first_report_takes_two_messages(self, driver, world):
        card = driver.say("sato", HOTEL)
        for words in ("負傷者: 2人", "直接即報", "3-1(5)", "岩手県、消防庁", "あと20分"):
            assert words in card
        assert not only_incident(world).reports
        receipt = driver.say("sato", "送信")
        incident = only_incident(world)
        assert filed(incident, "injured") == [2]
        assert world.routes(incident.id) == [(1, IWATE, "prefecture"), (1, "fdma", "direct")]
        assert "送信されていません" in receipt
        assert [pdf[:5] for pdf in receipt.pdfs] == [b"%PDF-"]

    def test_further_facts_make_the_next_report(self, driver, world):
        driver.press("sato", driver.say("sato", HOUSE)["送信"])
        card = driver.say("sato", "さらに1名死亡")
        assert "死者: 3人 → 4人" in card
        driver.press("sato", card["送信"])
        assert filed(only_incident(world), "dead") == [3, 4]

    def test_a_button_pressed_twice_files_once(self, driver, world):
        send = driver.say("sato", HOUSE)["送信"]
        driver.press("sato", send)
        assert "二重には送りません" in driver.press("sato", send)
        assert len(only_incident(world).reports) == 1

    def test_an_old_button_never_files_figures_that_it_did_not_show(self, driver, world):
        old = driver.say("sato", HOUSE)["送信"]
        driver.say("sato", "負傷者5名")
        again = driver.press("sato", old)
        assert "まだ送信していません" in again
        assert not only_incident(world).reports
        driver.press("sato", again["送信"])
        assert filed(only_incident(world), "injured") == [5]

    def test_a_correction_changes_the_figure_and_carries_its_reason(self, driver, world):
        for line in (HOUSE, "送信", "訂正 死者3名→2名 重複計上のため", "送信"):
            driver.say("sato", line)
        incident = only_incident(world)
        assert kinds(incident) == [ReportKind.FIRST, ReportKind.CORRECTION]
        assert filed(incident, "dead") == [3, 2]
        assert "重複計上のため" in incident.reports[1].filing.reason

    def test_a_false_alarm_offers_a_withdrawal(self, driver, world):
        driver.say("sato", HOTEL)
        driver.say("sato", "送信")
        confirm = driver.press("sato", driver.say("sato", "誤報でした")["取消"])
        assert only_incident(world).status is IncidentStatus.OPEN
        driver.press("sato", confirm["送信"])
        assert only_incident(world).status is IncidentStatus.WITHDRAWN

    def test_a_phrase_with_two_meanings_is_asked_with_buttons(self, driver, world):
        driver.say("sato", HOUSE)
        asked = driver.say("sato", "1名死亡")
        assert only_incident(world).facts.number("dead") == 3
        driver.press("sato", next(one for one in asked.buttons if "4人" in one.label))
        assert only_incident(world).facts.number("dead") == 4

    def test_typing_a_label_presses_its_button(self, driver, world):
        assert "野田村" in driver.say("sato", "住宅火災 死者3名").labels
        driver.say("sato", "野田村")
        assert only_incident(world).origin.municipality == NODA

    def test_another_place_and_kind_asks_whether_it_is_new(self, driver, world, clock):
        driver.say("sato", HOTEL)
        driver.say("sato", "送信")
        clock.advance(minutes=1)
        asked = driver.say("sato", FOREST)
        assert "新しい事案ですか" in asked
        driver.press("sato", driver.press("sato", asked["新しい事案"])["送信"])
        hotel, forest = incidents(world)
        assert (filed(hotel, "forest_ha"), filed(forest, "forest_ha")) == ([None], [15])
        assert not hotel.has_news

    def test_a_conflict_between_officers_is_settled_with_one_tap(self, driver, world):
        driver.say("sato", HOUSE)
        driver.press("suzuki", driver.say("suzuki", "一覧")["1"])
        driver.say("sato", "死者4名")
        asked = driver.say("suzuki", "死者5名")
        assert "4人(sato)" in asked
        assert "5人(suzuki)" in asked
        driver.press("suzuki", driver.press("suzuki", asked["4人"])["送信"])
        assert filed(only_incident(world), "dead") == [4]

    def test_a_reminder_files_with_one_tap(self, driver, world):
        driver.say("sato", HOTEL)
        world.wait(minutes=5)
        reminder = driver.notices("sato")
        assert "あと15分" in reminder
        driver.press("sato", reminder["送信"])
        assert len(only_incident(world).reports) == 1

    def test_the_desk_acknowledges_and_asks_and_the_officer_answers(self, driver, world):
        driver.say("sato", HOUSE)
        driver.say("sato", "送信")
        notice = driver.notices("iwate-desk")
        assert "死者3人" in notice
        driver.press("iwate-desk", notice["受信確認"])
        driver.press("iwate-desk", notice["質問"])
        driver.say("iwate-desk", "身元は判明していますか")
        told = driver.notices("sato")
        assert "受信確認しました" in told
        assert "身元は判明していますか" in told
        driver.press("sato", told["回答"])
        driver.say("sato", "警察が確認中です")
        assert "警察が確認中です" in driver.notices("iwate-desk")

    def test_a_photo_and_a_location_go_with_the_report(self, driver, world):
        driver.say("sato", HOTEL)
        assert "写真: 1枚" in driver.send_photo("sato", jpeg())
        driver.send_location("sato", 40.19, 141.775)
        driver.say("sato", "送信")
        filing = only_incident(world).reports[0].filing
        assert len(filing.attachments) == 1
        assert filing.facts.text("coordinates") == "40.190000, 141.775000"

    def test_text_that_says_drill_is_never_mailed_as_real(self, driver, world):
        asked = driver.say("sato", "【訓練】" + HOTEL)
        driver.say("sato", "送信")
        assert incidents(world) == []
        card = driver.press("sato", asked["訓練"])
        receipt = driver.press("sato", card["送信"])
        assert card.text.startswith("【訓練】")
        assert receipt.text.startswith("【訓練】")
        assert only_incident(world).mode is Mode.DRILL

    def test_a_preview_sends_nothing(self, driver, world):
        driver.say("sato", HOTEL)
        assert len(driver.say("sato", "プレビュー").pdfs) == 1
        assert not only_incident(world).reports

    def test_a_greeting_opens_no_incident(self, driver, world):
        assert "例:" in driver.say("sato", "おはようございます")
        assert "送信" in driver.say("sato", "ヘルプ")
        assert incidents(world) == []

    def test_another_prefectures_button_shows_and_does_nothing(self, driver, world):
        card = driver.say("sato", HOTEL)
        for button in card.buttons:
            refused = driver.press("sendai", button)
            assert "見つかりません" in refused
            assert "ホテル" not in refused
        assert not only_incident(world).reports


class EditingSuite:
    """Also subclass this for a channel in which messages can be edited."""

    def test_editing_an_unsent_message_reads_it_again(self, driver, world):
        sent = driver.say("sato", HOUSE + " 負傷者1名")
        driver.edit("sato", sent.message_id, HOUSE.replace("3名", "4名"))
        facts = only_incident(world).facts
        assert (facts.number("dead"), facts.number("injured")) == (4, None)

    def test_editing_a_filed_message_offers_a_correction(self, driver, world):
        sent = driver.say("sato", HOUSE)
        driver.say("sato", "送信")
        offer = driver.edit("sato", sent.message_id, HOUSE.replace("3名", "4名"))
        assert len(only_incident(world).reports) == 1
        driver.press("sato", offer["送信"])
        incident = only_incident(world)
        assert (kinds(incident)[-1], filed(incident, "dead")) == (ReportKind.CORRECTION, [3, 4])
