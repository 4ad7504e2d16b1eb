import hashlib
import io
import json
import struct
import zipfile
from datetime import timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from incidents.commands import desk
from incidents.errors import Forbidden, NotFound, SokuhoError, TooLarge
from incidents.terms import Mode
from projections.audit.scope import Scope
from projections.evidence import layout
from projections.evidence.bundling import write_bundle
from projections.evidence.checking import check_bundle
from sokuho.mailing import work_until_idle
from tests.support.smtp import saved_mails
from tests.support.world import HOUSE_FIRE, IWATE, START

AROUND = Scope(START - timedelta(days=1), START + timedelta(days=1))


def bundle(world, user="iwate-auditor", of=AROUND):
    out = io.BytesIO()
    write_bundle(world.db, world.actor(user), of, out)
    with zipfile.ZipFile(out) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def pack(path, files, compression=zipfile.ZIP_STORED):
    with zipfile.ZipFile(path, "w", compression) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return path


def with_manifest_mended(files):
    """As somebody would who hides a change."""
    manifest = json.loads(files["manifest.json"])
    manifest["files"] = {n: layout.sha256(d) for n, d in files.items() if "manifest" not in n}
    text = json.dumps(manifest).encode()
    return {**files, "manifest.json": text, "manifest.sha256": layout.digest_line(text)}


def fails(path):
    try:
        return bool(check_bundle(path).problems)
    except SokuhoError:
        return True


@pytest.fixture
def fire(world):
    """第1報 forwarded with an addition, 第2報 held, and a draft on top."""
    world.set_policy(IWATE, hold_minutes=30)
    incident = world.report({**HOUSE_FIRE, "place": "見本町\u2028一丁目\n角"})
    world.do("iwate-desk", desk.forward, incident, addition="県の補足")
    world.state(incident, place="保留中の場所")
    world.file(incident)
    work_until_idle(world.sokuho)
    world.state(incident, place="下書きの場所")
    return incident


def test_a_bundle_holds_the_very_pdfs_that_were_mailed(world, fire, tmp_path):
    others = world.report(mode=Mode.DRILL), world.report(user="sendai")
    files = bundle(world)
    mailed = {mail.pdf for mail in saved_mails(world.sokuho.settings.data).values()}
    assert {data for name, data in files.items() if name.endswith(".pdf")} == mailed
    assert not any(other in name for name in files for other in others)
    checked = check_bundle(pack(tmp_path / "b.zip", files))
    assert (checked.problems, checked.forms_as_sent) == ([], 3)
    assert checked.events == world.incident(fire).version


def test_the_chain_can_be_worked_out_from_the_readme_alone(world, fire):
    previous = ""
    for line in bundle(world)[layout.events_name(fire)].splitlines():
        event, body = json.loads(line), line.partition(b'"body":')[2][:-2]
        head = f"{previous}\n{event['version']}\n{event['topic']}\n"
        previous = hashlib.sha256(head.encode() + body).hexdigest()
        assert previous == event["state"]["digest"]
    assert previous == world.incident(fire).digest


def test_every_change_fails_even_with_the_manifest_mended(world, fire, tmp_path):
    files, events = bundle(world), layout.events_name(fire)
    lines = files[events].splitlines(keepends=True)
    first, second, *_ = (name for name in files if name.endswith(".pdf"))
    hidden = b'{"version":2,"withheld":"%b"}\n' % json.loads(lines[1])["state"]["digest"].encode()
    changes = {
        "a figure": {events: files[events].replace(b'"dead":3', b'"dead":2')},
        "an event removed": {events: b"".join(lines[:1] + lines[2:])},
        "an event hidden": {events: b"".join([lines[0], hidden, *lines[2:]])},
        "the last removed": {events: b"".join(lines[:-1])},
        "cut short": {events: files[events][:-1]},
        "an event added": {events: b"".join(lines + lines[-1:])},
        "reordered": {events: b"".join([lines[1], lines[0], *lines[2:]])},
        "emptied": {events: b""},
        "no events": {events: None},
        "a PDF changed": {first: files[first] + b" "},
        "a PDF swapped": {first: files[second]},
        "a PDF removed": {first: None},
        "a PDF added": {layout.form_name(fire, 1, ""): files[first]},
        "another file": {"../../note.txt": b"x"},
    }
    assert not fails(pack(tmp_path / "b.zip", with_manifest_mended(files)))
    for what, change in changes.items():
        changed = {name: data for name, data in (files | change).items() if data is not None}
        assert fails(pack(tmp_path / "b.zip", changed)), what
        assert fails(pack(tmp_path / "b.zip", with_manifest_mended(changed))), what
    for name, data in files.items():
        assert fails(pack(tmp_path / "b.zip", {**files, name: data + b"\n"})), name
        assert fails(pack(tmp_path / "b.zip", {n: d for n, d in files.items() if n != name})), name


def test_fdmas_bundle_verifies_without_any_draft_or_held_report(world, fire, tmp_path):
    files = bundle(world, "fdma-desk")
    text = files[layout.events_name(fire)].decode()
    assert ("見本町" in text, "保留中" in text, "下書き" in text) == (True, False, False)
    assert not any("report-2" in name for name in files)
    checked = check_bundle(pack(tmp_path / "b.zip", files), world.incident(fire).report(1).digest)
    assert (checked.problems, checked.sighting.report) == ([], 1)
    assert checked.withheld


def test_forms_that_cannot_be_proved_are_said_to_be_so(world, fire, tmp_path, monkeypatch):
    world.file(fire)
    monkeypatch.setattr("projections.evidence.bundling.draw", lambda sheet: b"%PDF a new layout")
    checked = check_bundle(pack(tmp_path / "b.zip", bundle(world, of=fire)))
    counts = (checked.forms_as_sent, checked.forms_redrawn, checked.forms_unsent)
    assert (checked.problems, counts) == ([], (0, 3, 1))


def test_a_bundle_is_for_auditors_of_that_area_and_has_a_limit(world, monkeypatch):
    incident = world.report()
    for user, refusal in (("sato", Forbidden), ("miyagi-desk", NotFound)):
        with pytest.raises(refusal):
            bundle(world, user, incident)
    for limit in ("MAX_TOTAL_BYTES", "MAX_INCIDENTS"):
        with monkeypatch.context() as patch, pytest.raises(TooLarge):
            patch.setattr(layout, limit, 0)
            bundle(world)


def test_hostile_archives_are_refused_with_a_reason(world, tmp_path):
    world.report()
    files, path = bundle(world), tmp_path / "b.zip"
    whole = pack(path, files, zipfile.ZIP_DEFLATED).read_bytes()
    entry = whole.index(b"PK\x01\x02")

    def patched(offset, form, value):
        data = bytearray(whole)
        struct.pack_into(form, data, offset, value)
        return bytes(data)

    def manifest(text):
        own = {"manifest.json": text, "manifest.sha256": layout.digest_line(text)}
        return pack(path, own).read_bytes()

    huge_index = bytes(17 << 20) + struct.pack(
        "<4s4H2LH", b"PK\x05\x06", 0, 0, 1, 1, 17 << 20, 0, 0
    )
    with pytest.warns(UserWarning, match="Duplicate"), zipfile.ZipFile(path, "a") as archive:
        archive.writestr("README.txt", "again")
    for data, reason in [
        (path.read_bytes(), "同じ名前"),
        (b"", "ZIPでないか"),
        (whole[: len(whole) // 2], "ZIPでないか"),
        (patched(entry + 24, "<L", 4_000_000_000), "大きすぎます"),
        (patched(entry + 24, "<L", 10), "壊れています"),
        (patched(entry + 8, "<H", 1), "暗号化"),
        (pack(path, files, zipfile.ZIP_BZIP2).read_bytes(), "Deflate"),
        (huge_index, "大きすぎます"),
        (pack(path, {"a.txt": b"a"}).read_bytes(), "目録"),
        (manifest(b"[" * 100_000), "目録を読めません"),
    ]:
        path.write_bytes(data)
        with pytest.raises(SokuhoError, match=reason):
            check_bundle(path)


def test_no_damaged_byte_passes_for_other_contents_or_crashes_the_check(world, tmp_path):
    world.draft()
    files, path = bundle(world), tmp_path / "b.zip"
    whole = pack(path, files, zipfile.ZIP_DEFLATED).read_bytes()

    @settings(max_examples=200)
    @given(st.integers(0, len(whole) - 1), st.integers(0, 255))
    def damage(offset, value):
        path.write_bytes(whole[:offset] + bytes([value]) + whole[offset + 1 :])
        if not fails(path):
            with zipfile.ZipFile(path) as archive:
                assert {name: archive.read(name) for name in archive.namelist()} == files

    damage()
