"""Joining, merging, attaching, handing over, and changing the form or the municipality."""

from bot.actions import action, button
from bot.conversation import holding, recording
from bot.conversation.card import card
from bot.conversation.desk import FORM_NAMES, form_named
from bot.conversation.dialogue import Dialogue, StillHeld
from bot.conversation.listing import by_id, recent_rows, row_button
from bot.conversation.questions import municipality_buttons
from bot.conversation.words import Takes, command, folded, split_id, word_button
from bot.messages import Reply
from bot.notices import wording
from incidents.catalogue import CATALOGUE, FactType
from incidents.commands import relating
from incidents.commands.drafting import state_facts
from incidents.errors import NotFound, Refused
from incidents.facts import Fact
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.terms import Form

_MOST_OFFERED = 8


@command("統合", "合流", takes=Takes.INCIDENT)
def _merge_typed(turn: Dialogue, text: str) -> list[Reply]:
    incident = _current(turn)
    if text:
        return _confirm_merge(turn, incident.id, by_id(turn, split_id(text)[0]).id)
    return _choose_other(turn, incident, "どの事案に統合しますか？選んだ側が残ります。", "merge")


@action("merge")
def _confirm_merge(turn: Dialogue, duplicate_id: str, target_id: str) -> list[Reply]:
    duplicate, target = (turn.load(one, Action.ORGANISE) for one in (duplicate_id, target_id))
    lines = [
        f"「{wording.named(duplicate)}」を「{wording.named(target)}」に統合しますか？元には戻せません。"
    ]
    if duplicate.standing_report:
        lines.append("前者の送信済みの報告には、重複による取消を送ります。")
    choices = [button("統合する", "join", duplicate.id, target.id, "sure"), word_button("やめる")]
    return turn.say(duplicate, lines, choices)


@action("join")
def _merge(turn: Dialogue, duplicate_id: str, target_id: str, sure: str = "") -> list[Reply]:
    duplicate, target = (turn.load(one, Action.ORGANISE) for one in (duplicate_id, target_id))
    holding.refuse_to_leave(turn, target)
    if duplicate.standing_report and not target.standing_report:
        duplicate, target = target, duplicate
    if duplicate.standing_report and not sure:
        return _confirm_merge(turn, duplicate.id, target.id)
    relating.merge(turn.tx, turn.actor, duplicate.id, target.id)
    if turn.may(Action.REPORT, target):
        _keep_fuller_wording(turn, target)
    turn.notes.append(f"[{wording.short_id(duplicate.id)}] をこの事案に統合しました。")
    return card(turn, target)


def _keep_fuller_wording(turn: Dialogue, incident: Incident) -> None:
    """「中央1丁目」 and 「久慈市中央1丁目」 are no conflict worth a question."""
    fuller: dict[str, Fact] = {}
    for key, conflict in incident.draft.conflicts.items():
        texts = [
            f.value
            for f in (conflict.standing, conflict.proposed)
            if f and isinstance(f.value, str)
        ]
        if CATALOGUE[key].type is FactType.TEXT and len(texts) == 2:
            shorter, longer = sorted(texts, key=len)
            fuller |= {key: Fact(longer)} if longer.endswith(shorter) else {}
    if fuller:
        state_facts(turn.tx, turn.actor, incident.id, fuller)


@command("関連付け", "関連づけ", "含める", takes=Takes.INCIDENT)
def _attach_typed(turn: Dialogue, text: str) -> list[Reply]:
    incident = _current(turn)
    if text:
        return _attach(turn, incident.id, by_id(turn, split_id(text)[0]).id)
    parents = {form for form, inner in relating.MAY_CONTAIN.items() if incident.form in inner}
    return _choose_other(turn, incident, "どの災害・火災に含めて報告しますか？", "attach", parents)


@action("attach")
def _attach(turn: Dialogue, incident_id: str, parent_id: str) -> list[Reply]:
    incident, parent = (turn.load(one, Action.ORGANISE) for one in (incident_id, parent_id))
    holding.refuse_to_leave(turn, parent)
    relating.attach(turn.tx, turn.actor, incident.id, parent.id)
    turn.notes.append(f"「{wording.named(incident)}」をこの事案に含めました。次の報に載ります。")
    return card(turn, parent)


@command("関連解除")
def _detach(turn: Dialogue, _: str) -> list[Reply]:
    incident = _current(turn)
    relating.detach(turn.tx, turn.actor, incident.id)
    turn.notes.append("関連付けを解除しました。この事案は単独で報告します。")
    return card(turn, incident)


@command("移管", takes=Takes.TEXT)
def _hand_over_typed(turn: Dialogue, text: str) -> list[Reply]:
    incident, directory = _current(turn), turn.tx.directory
    name, *reason = text.split(maxsplit=1) or [""]
    if not name:
        raise Refused("移管先の名前を付けてください。例: 移管 ○○市 ○○市が応急措置を行うため")
    named = [
        org
        for org in directory.organisations.values()
        if folded(name) in (org.id, folded(org.name)) and org.prefecture
    ]
    nearby = [org for org in named if org.prefecture == incident.origin.prefecture] or named
    if not nearby:
        raise NotFound(f"組織「{name[:40]}」は名簿にありません。")
    if len(nearby) > 1:
        codes = "、".join(f"{directory.org(org.prefecture).name} {org.id}" for org in nearby)
        raise Refused(f"「{name}」は複数あります。コードで指定してください: {codes}")
    if reason:
        return _hand_over(turn, incident.id, nearby[0].id, reason[0])
    question = f"{nearby[0].name}へ移管する理由を送ってください。"
    return turn.ask(question, "hand_over_text", incident.id, nearby[0].id)


@action("hand_over_text")
def _hand_over(turn: Dialogue, incident_id: str, org: str, reason: str) -> list[Reply]:
    incident = turn.load(incident_id, Action.ORGANISE)
    relating.hand_over(turn.tx, turn.actor, incident.id, org, reason)
    done = f"{incident.origin.org_name}へ移管しました。以後の報告は移管先が行います。"
    return turn.say(incident, [wording.named(incident), done])


@command("様式変更", takes=Takes.TEXT)
def _change_form_typed(turn: Dialogue, text: str) -> list[Reply]:
    form = form_named(text)
    return _change_form(turn, _current(turn).id, form.value if form else "")


@action("reform")
def _change_form(turn: Dialogue, incident_id: str, form: str) -> list[Reply]:
    incident = turn.load(incident_id, Action.REPORT)
    holding.refuse_to_leave(turn, incident)
    if form not in FORM_NAMES:
        choices = [
            button(name, "reform", incident.id, one.value) for one, name in FORM_NAMES.items()
        ]
        return turn.say(incident, "どの様式に変更しますか？", choices)
    before = incident.draft.facts
    recording.state(turn, incident, {"form": Fact(form)})
    return card(turn, incident, before)


@command("市町村", "市町村変更")
def _change_municipality(turn: Dialogue, _: str) -> list[Reply]:
    incident = _current(turn, Action.REPORT)
    if len(places := municipality_buttons(turn, incident)) < 2:
        raise Refused("この組織には、選べる市町村がほかにありません。")
    return turn.say(incident, "どの市町村ですか？", places)


def _current(turn: Dialogue, action: Action = Action.ORGANISE) -> Incident:
    if turn.memory.held:
        raise StillHeld
    return turn.require_current(action)


def _choose_other(
    turn: Dialogue,
    incident: Incident,
    question: str,
    then: str,
    forms: set[Form | None] | None = None,
) -> list[Reply]:
    rows = [
        row
        for row in recent_rows(turn, active=True, limit=50)
        if row.id != incident.id
        and (row.mode, row.drill_id) == (incident.mode, incident.drill_id)
        and (forms is None or row.form in forms)
    ]
    if not rows:
        raise Refused("相手にできる対応中の事案がありません。")
    choices = [row_button(row, then, incident.id) for row in rows[:_MOST_OFFERED]]
    return turn.say(incident, [wording.named(incident), question], choices)
