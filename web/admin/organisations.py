"""The organisations of an administrator's area, and how each wants its reports handled."""

from typing import Annotated, Any
from urllib.parse import urlencode

from fastapi import APIRouter, Form, Request, Response
from fastapi.concurrency import run_in_threadpool

from incidents.actors import Actor
from incidents.commands.organisations import set_policy
from incidents.directory.state import Organisation, Policy
from incidents.errors import InvalidInput, NotFound
from incidents.incident.delivery import Outcome
from incidents.store.database import Database
from projections.delivery.webhooks import webhook_secret
from web.admin import radio_codes
from web.admin.area import administered_org, administered_orgs, listing
from web.failures import status_of
from web.forms import Text, narrow, whole_number
from web.guards import Admin
from web.incident.wording import result_text
from web.pages import redirect, render
from web.site import CurrentSite, Db, site_of

router = APIRouter(prefix="/admin")

_SUGGESTED_HOLD_MINUTES = 10


@router.get("/organisations")
def organisation_list(
    request: Request, db: Db, actor: Admin, q: str = "", page: int = 1
) -> Response:
    with db.read() as tx:
        orgs = administered_orgs(tx.directory, actor)
    found = listing(orgs, lambda org: f"{org.id} {org.name} {org.kind.label}", q, page)
    return render(request, "admin/organisations.html", found=found, query=q)


@router.get("/organisation")
def organisation_page(request: Request, actor: Admin, org: str = "") -> Response:
    return _page(request, actor, org or actor.org)


@router.post("/organisation")
def save_policy(
    request: Request,
    db: Db,
    actor: Admin,
    org: Text,
    escalate_to: Annotated[list[str], Form(default_factory=list)],
    forwarding: Text = "automatic",
    hold_minutes: Text = "",
    escalate_minutes: Text = "10",
    webhook_url: Text = "",
    codes: Text = "",
) -> Response:
    chosen = _administered(db, actor, org)
    try:
        policy = Policy(
            hold_minutes=whole_number(hold_minutes, "保留する時間")
            if forwarding == "held"
            else None,
            escalate_to=tuple(dict.fromkeys(filter(None, escalate_to))),
            escalate_minutes=whole_number(escalate_minutes, "知らせる間隔"),
            webhook_url=narrow(webhook_url),
            radio_codes=radio_codes.parse(codes),
        )
        with db.write() as tx:
            set_policy(tx, actor, chosen.id, policy)
    except (InvalidInput, NotFound) as error:
        typed = {
            "forwarding": forwarding,
            "hold_minutes": hold_minutes,
            "escalate_to": escalate_to,
            "escalate_minutes": escalate_minutes,
            "webhook_url": webhook_url,
            "codes": codes,
        }
        return _page(request, actor, org, status=status_of(error), problem=str(error), typed=typed)
    return redirect(request, _address(org), "保存しました。これから報告される報に適用されます。")


@router.post("/organisation/webhook-secret")
def show_webhook_secret(
    request: Request, db: Db, actor: Admin, org: Text, renew: Text = ""
) -> Response:
    secret = webhook_secret(db, actor, _administered(db, actor, org).id, renew=bool(renew))
    return _page(request, actor, org, secret=secret)


@router.post("/organisation/test-mail")
async def send_test_mail(request: Request, site: CurrentSite, actor: Admin, org: Text) -> Response:
    chosen = await run_in_threadpool(_administered, site.db, actor, org)
    results = await site.send_test_mail(chosen.id)
    accepted = all(result.outcome is Outcome.ACCEPTED for result in results)
    headline = "テストメールを送信しました。" if accepted else "送信できていないあて先があります。"
    message = "\n".join([headline, *map(result_text, results)])
    tone = "ok" if accepted else "warn"
    return await run_in_threadpool(redirect, request, _address(org), message, tone=tone)


def _administered(db: Database, actor: Actor, org_id: str) -> Organisation:
    with db.read() as tx:
        return administered_org(tx.directory, actor, org_id)


def _address(org_id: str) -> str:
    return f"/admin/organisation?{urlencode({'org': org_id})}"


def _page(request: Request, actor: Actor, org_id: str, **extra: Any) -> Response:
    with site_of(request).db.read() as tx:
        org = administered_org(tx.directory, actor, org_id)
        policy, staff = tx.directory.policy(org.id), tx.directory.staff(org.id)
    saved = {
        "forwarding": "automatic" if policy.hold_minutes is None else "held",
        "hold_minutes": policy.hold_minutes or _SUGGESTED_HOLD_MINUTES,
        "escalate_to": policy.escalate_to,
        "escalate_minutes": policy.escalate_minutes,
        "webhook_url": policy.webhook_url,
        "codes": radio_codes.as_text(policy.radio_codes),
    }
    return render(
        request,
        "admin/organisation.html",
        org=org,
        policy=policy,
        staff=[(user.id, f"{user.name}({user.role.label})") for user in staff],
        **{"typed": saved, **extra},
    )
