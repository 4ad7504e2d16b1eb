"""The shapes of the answers, for the OpenAPI document. Tests hold the answers to them."""

from datetime import datetime
from typing import Annotated, Any

from pydantic import BaseModel, Field, WithJsonSchema

from incidents.incident.delivery import Outcome
from incidents.terms import (
    Channel,
    DeliveryStatus,
    Form,
    IncidentStatus,
    Medium,
    Mode,
    ReportKind,
    Route,
)

KnownFacts = Annotated[dict[str, Any], WithJsonSchema({"type": "object", "x-schema": "Facts"})]


class Problem(BaseModel):
    detail: str = Field(description="The cause, in Japanese.")


class Recipient(BaseModel):
    address: str
    outcome: Outcome
    detail: str


class Delivery(BaseModel):
    id: int
    to: str = Field(description="The desk's organisation.")
    route: Route
    status: DeliveryStatus
    medium: Medium
    attempts: int
    recipients: list[Recipient]
    reached_at: datetime | None
    received_by: str | None
    by_phone: bool


class _Assessed(BaseModel):
    facts: KnownFacts
    suspected_facts: KnownFacts
    edition: str = Field(description="The edition of the regulation that was applied.")
    direct: bool = Field(description="Whether it is a 直接即報.")
    clauses: list[str] = Field(description="The clauses met.", examples=[["2-1(1)ア"]])
    suspected: list[str] = Field(description="The clauses that may be met.")


class Report(_Assessed):
    number: int
    kind: ReportKind
    form: Form
    reported_at: datetime
    reporter: str
    channel: Channel
    changed: list[str] = Field(description="The facts that differ from the report before.")
    reason: str | None
    remarks: list[str]
    digest: str = Field(description="照合値, as printed on the form.")
    deliveries: list[Delivery]


class _Named(BaseModel):
    id: str = Field(examples=["20260310-7KQ4M"])
    mode: Mode
    form: Form | None
    status: IncidentStatus
    title: str = Field(examples=["建物火災(住宅) 久慈市川崎町"])
    org: str
    prefecture: str
    opened_at: datetime


class ListedIncident(_Named):
    direct: bool
    aware_at: datetime
    updated_at: datetime
    report_count: int


class Incident(_Assessed, _Named):
    """Its own `facts` are what the next report would say, so they include any unsent draft."""

    version: int
    municipality: str | None
    assignee: str | None
    deadline: datetime | None = Field(description="Set while a first report is owed.")
    drill: str | None
    disaster: str | None
    attached_to: str | None
    merged_into: str | None
    conflicts: list[str] = Field(description="Facts on which two officers disagree.")
    reports: list[Report]


class FiledIncident(Incident):
    """The incident just after filing. The new report is the last of `reports`."""

    warnings: list[str] = Field(description="What the operator should be shown, in Japanese.")


class Event(BaseModel):
    cursor: int = Field(description="Give it as `after` to resume behind this event.")
    type: str = Field(examples=["incident.first_report_filed"])
    incident: str
    version: int
    mode: Mode
    at: datetime | None
    by: str
    org: str
    channel: Channel | None
    summary: str
    details: list[str]
    reports: list[Report] = Field(description="Those that it concerns, as they stood after it.")


class Events(BaseModel):
    events: list[Event]
    cursor: int = Field(description="Give it as `after` next time, even if `events` is empty.")
    more: bool = Field(description="Whether to ask again at once.")


_PROBLEMS = {
    401: "No token, or one that has expired or been revoked.",
    403: "The token's user may not do this.",
    404: "It does not exist, or lies outside the caller's area.",
    409: "The incident's state does not allow it. Nothing was recorded.",
    413: "The body or a text in it is too long.",
    422: "A value is wrong, and `detail` names it. Nothing was recorded.",
    429: "Past the rate limit; see `Retry-After`.",
    503: "The database cannot be used. Try again, with the same `Idempotency-Key`.",
}


def problems(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """Those that any call can meet, and these."""
    every = sorted({401, 422, 429, 503, *statuses})
    return {status: {"model": Problem, "description": _PROBLEMS[status]} for status in every}
