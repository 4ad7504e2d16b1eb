"""A department's radio codes, such as 「157 2名 確定」, put into words before anything is read."""

import re
from collections.abc import Mapping

from bot.reader.normalise import Normalised, normalise

_FIGURE_LABELS = ("面積", "額", "者", "症", "傷", "焼", "壊", "数", "人員", "住所", "場所", "丁目")


def spell_out(source: Normalised, codes: Mapping[str, str]) -> Normalised:
    meanings = {normalise(code).text: normalise(words).text for code, words in codes.items()}

    def in_words(found: re.Match[str]) -> str:
        lead = found.string[max(0, found.start() - 6) : found.start()].rstrip(" :=約")
        is_figure = lead.endswith(_FIGURE_LABELS) and not re.match(
            r" \d", found.string[found.end() : found.end() + 2]
        )
        return found[0] if is_figure else meanings[found[0]]

    for code in filter(None, meanings):
        alone = (
            rf"(?<![\d.:\-/A-Za-z]){re.escape(code)}(?=$|[ \n、。(]|[はがの:] ?\d|は?なし|あり"
            rf"|未?確定)"
        )
        if code in source.text:
            source = source.replacing(alone, in_words)
    return source
