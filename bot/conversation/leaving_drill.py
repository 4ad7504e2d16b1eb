"""訓練離脱: a player goes back to real duty while the drill carries on."""

from bot.actions import action, typed_command
from bot.conversation.dialogue import Dialogue
from bot.conversation.memory import recall
from bot.conversation.steering import forget_incident
from bot.messages import Reply
from bot.notices.drills import BACK_TO_LIVE, current_drill
from incidents.drills import running


@typed_command("訓練離脱", "訓練から抜けて本番に戻る")
def _leave_typed(turn: Dialogue, _: str = "") -> list[Reply]:
    return leave(turn, current_drill(turn.tx, turn.actor.id).id)


@action("drill_leave")
def leave(turn: Dialogue, drill_id: str) -> list[Reply]:
    running.leave(turn.tx, turn.actor, drill_id)
    forget_incident(turn.tx, turn.actor.id)
    turn.memory = recall(turn.tx, turn.actor.id, turn.message.mode)
    if turn.message.mode:
        return [Reply("【訓練】訓練から離脱しました。")]
    return [Reply(f"【訓練】訓練から離脱しました。\n{BACK_TO_LIVE}")]
