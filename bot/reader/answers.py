"""The reply to a guided question about one fact."""

import unicodedata
from datetime import datetime

from bot.reader.breakdowns import keep_totals_right
from bot.reader.patterns import compiled
from bot.reader.reading import Reading
from bot.reader.scan import Scan
from bot.reader.values import value_at
from incidents.catalogue import FactType, spec_of
from incidents.facts import Facts


def read_answer(key: str, text: str, now: datetime, known: Facts) -> Reading:
    """Its `changes` are empty when the text is anything more or other than an answer."""
    spec = spec_of(key)
    # In a reply, ② picks the second choice; in a message it only marks a list.
    reply = unicodedata.normalize("NFKC", text.strip()) if len(text.strip()) == 1 else text.strip()
    scan = Scan(reply, now, known, None, {})
    plain = scan.text
    if spec.type is FactType.TEXT:
        if plain.strip():
            scan.put(key, None if plain == "未確認" else text)
    elif written := value_at(scan, spec, 0, len(plain)):
        closing = (
            r"[ 、,]?(?:です|でした|あり(?:ます)?|います|そうです|ありません|いません|違います"
            r"|[^\d]{2}(?:済み?|しました|していません))?[。.!) ]{0,3}"
        )
        if compiled(closing).fullmatch(plain, written.end):
            scan.put(key, written.value, suspected=written.suspected)
    if not scan.changes:
        return Reading({}, (text.strip(),) if text.strip() else (), (), tuple(scan.notices))
    keep_totals_right(scan, within_total=True)
    return Reading(scan.changes, (), tuple(scan.ambiguities), tuple(scan.notices))
