"""Fictional incidents that between them use all five forms."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path

from bot.conversation import Conversation
from bot.terminal import Terminal
from incidents.times import clock_time
from sokuho.demo.cast import USERS
from sokuho.demo.clock import DemoClock
from sokuho.mailing import work_until_idle
from sokuho.wiring import Sokuho


@dataclass(frozen=True)
class Scene:
    heading: str
    user: str
    lines: tuple[str, ...]
    """`{aware}` stands for a time a few minutes before the scene."""


SCENES = (
    Scene(
        "A hotel fire: 直接即報, an update and a correction (第1号様式)",
        "kuji",
        (
            "{aware}覚知 久慈市見本町1丁目のホテルで火災 3階客室から出火 重症2名 宿泊客40名避難",
            "送信",
            "さらに軽症3名 重症者1名が死亡 焼損床面積180㎡",
            "送信",
            "訂正 軽症は2名の誤り",
            "送信",
        ),
    ),
    Scene("The prefecture's desk acknowledges it", "desk", ("受信確認",)),
    Scene(
        "Oil in a river (第2号様式)",
        "miyako",
        (
            "{aware}覚知 宮古市見本町の工場で屋外タンクから重油約4,500Lが漏えいし河川へ流出 "
            "オイルフェンスで回収中 けが人なし",
            "送信",
        ),
    ),
    Scene(
        "A pile-up, in triage colours (第3号様式)",
        "morioka",
        ("{aware}覚知 盛岡市見本通で多重衝突の救急事故 赤2 黄5 緑9", "送信"),
    ),
    Scene(
        "A storm: the outline with its 別紙, then the figures (第4号様式 その1, その2)",
        "kuji",
        (
            "新規 大雨により野田村で河川が氾濫 床上浸水12棟 床下浸水40棟 災害対策本部設置 "
            "避難指示 320世帯 780人",
            "送信",
            "様式: その2 床上浸水18棟 軽傷2名 断水240戸 停電1,100戸 道路: 6",
            "送信",
        ),
    ),
)

STILL_UNSENT = Scene(
    "One draft is left unsent, so that the board shows its clock",
    "morioka",
    ("新規 {aware}覚知 盛岡市見本山で林野火災 約12ha焼損 けが人なし",),
)


def play(
    scene: Scene, sokuho: Sokuho, clock: DemoClock, folder: Path, say: Callable[[str], None]
) -> None:
    def bot_says(text: str) -> None:
        say("\n".join(f"    {line}" for line in text.splitlines()) + "\n")

    terminal = Terminal(
        sokuho.db, Conversation(mail_configured=False), scene.user, folder, bot_says
    )
    aware = clock_time(clock() - timedelta(minutes=6))
    say(f"== {scene.heading} ==\n")
    for line in scene.lines:
        text = line.format(aware=aware)
        say(f"{USERS[scene.user][0]}> {text}")
        terminal.say(text)
        work_until_idle(sokuho)
        clock.advance(minutes=1)
