"""Importing the directory: first a preview, then exactly what the preview showed."""

import base64
import hashlib
from collections.abc import Iterator
from typing import Any

from fastapi import APIRouter, Request, Response, UploadFile

from incidents.actors import Actor
from incidents.commands.organisations import ImportPlan
from incidents.directory.differences import differences
from incidents.directory.state import Organisation
from incidents.errors import InvalidInput
from intake.directory_file import import_directory, preview_directory
from intake.spreadsheet import MAX_BYTES, BadRows
from web.failures import status_of
from web.forms import Text, uploaded
from web.guards import Admin
from web.pages import redirect, render
from web.shield import MEGABYTE, accepts_up_to
from web.site import Db, site_of

# The preview carries the file back in a field, so nothing is kept on the server meanwhile.
_ENCODED_BYTES = MAX_BYTES * 4 // 3 + MEGABYTE
router = APIRouter(prefix="/admin/import")

_LABELS = {
    "name": "名称",
    "parent": "都道府県",
    "covers": "管轄する市町村",
    "email": "メール",
    "drill_email": "訓練用メール",
    "tsunami_areas": "津波予報区",
    "phone": "電話",
    "population": "人口",
}


@router.get("")
def import_page(request: Request, _: Admin) -> Response:
    return render(request, "admin/import.html")


@router.post("/preview")
@accepts_up_to(MAX_BYTES + MEGABYTE)
def preview(request: Request, actor: Admin, file: UploadFile | None = None) -> Response:
    try:
        return _preview(request, actor, *uploaded(file))
    except InvalidInput as error:
        return _refusal(request, error)


@router.post("", form_limits={"max_part_size": _ENCODED_BYTES})
@accepts_up_to(_ENCODED_BYTES)
def confirm(
    request: Request, db: Db, actor: Admin, contents: Text, previewed: Text, filename: Text = ""
) -> Response:
    try:
        data = base64.urlsafe_b64decode(contents)
    except ValueError:
        raise InvalidInput("ファイルの内容を読めません。選び直してください。") from None
    try:
        if _fingerprint(preview_directory(db, actor, data).plan) != previewed:
            problem = "確認の間に名簿が変更されました。内容をもう一度確認してください。"
            return _preview(request, actor, data, filename, status=409, problem=problem)
        plan = import_directory(db, actor, data).plan
    except InvalidInput as error:
        return _refusal(request, error)
    message = f"名簿を取り込みました(追加{len(plan.added)}件、変更{len(plan.changed)}件)。"
    return redirect(request, "/admin/organisations", message)


def _preview(request: Request, actor: Actor, data: bytes, filename: str, **extra: Any) -> Response:
    found = preview_directory(site_of(request).db, actor, data)
    return render(
        request,
        "admin/import_preview.html",
        filename=filename,
        plan=found.plan,
        warnings=found.warnings,
        changes=[
            (after, list(_labelled_changes(before, after))) for before, after in found.plan.changed
        ],
        contents=base64.urlsafe_b64encode(data).decode(),
        previewed=_fingerprint(found.plan),
        **extra,
    )


def _refusal(request: Request, error: InvalidInput) -> Response:
    rows = error.problems if isinstance(error, BadRows) else []
    problem = "直す必要のある行があります。何も取り込んでいません。" if rows else str(error)
    return render(request, "admin/import.html", status_of(error), problem=problem, bad_rows=rows)


def _labelled_changes(before: Organisation, after: Organisation) -> Iterator[tuple[str, str, str]]:
    for column, old, new in differences(before, after):
        yield _LABELS.get(column, column), old, new


def _fingerprint(plan: ImportPlan) -> str:
    orgs = (*plan.added, *(org for pair in plan.changed for org in pair))
    return hashlib.sha256("".join(org.model_dump_json() for org in orgs).encode()).hexdigest()
