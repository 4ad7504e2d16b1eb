"""When mail does not get through: trying again, and recording the telephone call."""

from bot.actions import action
from bot.conversation.dialogue import Dialogue, whole_number
from bot.messages import Reply
from bot.notices import wording
from incidents.commands import delivering
from incidents.errors import NotFound, Refused
from incidents.incident.delivery import Delivery
from incidents.incident.state import Incident
from incidents.policy import Action


@action("retry")
def _retry(turn: Dialogue, incident_id: str, delivery_id: str) -> list[Reply]:
    incident, delivery = _delivery(turn, incident_id, delivery_id)
    if not turn.mail_configured:
        raise Refused("メールサーバーが未設定のため再送できません。電話やFAXで報告してください。")
    delivering.retry(turn.tx, turn.actor, incident.id, delivery.owed.id)
    return turn.say(incident, f"{_what(delivery)}を再送します。結果はここでお知らせします。")


@action("call")
def _called(turn: Dialogue, incident_id: str, delivery_id: str) -> list[Reply]:
    _, delivery = _delivery(turn, incident_id, delivery_id)
    if delivery.receipt:
        raise Refused(f"{_what(delivery)}は受信確認済みです({delivery.receipt.name})。")
    question = f"{delivery.owed.to_name}で電話を受けた方の氏名を送ってください。"
    return turn.ask(question, "call_text", incident_id, delivery_id)


@action("call_text")
def _record_call(turn: Dialogue, incident_id: str, delivery_id: str, name: str) -> list[Reply]:
    incident, delivery = _delivery(turn, incident_id, delivery_id)
    if not delivering.record_call(turn.tx, turn.actor, incident.id, delivery.owed.id, name):
        raise Refused(f"{_what(delivery)}は受信確認済みです。")
    done = f"{_what(delivery)}は電話で報告済み(受信者: {name})と記録しました。"
    return turn.say(incident, [wording.named(incident), done])


def _delivery(turn: Dialogue, incident_id: str, delivery_id: str) -> tuple[Incident, Delivery]:
    incident, wanted = turn.load(incident_id, Action.CHASE), whole_number(delivery_id)
    for delivery in incident.deliveries:
        if delivery.owed.id == wanted:
            return incident, delivery
    raise NotFound("該当する送信はありません。")


def _what(delivery: Delivery) -> str:
    return f"{delivery.owed.to_name}あての第{delivery.owed.report}報"
