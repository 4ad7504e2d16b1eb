"""Taking in a photo: checked and made small enough to mail, then kept in the content store."""

import io
from collections.abc import Collection
from dataclasses import dataclass
from typing import TYPE_CHECKING

from incidents.errors import InvalidInput, TooLarge
from incidents.incident.report import Attachment
from incidents.store import contents, schema
from incidents.store.transaction import Transaction

if TYPE_CHECKING:
    from PIL.Image import Image as Picture

MAX_PHOTO_BYTES = 20_000_000
MAX_PIXELS = 64_000_000
# Ten of these fit in one mail.
_MAILABLE_BYTES = 700_000
_LONG_SIDES = (2048, 1600, 1280, 800)
_ORIENTATION = 0x0112
# By Exif orientation: whether to mirror, and then how far to turn anticlockwise.
_TURNS = {2: (1, 0), 3: (0, 180), 4: (1, 180), 5: (1, 90), 6: (0, 270), 7: (1, 270), 8: (0, 90)}
_MEDIA_TYPES = {"JPEG": "image/jpeg", "PNG": "image/png"}


@dataclass(frozen=True)
class Photo:
    data: bytes
    media_type: str


def photo_too_large() -> TooLarge:
    return TooLarge(
        f"写真が大きすぎます(上限{MAX_PHOTO_BYTES // 10**6}MB、{MAX_PIXELS // 10**4:,}万画素)。"
    )


def checked_photo(data: bytes) -> Photo:
    """Decodes the whole image, so call it outside any transaction."""
    from PIL import Image

    if len(data) > MAX_PHOTO_BYTES:
        raise photo_too_large()
    try:
        with Image.open(io.BytesIO(data), formats=("JPEG", "PNG", "WEBP")) as image:
            if image.width * image.height > MAX_PIXELS:
                raise photo_too_large()
            image.draft("RGB", (_LONG_SIDES[0], _LONG_SIDES[0]))
            image.load()
            if len(data) <= _MAILABLE_BYTES and image.format in _MEDIA_TYPES:
                return Photo(data, _MEDIA_TYPES[image.format])
            image.thumbnail((_LONG_SIDES[0], _LONG_SIDES[0]))
            upright = _upright(image)
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise photo_too_large() from None
    except (OSError, ValueError, SyntaxError):
        raise InvalidInput("写真として読めません。JPEGかPNGで送ってください。") from None
    flat = Image.new("RGB", upright.size, "white")
    flat.paste(upright, mask=upright)
    for side in _LONG_SIDES:
        flat.thumbnail((side, side))
        flat.save(shrunk := io.BytesIO(), "JPEG", quality=82)
        if shrunk.tell() <= _MAILABLE_BYTES:
            break
    return Photo(shrunk.getvalue(), "image/jpeg")


def _upright(image: "Picture") -> "Picture":
    """Only the orientation is read: rewriting a camera's Exif block fails on any odd tag."""
    from PIL import ImageOps

    try:
        mirrored, angle = _TURNS.get(image.getexif().get(_ORIENTATION, 1), (0, 0))
    except Exception:  # A damaged block raises almost anything, and the picture is still good.
        mirrored, angle = 0, 0
    picture = image.convert("RGBA")
    return (ImageOps.mirror(picture) if mirrored else picture).rotate(angle, expand=True)


def keep_photo(tx: Transaction, photo: Photo) -> Attachment:
    digest = contents.keep(tx, photo.data)
    return Attachment(digest=digest, media_type=photo.media_type, size=len(photo.data))


def discard_photos(tx: Transaction, digests: Collection[str]) -> None:
    """Those that were kept but became part of nothing, so that nobody could find them to erase."""
    if digests:
        tx.execute(schema.contents.delete().where(schema.contents.c.digest.in_(digests)))
