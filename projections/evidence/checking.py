"""Checking an evidence bundle on its own, with no database."""

import io
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from pydantic_core import from_json

from incidents.errors import HistoryAltered, InvalidInput
from incidents.incident.state import Incident
from incidents.store import chain
from projections.evidence import layout
from projections.evidence.archive import Archive, open_archive
from projections.evidence.layout import Manifest, Withheld, sha256
from projections.evidence.sighting import Sighting, sighting_of


@dataclass
class Checked:
    manifest: Manifest
    digest: str
    """Of the manifest, and so of everything."""
    problems: list[str] = field(default_factory=list)
    events: int = 0
    withheld: int = 0
    forms_as_sent: int = 0
    forms_redrawn: int = 0
    forms_unsent: int = 0
    sighting: Sighting | None = None
    """The event that has the digest that was looked for."""


@dataclass
class _Mailed:
    """What an incident's events say about its forms."""

    report_of: dict[int, int] = field(default_factory=dict)
    """By delivery."""
    digests: dict[int, set[str]] = field(default_factory=dict)
    """By 報."""

    def note(self, data: dict[str, Any]) -> None:
        if "filing" in data:
            self.digests[int(data["filing"]["number"])] = set()
        self.report_of |= {owed["id"]: owed["report"] for owed in data.get("owed", ())}
        if data.get("pdf_digest"):
            self.digests[self.report_of[data["delivery"]]].add(str(data["pdf_digest"]))


def check_bundle(path: Path, look_for: str = "") -> Checked:
    with open_archive(path) as archive:
        checked = _read_manifest(archive)
        manifest, own = checked.manifest, {layout.MANIFEST, layout.MANIFEST_DIGEST}
        for name in sorted(archive.names - manifest.files.keys() - own):
            checked.problems.append(f"{name[:120]} は目録にないファイルです。")
        for name, digest in manifest.files.items():
            if name not in archive.names:
                checked.problems.append(f"{name[:120]} がありません。")
            elif sha256(archive.read(name)) != digest:
                checked.problems.append(f"{name[:120]} が書き換えられています。")
        # The manifest is no proof by itself: the events say which files there must be.
        accounted = {"README.txt"}
        for incident in manifest.incidents:
            try:
                mailed = _check_events(archive, checked, incident, look_for)
                accounted |= {
                    layout.events_name(incident),
                    *_check_forms(checked, incident, mailed),
                }
            except HistoryAltered as error:
                checked.problems.append(f"事案 {incident[:40]}: {error}")
    if not checked.problems:
        strays = sorted(manifest.files.keys() - accounted)
        checked.problems += [f"{name[:120]} は記録にないファイルです。" for name in strays]
    return checked


def _read_manifest(archive: Archive) -> Checked:
    if not {layout.MANIFEST, layout.MANIFEST_DIGEST} <= archive.names:
        raise InvalidInput("目録(manifest.json と manifest.sha256)がないため、検証できません。")
    text = archive.read(layout.MANIFEST)
    if archive.read(layout.MANIFEST_DIGEST) != layout.digest_line(text):
        raise HistoryAltered("証拠一式の目録(manifest.json)が書き換えられています。")
    try:
        manifest = (
            Manifest.model_validate_json(text) if len(text) <= layout.MAX_MANIFEST_BYTES else None
        )
    except ValidationError:
        manifest = None
    if manifest is None or len(manifest.incidents) > layout.MAX_INCIDENTS:
        raise InvalidInput("目録を読めません。壊れているか、新しい版のSokuhoのものです。")
    return Checked(manifest, sha256(text))


def _check_events(archive: Archive, checked: Checked, incident: str, look_for: str) -> _Mailed:
    name, head = layout.events_name(incident), checked.manifest.incidents[incident]
    if name not in archive.names or name not in checked.manifest.files:
        raise HistoryAltered("記録がすべて失われています。")
    mailed, previous, version = _Mailed(), "", 0
    for version, line in enumerate(io.BytesIO(archive.read(name)), start=1):
        broken = HistoryAltered(f"{version}番目の記録が書き換えられたか、失われています。")
        stored = layout.parse_line(incident, line) if len(line) <= layout.MAX_EVENT_BYTES else None
        if isinstance(stored, Withheld):
            if stored.version != version or version == 1 or not checked.manifest.routed_only:
                raise broken
            previous = stored.digest
            checked.withheld += 1
            continue
        if (
            not stored
            or stored.originator_version != version
            or not chain.follows(previous, stored)
        ):
            raise broken
        previous = chain.digest_of(stored)
        checked.events += 1
        try:
            body = from_json(stored.state)["body"]
            if (body["kind"], body["stream"]) != (Incident.kind, incident):
                raise broken
            if version == 1 and body["data"]["mode"] != head.mode:
                raise broken
            mailed.note(body["data"])
            if previous == look_for:
                checked.sighting = sighting_of(stored, head.mode)
        except (ValueError, LookupError, TypeError, AttributeError, OverflowError):
            raise broken from None
    if (version, previous) != (head.version, head.digest):
        raise HistoryAltered("末尾の記録が書き換えられたか、失われたか、追加されています。")
    return mailed


def _check_forms(checked: Checked, incident: str, mailed: _Mailed) -> list[str]:
    files, names = checked.manifest.files, []
    for report, digests in mailed.digests.items():
        for digest in digests or {""}:
            name = layout.form_name(incident, report, digest)
            redrawn = layout.form_name(incident, report, digest, as_sent=False)
            if digest and files.get(name) == digest:
                checked.forms_as_sent += 1
            elif not digest and name in files:
                checked.forms_unsent += 1
            elif name not in files and redrawn in files:
                checked.forms_redrawn += 1
                name = redrawn
            else:
                raise HistoryAltered(f"第{report}報の様式がないか、送信したものと違います。")
            names.append(name)
    return names
