"""Cases for each file reader. What it takes is stored too, as a real import would store it."""

import csv
import io
import json
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from importlib import import_module
from importlib.resources import files
from pathlib import Path
from random import Random
from typing import Any

from PIL import Image

from benchmarks.faults.fuzz.cases import Case
from benchmarks.faults.fuzz.mutating import mutated_bytes, mutated_file, mutated_table, mutated_zip
from bot.mailbox.photos import checked_photo
from incidents.actors import OPERATOR
from intake.directory_file import import_directory
from intake.jma.feed import read_feed
from intake.jma.ingest import apply_bulletin
from intake.jma.telegram import read_telegram
from intake.scenario.files import as_workbook, import_sample, import_scenario
from projections.evidence import layout
from projections.evidence.bundling import write_bundle
from projections.evidence.checking import check_bundle
from projections.spreadsheets import Worksheet, to_xlsx

_WORKBOOK_PARTS = "sheet|Strings|workbook|styles"


def directory_cases(world: Any, dice: Random) -> Iterator[Case]:
    table = (Path(__file__).parents[3] / "examples" / "directory.csv").read_bytes()
    header, *rows = csv.reader(table.decode("utf-8-sig").splitlines())
    book = to_xlsx(Worksheet("名簿", header, rows))
    load = partial(import_directory, world.db, OPERATOR)
    while True:
        yield _case(load, mutated_table(dice, table))
        yield _case(load, mutated_table(dice, table))
        yield _case(load, mutated_zip(dice, book, _WORKBOOK_PARTS))


def scenario_cases(world: Any, dice: Random) -> Iterator[Case]:
    controller, sample = world.actor("iwate-controller"), files("intake.scenario") / "sample"
    injects, truth = ((sample / name).read_bytes() for name in ("injects.csv", "truth.csv"))
    book = as_workbook(import_sample(world.db, controller).scenario.script)
    load = partial(import_scenario, world.db, controller, "見本")
    while True:
        for _ in range(2):
            yield _case(load, mutated_table(dice, injects))
            yield _case(partial(load, injects), mutated_table(dice, truth))
        yield _case(load, mutated_zip(dice, book, _WORKBOOK_PARTS))


def telegram_cases(world: Any, dice: Random) -> Iterator[Case]:
    made = import_module("tests.support.telegrams")
    kinds = [
        partial(made.quake, {made.KUJI: "5+", made.NODA: "?", made.MORIOKA: "4"}),
        partial(made.regions, "6-"),
        partial(made.tsunami, "52"),
        partial(made.weather, {made.KUJI: "33"}),
        partial(made.weather, {made.NODA: "33"}, title=made.NEW_FORMAT),
        partial(made.river, "51", "氾濫発生情報", made.MORIOKA),
        partial(made.volcano, "36", made.MORIOKA),
    ]

    def ingest(data: bytes) -> None:
        if bulletin := read_telegram(data).bulletin:
            with world.db.write() as tx:
                apply_bulletin(tx, bulletin)

    minute = 0
    while True:
        # Days pass now and then, or every telegram would join one ever longer disaster.
        passed = 6_000 if dice.random() < 0.1 else 1
        world.db.clock.advance(minutes=passed)
        minute += passed
        info = dice.choice(("発表", "発表", "発表", "訂正", "取消"))
        yield _case(ingest, mutated_file(dice, dice.choice(kinds)(minute=minute, info=info)))


def feed_cases(world: Any, dice: Random) -> Iterator[Case]:
    updated = f"<updated>{world.db.clock().isoformat()}</updated>"
    entries = "".join(
        f'<entry><title>{title}</title>{updated}<link href="https://example.org/data/1.xml"/>'
        "<content>岩手県に特別警報を発表しています。</content></entry>"
        for title in ("震度速報", "気象特別警報・警報・注意報", "降灰予報")
    )
    feed = f'<feed xmlns="http://www.w3.org/2005/Atom">{updated}{entries}</feed>'.encode()
    while True:
        yield _case(read_feed, mutated_file(dice, feed))


def photo_cases(world: Any, dice: Random) -> Iterator[Case]:
    picture, exif = Image.frombytes("RGB", (48, 32), dice.randbytes(48 * 32 * 3)), Image.Exif()
    exif.update({0x0112: 6, 0x010F: "Example", 0x011A: 72})  # Orientation, maker, resolution.
    photos = []
    for kind, mode in (("JPEG", "RGB"), ("JPEG", "CMYK"), ("PNG", "P"), ("WEBP", "RGBA")):
        picture.convert(mode).save(saved := io.BytesIO(), kind, exif=exif)
        photos.append(saved.getvalue())

    def check(data: bytes) -> None:
        # Pillow warns of damaged Exif data, and carries on.
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            checked_photo(data)

    while True:
        # Padding makes it too large to mail as it is, so that it is turned and shrunk.
        padding = bytes(dice.choice((0, 800_000)))
        yield _case(check, mutated_bytes(dice, dice.choice(photos)) + padding)


def bundle_cases(world: Any, dice: Random) -> Iterator[Case]:
    world.accept_all(incident := world.report())
    write_bundle(world.db, world.actor("iwate-auditor"), incident, bundle := io.BytesIO())
    path = world.sokuho.settings.data / "bundle.zip"
    path.parent.mkdir(exist_ok=True)

    def check(data: bytes) -> None:
        path.write_bytes(data)
        check_bundle(path)

    while True:
        yield _case(check, mutated_zip(dice, bundle.getvalue(), r"\.json", _reseal))


def _reseal(members: dict[str, bytes]) -> None:
    """As a forger would, so that the damage is met behind the digests too."""
    with suppress(ValueError, LookupError, TypeError):
        manifest = json.loads(members[layout.MANIFEST])
        manifest["files"] = {name: layout.sha256(members[name]) for name in manifest["files"]}
        members[layout.MANIFEST] = json.dumps(manifest).encode()
    members[layout.MANIFEST_DIGEST] = layout.digest_line(members[layout.MANIFEST])


def _case(read: Callable[[bytes], object], data: bytes) -> Case:
    return Case(data, partial(read, data))
