"""Facts given on the command line, where nobody can be asked what a phrase means."""

import re
from collections.abc import Iterator

from bot.reader import read
from incidents.catalogue import CATALOGUE
from incidents.commands.access import incident_for, required_text
from incidents.commands.drafting import state_facts
from incidents.criteria import clause_title
from incidents.errors import InvalidInput
from incidents.facts import MAX_TEXT_LENGTH, Fact, shown
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.store.contents import keep_text
from incidents.terms import Form, Mode
from incidents.totals import contradictions
from sokuho.acting import Act

_PRACTICE = re.compile(r"訓\s?練|くんれん|演習|テスト|ﾃｽﾄ")


def mode_for(text: str, given: Mode | None) -> Mode:
    if given is None and (word := _PRACTICE.search(text)):
        raise InvalidInput(
            f"「{word[0]}」とあります。--mode に live(本番)、drill(訓練)、test のいずれかを"
            "指定してください。"
        )
    return given or Mode.LIVE


def state_text(act: Act, incident_id: str, text: str, form: Form | None) -> list[str]:
    """Add the text to the draft, whole or not at all. Returns lines that show what was read."""
    tx, actor = act.tx, act.actor
    incident = incident_for(tx, actor, incident_id, Action.REPORT)
    if form is None:
        required_text(text, "内容", MAX_TEXT_LENGTH)
    before = incident.facts
    reading = read(
        text,
        tx.time_on(incident.clock_id),
        incident.draft.facts,
        radio_codes=tx.directory.policy(actor.org).radio_codes,
        form=form or incident.form,
    )
    if reading.ambiguities:
        doubts = (
            f"「{one.phrase}」{one.question}({' / '.join(option.label for option in one.options)})"
            for one in reading.ambiguities
        )
        raise InvalidInput("\n".join(["意味を決められないため、何も記録していません。", *doubts]))
    changes = {**reading.changes, **({"form": Fact(form.value)} if form else {})}
    message = keep_text(tx, text) if text else ""
    state_facts(tx, actor, incident.id, changes, narrative=reading.unread, message=message)
    facts = incident.facts
    changed = (key for key in facts.changes_since(before) if key != "summary" or key in changes)
    warnings = [*reading.notices, *contradictions(facts)]
    if "aware_at" not in incident.draft.facts:
        warnings.append(f"覚知は最初の入力時刻({shown('aware_at', facts['aware_at'])})とします。")
    if incident.mode is Mode.LIVE and _PRACTICE.search(text):
        warnings.append("この事案は本番です。報告すると実際のあて先に届きます。")
    return [
        *(f"  {CATALOGUE[key].label}: {shown(key, facts.get(key))}" for key in changed),
        *(f"  概要に追加: {part}" for part in reading.unread),
        *(f"  注意: {warning}" for warning in warnings),
        *_verdict(incident),
    ]


def _verdict(incident: Incident) -> Iterator[str]:
    decision = incident.decision
    owed = "直接即報" if decision.direct else "即報" if decision.report else "即報基準に該当なし"
    yield f"判定: {owed} / {incident.form.label if incident.form else '様式未定'}"
    for ground in decision.grounds:
        doubt = "(おそれ)" if ground.suspected else ""
        yield f"  {ground.clause} {clause_title(ground.clause)}{doubt}"
