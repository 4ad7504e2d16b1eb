"""Whatever is typed or pressed, in whatever order."""

import inspect
import random
from itertools import product

import pytest

from bot.actions import ACTIONS
from bot.conversation.words import COMMANDS
from bot.messages import MAX_LABEL_LENGTH, MAX_PAYLOAD_BYTES
from incidents.terms import Mode
from tests.bot.conversation_suite import FOREST, HOTEL, HOUSE, incidents, only_incident

TEXTS = [
    *(
        HOTEL,
        HOUSE,
        FOREST,
        "震度5",
        "死者4名",
        "1名死亡",
        "2名",
        "なし",
        "誤報でした",
        "了解",
        "現場は騒然",
    ),
    *(
        "訂正 死者は2名の誤り",
        "取消 誤報のため",
        "最終報 0:30鎮火",
        "これは訓練です",
        "本番 バス横転",
    ),
    *(
        "質問 原因は",
        "回答 調査中",
        "転送 補足です",
        "移管 盛岡市",
        "\x00\udc80",
        "送信",
        "送信",
        "送信",
    ),
]


def wander(chat, world, seed, steps):
    """Yields each reply."""
    chance, buttons, sent = random.Random(seed), {}, []
    for _ in range(steps):
        user = chance.choice(["sato", "sato", "sato", "suzuki", "iwate-desk", "fdma-desk"])
        offered, roll = buttons.setdefault(user, []), chance.random()
        if roll < 0.4 and offered:
            heard = chat.press(user, chance.choice(offered[-8:]))
        elif roll < 0.45 and sent:
            heard = chat.edit(*chance.choice(sent[-5:]), chance.choice(TEXTS))
        elif roll < 0.48:
            world.wait(minutes=chance.choice([1, 20, 400]))
            continue
        else:
            heard = chat.say(user, chance.choice(TEXTS if roll < 0.85 else sorted(COMMANDS)))
            sent.append((user, heard.message_id))
        offered += heard.buttons + chat.notices(user).buttons
        yield heard


@pytest.mark.parametrize("seed", range(3))
def test_every_message_is_answered_within_the_messengers_limits(chat, world, seed):
    for heard in wander(chat, world, seed, 120):
        assert heard.text.strip()
        for button in heard.buttons:
            assert 0 < len(button.label) <= MAX_LABEL_LENGTH
            assert len(button.payload.encode()) <= MAX_PAYLOAD_BYTES


def test_a_drill_chat_marks_everything_and_leaves_real_incidents_alone(drill_chat, world):
    real = world.report()
    for heard in wander(drill_chat, world, 1, 150):
        assert all(text.startswith("【訓練】") for text in heard.texts), heard
    assert [one.id for one in incidents(world) if one.mode is not Mode.DRILL] == [real]
    with world.db.read() as tx:
        history = tx.history(type(world.incident(real)), real)
    assert [entry for entry in history if entry.stamp.channel == "terminal"] == []


@pytest.mark.parametrize("user", ["sendai", "morioka", "miyagi-desk", "fdma-desk"])
def test_no_payload_shows_or_changes_another_organisations_incident(chat, world, user):
    chat.say("sato", HOUSE, "送信")
    before = only_incident(world)
    ours = [
        name for name, does in ACTIONS.items() if does.__module__.startswith("bot.conversation")
    ]
    for name, other in product(ours, ("1", before.id)):
        more = len(inspect.signature(ACTIONS[name]).parameters) - 2
        heard = chat.forge(user, "|".join([name, before.id, *[other] * more]))
        assert "川崎町" not in heard, name
    assert only_incident(world).version == before.version


@pytest.mark.parametrize(
    "payload",
    ["nothing", "file", "file|{}|x", "pick|{}|1|9", "set|{}|dead", "word|{}|x", "show|\x00"],
)
def test_a_broken_payload_is_harmless(chat, world, payload):
    chat.say("sato", HOUSE)
    before = only_incident(world)
    assert "「状況」" in chat.forge("sato", payload.format(before.id))
    assert only_incident(world).version == before.version
