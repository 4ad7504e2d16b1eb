"""A 報 as signed JSON, for an organisation's own systems."""

import hashlib
import hmac
import json
from datetime import datetime
from urllib.parse import urlsplit

from incidents.actors import Actor
from incidents.incident import describe
from incidents.incident.delivery import Delivery
from incidents.incident.state import Incident
from incidents.policy import Action, Subject, require
from incidents.store.database import Database
from incidents.store.schema import signing_keys
from projections.delivery.report_mail import delivery_key
from projections.incident_json import report_json


def webhook_secret(db: Database, actor: Actor, org_id: str, *, renew: bool = False) -> str:
    """The organisation's secret, for its administrator. Call it outside any transaction."""
    with db.read() as tx:
        org = tx.directory.org(org_id)
        require(tx.directory, actor, Action.ADMINISTER, Subject.of(org))
    purpose = f"webhook:{org.id}"
    if renew:
        with db.write() as tx:
            tx.execute(signing_keys.delete().where(signing_keys.c.purpose == purpose))
    return db.signing_key(purpose).hex()


def shown_url(url: str) -> str:
    """Names a URL in the history without its path, which often holds a token."""
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc}/#{hashlib.sha256(url.encode()).hexdigest()[:8]}"


def payload(incident: Incident, delivery: Delivery) -> bytes:
    """Only the filed 報: the draft, and whatever the prefecture still holds, are not the desk's."""
    owed = delivery.owed
    report = incident.report(owed.report)
    filing, origin = report.filing, report.filing.origin
    document = {
        "type": "report",
        "id": delivery_key(incident, delivery),
        "to": owed.to,
        "route": owed.route.value,
        "addition": owed.addition or None,
        "incident": {
            "id": incident.id,
            "mode": incident.mode.value,
            "title": describe.title(filing.form, filing.facts),
            "org": origin.org,
            "prefecture": origin.prefecture,
            "municipality": origin.municipality or None,
        },
        "report": report_json(report),
    }
    return json.dumps(document, ensure_ascii=False, separators=(",", ":")).encode()


def signed_headers(secret: str, key: str, body: bytes, now: datetime) -> dict[str, str]:
    timestamp = str(int(now.timestamp()))
    signature = hmac.digest(secret.encode(), f"{timestamp}.".encode() + body, "sha256")
    return {
        "Content-Type": "application/json",
        "Idempotency-Key": key,
        "Sokuho-Timestamp": timestamp,
        "Sokuho-Signature": f"sha256={signature.hex()}",
    }
