"""Writing an evidence bundle, an incident at a time."""

import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import IO

from incidents.accesses import Viewed
from incidents.actors import Actor
from incidents.commands.access import incident_for
from incidents.disclosure import disclose, sees_only_routed
from incidents.errors import TooLarge
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.store import chain
from incidents.store.database import Database
from incidents.store.scanning import stored_streams
from incidents.times import JST, iso
from projections.access_logging import log_access
from projections.audit.scope import Scope, in_scope
from projections.evidence import layout
from projections.evidence.layout import Head, Manifest, sha256
from projections.forms import draw
from projections.models.audit import audit_list
from projections.report_sheets import delivered_sheet, filed_sheet

_README = """\
火災・災害等即報 証拠一式

検証するには(データベースは不要です): sokuho verify このファイル.zip

manifest.json      対象、各事案の末尾の値、全ファイルのSHA-256
manifest.sha256    manifest.json のSHA-256。これが「一式の照合値」です。別の場所に控えてください。
incidents/事案番号/
  events.jsonl     記録(1行1件、保存されたままのバイト列)
  report-N-値.pdf           第N報。送信時に記録したSHA-256と一致する様式
  report-N-値-redrawn.pdf   送信時と同じバイト列を再現できず、記録から描き直した様式
  report-N-unsent.pdf       メールでの送信記録がまだない報の様式

各記録の digest は、「直前の digest(最初は空)」「version」「topic」「body のバイト列」を
改行(LF)でつないだもののSHA-256です。報告の記録の digest が、様式とメールの「照合値」です。
withheld の行は、消防庁へ送付されていない記録で、digest だけを収めています。

この一式に署名はありません。全体を作り直されていないことは、控えておいた一式の照合値か、
受信者の手元の照合値で確かめます: sokuho verify このファイル.zip --digest 照合値
"""


@dataclass(frozen=True)
class Bundled:
    name: str
    digest: str
    incidents: int
    redrawn: int
    """Forms whose bytes as sent this release cannot reproduce."""


class _Writer:
    def __init__(self, archive: zipfile.ZipFile, now: datetime) -> None:
        self._archive, self._made, self._size = archive, now.astimezone(JST), 0
        self.digests: dict[str, str] = {}

    def add(self, name: str, data: bytes) -> None:
        self._size += len(data)
        # The checker's limits, so that no bundle is made that it would refuse.
        if (
            len(data) > layout.MAX_FILE_BYTES
            or self._size > layout.MAX_TOTAL_BYTES
            or len(self.digests) >= layout.MAX_FILES
        ):
            raise TooLarge("証拠一式が大きすぎます(上限1GB)。期間か区域を絞ってください。")
        entry = zipfile.ZipInfo(name, self._made.timetuple()[:6])
        entry.external_attr = 0o644 << 16
        self._archive.writestr(entry, data, zipfile.ZIP_DEFLATED, compresslevel=1)
        self.digests[name] = sha256(data)


def write_bundle(db: Database, actor: Actor, of: Scope | str, out: IO[bytes]) -> Bundled:
    """Of a scope's 本番 incidents, or of one incident of any mode. The export is put on record."""
    with db.read() as tx:
        now, routed_only = tx.now, sees_only_routed(tx.directory, actor)
        if isinstance(of, Scope):
            ids = in_scope(tx, actor, of, audit_list.c.id, layout.MAX_INCIDENTS)
            only, label, stem = None, of.label(tx.directory, actor), "_".join(of.days)
        else:
            only = incident_for(tx, actor, of, Action.AUDIT)
            ids, label, stem = [of], f"事案 {of}({only.mode.label})", of
    heads = {}
    with zipfile.ZipFile(out, "w") as archive:
        writer = _Writer(archive, now)
        writer.add("README.txt", _README.encode("utf-8-sig"))
        for incident_id in ids:
            incident, events, heads[incident_id] = _events(db, actor, incident_id)
            writer.add(layout.events_name(incident_id), events)
            for name, pdf in _forms(incident):
                writer.add(name, pdf)
        manifest = Manifest(
            format="sokuho-evidence-1",
            scope=label,
            made_at=iso(now),
            made_by=actor.name,
            routed_only=routed_only,
            incidents=heads,
            files=writer.digests,
        )
        text = manifest.model_dump_json(indent=1).encode()
        writer.add(layout.MANIFEST, text)
        writer.add(layout.MANIFEST_DIGEST, layout.digest_line(text))
    digest = sha256(text)
    log_access(db, actor, Viewed.EXPORT, only, f"証拠一式 {len(ids):,}件 照合値 {digest} {label}")
    redrawn = sum(name.endswith("-redrawn.pdf") for name in manifest.files)
    return Bundled(f"即報証拠_{stem}.zip", digest, len(ids), redrawn)


def _events(db: Database, actor: Actor, incident_id: str) -> tuple[Incident, bytes, Head]:
    with db.read() as tx:
        seen = disclose(tx, actor, incident_id)
        (stream,) = stored_streams(tx, [chain.stream_uuid(Incident.kind, incident_id)])
    shown, last = {entry.version for entry in seen.entries}, seen.entries[-1]
    lines = (
        layout.event_line(stored, shown=stored.originator_version in shown)
        for stored in stream[: last.version]
    )
    head = Head(mode=seen.incident.mode.value, version=last.version, digest=last.digest)
    return seen.incident, b"".join(lines), head


def _forms(incident: Incident) -> Iterator[tuple[str, bytes]]:
    """Forms are not stored: each is drawn again, and compared with the digest kept at sending."""
    for report in incident.reports:
        number = report.filing.number
        mails = incident.mails(report=number)
        sent = {a.pdf_digest: mail for mail in mails for a in mail.attempts if a.pdf_digest}
        for digest, mail in sent.items():
            pdf = draw(delivered_sheet(incident, mail))
            yield layout.form_name(incident.id, number, digest, as_sent=sha256(pdf) == digest), pdf
        if not sent:
            yield layout.form_name(incident.id, number, ""), draw(filed_sheet(incident, report))
