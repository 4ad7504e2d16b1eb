"""What kind of building or vehicle it happened in, as opposed to one that is only mentioned."""

from dataclasses import dataclass

from bot.reader.patterns import NEAR, any_named, compiled
from bot.reader.premises_words import USES, VEHICLES
from bot.reader.scan import Scan, Span

_BESIDE = (
    r"(?:[^\n。、 のでかにはが火]{1,8}(?=の))?[のから ]{0,2}(?:[東西南北]{1,2}(?:側|方|隣|へ|に"
    r"| ?約?\d)|前(?![面橋原田沢])|付近|近[く辺所傍]|正面|対面|沿い|街|近隣|周辺|そば"
    r"|横(?![転浜須手山川田])|裏|隣|向か?い|手前|跡|通り|入口交差|交差点)"
    r"|[ の]?(?:屋外)?駐車場|の?(?:職員|関係者|医師|看護師|従業員)(?:から|より|[がの]通報)|に隣接"
    r"|[東西南北]?(?:口|入口)?(?:交差点|バス停|信号)|[東西南北](?=付近|[ の]|$)"
    r"|を目標|から約?\d{1,4}(?:\.\d)?(?:km|キロ|m|メートル)"
)
_ELSEWHERE = (
    r"(?:など|等)?(?:へ|に(?!て|は[^\n。、]{0,16}(?:[名人]|乗)"
    r"|おい|ある|指定|係る|おける|入居))(?![^\n。、 ]{0,6}(?:放火|衝突"
    r"|激突|追突|突っ込|落雷))"
    r"|(?:など|等)?\d{0,3}棟?(?:まで|にも|への)|(?:で|にて)(?:死亡|治療|手当|受診|診察)"
    r"|[ の]?(?:搬送|収容|選定|手配)|(?:から|より)の?連絡"
)
_NOT_ITSELF = (
    r"(?:の?(?:職員|従業員|社員|院長))?の?(?:寮|宿舎|自?宅)|(?:の?火[災事])?(?:では?|じゃ)(?:な[いく]|ありません)|の運行"
    r"|[がは](?:運転見合|運休|停止|遅)"
)
_LED_AWAY = r"(?:目標物?|搬送先|収容先|避難先|避難所)[:は の]{0,2}[^\n。、 ]{0,12}"
_OWN_WING = r"の?[東西南北]{1,2}側?の?(?:[病別本新]?[棟館]|[客病居]室|厨房|外壁|\d{1,3}階(?!建))"
_STARTS_THERE = r"[^\n。、 にへ]{0,8}?(?:火災|火事|から出火|より出火)"
_NEXT_DOOR = r"(?:隣接(?:する|の)|隣の|近くの|付近の|向かいの|周辺の)[^\n。、 ]{0,4}"
_CARRIAGE_OF = r"(?:列車|電車|新幹線|特急)の[^\n。、 ぁ-ゖ]{1,6}"
_IGNITES = (
    rf"{NEAR}{{0,16}}?[ 、]?(火災|火事|出火|炎上|燃え|全焼|半焼|焼損|ぼや|火が|爆発|発煙|放火)"
)


@dataclass(frozen=True)
class Named:
    value: str
    span: Span
    fire_at: int | None
    """Where its own phrase says that it burns: 「ホテル火災」, 「倉庫から出火」, 「火元は倉庫」."""

    @property
    def burns(self) -> bool:
        return self.fire_at is not None


def building_named(scan: Scan) -> Named | None:
    return _foremost(_all_named(scan, USES), USES)


def vehicle_named(scan: Scan) -> Named | None:
    """In 「列車と衝突した乗用車が炎上」 it is the car; in 「新幹線の車両から出火」, the train."""
    named = _all_named(scan, VEHICLES)
    ablaze = [
        one
        for one in named
        if scan.after(one.span[1], "(?:が|から)(?:炎上|出火|燃え|全焼)")
        and scan.text[slice(*one.span)] != "車両"
        and not (one.value == "car" and scan.before(one.span[0], _CARRIAGE_OF))
    ]
    return _foremost(ablaze or named, VEHICLES)


def use_in(text: str) -> str | None:
    """The building use in a labelled cell, such as 「用途: ビジネスホテル」."""
    found = (match.lastgroup or "" for match in compiled(any_named(USES)).finditer(text))
    return min(found, key=list(USES).index, default=None)


def is_only_mentioned(scan: Scan, span: Span) -> bool:
    """A landmark, where a patient was taken, or a neighbour that the fire may reach."""
    start, end = span
    return bool(
        (scan.after(end, _BESIDE) and not scan.after(end, _OWN_WING))
        or (scan.before(start, _NEXT_DOOR) and not scan.after(end, _STARTS_THERE))
        or scan.after(end, _ELSEWHERE)
        or scan.after(end, _NOT_ITSELF)
        or scan.before(start, _LED_AWAY)
    )


def _all_named(scan: Scan, table: dict[str, str]) -> list[Named]:
    return [
        Named(found.lastgroup or "", found.span(), _fire_at(scan, found.span()))
        for found in scan.find(any_named(table))
        if not is_only_mentioned(scan, found.span())
    ]


def _foremost(named: list[Named], table: dict[str, str]) -> Named | None:
    rank = list(table)
    return min(named, key=lambda one: (not one.burns, rank.index(one.value)), default=None)


def _fire_at(scan: Scan, span: Span) -> int | None:
    if scan.after(span[1], "の?(?:職員|従業員|看護師|警備員)が"):
        return None
    if ignites := scan.after(span[1], _IGNITES):
        return ignites.start(1)
    source = scan.before(span[0], rf"火元(?:建物)?[はの: ]{NEAR}{{0,12}}")
    return source.start() if source else None
