"""An organisation's policy as `sokuho desk policy` takes and shows it."""

import re
import unicodedata
from collections.abc import Sequence

from incidents.commands.access import required_text
from incidents.directory.state import Organisation, Policy
from incidents.errors import InvalidInput
from incidents.terms import OrgKind

_LONGEST_CODE = 20
_LONGEST_MEANING = 60


def changed(
    policy: Policy,
    hold_minutes: int | None,
    escalate_to: Sequence[str] | None,
    escalate_minutes: int | None,
    webhook_url: str | None,
    radio_codes: Sequence[str] | None,
) -> Policy:
    """Whatever is None stays as it was."""
    changes: dict[str, object] = {}
    if hold_minutes is not None:
        changes["hold_minutes"] = hold_minutes or None
    if escalate_to:
        changes["escalate_to"] = tuple(re.findall(r"[^\s,、]+", " ".join(escalate_to)))
    if escalate_minutes is not None:
        changes["escalate_minutes"] = escalate_minutes
    if webhook_url is not None:
        changes["webhook_url"] = webhook_url.strip()
    if radio_codes:
        codes = policy.radio_codes | dict(map(_radio_code, radio_codes))
        changes["radio_codes"] = {code: meaning for code, meaning in codes.items() if meaning}
    return policy.model_copy(update=changes)


def described(org: Organisation, policy: Policy) -> str:
    lines = [f"{org.name}({org.id})"]
    if org.kind is OrgKind.PREFECTURE:
        hold = policy.hold_minutes
        lines.append(
            f"消防庁への転送: {f'確認のため最長{hold}分保留' if hold else '自動(すぐに転送)'}"
        )
    if org.receives:
        chain = " → ".join(policy.escalate_to)
        called = f"{chain}({policy.escalate_minutes}分ごと)" if chain else "なし"
        lines += [f"未確認時の呼び出し: {called}", f"Webhook: {policy.webhook_url or 'なし'}"]
    codes = "、".join(f"{code}={meaning}" for code, meaning in policy.radio_codes.items())
    return "\n".join([*lines, f"無線略号: {codes or 'なし'}"])


def _radio_code(option: str) -> tuple[str, str]:
    code, equals, meaning = unicodedata.normalize("NFKC", option).partition("=")
    if not equals:
        raise InvalidInput("無線略号は 157=逃げ遅れ のように指定してください。")
    meaning = meaning.strip() and required_text(meaning, "無線略号の意味", _LONGEST_MEANING)
    return required_text(code, "無線略号", _LONGEST_CODE), meaning
