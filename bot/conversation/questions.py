"""The one question that a reply ends with. None of them ever blocks 送信, except a conflict."""

from dataclasses import dataclass
from itertools import pairwise

from bot.actions import button
from bot.conversation import readback
from bot.conversation.cells import question_for, unknown_cells
from bot.conversation.dialogue import Dialogue
from bot.conversation.memory import Prompt
from bot.conversation.words import short_label, word_button
from bot.messages import Button
from incidents.catalogue import CATALOGUE, FactType
from incidents.criteria import assess
from incidents.incident.state import Incident
from incidents.terms import Form
from incidents.times import day_and_time
from incidents.totals import contradictions

MUNICIPALITY = "municipality"
KINDS = {
    Form.FIRE: "火災",
    Form.ACCIDENT: "危険物等の事故",
    Form.RESCUE: "救急・救助",
    Form.DISASTER: "災害",
}
_MOST_CHOICES = 9
_IN_ORDER = ("occurred_at", "aware_at", "contained_at", "extinguished_at")
_COMMON_USES = ("dwelling", "apartment", "hotel", "hospital", "care_home", "shop", "factory")


@dataclass(frozen=True)
class Question:
    text: str
    buttons: tuple[Button, ...] = ()


def next_question(turn: Dialogue, incident: Incident) -> Question | None:
    turn.memory.prompt = None
    return (
        conflict_question(turn, incident)
        or unclear_question(turn, incident)
        or _missing_fact(turn, incident)
    )


def conflict_question(turn: Dialogue, incident: Incident) -> Question | None:
    conflict = next(iter(incident.draft.conflicts.values()), None)
    if conflict is None:
        return None
    key, now = conflict.key, turn.now(incident)
    sides = [
        (readback.value(key, conflict.standing, now), conflict.standing_by),
        (readback.value(key, conflict.proposed, now), conflict.proposed_by),
    ]
    labels = [short_label(value) for value, _ in sides]
    if labels[0] == labels[1]:
        labels = ["先の内容", "後の内容"]
    position = list(CATALOGUE).index(key)
    return Question(
        f"{CATALOGUE[key].label}が食い違っています。どちらが正しいですか？\n"
        + "\n".join(f"・{value}({name})" for value, name in sides),
        tuple(
            button(label, "settle", incident.id, position, conflict.version, side)
            for side, label in enumerate(labels)
        ),
    )


def unclear_question(turn: Dialogue, incident: Incident) -> Question | None:
    unclear = next(iter(turn.thread(incident).unclear), None)
    if unclear is None:
        return None
    quoted = "" if unclear.phrase in unclear.question else f"「{unclear.phrase[:60]}」について: "
    return Question(
        quoted + unclear.question,
        tuple(
            button(short_label(choice.label), "pick", incident.id, unclear.serial, index)
            for index, choice in enumerate(unclear.choices)
        ),
    )


def fact_question(turn: Dialogue, incident: Incident, key: str) -> Question:
    turn.memory.prompt = Prompt(at=turn.tx.now, key=key)
    spec = CATALOGUE[key]
    answers = dict(spec.choices)
    if key == "form":
        answers = {form.value: label for form, label in KINDS.items()}
    elif key == "building_use":
        answers = {use: spec.choices[use] for use in _COMMON_USES}
    elif spec.type is FactType.FLAG:
        answers = {"yes": "はい", "no": "いいえ"}
    elif spec.type is FactType.COUNT and key in ("dead", "injured", "missing", "rescue_targets"):
        answers = {"0": "なし"}
    buttons = [
        button(short_label(label), "set", incident.id, key, stored)
        for stored, label in answers.items()
    ]
    skip = button("スキップ" if turn.memory.guided else "不明", "skip", incident.id, key)
    stop = [word_button("やめる", incident.id, label="入力を終える")] if turn.memory.guided else []
    return Question(question_for(key), (*buttons, skip, *stop))


def impossible_figures(turn: Dialogue, incident: Incident) -> list[str]:
    """Each is pointed out once, and never stops a report."""
    thread = turn.thread(incident)
    impossible = [*contradictions(incident.draft.facts), *_out_of_order(incident)]
    found = [one for one in impossible if one not in thread.told]
    thread.told = impossible
    return [f"⚠{''.join(found)}違っていれば正しい値を送ってください。"] if found else []


def _out_of_order(incident: Incident) -> list[str]:
    times = [(key, at) for key in _IN_ORDER if (at := incident.facts.time(key))]
    return [
        f"{CATALOGUE[later].label}({day_and_time(then)})が{CATALOGUE[earlier].label}より前です。"
        for (earlier, first), (later, then) in pairwise(times)
        if then < first
    ]


def _missing_fact(turn: Dialogue, incident: Incident) -> Question | None:
    thread, guided = turn.thread(incident), turn.memory.guided
    if thread.intent and thread.intent.unclear_key:
        return fact_question(turn, incident, thread.intent.unclear_key)
    if not guided and (thread.intent or not incident.active):
        return None
    verdict = assess(incident.facts, turn.now(incident))
    if guided:
        keys = list(unknown_cells(incident, verdict))
    else:
        # Free text is asked for only on request, or any next message would pass for the answer.
        asked = () if incident.reports else verdict.questions
        keys = [one.key for one in asked if CATALOGUE[one.key].type is not FactType.TEXT]
    key = next((key for key in keys if key not in thread.skipped), None)
    can_wait = key is None or (verdict.report and key != "form")
    if (
        can_wait
        and (guided or not incident.reports)
        and (where := municipality_question(turn, incident))
    ):
        return where
    if key is None and guided:
        turn.memory.guided = False
        return Question("お聞きする項目は以上です。")
    return fact_question(turn, incident, key) if key else None


def municipality_question(turn: Dialogue, incident: Incident) -> Question | None:
    if incident.origin.municipality or MUNICIPALITY in turn.thread(incident).skipped:
        return None
    if not (places := municipality_buttons(turn, incident)):
        return None
    hint = "(ほかは名前を入力)" if len(places) > _MOST_CHOICES else ""
    skip = button("不明", "skip", incident.id, MUNICIPALITY)
    return Question(f"どの市町村ですか？{hint}", (*places[:_MOST_CHOICES], skip))


def municipality_buttons(turn: Dialogue, incident: Incident) -> list[Button]:
    directory = turn.tx.directory
    return [
        button(short_label(directory.org(one).name), "where", incident.id, one)
        for one in directory.org(incident.origin.org).covers
    ]
