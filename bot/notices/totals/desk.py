"""Reading, reconciling and filing the totals. The 送信 buttons carry the figures' token."""

import re
import unicodedata

from bot.actions import Turn, action, button, typed_command
from bot.messages import FormFile, Reply
from bot.notices.chat_modes import refuse_other_mode
from bot.notices.wording import mark
from incidents.compilation.commands import rename
from incidents.compilation.state import RECONCILABLE
from incidents.errors import InvalidInput, Refused
from incidents.incident.describe import one_line
from incidents.policy import Action
from incidents.prefecture_desk import at_prefecture, own_prefecture
from incidents.terms import Form
from projections.totals.adding import totals_for
from projections.totals.figures import label_of
from projections.totals.filing import FiguresMoved, file_totals, propose
from projections.totals.listing import Listed, disaster_for, disasters_for, unassigned
from projections.totals.reconciling import reconcile
from projections.totals.summary import summary_lines

_MOST_LISTED = 5
_FORMS = {"4-1": "その1", "4-2": "その2"}
_RECONCILED = re.compile(r"(\d{1,9}|解除)[人名]?[\s、。:]+(.+)", re.DOTALL)


@typed_command("集計", "災害ごとの都道府県の集計を確認し、消防庁へ報告します")
def totals(turn: Turn, text: str) -> list[Reply]:
    own_prefecture(turn.tx.directory, turn.actor, Action.VIEW)
    known = disasters_for(turn.tx, turn.actor, mode=turn.message.mode)
    found = [one for one in known if text in one.name or text.upper() == one.id][:_MOST_LISTED]
    if not found:
        raise Refused("該当する災害はありません。第4号様式の報告が届くと集計されます。")
    if len(found) == 1:
        return show(turn, found[0].id)
    lines = [f"{n} {mark(d.mode)}{d.name}(事案{d.incidents}件)" for n, d in enumerate(found, 1)]
    buttons = (button(f"集計{n}", "tt.show", d.id) for n, d in enumerate(found, 1))
    return [Reply("\n".join(["どの災害の集計ですか？", *lines]), tuple(buttons))]


@action("tt.show")
def show(turn: Turn, disaster_id: str) -> list[Reply]:
    return card(turn, disaster_id)


def card(turn: Turn, disaster_id: str, note: str = "") -> list[Reply]:
    disaster = _disaster(turn, disaster_id)
    added = totals_for(turn.tx, turn.actor, disaster.id)
    proposal = propose(turn.tx, added)
    number, stray = proposal.filing.number, unassigned(turn.tx, turn.actor, disaster)
    lines = [
        f"{mark(disaster.mode)}{disaster.name} {added.prefecture.name}の集計",
        note,
        *summary_lines(added, proposal, brief=True),
        f"⚠災害が未分類の報告が{len(stray)}件あり、集計に入っていません。" if stray else "",
    ]
    buttons = []
    if at_prefecture(turn.tx.directory, turn.actor, Action.FORWARD):
        if proposal.is_news:
            lines.append(f"この内容を第{number}報として消防庁へ報告できます。")
            buttons += [
                button(f"{name}で報告", "tt.file", disaster.id, form, proposal.token)
                for form, name in _FORMS.items()
            ]
        else:
            lines.append(f"第{number - 1}報で報告済みです。その後の変更はありません。")
        buttons += [
            button(f"{label_of(key)}を調整", "tt.adjust", disaster.id, key)
            for key in ("dead", "missing")
        ]
        buttons.append(button("災害名を変更", "tt.name", disaster.id))
        buttons += [button("報告の扱いを変更", "tt.members", disaster.id)] if added.members else []
        buttons += [button("未分類の報告", "tt.place", stray[0].id)] if stray else []
    return [Reply("\n".join(filter(None, lines)), tuple(buttons))]


@action("tt.file")
def file(turn: Turn, disaster_id: str, form: str, token: str) -> list[Reply]:
    disaster = _disaster(turn, disaster_id)
    if form not in _FORMS:
        raise Refused("このボタンは使えません。「集計」からやり直してください。")
    try:
        incident = file_totals(turn.tx, turn.actor, disaster.id, token, form=Form(form))
    except FiguresMoved:
        return card(turn, disaster.id, "⚠確認した後に集計が変わったため、報告していません。")
    filing = incident.report().filing
    text = (
        f"{mark(disaster.mode)}{one_line(disaster.name, 40)}の集計を、{filing.form.label}の"
        f"{filing.label}として受け付けました(事案番号 {incident.id})。"
        "消防庁への送信結果は別に知らせます。"
    )
    return [Reply(text, file=FormFile(incident.id, filing.number))]


@action("tt.adjust")
def adjust(turn: Turn, disaster_id: str, key: str, text: str = "") -> list[Reply]:
    disaster = _disaster(turn, disaster_id, Action.FORWARD)
    if key not in RECONCILABLE:
        raise Refused("このボタンは使えません。「集計」からやり直してください。")
    how = "人数と理由を入力してください(例: 3 同じ方を2市が計上)。戻すには「解除 理由」です。"
    if not text:
        return turn.ask(
            f"{mark(disaster.mode)}{label_of(key)}の{how}", "tt.adjust", disaster.id, key
        )
    found = _RECONCILED.fullmatch(unicodedata.normalize("NFKC", text).removeprefix(label_of(key)))
    if found is None:
        raise InvalidInput(how)
    value = None if found[1] == "解除" else int(found[1])
    reconcile(turn.tx, turn.actor, disaster.id, key, value, found[2])
    return card(turn, disaster.id)


@action("tt.name")
def name(turn: Turn, disaster_id: str, text: str = "") -> list[Reply]:
    disaster = _disaster(turn, disaster_id, Action.FORWARD)
    if not text:
        return turn.ask(f"{mark(disaster.mode)}災害名を入力してください。", "tt.name", disaster.id)
    rename(turn.tx, turn.actor, disaster.id, text)
    return card(turn, disaster.id)


def _disaster(turn: Turn, disaster_id: str, needed: Action = Action.VIEW) -> Listed:
    disaster = disaster_for(turn.tx, turn.actor, disaster_id)
    own_prefecture(turn.tx.directory, turn.actor, needed)
    refuse_other_mode(turn, disaster.mode)
    return disaster
