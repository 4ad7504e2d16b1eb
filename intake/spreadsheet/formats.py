"""Telling a file's format from its content, since names lie."""

from incidents.errors import InvalidInput, TooLarge
from intake.spreadsheet.decoding import decode
from intake.spreadsheet.delimited import read_delimited
from intake.spreadsheet.headings import Headings
from intake.spreadsheet.sheet import MAX_BYTES, Sheet

_OFFICE_97 = b"\xd0\xcf\x11\xe0"
_OTHER_FORMATS = {
    _OFFICE_97: "古い Excel 形式(.xls)",
    b"%PDF": "PDF",
    b"\x89PNG": "画像",
    b"\xff\xd8\xff": "画像",
    b"\x1f\x8b": "圧縮ファイル",
    b"<?xml": "XML",
    b"<html": "HTML",
    b"<!DOCTYPE": "HTML",
}


def read_sheets(data: bytes, headings: Headings) -> list[Sheet]:
    if len(data) > MAX_BYTES:
        raise TooLarge(f"ファイルが大きすぎます(上限は{MAX_BYTES >> 20}MB)。")
    if data.startswith(b"PK\x03\x04"):
        from intake.spreadsheet.workbook import read_workbook  # openpyxl is slow to import.

        return read_workbook(data)
    if data.startswith(_OFFICE_97) and "EncryptedPackage".encode("utf-16-le") in data:
        raise InvalidInput(
            "パスワード付きのブックは読めません。パスワードを外して保存してください。"
        )
    for signature, name in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise InvalidInput(f"{name}は読めません。.xlsx か CSV で保存し直してください。")
    return [read_delimited(decode(data), headings.count)]
