"""Photos that must be shrunk or converted."""

import io
import struct

import pytest
from PIL import Image, ImageOps

from bot.mailbox.photos import checked_photo


def webp(*tags):
    """White, with one black corner. Each tag is (number, type, count, four bytes of value)."""
    entries = b"".join(struct.pack("<HHI4s", *tag) for tag in tags)
    exif = b"II*\0" + struct.pack("<IH", 8, len(tags)) + entries + bytes(4)
    picture = Image.new("RGB", (64, 32), "white")
    picture.paste("black", (0, 0, 16, 16))
    picture.save(saved := io.BytesIO(), "WEBP", exif=exif, lossless=True)
    return saved.getvalue()


def oriented(number):
    return 0x0112, 3, 1, struct.pack("<I", number)


def shape(picture):
    return picture.size, picture.convert("L").point(lambda grey: grey < 128).getbbox()


def taken_in(data):
    return shape(Image.open(io.BytesIO(checked_photo(data).data)))


@pytest.mark.parametrize("number", range(1, 9))
def test_a_photo_is_turned_upright(number):
    data = webp(oriented(number))
    assert taken_in(data) == shape(ImageOps.exif_transpose(Image.open(io.BytesIO(data))))


def test_an_odd_exif_tag_does_not_cost_the_photo():
    resolution_as_text = (0x011A, 2, 4, b"abc\0")
    assert taken_in(webp(oriented(6), resolution_as_text)) == taken_in(webp(oriented(6)))
