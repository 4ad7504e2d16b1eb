"""Importing organisations, and setting how each wants to work."""

from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import urlsplit

from incidents.actors import Actor
from incidents.directory.events import OrganisationsImported, PolicySet
from incidents.directory.state import DIRECTORY_ID, Directory, Organisation, Policy
from incidents.errors import InvalidInput
from incidents.policy import Action, Subject, allows, require
from incidents.store.transaction import Transaction
from incidents.terms import OrgKind

_MAX_MINUTES = 120
_LOOPBACK = ("localhost", "127.0.0.1", "::1")


class BadOrganisations(InvalidInput):
    """Carries the reason for each organisation, so that a file's reader can name its row."""

    def __init__(self, problems: dict[str, str]) -> None:
        super().__init__("\n".join(f"{org}: {problem}" for org, problem in problems.items()))
        self.problems = problems


@dataclass(frozen=True)
class ImportPlan:
    added: tuple[Organisation, ...]
    changed: tuple[tuple[Organisation, Organisation], ...]
    """Before and after."""
    unchanged: int


def plan_import(directory: Directory, actor: Actor, rows: Sequence[Organisation]) -> ImportPlan:
    """What an import would do. Organisations that the rows leave out stay as they are."""
    require(directory, actor, Action.ADMINISTER)
    before = directory.organisations
    after = before | {org.id: org for org in rows}
    news = [org for org in rows if before.get(org.id) != org]
    problems = {}
    for org in news:
        versions = filter(None, (org, before.get(org.id)))
        if not all(allows(directory, actor, Action.ADMINISTER, Subject.of(v)) for v in versions):
            problems[org.id] = "管理する区域の外の組織です。"
        elif problem := _problem(org, before.get(org.id), after):
            problems[org.id] = problem
        elif outside := [
            other.name
            for other in _affected(org, before.get(org.id), after)
            if not allows(directory, actor, Action.ADMINISTER, Subject.of(other))
        ]:
            problems[org.id] = (
                f"{'、'.join(outside)}に関わる所属・管轄の変更は、上位の管理者が行います。"
            )
    if problems:
        raise BadOrganisations(problems)
    return ImportPlan(
        added=tuple(org for org in news if org.id not in before),
        changed=tuple((before[org.id], org) for org in news if org.id in before),
        unchanged=len(rows) - len(news),
    )


def import_organisations(tx: Transaction, actor: Actor, rows: Sequence[Organisation]) -> ImportPlan:
    plan = plan_import(tx.directory, actor, rows)
    if news := (*plan.added, *(after for _, after in plan.changed)):
        directory = tx.get_or_start(Directory, DIRECTORY_ID)
        tx.record(directory, OrganisationsImported(organisations=news), actor)
    return plan


def set_policy(tx: Transaction, actor: Actor, org_id: str, policy: Policy) -> None:
    directory = tx.get_or_start(Directory, DIRECTORY_ID)
    org = directory.org(org_id)
    require(directory, actor, Action.ADMINISTER, Subject.of(org))
    if policy.hold_minutes is not None and org.kind is not OrgKind.PREFECTURE:
        raise InvalidInput("転送の保留を設定できるのは都道府県だけです。")
    for minutes in (policy.hold_minutes, policy.escalate_minutes):
        if minutes is not None and not 1 <= minutes <= _MAX_MINUTES:
            raise InvalidInput(f"時間は1分から{_MAX_MINUTES}分の間で指定してください。")
    for user_id in policy.escalate_to:
        if directory.user(user_id).org != org.id:
            raise InvalidInput(f"{user_id} は{org.name}の利用者ではありません。")
    if policy.webhook_url and not _is_safe_webhook(policy.webhook_url):
        raise InvalidInput(
            "WebhookのURLは https:// で始め、利用者名やパスワードを含めないでください。"
        )
    if policy != directory.policy(org.id):
        tx.record(directory, PolicySet(org=org.id, policy=policy), actor)


def _is_safe_webhook(url: str) -> bool:
    try:
        parts = urlsplit(url)
        plain_is_fine = parts.scheme == "http" and parts.hostname in _LOOPBACK
        well_formed = bool(parts.hostname) and parts.port != 0 and url.isprintable()
    except ValueError:
        return False
    return well_formed and "@" not in parts.netloc and (parts.scheme == "https" or plain_is_fine)


def _affected(
    org: Organisation, before: Organisation | None, everyone: dict[str, Organisation]
) -> list[Organisation]:
    """Prefectures and towns that it joins or leaves: these decide who reports to and for whom."""
    was = {before.parent, *before.covers} if before else set()
    return [everyone[other] for other in sorted(was ^ {org.parent, *org.covers}) if other]


def _problem(
    org: Organisation, before: Organisation | None, everyone: dict[str, Organisation]
) -> str | None:
    if before and before.kind is not org.kind:
        return f"種別を{before.kind.label}から{org.kind.label}には変更できません。"
    if org.kind is OrgKind.FDMA and sum(o.kind is OrgKind.FDMA for o in everyone.values()) > 1:
        return "消防庁は1件しか登録できません。"
    parent = everyone.get(org.parent)
    if org.receives and org.parent:
        return f"{org.kind.label}には parent を指定できません。"
    if not org.receives and not org.parent:
        return "parent(都道府県)が空です。"
    if not org.receives and (parent is None or parent.kind is not OrgKind.PREFECTURE):
        return f"parent「{org.parent}」は名簿にある都道府県ではありません。"
    if org.covers and org.kind is not OrgKind.FIRE_DEPARTMENT:
        return "covers を指定できるのは消防本部だけです。"
    for covered in org.covers:
        if covered not in everyone or everyone[covered].kind is not OrgKind.MUNICIPALITY:
            return f"covers の「{covered}」は名簿にある市町村ではありません。"
    return None
