"""What the prefecture's and FDMA's desks do in chat, and the officer's answers to them."""

from bot.actions import action, button
from bot.conversation import recording, telling
from bot.conversation.card import card
from bot.conversation.dialogue import STALE, Dialogue, whole_number
from bot.conversation.listing import meant
from bot.conversation.words import Takes, command, folded
from bot.messages import Reply
from bot.notices import wording
from incidents.commands import delivering, desk
from incidents.errors import Refused
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.terms import Form

FORM_NAMES = {
    Form.FIRE: "第1号(火災)",
    Form.ACCIDENT: "第2号(特定の事故)",
    Form.RESCUE: "第3号(救急・救助)",
    Form.DISASTER: "第4号その1(概況)",
    Form.DAMAGE: "第4号その2(被害状況)",
}
_FORM_WORDS = {
    Form.DAMAGE: ("その2", "4-2", "被害状況"),
    Form.DISASTER: ("その1", "4", "災害"),
    Form.RESCUE: ("3", "救急", "救助"),
    Form.ACCIDENT: ("2", "特定の事故", "危険物"),
    Form.FIRE: ("1", "火災"),
}


def form_named(text: str) -> Form | None:
    plain = folded(text)
    return next((f for f, words in _FORM_WORDS.items() if any(w in plain for w in words)), None)


@command("受信確認", "受領", takes=Takes.TEXT)
def _acknowledge_typed(turn: Dialogue, text: str) -> list[Reply]:
    incident, name = meant(turn, text, "受信確認")
    return _acknowledge(turn, incident.id, "", name)


@action("ack")
def _acknowledge(turn: Dialogue, incident_id: str, number: str, name: str = "") -> list[Reply]:
    incident = turn.load(incident_id, Action.RECEIVE)
    report = whole_number(number) if number else None
    fresh = delivering.acknowledge(turn.tx, turn.actor, incident.id, report=report, name=name)
    mail = turn.load(incident_id).mails(to=turn.user.org, report=report)[-1]
    by = mail.receipt.name if mail.receipt else ""
    done = "の受信を確認しました" if fresh else "は受信確認済みです"
    if not turn.memory.held and not (turn.memory.incident and _is_drafting(turn)):
        turn.focus(incident)
    return turn.say(incident, [f"第{mail.owed.report}報{done}({by})。", wording.named(incident)])


@command("補足", takes=Takes.TEXT)
def _supplement(turn: Dialogue, text: str) -> list[Reply]:
    """From a desk it goes with the forwarded 報; from an officer it is simply more news."""
    current = turn.current()
    if turn.org.receives and not (current and turn.may(Action.REPORT, current)):
        return _forward_typed(turn, text)
    return telling.tell(turn, turn.said)


@command("転送", takes=Takes.TEXT)
def _forward_typed(turn: Dialogue, text: str) -> list[Reply]:
    incident, addition = meant(turn, text, "転送")
    number = str(incident.report().filing.number)
    if addition:
        return _forward_now(turn, incident.id, number, addition)
    return _forward(turn, incident.id, number)


@action("forward")
def _forward(turn: Dialogue, incident_id: str, number: str) -> list[Reply]:
    """What is still held goes at once; what FDMA already has can only be added to."""
    incident = turn.load(incident_id, Action.FORWARD)
    if incident.mails(to=incident.fdma, report=whole_number(number)):
        latest = str(len(incident.reports))
        question = f"第{number}報は消防庁へ送付済みです。補足があれば、その内容を送ってください。"
        return turn.ask(
            f"{wording.named(incident)}\n{question}", "forward_text", incident.id, latest
        )
    return _forward_now(turn, incident_id, number)


@action("add")
def _forward_with_addition(turn: Dialogue, incident_id: str, number: str) -> list[Reply]:
    incident = turn.load(incident_id, Action.FORWARD)
    question = f"{wording.named(incident)}\n消防庁へ添える補足を送ってください。すぐに転送します。"
    return turn.ask(question, "forward_text", incident.id, number)


@action("forward_text")
def _forward_now(turn: Dialogue, incident_id: str, number: str, addition: str = "") -> list[Reply]:
    incident = turn.load(incident_id, Action.FORWARD)
    desk.forward(turn.tx, turn.actor, incident.id, report=whole_number(number), addition=addition)
    lines = [f"第{number}報を消防庁へ転送します。", wording.named(incident)]
    lines += [f"補足: {addition}"] if addition else []
    if not turn.mail_configured:
        lines.append(wording.NO_MAIL_SERVER)
    return turn.say(incident, lines)


@command("質問", takes=Takes.TEXT)
def _ask_typed(turn: Dialogue, text: str) -> list[Reply]:
    incident, question = meant(turn, text, "質問")
    return _put_question(turn, incident.id, question) if question else _ask(turn, incident.id)


@action("ask")
def _ask(turn: Dialogue, incident_id: str) -> list[Reply]:
    incident = turn.load(incident_id, Action.RECEIVE)
    question = f"{wording.named(incident)}\n{wording.reporter(incident)}への質問を送ってください。"
    return turn.ask(question, "ask_text", incident.id)


@action("ask_text")
def _put_question(turn: Dialogue, incident_id: str, text: str) -> list[Reply]:
    incident = turn.load(incident_id, Action.RECEIVE)
    if incident.origin.org == turn.user.org:
        raise Refused("自分の組織の事案には質問できません。「一覧」から事案を選んでください。")
    desk.ask(turn.tx, turn.actor, incident.id, text)
    sent = f"{wording.reporter(incident)}に質問しました。回答はここに届きます。"
    return turn.say(incident, [sent, wording.named(incident), f"質問: {text}"])


@command("回答", takes=Takes.TEXT)
def _answer_typed(turn: Dialogue, text: str) -> list[Reply]:
    incident, answer = meant(turn, text, "回答")
    waiting = [question for question in incident.questions if question.answer is None]
    if not waiting and answer:
        return telling.tell(turn, turn.rest(answer))
    if not waiting:
        raise Refused("この事案に未回答の質問はありません。")
    number = str(waiting[-1].number)
    return (
        _give_answer(turn, incident.id, number, answer)
        if answer
        else _answer(turn, incident.id, number)
    )


@action("answer")
def _answer(turn: Dialogue, incident_id: str, number: str) -> list[Reply]:
    incident = turn.load(incident_id, Action.REPORT)
    asked = next((q for q in incident.questions if q.number == whole_number(number)), None)
    if asked is None:
        raise Refused(STALE)
    earlier = f"(前の回答: {asked.answer})" if asked.answer else ""
    return turn.ask(
        f"「{asked.text}」への回答を送ってください。{earlier}", "answer_text", incident.id, number
    )


@action("answer_text")
def _give_answer(turn: Dialogue, incident_id: str, number: str, text: str) -> list[Reply]:
    """Facts in an answer also go into the draft, so that the next 報 has them."""
    incident = turn.load(incident_id, Action.REPORT)
    sent = _answered(turn, incident, number, text)
    said, before = turn.rest(text), incident.draft.facts
    reading = recording.reading_of(turn, incident, said)
    news = any(before.get(key) != fact for key, fact in reading.changes.items())
    if not incident.active or turn.memory.held or not (news or reading.ambiguities):
        return turn.say(incident, sent)
    turn.focus(incident)
    recording.record(turn, incident, said, reading)
    return turn.say(incident, sent) + card(turn, incident, before)


@action("answer_with")
def _answer_with(turn: Dialogue, incident_id: str, number: str, digest: str) -> list[Reply]:
    """The text is in the draft already, so it is not read again."""
    incident, stray = turn.load(incident_id, Action.REPORT), turn.memory.stray
    if stray is None or stray.digest[:8] != digest:
        raise Refused(STALE)
    text, turn.memory.stray = turn.recalled(stray).text, None
    return turn.say(incident, _answered(turn, incident, number, text))


def _answered(turn: Dialogue, incident: Incident, number: str, text: str) -> str:
    desk.answer(turn.tx, turn.actor, incident.id, whole_number(number), text)
    asked = incident.questions[int(number) - 1]
    return f"{wording.org_name(turn.tx.directory, asked.stamp.org)}に回答しました: {text}"


@command("直接報告要請", "直接要請", takes=Takes.INCIDENT)
def _request_direct_typed(turn: Dialogue, text: str) -> list[Reply]:
    return _request_direct(turn, meant(turn, text, "質問")[0].id)


@action("direct")
def _request_direct(turn: Dialogue, incident_id: str) -> list[Reply]:
    incident = turn.load(incident_id, Action.REQUEST)
    desk.request_direct_reports(turn.tx, turn.actor, incident.id)
    done = f"{wording.reporter(incident)}に、続報も消防庁へ直接送るよう要請しました。"
    return turn.say(incident, [done, wording.named(incident)])


@command("様式要請", takes=Takes.TEXT)
def _request_form_typed(turn: Dialogue, text: str) -> list[Reply]:
    incident, rest = meant(turn, text, "質問")
    first, *note = rest.split(maxsplit=1) or [""]
    form = form_named(first)
    return _request_form(turn, incident.id, form.value if form else "", "".join(note))


@action("want_form")
def _request_form(turn: Dialogue, incident_id: str, form: str = "", note: str = "") -> list[Reply]:
    incident = turn.load(incident_id, Action.REQUEST)
    if form not in FORM_NAMES:
        others = {one: name for one, name in FORM_NAMES.items() if one is not incident.form}
        choices = [
            button(name, "want_form", incident.id, one.value) for one, name in others.items()
        ]
        return turn.say(incident, [wording.named(incident), "どの様式を要請しますか？"], choices)
    desk.request_form(turn.tx, turn.actor, incident.id, Form(form), note)
    done = f"{wording.reporter(incident)}に{Form(form).label}を要請しました。"
    return turn.say(incident, [done, wording.named(incident)])


def _is_drafting(turn: Dialogue) -> bool:
    """A desk that is writing its own report stays on it."""
    about, current = turn.about, turn.current()
    turn.about = about
    return bool(current and current.active and turn.may(Action.REPORT, current))
