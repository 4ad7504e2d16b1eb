"""Filing and acknowledging. Each request is one transaction: all of it is recorded, or none."""

from collections.abc import Iterator
from typing import Annotated

from fastapi import APIRouter, Body, Request, Response

from bot.drill_context import drill_played_by
from incidents.actors import Actor
from incidents.catalogue import CATALOGUE
from incidents.commands.access import incident_for
from incidents.commands.delivering import acknowledge
from incidents.commands.filing import ChangedMeanwhile, file_report
from incidents.commands.opening import open_incident, refuse_if_ended, set_municipality
from incidents.disclosure import disclosed_incident
from incidents.errors import InvalidInput, Refused
from incidents.facts import Changes
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.store.transaction import Transaction
from incidents.terms import Mode, ReportKind
from projections.incident_json import Json, incident_json
from web.api import examples, responses
from web.api.callers import Receiver, Reporter
from web.api.idempotency import Call, IdempotencyKey
from web.api.requests import Acknowledgement, FirstReport, NextReport
from web.api.stating import checked_changes, state

router = APIRouter(prefix="/api/v1/incidents", tags=["Filing"])


@router.post(
    "",
    status_code=201,
    response_model=responses.FiledIncident,
    responses=responses.problems(403, 409, 413),
)
def file_first_report(
    request: Request,
    actor: Reporter,
    body: Annotated[FirstReport, Body(openapi_examples=examples.FIRST_REPORTS)],
    key: IdempotencyKey = None,
) -> Response:
    """Open an incident of the caller's organisation and file its 第1報."""
    changes = checked_changes(body)

    def act(tx: Transaction) -> Json:
        in_drill = body.mode is Mode.DRILL
        incident = open_incident(
            tx,
            actor,
            body.mode,
            municipality=_known_municipality(tx, body.municipality),
            drill_id=drill_played_by(tx, tx.directory.user(actor.id)) if in_drill else None,
        )
        notices = state(tx, actor, incident, changes, body.text)
        if incident.form is None:
            raise InvalidInput("様式を決められません。facts に form か種別を指定してください。")
        file_report(tx, actor, incident.id, ReportKind(body.kind))
        return _filed(tx, incident, changes, notices)

    return Call(request, actor, body, key).answer_once(201, act)


@router.post(
    "/{incident_id}/reports",
    status_code=201,
    response_model=responses.FiledIncident,
    responses=responses.problems(403, 404, 409, 413),
)
def file_next_report(
    request: Request,
    actor: Reporter,
    incident_id: str,
    body: Annotated[NextReport, Body(openapi_examples=examples.NEXT_REPORTS)],
    key: IdempotencyKey = None,
) -> Response:
    """File a 続報, 訂正, 最終報 or 取消. Facts that are left out keep their values."""
    changes, kind = checked_changes(body), ReportKind(body.kind)
    if kind is ReportKind.WITHDRAWAL and (changes or body.text or body.municipality):
        raise InvalidInput("取消には reason だけを指定してください。")
    if body.include_draft and body.seen_version is None:
        raise InvalidInput("include_draft には、下書きを確認したときの seen_version が必要です。")

    def act(tx: Transaction) -> Json:
        incident = incident_for(tx, actor, incident_id, Action.REPORT)
        refuse_if_ended(incident)
        if body.seen_version is not None:
            _refuse_if_changed_since(incident, body.seen_version)
        notices = []
        if kind is not ReportKind.WITHDRAWAL:
            if not body.include_draft:
                _refuse_unsent_draft(incident)
            if municipality := _known_municipality(tx, body.municipality):
                set_municipality(tx, actor, incident_id, municipality)
            notices = state(tx, actor, incident, changes, body.text)
        file_report(tx, actor, incident_id, kind, reason=body.reason)
        return _filed(tx, incident, changes, notices)

    return Call(request, actor, body, key).answer_once(201, act)


@router.post(
    "/{incident_id}/acknowledgements",
    response_model=responses.Incident,
    responses=responses.problems(403, 404, 413),
)
def acknowledge_report(
    request: Request,
    actor: Receiver,
    incident_id: str,
    body: Acknowledgement | None = None,
    key: IdempotencyKey = None,
) -> Response:
    """A desk confirms that a person has read a report. Doing it again changes nothing."""
    given = body or Acknowledgement()

    def act(tx: Transaction) -> Json:
        acknowledge(tx, actor, incident_id, report=given.report, name=given.name)
        return _as_seen_by(tx, actor, incident_id)

    return Call(request, actor, given, key).answer_once(200, act)


def _as_seen_by(tx: Transaction, actor: Actor, incident_id: str) -> Json:
    tx.flush()
    return incident_json(disclosed_incident(tx, actor, incident_id))


def _known_municipality(tx: Transaction, code: str | None) -> str | None:
    if code and code not in tx.directory.organisations:
        raise InvalidInput(f"municipality: 団体コード「{code[:40]}」は名簿にありません。")
    return code


def _refuse_if_changed_since(incident: Incident, seen: int) -> None:
    if seen > incident.version:
        raise InvalidInput(f"seen_version が現在の版({incident.version})より先です。")
    statements = (*incident.draft.authors.values(), *incident.draft.unfiled)
    versions = [*(s.version for s in statements), *(r.version for r in incident.reports)]
    if max(versions, default=0) > seen:
        raise ChangedMeanwhile(
            f"版{seen}の後に内容が変わっています(現在は版{incident.version})。読み直してください。"
        )


def _refuse_unsent_draft(incident: Incident) -> None:
    """What an officer typed in chat goes out only once somebody has confirmed it."""
    draft = incident.draft
    filed = incident.reports[-1].filing.facts if incident.reports else None
    unsent = [*(draft.facts if filed is None else incident.facts.changes_since(filed))]
    unsent += [*draft.conflicts, *["写真"] * bool(draft.attachments)]
    if unsent or filed is None:
        what = "、".join(dict.fromkeys(unsent)) or "第1報"
        raise Refused(
            f"未送信の下書きがあります({what})。担当者が送信するか、"
            "内容を確認して include_draft と seen_version を指定してください。"
        )


def _filed(tx: Transaction, incident: Incident, given: Changes, notices: list[str]) -> Json:
    # Reactions, such as joining a disaster, run at the flush and belong in the answer.
    tx.flush()
    return {**incident_json(incident), "warnings": [*notices, *_warnings(tx, incident, given)]}


def _warnings(tx: Transaction, incident: Incident, given: Changes) -> Iterator[str]:
    filing, origin = incident.reports[-1].filing, incident.origin
    if filing.kind is ReportKind.WITHDRAWAL:
        return
    for key, fact in given.items():
        if fact and filing.form not in CATALOGUE[key].forms:
            yield f"{CATALOGUE[key].label}({key})は{filing.form.label}の項目ではありません。"
    if not filing.decision.report:
        yield "即報基準には該当しませんが、報告しました。"
    if "aware_at" not in incident.draft.facts:
        yield "覚知日時(aware_at)がないため、最初の受付時刻を覚知としました。"
    if not origin.municipality and tx.directory.org(origin.org).covers:
        yield "市町村(municipality)が未指定です。"
