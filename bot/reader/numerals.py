"""Numbers however they are written: 十三, 二〇二六, 3億4,457万, 3、400 and 12・5."""

import re
from decimal import Decimal

from bot.reader.patterns import compiled

_DIGITS = str.maketrans("〇零一二三四五六七八九・", "00123456789.", ",、")
_SMALL = {"十": 10, "百": 100, "千": 1000}
_LARGE = {"万": 10**4, "億": 10**8, "兆": 10**12}

_KANJI = "〇零一二三四五六七八九十百千"
NUMERAL = (
    rf"[\d{_KANJI}](?:[\d{_KANJI}万億兆]|(?<=\d)[,.、・](?=\d)"
    rf"|(?<=[{_KANJI}])[、・](?=[{_KANJI}])){{0,40}}"
)

# Kanji are a number only before a counter: 三条, 八王子, 四日市, 八戸 and 一時停止 are words.
_COUNTER = (
    r" ?(?:名|人|棟|軒|台|機|隊|隻|件|歳|代(?![田木])|階|世帯|箇所|回線|遺体|体|円|㎡|ha|kL|L"
    r"|アール|坪"
    r"|年|月|日(?![市町])|時間|分|丁目|戸(?![市町郡村建])|団体|時|弱|強|余|数[名人棟]|$)"
)
_GRADE_THEN_FATE = r"(?s).{0,2}症[=: ]?\|\d{1,3},[1-9]\d\d\|[名人]が?(?:心肺|死亡|行方).{0,3}"
_ENDS_BY_ITSELF = (
    r"(?:(?:[者症傷亡黒赤黄緑]|不明|停止|CPA|搬送|遅れ"
    r"|[全半分]焼|床[上下]|レベル|震度)[: ]{0,2}|\d:|-\d\d?-)$"
)
"""What stands before a small count or a time's minutes, which the next figure is no part of."""
_MEASURE = r"(?:㎡|ha|kL|L|a(?![A-Za-z])|アール|円|[万億千]|世帯|戸|坪)"


def plain_digits(found: re.Match[str]) -> str:
    """A run of numerals and their punctuation, rewritten with each number in ASCII digits."""
    body, text = found[0], found.string
    if body.isdecimal():
        return body
    before, after = text[max(0, found.start() - 3) : found.start()], found.end()
    following = text[after : after + 8]
    if not any(char.isdecimal() for char in body) and not _is_count(body, before, following):
        return body
    if compiled(r"\d[一二三四五六七八九]$|\d[千百][葉代歳曲貨]").search(body + following[:1]) and (
        not compiled(_COUNTER).match(following)
    ):
        return body
    measured = bool(compiled(_MEASURE).match(following)) or body[-1] in "万億千"
    if measured and compiled(_ENDS_BY_ITSELF).search(
        text, max(0, found.start() - 6), found.start()
    ):
        first, *rest = compiled("([、・])").split(body, maxsplit=1)  # 「死者1、200㎡焼損」
        return "".join((_rewritten(first), *rest[:1], *map(_rewritten, rest[1:])))
    if following.startswith(("世帯", "戸")) and "・" in body:
        return "・".join(map(_rewritten, body.split("・")))  # These have no decimals.
    if "症" in before and compiled(_GRADE_THEN_FATE).fullmatch(f"{before}|{body}|{following[:6]}"):
        return body.replace(",", "、")  # 「軽症1,156名が心肺停止」 is two counts.
    # 「3、400㎡」 and 「12・5ha」 are newspaper style; 「重症1、2名搬送」 is a list.
    separators = r"(,(?!\d{3}(?!\d))|、(?!\d{3}(?!\d))|、(?=\d{4}))" if measured else _LIST
    pieces = compiled(separators).split(body)
    return "".join(_rewritten(piece) for piece in pieces)


_LIST = r"(,(?!\d{3}(?!\d))|、(?!0\d\d(?!\d))|・)"


def _is_count(body: str, before: str, following: str) -> bool:
    if before.endswith("震度"):
        return True
    if before.endswith(("数", "第", "同", "唯", "統", "均")):
        return False
    if following.startswith("時") and body == "一":
        return before.endswith(("午前", "午後", "日")) or bool(
            compiled(r"時(?:[半頃]|[\d一二三四五六七八九十]{1,3}分)").match(following)
        )
    if following.startswith("分"):
        return before.endswith(("時", "時間"))
    if following.startswith("戸") and len(body) == 1:
        return before.endswith(("停電", "断水", "壊", "浸水", "約", "計", "床上", "床下"))
    if following.startswith("代") and body in ("千", "八", "八千"):
        return False
    if following[:1] in ("", " ", "\n", "、", "。", ")", "/", ",", "・"):
        return before.endswith(("者", "症", "傷", "焼", "壊", ":", ": ")) or not before + following
    return bool(compiled(_COUNTER).match(following))


def _rewritten(piece: str) -> str:
    number = _value(piece.translate(_DIGITS))
    if number is None or piece.isdecimal():
        return piece
    if compiled(r"[\d.]{1,40}").fullmatch(piece):
        return piece
    return f"{number.normalize():f}"


def _value(text: str) -> Decimal | None:
    tokens = compiled(r"\d{1,20}(?:\.\d{1,6})?|[十百千万億兆]").findall(text)
    if not tokens or "".join(tokens) != text:
        return None
    total = group = Decimal(0)
    digits: Decimal | None = None
    for token in tokens:
        if token in _SMALL:
            group += (1 if digits is None else digits) * _SMALL[token]
            digits = None
        elif token in _LARGE:
            total += (group + (digits or 0)) * _LARGE[token]
            group, digits = Decimal(0), None
        elif digits is None:
            digits = Decimal(token)
        else:
            return None
    return total + group + (digits or 0)


def scaled(digits: str, factor: str | int = 1) -> int | float:
    """A normalised number times a unit's factor, with no binary rounding on the way."""
    number = Decimal(digits) * Decimal(factor)
    return int(number) if number == int(number) else float(round(number, 6))
