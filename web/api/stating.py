"""Facts from a program, which cannot be asked what it meant: whatever is in doubt is refused."""

import re
import unicodedata
from datetime import timedelta

from bot.reader import MAX_MESSAGE_LENGTH, Reading, read
from incidents.actors import Actor
from incidents.catalogue import CATALOGUE, spec_of
from incidents.commands.drafting import state_facts
from incidents.errors import InvalidInput
from incidents.facts import Changes, Fact, checked_fact, checked_text, shown
from incidents.incident.state import Incident
from incidents.store.contents import keep_text
from incidents.store.transaction import Transaction
from incidents.terms import Form, Mode
from incidents.totals import contradictions
from web.api.requests import Statement

_CLOCKS_MAY_DIFFER_BY = timedelta(minutes=10)
_NAMED_AT_MOST = 10
# Only an outright label counts: 「訓練中の事故」 is a real accident.
_LABELLED_AS_PRACTICE = re.compile(
    r"[【\[(](?:訓練|テスト)[】\])]|(?:^|これは)(?:訓練|テスト)(?:です|[\s、。,:]|$)"
)


def checked_changes(statement: Statement) -> Changes:
    """Names every wrong key at once. It needs no transaction."""
    changes: dict[str, Fact | None] = {}
    wrong = []
    for given, suspected in ((statement.facts, False), (statement.suspected_facts, True)):
        for key, value in given.items():
            try:
                if spec_of(key).key in changes:
                    raise InvalidInput("facts にも指定されています。")
                changes[key] = None if value is None else checked_fact(key, value, suspected)
            except InvalidInput as error:
                wrong.append(f"{'suspected_facts' if suspected else 'facts'}.{key[:40]}: {error}")
    if wrong:
        raise InvalidInput("\n".join(wrong[:_NAMED_AT_MOST]))
    return changes


def state(
    tx: Transaction, actor: Actor, incident: Incident, given: Changes, text: str
) -> list[str]:
    """Put the facts and the text in the draft; returns what the reader has to say about them."""
    text = checked_text(text, "text", MAX_MESSAGE_LENGTH)
    reading = _read(tx, actor, incident, given, text) if text else Reading({})
    changes = {**reading.changes, **given}
    if changes or text:
        _refuse_practice_as_live(incident, text, changes)
        _refuse_future_times(tx, incident, changes)
        message = keep_text(tx, text) if text else ""
        state_facts(tx, actor, incident.id, changes, narrative=reading.unread, message=message)
    if found := contradictions(incident.facts):
        raise InvalidInput("\n".join(["数値が食い違うため、何も記録していません。", *found]))
    return [*reading.notices, *(f"概要に追加しました: {part}" for part in reading.unread)]


def _read(tx: Transaction, actor: Actor, incident: Incident, given: Changes, text: str) -> Reading:
    known = incident.draft.facts.updated(given)
    form = known.text("form")
    reading = read(
        text,
        tx.time_on(incident.clock_id),
        known,
        radio_codes=tx.directory.policy(actor.org).radio_codes,
        form=Form(form) if form else incident.form,
    )
    doubts = [
        f"text「{one.phrase}」: {one.question}({' / '.join(o.label for o in one.options)})"
        for one in reading.ambiguities
    ]
    doubts += [
        f"{CATALOGUE[key].label}({key})が、項目では{shown(key, given[key])}、"
        f"text では{shown(key, fact)}です。"
        for key, fact in reading.changes.items()
        if key in given and given[key] != fact
    ]
    if doubts:
        raise InvalidInput("\n".join(["意味を決められないため、何も記録していません。", *doubts]))
    return reading


def _refuse_practice_as_live(incident: Incident, text: str, changes: Changes) -> None:
    """A system that always sends `live` must not mail its operator's drill as real."""
    if incident.mode is not Mode.LIVE:
        return
    typed = (fact.value for fact in changes.values() if fact and isinstance(fact.value, str))
    for one in (text, *typed):
        if label := _LABELLED_AS_PRACTICE.search(unicodedata.normalize("NFKC", one)):
            raise InvalidInput(
                f"本番(live)の報告に「{label[0].strip()}」とあります。"
                "訓練やテストなら mode を変え、本番ならこの語を除いてください。"
            )


def _refuse_future_times(tx: Transaction, incident: Incident, changes: Changes) -> None:
    """Japan's time marked as UTC lies nine hours ahead, and would put off every reminder."""
    latest = tx.time_on(incident.clock_id) + _CLOCKS_MAY_DIFFER_BY
    facts = incident.draft.facts.updated(changes)
    for key in ("occurred_at", "aware_at"):
        if key in changes and (moment := facts.time(key)) and moment > latest:
            raise InvalidInput(
                f"{CATALOGUE[key].label}({key})が未来の{shown(key, facts[key])}です。"
                "時差(+09:00)を確認してください。"
            )
