"""XML from outside: no DTD, no entities, a size limit, and namespaces ignored."""

import re
import unicodedata
from datetime import datetime
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from incidents.errors import InvalidInput, TooLarge
from incidents.times import parse_iso
from intake.spreadsheet.decoding import decode

_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*\?>")
_LONGEST_TEXT = 500


def parse(data: bytes, limit: int) -> Element:
    if len(data) > limit:
        raise TooLarge(f"XMLが大きすぎます(上限は{limit >> 20}MB)。")
    try:
        # A file that an editor has saved again often declares an encoding that it no longer has.
        source = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), decode(data))
    except InvalidInput:
        raise InvalidInput("XMLとして読めません。文字が壊れているか、別の形式です。") from None
    try:
        return fromstring(source, forbid_dtd=True)
    except DefusedXmlException:
        raise InvalidInput("DTDや実体宣言を含むXMLは読みません。") from None
    except ParseError as error:
        raise InvalidInput(
            f"XMLとして読めません({error.position[0]}行目)。壊れているか、途中で切れています。"
        ) from None


def name_of(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def every(element: Element, path: str) -> list[Element]:
    return element.findall("/".join(f"{{*}}{step}" for step in path.split("/")))


def text(element: Element, path: str) -> str:
    """The first match, trimmed and half-width; empty if there is none."""
    found = every(element, path)
    return plain(found[0].text) if found else ""


def plain(value: str | None) -> str:
    return " ".join(unicodedata.normalize("NFKC", value or "").split())[:_LONGEST_TEXT]


def moment(element: Element, path: str) -> datetime | None:
    value = text(element, path)
    return parse_iso(value) if value else None
