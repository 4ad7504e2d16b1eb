"""Stylesheets, scripts and icons. Each address carries a digest, so browsers may keep the file."""

import hashlib
from functools import cache

from fastapi import APIRouter, HTTPException, Response

from web.features import WEB_FOLDER
from web.guards import PUBLIC

router = APIRouter()

_MEDIA_TYPES = {
    "css": "text/css",
    "js": "text/javascript",
    "svg": "image/svg+xml",
    "png": "image/png",
}


@cache
def static_files() -> dict[str, bytes]:
    shared = {path.name: path for path in WEB_FOLDER.glob("static/*.*")}
    own = {f"{path.parts[-3]}/{path.name}": path for path in WEB_FOLDER.glob("*/static/*.*")}
    return {name: path.read_bytes() for name, path in (shared | own).items()}


@cache
def static_url(name: str) -> str:
    return f"/static/{name}?v={hashlib.sha256(static_files()[name]).hexdigest()[:10]}"


@router.get("/static/{name:path}", dependencies=[PUBLIC])
async def static_file(name: str, v: str = "") -> Response:
    media_type = _MEDIA_TYPES.get(name.rpartition(".")[2])
    if media_type is None or name not in static_files():
        raise HTTPException(404)
    # A script that another imports is asked for without a digest.
    headers = {"Cache-Control": "public, max-age=31536000, immutable" if v else "no-cache"}
    return Response(static_files()[name], media_type=media_type, headers=headers)
