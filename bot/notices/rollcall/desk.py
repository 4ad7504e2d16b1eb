"""The desk's side of a roll call in chat. Nothing goes out before it has been shown."""

import re
import unicodedata

from bot.actions import Turn, action, button, typed_command
from bot.messages import Reply
from bot.notices.chat_modes import mode_and_rest, refuse_other_mode
from bot.notices.rollcall import cards
from bot.notices.wording import mark
from incidents.errors import Refused
from incidents.incident.describe import one_line
from incidents.policy import Action, allows
from incidents.prefecture_desk import at_prefecture, own_prefecture
from incidents.rollcall import asking
from incidents.rollcall.answering import call_to_answer, respondent_named
from incidents.rollcall.questions import Audience, Questionnaire, custom, template
from incidents.rollcall.state import RollCall
from incidents.terms import Mode
from projections.rollcalls.listing import roll_calls_for
from projections.rollcalls.tally import tally_for

_MOST_SHOWN = 3
_MINUTES = (15, 30, 60)
_TEMPLATE_WORDS = {"被害": "damage", "被害・落下物": "damage", "jアラート": "j-alert"}
_DEADLINE = re.compile(r"(?:^|\s)(?:期限[:：]?\s*)?(\d{1,5})分(?:以内)?(?=\s|$)")
_HOW_TO_ASK = (
    "質問を1行に1つずつ入力してください(5問まで)。回答は「報告なし」か「あり」です。"
    "選択肢を決めるには、行末に [設置済み/未設置] のように書きます。"
)


@typed_command("一斉照会", "一斉照会の確認と回答。都道府県は配信もできます")
def roll_calls(turn: Turn, text: str) -> list[Reply]:
    mode, text = mode_and_rest(turn, text)
    if text:
        return typed_questions(turn, mode.value, text)
    replies = [_standing(turn, call) for call in reversed(_going_on(turn))]
    if not at_prefecture(turn.tx.directory, turn.actor, Action.FORWARD):
        return replies or [Reply("進行中の一斉照会はありません。")]
    buttons = (
        button("被害・落下物の確認", "rc.new", mode.value, "damage"),
        button("Jアラートの確認", "rc.new", mode.value, "j-alert"),
        button("質問を入力", "rc.write", mode.value),
    )
    return [*replies, Reply(f"{mark(mode)}新しく照会するには、種類を選んでください。", buttons)]


@action("rc.new")
def from_template(turn: Turn, mode: str, name: str) -> list[Reply]:
    return _draft(turn, template(name), _mode(mode), asking.DEFAULT_MINUTES)


@action("rc.write")
def ask_for_questions(turn: Turn, mode: str) -> list[Reply]:
    own_prefecture(turn.tx.directory, turn.actor, Action.FORWARD)
    return turn.ask(mark(_mode(mode)) + _HOW_TO_ASK, "rc.typed", mode)


@action("rc.typed")
def typed_questions(turn: Turn, mode: str, text: str) -> list[Reply]:
    found = _DEADLINE.search(text)
    # Only a figure that stands first or last is the deadline; any other belongs to a question.
    if found and not (text[: found.start()].strip() and text[found.end() :].strip()):
        minutes, text = int(found[1]), (text[: found.start()] + text[found.end() :]).strip()
    else:
        minutes = asking.DEFAULT_MINUTES
    if name := _TEMPLATE_WORDS.get(unicodedata.normalize("NFKC", text).casefold()):
        return _draft(turn, template(name), _mode(mode), minutes)
    lines = re.split("[\n|｜]", text)
    title = one_line(re.split(r"[\[［]", lines[0])[0], 30) or "照会"
    return _draft(turn, custom(title, lines, Audience.FIRE_DEPARTMENTS), _mode(mode), minutes)


@action("rc.redo")
def change_draft(turn: Turn, call_id: str, change: str) -> list[Reply]:
    call = asking.roll_call_for(turn.tx, turn.actor, call_id, Action.FORWARD)
    sheet, mode, minutes = call.questionnaire, call.mode, call.minutes
    if change in set(Audience):
        sheet = sheet.model_copy(update={"audience": Audience(change)})
    elif change in map(str, _MINUTES):
        minutes = int(change)
    else:
        mode = _mode(change)
    return _draft(turn, sheet, mode, minutes)


@action("rc.send")
def send(turn: Turn, call_id: str) -> list[Reply]:
    asking.send_roll_call(turn.tx, turn.actor, _call(turn, call_id).id)
    return _progress(turn, call_id, "配信しました。")


@action("rc.show")
def show(turn: Turn, call_id: str) -> list[Reply]:
    return _progress(turn, _call(turn, call_id).id)


@action("rc.chase")
def chase(turn: Turn, call_id: str) -> list[Reply]:
    asking.chase(turn.tx, turn.actor, _call(turn, call_id).id)
    return _progress(turn, call_id, "未回答の団体に催促しました。")


@action("rc.close")
def close(turn: Turn, call_id: str, sure: str = "") -> list[Reply]:
    call = _call(turn, call_id, Action.FORWARD)
    if call.silent and not sure and not call.closed:
        text = (
            f"{call.mark}未回答が{len(call.silent)}団体あります。終了すると回答できなくなります。"
        )
        return [Reply(text, (button("未回答のまま終了", "rc.close", call.id, "sure"),))]
    asking.close_roll_call(turn.tx, turn.actor, call_id)
    return _progress(turn, call_id, "終了しました。")


@action("rc.phone")
def by_telephone(turn: Turn, call_id: str, name: str = "") -> list[Reply]:
    call = _call(turn, call_id, Action.FORWARD)
    if not name:
        return turn.ask(f"{call.mark}回答した団体の名前を入力してください。", "rc.phone", call.id)
    org = respondent_named(call, name)
    call_to_answer(turn.tx, turn.actor, call.id, org)
    note = f"{call.respondents[org]}から電話で聞いた回答を選んでください。"
    if org not in call.silent:
        return [cards.standing(call, org, "回答済みです。", own=False)]
    return [cards.request(call, org, turn.tx.time_on(call.clock_id), note)]


@typed_command("電話回答", "一斉照会の回答を電話で聞いたときに記録します(電話回答 団体名)")
def typed_by_telephone(turn: Turn, name: str) -> list[Reply]:
    own_prefecture(turn.tx.directory, turn.actor, Action.FORWARD)
    calls = _going_on(turn)
    if not calls:
        raise Refused("進行中の一斉照会はありません。")
    if len(calls) == 1:
        return by_telephone(turn, calls[0].id, name)
    labels = (one_line(f"{number} {call.title}", 20) for number, call in enumerate(calls, 1))
    buttons = (button(label, "rc.phone", c.id) for label, c in zip(labels, calls, strict=True))
    return [Reply("どの照会への回答ですか？(新しい順)", tuple(buttons))]


def _draft(turn: Turn, sheet: Questionnaire, mode: Mode, minutes: int) -> list[Reply]:
    refuse_other_mode(turn, mode)
    drill_id = turn.drill_id if mode is Mode.DRILL else None
    call = asking.draft_roll_call(
        turn.tx, turn.actor, sheet, mode, minutes=minutes, drill_id=drill_id
    )
    count = len(asking.audience_of(turn.tx.directory, call.prefecture, sheet.audience))
    lines = [
        f"【{mode.label}】一斉照会「{sheet.title}」(未配信)",
        f"宛先: {sheet.audience.label} {count}団体 / 期限: 配信から{minutes}分",
        *(
            f"{q.heading}: {q.text}[{'/'.join(o.label for o in q.options)}]"
            for q in sheet.questions
        ),
    ]
    changes = {f"期限を{other}分に": str(other) for other in _MINUTES if other != minutes}
    changes |= {f"宛先を{a.label}に": a.value for a in Audience if a is not sheet.audience}
    if turn.message.mode is None:
        other = Mode.DRILL if mode is Mode.LIVE else Mode.LIVE
        changes[f"{other.label}にする"] = other.value
    buttons = (button(label, "rc.redo", call.id, change) for label, change in changes.items())
    return [Reply("\n".join(lines), (button("配信する", "rc.send", call.id), *buttons))]


def _going_on(turn: Turn) -> list[RollCall]:
    listed = roll_calls_for(turn.tx, turn.actor, going_on=True, mode=turn.message.mode)
    return [turn.tx.get(RollCall, one.id) for one in listed[:_MOST_SHOWN]]


def _standing(turn: Turn, call: RollCall) -> Reply:
    org = turn.actor.org
    if org not in call.respondents:
        return cards.progress(tally_for(turn.tx, turn.actor, call.id))
    if org in call.silent:
        shown = cards.request(call, org, turn.tx.time_on(call.clock_id))
    else:
        shown = cards.standing(call, org, "回答済みです。", own=True)
    return shown if allows(turn.tx.directory, turn.actor, Action.REPORT) else Reply(shown.text)


def _call(turn: Turn, call_id: str, needed: Action = Action.VIEW) -> RollCall:
    call = asking.roll_call_for(turn.tx, turn.actor, call_id, needed)
    refuse_other_mode(turn, call.mode)
    return call


def _progress(turn: Turn, call_id: str, note: str = "") -> list[Reply]:
    return [cards.progress(tally_for(turn.tx, turn.actor, call_id), note)]


def _mode(value: str) -> Mode:
    if value not in set(Mode):
        raise Refused("このボタンは使えません。「一斉照会」からやり直してください。")
    return Mode(value)
