"""The shipped scenario, played at speed by scripted players: one late, one with a bad figure."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from bot.conversation import Conversation
from bot.messages import Incoming
from incidents.actors import OPERATOR
from incidents.commands import delivering, desk
from incidents.commands.organisations import set_policy
from incidents.directory.state import Policy
from incidents.drills.state import Drill
from incidents.incident import deadlines, routing
from incidents.incident.state import Incident
from incidents.terms import Channel
from intake.scenario.files import import_sample
from projections.drills import control
from projections.drills.cards import cards_pdf
from projections.drills.review import Review, review_of
from projections.drills.review_pdf import review_pdf
from projections.drills.review_tables import headline
from sokuho.demo.cast import IWATE, KUJI, MIYAKO, MORIOKA
from sokuho.demo.clock import DemoClock
from sokuho.mailing import work_until_idle
from sokuho.wiring import Sokuho

SPEED = 6
CAST = {"A市": [MORIOKA], "B市": [MIYAKO], "C市": [KUJI]}
_ENDS_AT = 12 * 60 + 30
_DESK_TAKES = 3


@dataclass(frozen=True)
class Move:
    """What a player types, so many minutes after an inject. 送信 follows."""

    inject: int
    after: int
    user: str
    lines: tuple[str, ...]


MOVES = (
    Move(2, 5, "morioka", ("9時00分 地震発生 震度5強 被害は確認中",)),
    Move(3, 12, "miyako", ("9時00分 地震発生 震度5弱",)),
    Move(4, 8, "kuji", ("9時00分 久慈市で地震 震度5強",)),
    Move(6, 9, "morioka", ("負傷者4人",)),
    Move(9, 11, "morioka", ("震度6強 死者2人 負傷者18人",)),
    Move(
        10,
        13,
        "kuji",
        ("新規 久慈市の石油コンビナート等特別防災区域で原油タンク火災 9時55分覚知 負傷者2人",),
    ),
    # Twelve minutes late.
    Move(11, 42, "miyako", ("地震による土砂崩れで全壊3棟 行方不明者4人",)),
    # The inject said 42.
    Move(14, 8, "morioka", ("死者5人 負傷者24人",)),
    Move(15, 10, "miyako", ("死者2人 行方不明者2人 負傷者6人",)),
    Move(
        18, 14, "morioka", ("新規 化学工場の毒劇物施設から塩素ガスが漏えい 11時50分覚知 負傷者6人",)
    ),
)


def play_drill(
    sokuho: Sokuho, clock: DemoClock, folder: Path, say: Callable[[str], None]
) -> Review:
    """Writes drill-cards.pdf and drill-review.pdf. It moves the clock on by 35 minutes."""
    db, controller = sokuho.db, sokuho.actor("controller")
    scenario = import_sample(db, controller).scenario
    (folder / "drill-cards.pdf").write_bytes(cards_pdf(scenario))
    with db.write() as tx:
        usual = tx.directory.policy(IWATE)
        set_policy(tx, OPERATOR, IWATE, Policy(**{**dict(usual), "hold_minutes": 10}))
        drill = control.start(tx, controller, scenario.id, CAST, speed=SPEED)
    say(f"訓練 {drill.id}「{drill.name}」を{SPEED}倍速で始めます(付与{len(drill.injects)}件)。")

    _play(sokuho, clock, drill)

    with db.write() as tx:
        control.end(tx, controller, drill.id)
        set_policy(tx, OPERATOR, IWATE, usual)
    with db.read() as tx:
        review = review_of(tx, controller, drill.id)
    (folder / "drill-review.pdf").write_bytes(review_pdf(review))
    say(headline(review))
    for found in review.findings:
        duty = found.duty
        say(f"No.{duty.inject.number} {duty.org_name}: {found.verdict}({found.particulars})")
    return review


def _play(sokuho: Sokuho, clock: DemoClock, drill: Drill) -> None:
    moves = {(drill.injects[move.inject].minute or 0) + move.after: move for move in MOVES}
    desk_rounds = {minute + _DESK_TAKES for minute in moves}
    injects = {inject.minute for inject in drill.injects.values() if inject.minute}
    conversation = Conversation(mail_configured=sokuho.settings.smtp_url is not None)
    now = min(injects)
    for minute in sorted({*moves, *desk_rounds, *injects, _ENDS_AT}):
        clock.advance(seconds=(minute - now) * 60 / SPEED)
        now = minute
        if minute in desk_rounds:
            _work_the_desk(sokuho, drill.id)
        if move := moves.get(minute):
            for text in (*move.lines, "送信"):
                with sokuho.db.write() as tx:
                    message = Incoming(Channel.TERMINAL, move.user, tx.now, text)
                    conversation.respond(tx, tx.directory.user(move.user), message)
        work_until_idle(sokuho)


def _work_the_desk(sokuho: Sokuho, drill_id: str) -> None:
    """The prefecture confirms what has come, and passes it on."""
    actor = sokuho.actor("desk")
    with sokuho.db.write() as tx:
        for incident in (tx.get(Incident, one) for one in control.incidents_of(tx, drill_id)):
            if any(mail.owed.to == IWATE for mail in deadlines.unacknowledged(incident)):
                delivering.acknowledge(tx, actor, incident.id)
            if routing.held_reports(incident):
                desk.forward(tx, actor, incident.id)
