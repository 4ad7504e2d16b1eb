"""Turning a claimed delivery into the bytes to send, with its addresses as they stand now."""

import hashlib
from dataclasses import dataclass, field
from functools import cached_property

from incidents.actors import SYSTEM
from incidents.incident.delivery import Delivery
from incidents.incident.state import Incident
from incidents.store import contents
from incidents.store.database import Database
from incidents.terms import Medium, Mode
from projections.delivery import links, webhooks
from projections.delivery.claims import Key, holds
from projections.delivery.config import MailConfig
from projections.delivery.drawn_forms import DrawnForms
from projections.delivery.recipients import addresses_of, unsettled
from projections.delivery.report_mail import delivery_key, file_stem, report_mail


@dataclass(frozen=True)
class ToSend:
    addresses: list[str]
    message: bytes = field(repr=False)
    pdf_digest: str


@dataclass(frozen=True)
class ToSave:
    addresses: list[str]
    message: bytes = field(repr=False)
    pdf_digest: str
    name: str
    why: str


@dataclass(frozen=True)
class ToPost:
    url: str = field(repr=False)
    headers: dict[str, str] = field(repr=False)
    body: bytes = field(repr=False)


@dataclass(frozen=True)
class NoAddress:
    detail: str


class Settled:
    """The only addresses that were still to be tried have left the directory."""


Parcel = ToSend | ToSave | ToPost | NoAddress | Settled


class Packer:
    """For use by one thread."""

    def __init__(self, db: Database, config: MailConfig, worker: str) -> None:
        self._db, self._config, self._worker = db, config, worker
        self.forms = DrawnForms()

    def pack(self, key: Key) -> Parcel | None:
        """None if the claim has run out meanwhile."""
        with self._db.read() as tx:
            if not holds(tx, self._worker, key):
                return None
            incident = tx.get(Incident, key.incident)
            delivery = incident.delivery(key.delivery)
            owed, directory = delivery.owed, tx.directory
            attached = incident.report(owed.report).filing.attachments
            photos = [contents.fetch(tx, one.digest) for one in attached]
        everyone = addresses_of(directory, incident, delivery)
        to_try = unsettled(directory, incident, delivery)
        if not to_try and (everyone or delivery.transmitted):
            return Settled()
        if owed.medium is Medium.WEBHOOK:
            if not everyone:
                return NoAddress(f"{owed.to_name}のWebhookのURLが設定されていません。")
            return self._webhook(incident, delivery, everyone[0])
        if self._config.server and not everyone and incident.mode is Mode.LIVE:
            return NoAddress(f"{owed.to_name}のメールアドレスが名簿にありません。")
        pdf = self.forms.pdf(incident, delivery)
        pdf_digest = hashlib.sha256(pdf).hexdigest()
        message = report_mail(
            self._config,
            incident,
            delivery,
            to=everyone,
            pdf=pdf,
            photos=photos,
            link=self._link(incident, delivery),
        ).as_bytes()
        if self._config.server and everyone:
            return ToSend(to_try, message, pdf_digest)
        lacking = "訓練用のあて先" if self._config.server else "メールサーバーの設定"
        desk = "fdma" if owed.to == incident.fdma else "prefecture"
        name = f"{file_stem(incident, owed.report)}-{desk}-{owed.id}.eml"
        return ToSave(to_try or [""], message, pdf_digest, name, f"{lacking}がないため")

    def _webhook(self, incident: Incident, delivery: Delivery, url: str) -> ToPost:
        secret = webhooks.webhook_secret(self._db, SYSTEM, delivery.owed.to)
        body, key = webhooks.payload(incident, delivery), delivery_key(incident, delivery)
        return ToPost(url, webhooks.signed_headers(secret, key, body, self._db.clock()), body)

    def _link(self, incident: Incident, delivery: Delivery) -> str:
        if not self._config.public_url:
            return ""
        link = links.Link(incident.id, delivery.owed.report, delivery.owed.to)
        token = links.make_token(self._link_key, link, self._db.clock())
        return links.link_url(self._config.public_url, token)

    @cached_property
    def _link_key(self) -> bytes:
        return self._db.signing_key(links.KEY_PURPOSE)
