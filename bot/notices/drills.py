"""What players and controllers are told as a drill goes on, and what they can type."""

from bot.actions import Turn, action, button, typed_command
from bot.drill_context import finds_drill
from bot.mailbox.outbox import tell
from bot.messages import Reply
from incidents.directory.state import Directory, User
from incidents.drills import events, running
from incidents.drills.script import Inject
from incidents.drills.state import Drill, DrillStatus
from incidents.errors import Refused
from incidents.store.transaction import Transaction
from incidents.streams import Entry
from incidents.terms import Role
from incidents.times import clock_time
from projections.models.drills import drill_played_by
from projections.reacting import reacts_to

_FOR_REAL = "実際の災害を報告するときは、先に「本番」と送ってください。"
BACK_TO_LIVE = "これから送る内容は【本番】として扱います。"
_INJECTS_REPEATED = 5


@finds_drill
def _played_by(tx: Transaction, user: User) -> str | None:
    return drill_played_by(tx, user.id)


@reacts_to(events.DrillStarted)
def announce(tx: Transaction, drill: Drill, event: events.DrillStarted, entry: Entry) -> None:
    _start_afresh(tx, drill)
    lines = (
        f"【訓練】「{drill.name}」を始めます。訓練時刻は{clock_time(entry.stamp.at)}{_pace(drill)}です。",
        "これから始める事案は訓練として扱い、本番の宛先には送りません。",
        _FOR_REAL,
    )
    tell(tx, drill.playing, Reply("\n".join(lines), (button("訓練離脱", "drill_leave", drill.id),)))


@reacts_to(events.InjectGiven)
def give(tx: Transaction, drill: Drill, event: events.InjectGiven, entry: Entry) -> None:
    inject = drill.injects[event.number]
    audience = drill.audience(inject)
    players = [user for user in drill.playing if drill.players[user] in audience]
    tell(tx, players, Reply(_inject_text(tx, drill, inject)))


@reacts_to(events.DrillPaused, events.DrillResumed, events.SpeedChanged)
def tell_the_time(tx: Transaction, drill: Drill, event: object, entry: Entry) -> None:
    now = clock_time(entry.stamp.at)
    if isinstance(event, events.DrillPaused):
        text = f"訓練を一時停止しました({now})。入力は訓練のままです。\n{_FOR_REAL}"
    elif isinstance(event, events.DrillResumed):
        text = f"訓練を再開しました。訓練時刻は{now}{_pace(drill)}です。"
    else:
        text = f"訓練の時計を{drill.speed:g}倍速にしました。訓練時刻は{now}です。"
    tell(tx, drill.playing, Reply(f"【訓練】{text}"))


@reacts_to(events.DrillEnded)
def dismiss_players(tx: Transaction, drill: Drill, event: events.DrillEnded, entry: Entry) -> None:
    _start_afresh(tx, drill)
    why = f"({event.reason})" if event.reason else ""
    text = f"【訓練】「{drill.name}」を{drill.status.label}しました{why}。\n{BACK_TO_LIVE}"
    tell(tx, drill.playing, Reply(text))


@reacts_to(events.RealIncidentNoted)
def alert(tx: Transaction, drill: Drill, event: events.RealIncidentNoted, entry: Entry) -> None:
    org = tx.directory.org(entry.stamp.org).name
    text = (
        f"【本番】訓練「{drill.name}」に参加中の{org}で、本番の事案が始まりました"
        f"({entry.stamp.name}、事案番号 {event.incident_id})。訓練を続けるか判断してください。"
    )
    buttons = [button("訓練を中止", "drill_abort", drill.id)]
    if drill.status is DrillStatus.RUNNING:
        buttons.insert(0, button("訓練を一時停止", "drill_pause", drill.id))
    tell(tx, _controllers(tx.directory, drill), Reply(text, tuple(buttons)))


@reacts_to(events.PlayerLeft)
def note_leaver(tx: Transaction, drill: Drill, event: events.PlayerLeft, entry: Entry) -> None:
    text = f"【訓練】{entry.stamp.name}が「{drill.name}」から離脱しました。"
    tell(tx, _controllers(tx.directory, drill), Reply(text))


@typed_command("付与", "訓練時刻と、受け取った状況付与を見る")
def repeat_injects(turn: Turn, _: str = "") -> list[Reply]:
    drill = current_drill(turn.tx, turn.actor.id)
    given = (drill.injects[number] for number in drill.given)
    mine = [inject for inject in given if drill.players[turn.actor.id] in drill.audience(inject)]
    now = clock_time(turn.tx.time_on(drill.id))
    state = (
        f"【訓練】「{drill.name}」{drill.status.label}。訓練時刻は{now}、付与は{len(mine)}件です。"
    )
    return [
        Reply(state),
        *(Reply(_inject_text(turn.tx, drill, one)) for one in mine[-_INJECTS_REPEATED:]),
    ]


@action("drill_pause")
def pause(turn: Turn, drill_id: str) -> list[Reply]:
    running.pause(turn.tx, turn.actor, drill_id)
    return [Reply("【訓練】一時停止しました。", (button("訓練を再開", "drill_resume", drill_id),))]


@action("drill_resume")
def resume(turn: Turn, drill_id: str) -> list[Reply]:
    running.resume(turn.tx, turn.actor, drill_id)
    return [Reply("【訓練】再開しました。")]


@action("drill_abort")
def abort(turn: Turn, drill_id: str) -> list[Reply]:
    from projections.drills import control

    control.abort(turn.tx, turn.actor, drill_id, "本番の事案に対応するため")
    return [Reply("【訓練】中止しました。参加者は本番に戻りました。")]


def _start_afresh(tx: Transaction, drill: Drill) -> None:
    """What a player types next must not continue an incident of the other mode."""
    from bot.conversation.steering import forget_incident  # Too heavy for every command to load.

    for user in drill.playing:
        forget_incident(tx, user)


def current_drill(tx: Transaction, user_id: str) -> Drill:
    drill_id = drill_played_by(tx, user_id)
    if drill_id is None:
        raise Refused("参加中の訓練はありません。")
    return tx.get(Drill, drill_id)


def _inject_text(tx: Transaction, drill: Drill, inject: Inject) -> str:
    lines = (
        f"【訓練】状況付与 {clock_time(drill.given[inject.number].at)}",
        f"{inject.source or '訓練統制'} → {drill.addressees(inject, tx.directory)}",
        inject.text,
    )
    return "\n".join(lines)


def _pace(drill: Drill) -> str:
    return "" if drill.speed == 1 else f"({drill.speed:g}倍速)"


def _controllers(directory: Directory, drill: Drill) -> list[str]:
    staff = directory.staff(drill.org, Role.CONTROLLER) or directory.staff(drill.org, Role.ADMIN)
    if not staff and not drill.started_by and directory.fdma:
        staff = directory.staff(directory.fdma.id, Role.CONTROLLER, Role.ADMIN)
    return [drill.started_by, *(user.id for user in staff)]
