"""Text from bytes whose encoding nobody has stated."""

import codecs
import re

from incidents.errors import InvalidInput

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
_HALF_WIDTH_KANA = re.compile("[\uff61-\uff9f]")
_NEVER_IN_CP932_TEXT = re.compile("[\x80\uf8f0-\uf8f3]")
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19]")
_SAVE_AS_UTF8 = "「CSV UTF-8」か .xlsx で保存し直してください。"


def decode(data: bytes) -> str:
    encoding = _marked(data) or _wide(data) or _guessed(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InvalidInput(
            f"{line}行目に読めない文字があります。ファイルが途中で切れているか、"
            f"文字コードが混ざっています。{_SAVE_AS_UTF8}"
        ) from None
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if _BINARY.search(text):
        raise InvalidInput("表のファイルではありません。CSV か .xlsx を指定してください。")
    return text


def _marked(data: bytes) -> str | None:
    if b"\x1b$B" in data and data.isascii():
        return "iso2022_jp_ext"
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _wide(data: bytes) -> str | None:
    """UTF-16 with no mark shows in the zero byte beside each separator and line end."""
    body = data.rstrip(b"\x00")
    even, odd = body[0::2].count(0), body[1::2].count(0)
    if even + odd < 2:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _guessed(data: bytes) -> str:
    as_utf8 = data.decode("utf-8", "replace")
    # Damaged UTF-8 often passes for cp932, as nonsense: better to name the damage.
    if as_utf8.count("\ufffd") * 4 <= len(_NOT_ASCII.findall(as_utf8)):
        return "utf-8"
    as_cp932 = _attempt(data, "cp932")
    if as_cp932 and _NEVER_IN_CP932_TEXT.search(as_cp932):
        as_cp932 = None
    euc = next((name for name in ("euc_jp", "euc_jis_2004") if _attempt(data, name)), None)
    if euc is None:
        return "cp932"
    if as_cp932 is None:
        return euc
    # Both fit. EUC-JP read as cp932 is half-width kana strewn with rare kanji.
    kana = len(_HALF_WIDTH_KANA.findall(as_cp932))
    if 0 < kana < len(_NOT_ASCII.findall(as_cp932)):
        return euc
    if kana == 0:
        return "cp932"
    raise InvalidInput(f"文字コードが Shift_JIS か EUC-JP か判別できません。{_SAVE_AS_UTF8}")


def _attempt(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None
