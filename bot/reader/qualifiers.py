"""The words before a figure that say how it stands to another figure for the same fact."""

from bot.reader.scan import Scan

PART = (
    r"[^\n。、 (\x00:と/・]{0,8}(?:階|(?<!\d)棟|館|側|地[区域]|[市町村区]|林|原野|斜面|尾根|住家"
    r"|[民隣き空]家|離れ|店舗?|物置|アパート|火元|建物"
    r"|[収内]容物|家財|商品|設備|部分|病院|センター|午前中?|午後|号車|両目|バス|乗用車|トラック"
    r"|[舎寺蔵堂宅寮庫場屋室所]|神社|ビル|マンション|ハウス|施設|年生|\d陣)"
    r"(?:では?|[へにのがは]|から)?[ :(]?約?"
)
"""One of several places, buildings or times of day: 「東地区で」, 「A棟」, 「午前に」."""

LATER = (
    r"(?:現在|現時点|時点|その後|最終的?|最新|(?:調査|精査|確認)の結果|正しくは|実際)"
    r"(?:で?は|[でのに])?[ 、]?約?"
)
"""A figure that takes the place of an earlier one in the same message."""

_PLACE_HEADING = r"(?:地区|[市町村区])(?:[: ]|では)"
_HEADED = rf"([^\n。、 (\x00:]{{1,8}}{_PLACE_HEADING})(?:(?!{_PLACE_HEADING})[^\n。]){{0,60}}"

TOTAL = r"(?:[合累]?計|[合あ]わせて|全体で|全[県市町村域]で)は?[ 約]?"


def part_before(scan: Scan, *positions: int) -> str | None:
    named = (scan.before(position, PART) for position in positions)
    return next((found[0].strip(" :(約") for found in named if found), None)


def heading_over(scan: Scan, position: int) -> str | None:
    """The place that heads this stretch of a line: 「甲市: 床上4棟、床下10棟」."""
    found = scan.before(position, _HEADED, 70)
    return found[1] if found else None


def is_later(scan: Scan, *positions: int) -> bool:
    return any(scan.before(position, LATER) for position in positions)
