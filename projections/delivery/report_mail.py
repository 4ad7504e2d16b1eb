"""The mail for one delivery: its words, its form, its photos and its place in the thread."""

from collections.abc import Sequence

from incidents.incident.delivery import Delivery
from incidents.incident.state import Incident
from incidents.terms import Mode
from projections.delivery import wording
from projections.delivery.config import MailConfig
from projections.delivery.mime import File, Mail

_EXTENSIONS = {
    "image/jpeg": "jpg",
    "image/png": "png",
    "image/gif": "gif",
    "image/webp": "webp",
    "image/heic": "heic",
    "application/pdf": "pdf",
}
_MOST_REFERENCES = 10


def delivery_key(incident: Incident, delivery: Delivery) -> str:
    """The same on every try, and different for every delivery of every installation."""
    digest = incident.report(delivery.owed.report).digest
    return f"{incident.id}.{delivery.owed.id}.{digest[:16]}"


def file_stem(incident: Incident, report: int) -> str:
    mode = "" if incident.mode is Mode.LIVE else f"{incident.mode.value.upper()}-"
    return f"{mode}{incident.id}-{report}"


def report_mail(
    config: MailConfig,
    incident: Incident,
    delivery: Delivery,
    *,
    to: Sequence[str],
    pdf: bytes,
    photos: Sequence[bytes | None],
    link: str,
) -> Mail:
    """`photos` follow the filing's attachments, with None for any that has been erased."""
    filing = incident.report(delivery.owed.report).filing
    stem = file_stem(incident, filing.number)
    files = [File(f"{stem}.pdf", "application/pdf", pdf)]
    listed = [f"{filing.form.label}: {stem}.pdf"]
    for number, (attachment, data) in enumerate(zip(filing.attachments, photos, strict=True), 1):
        if data is None:
            listed.append(f"写真{number}: 消去済みのため添付できません")
            continue
        extension = _EXTENSIONS.get(attachment.media_type)
        media_type = attachment.media_type if extension else "application/octet-stream"
        files.append(File(f"photo-{filing.number}-{number}.{extension or 'bin'}", media_type, data))
        listed.append(f"写真{number}: {files[-1].name}")

    def message_id(one: Delivery) -> str:
        return f"<{delivery_key(incident, one)}@{config.sender.domain}>"

    earlier = [d for d in incident.mails(to=delivery.owed.to) if d.owed.id < delivery.owed.id]
    # The first holds the thread together; a long incident drops those in the middle.
    del earlier[1 : 1 - _MOST_REFERENCES]
    return Mail(
        sender=config.sender,
        to=to,
        subject=wording.subject(incident, delivery, config.subject_prefix),
        body=wording.body(incident, delivery, listed, link),
        date=delivery.stamp.recorded_at,
        message_id=message_id(delivery),
        references=[message_id(one) for one in earlier],
        files=files,
    )
