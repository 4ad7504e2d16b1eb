"""The units that a figure may be written in, and what each is worth in the catalogue's unit."""

from bot.reader.numerals import scaled
from bot.reader.patterns import NUMBER

_AREA = {"㎡": "1", "坪": "3.305785", "a": "100", "アール": "100", "ha": "10000"}

_WORTH: dict[str, dict[str, str]] = {
    "人": {"人": "1", "名": "1", "体": "1"},
    "棟": {"棟": "1", "軒": "1", "戸": "1", "件": "1"},
    "台": {"台": "1", "両": "1"},
    "戸": {"戸": "1", "世帯": "1", "軒": "1", "件": "1"},
    "箇所": {"箇所": "1", "件": "1", "校": "1", "橋": "1", "路線": "1", "施設": "1"},
    "階": {"階": "1", "F": "1"},
    "団体": {"団体": "1", "市町村": "1"},
    "㎡": _AREA,
    "ha": {"ha": "1", "km2": "100", "a": "0.01", "アール": "0.01", "㎡": "0.0001"},
    "kL": {"kL": "1", "キロ": "1", "m3": "1", "立方メートル": "1", "L": "0.001", "l": "0.001"},
    "千円": {"円": "0.001"},
}

UNIT = (
    r"㎡|km2|坪|アール|ha|kL|m3|立方メートル|[aLlF](?![A-Za-z])|キロ(?![メグ])|円|人|名|体|棟|軒"
    r"|戸|件|台|機|隻|世帯"
    r"|箇所|校|橋|路線|施設|階|団体|市町村|回線|時間"
)
ABOUT = r"(?:約|およそ|概ね|おおむね|推定|概算|計|[合累]計|合わせて|少なくとも|延べ)"
DOT_FOR_COMMA = r"[1-9]\d{0,2}\.\d{3}"
"""An area such as 「3.200㎡」, which is more likely 3,200 than 3.2."""
FIGURE = rf"(?P<number>{NUMBER})(?:余り?|(?P<vague>数))?(?P<unit>{UNIT})?"


def in_unit(digits: str, written: str | None, unit: str) -> int | float | None:
    """The figure in the catalogue's unit, or None when it is written in a unit of another kind."""
    factor = "1" if written in (None, unit) else _WORTH.get(unit, {}).get(written or "")
    return None if factor is None else scaled(digits, factor)
