"""The descriptive cells that prose can fill: where, in what, who died, and the weather."""

from bot.reader.buildings import read_building
from bot.reader.groups import Group
from bot.reader.patterns import NEAR, NUMBER, compiled
from bot.reader.scan import Scan, Span
from incidents.terms import Form

_NAME = r"[^\x00-\u30a0\u30fb\uff00-\uffff]"
_LOT = (
    r"(?: ?\d{1,3}丁目)?(?: ?\d{1,5}(?:番地?|号"
    r"|(?:-\d{1,4}){1,3})(?:の?\d{1,4}(?:号|(?![\d名人棟階:時])))?"
    r"|(?<=丁目)\d{1,4}(?![\d名人棟階:時]))?"
)
_HIRAGANA_NAME = r"(?:(?<![^ \n、。(県\x00])[^\x00-\u3040\u3097-\uffff]{2,7}(?=[市町村]))"
_TOWN = rf"(?:{_HIRAGANA_NAME}|(?<!{_NAME})(?![市区町村][^川原田上山]){_NAME}{{1,12}})[市区町村郡]"
# 「霞が関2-1」 and 「緑の森1丁目」 are names only when a lot number follows.
_JOINED = rf"(?:[がのつ]{_NAME}{{1,3}}(?= ?\d{{1,3}}(?:丁目|番|-)))?"
_PLACE = (
    rf"{_TOWN}{_NAME}{{0,12}}?{_JOINED}{_LOT}(?: ?地[内先])?(?=$|[ 、。\nでに(]|付近"
    rf"|の(?!{_NAME}{{1,3}}\d{{1,3}}丁目))"
    rf"|(?<!{_NAME}){_NAME}{{1,12}}(?:(?= ?\d{{1,3}}丁目){_LOT}(?: ?地[内先])?| ?地[内先])"
)
_NOT_A_PLACE = (
    r"市[街民営立長道場]|町[民長道]|村[民長]|区[域画分]|都市|本部|消防|市町村"
    r"|^[同当本全各][市区村]|^[同当全各]町|^同?地区|敷$|敷地|団地|火災|避難|警報|震度|病院"
    r"|[死傷]者"
)
_ROAD = r"[国都道府県]道\d{1,4}号線?(?=上?で)"
_SEX_OR_AGE = "[男女歳代]"
_MOST_DESCRIBED = 50
_WEATHER = (
    r"(?:天[候気][ は]?)?(?<![^ \n、。,(/候気は])(?:快晴|晴れ?|曇り?|くもり|小?雨|雪)(?=$"
    r"|[ \n、。,/)])"
    rf"|[東西南北]{{1,3}}の風(?: ?{NUMBER}(?:m/s|m|メートル))?|風向 ?[東西南北]{{1,3}}"
    rf"|(?:最大)?(?:瞬間)?(?:風速|気温|(?:相対|実効)?湿度) ?約?-?{NUMBER}(?:m/s|m|メートル|°C|度"
    rf"|%)?|(?:強風|乾燥)(?:・(?:強風|乾燥))?注意報(?:発[表令]中?)?"
)


def read_particulars(scan: Scan, form: Form | None) -> None:
    if scan.mentions("市 区 町 村 丁目 地内 地先 道"):
        _read_place(scan)
    if form in (Form.FIRE, Form.ACCIDENT):
        _read_business(scan)
        if scan.mentions("晴 曇 くもり 雨 雪 風 気温 湿度 注意報"):
            _read_weather(scan)
    if form is Form.FIRE or form is None:
        read_building(scan)
    if form in (Form.ACCIDENT, Form.RESCUE) and (
        call := scan.first(r"119番?(?:通報)?(?=[でに]よ?り?覚知)")
    ):
        scan.fill("aware_by", call.span())


def _read_weather(scan: Scan) -> None:
    """The weather changes, so new words are added to the old."""
    spans = [found.span() for found in scan.find(_WEATHER)][:10]
    earlier = scan.known.text("weather") or ""
    words = " ".join(map(scan.typed, spans))
    if spans and "weather" not in scan.changes:
        scan.put("weather", earlier if words in earlier else f"{earlier}\n{words}", *spans)


def _read_place(scan: Scan) -> None:
    for found in scan.find(_PLACE):
        taken_there = scan.after(
            found.end(),
            rf"の?{NEAR}{{0,10}}(?:に|へ)(?:{NEAR}{{0,8}}[名人]を?)?(?:救急)?"
            r"(?:搬送|収容|避難|応援|要請)|(?:に|から)(?!おい|ある|て)",
        )
        if not compiled(_NOT_A_PLACE).search(found[0]) and not taken_there:
            scan.fill("place", found.span())
            return
    if not scan.known and (road := scan.first(_ROAD)):
        scan.fill("place", road.span())


def _read_business(scan: Scan) -> None:
    if scan.mentions("株式会社 有限会社 (株) (有)"):
        company = r"(?:株式会社|有限会社|\([株有]\))"
        letter = rf"(?:{_NAME}|[A-Za-z○〇△×])"
        found = scan.first(
            rf"(?<!{letter}){letter}{{0,16}}{company}{letter}{{0,16}}?(?: ?{letter}{{1,8}}(?:工場"
            rf"|事業所|製油所|支店))?(?=$|[ 、。\nのでにか])"
        )
        if found:
            scan.fill("business_name", found.span())


def read_dead_details(scan: Scan, groups: list[Group]) -> None:
    """The sex and age of the dead, added to those already known."""
    dead = (g for g in groups if not g.within and any(said.status == "dead" for said in g.statuses))
    spans = [span for group in dead if (span := _description(scan, group))][:_MOST_DESCRIBED]
    if spans and "dead_details" not in scan.changes:
        earlier = scan.known.text("dead_details") or ""
        details = [words for span in spans if (words := scan.typed(span)) not in earlier]
        scan.put("dead_details", "、".join(filter(None, [earlier, *details])), *spans)


def _description(scan: Scan, group: Group) -> Span | None:
    bracket = scan.after(group.span[1], r" ?\(([^()\n]{1,80})\)")
    if compiled(_SEX_OR_AGE).search(scan.text, *group.span):
        return group.span[0], bracket.end() if bracket else group.span[1]
    return bracket.span(1) if bracket and compiled(_SEX_OR_AGE).search(bracket[1]) else None
