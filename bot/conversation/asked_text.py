"""Free text that a button asked for, such as a name or the answer to a desk."""

from bot.actions import ACTIONS, action
from bot.conversation import answers, holding
from bot.conversation.dialogue import STALE, Dialogue
from bot.conversation.memory import Doubt, Prompt, Said
from bot.messages import Reply
from bot.reader import Reading
from incidents.criteria import assess
from incidents.errors import Refused
from incidents.facts import Facts
from incidents.policy import Action
from incidents.terms import OrgKind

# These ask for words about an incident, so facts in the answer are expected.
_ABOUT_AN_INCIDENT = {"ask_text", "forward_text", "answer_text", "hand_over_text"}


def text_for_action(turn: Dialogue, prompt: Prompt, said: Said, alone: Reading) -> list[Reply]:
    told, incident = Facts().updated(alone.changes), turn.current()
    now = turn.tx.time_on(turn.drill)
    if prompt.action in _ABOUT_AN_INCIDENT:
        about = turn.load(prompt.args[0])
        in_doubt = turn.may(Action.REPORT, about) and bool(turn.difference(about, said.text, told))
    else:
        working = incident and incident.active and answers.states_figures(alone, incident)
        in_doubt = bool(working or assess(told, now).report)
    if in_doubt and turn.may(Action.REPORT) and turn.org.kind is not OrgKind.FDMA:
        why = "これは先ほどの質問への回答ですか、事案の情報ですか？"
        return holding.hold(turn, [said], Doubt.ANSWER, why, continues=False)
    return _answer(turn, prompt, said.text)


def _answer(turn: Dialogue, prompt: Prompt, text: str) -> list[Reply]:
    turn.memory.prompt = None
    return ACTIONS[prompt.action](turn, *prompt.args, text)


@action("held_answer")
def _held_as_answer(turn: Dialogue, serial: str) -> list[Reply]:
    text, prompt = "\n".join(said.text for said in holding.take(turn, serial)), turn.memory.prompt
    if prompt is None or not prompt.action:
        raise Refused(STALE)
    return _answer(turn, prompt, text)
