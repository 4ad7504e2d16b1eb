"""The descriptive cells that prose can fill: where, in what, who died, and the weather."""

from bot.reader.patterns import NEAR, NUMBER, compiled
from bot.reader.people import Group
from bot.reader.scan import Scan, Span
from incidents.terms import Form

_NAME = r"[^\x00-\u30a0\u30fb\uff00-\uffff]"
_LOT = r"(?: ?\d{1,3}丁目)?(?: ?\d{1,5}(?:番地?|号|(?:-\d{1,4}){1,3})(?:の?\d{1,4}(?:号|(?![\d名人棟階:時])))?|(?<=丁目)\d{1,4}(?![\d名人棟階:時]))?"
_PLACE = (
    rf"(?<!{_NAME})(?:(?P<name>{_NAME}{{1,12}}[市区町村郡]{_NAME}{{0,12}}?)(?P<lot>{_LOT})(?P<within> ?地[内先])?(?=$|[ 、。\nのでに(]|付近)"
    rf"|(?P<other>{_NAME}{{1,12}}(?:(?= ?\d{{1,3}}丁目){_LOT}(?: ?地[内先])?| ?地[内先])))"
)
_NOT_A_PLACE = r"市[内街民営立長道場]|町[内民長道]|村[内民長]|区[域画分]|都市|本部|消防|市町村|^[同当本全各][市区村]|^[同当全各]町|^同?地区|敷$|敷地|団地|火災|避難|警報|震度|病院|[死傷]者"
_STRUCTURE = r"木造(?:モルタル|瓦葺き?)?|(?:軽量|重量)?鉄骨(?:鉄筋コンクリート)?造り?|鉄筋(?:コンクリート)?造り?|鉄筋コンクリート|鉄骨|(?<![A-Z])(?:SRC|RC|S)造|(?:準?耐火|防火)(?:構造|造|建築物)|ブロック造|プレハブ"
_ROOMS = (
    r"厨房|台所|キッチン|調理[場室]|居間|リビング|寝室|居室|和室|客室|病室|浴室|風呂場|トイレ|廊下|階段|玄関|ベランダ|バルコニー|屋根裏?|屋上|天井裏?|押し?入れ?"
    r"|(?:機械|電気|ボイラー|機関|事務|リネン|乾燥)室|エンジン(?:ルーム)?|荷台|売り?場|ダクト|[配分]電盤"
)
_FROM = r"(?:付近|部分)?(?:から|より|で)の?(?:出火|発火|火[災がの事]|ぼや)"
_WEATHER = (
    r"(?:天[候気][ は]?)?(?<![^ \n、。,(/候気は])(?:快晴|晴れ?|曇り?|くもり|小?雨|雪)(?=$|[ \n、。,/)])"
    rf"|[東西南北]{{1,3}}の風(?: ?{NUMBER}(?:m/s|m|メートル))?|風向 ?[東西南北]{{1,3}}"
    rf"|(?:最大)?(?:瞬間)?(?:風速|気温|(?:相対|実効)?湿度) ?約?-?{NUMBER}(?:m/s|m|メートル|°C|度|%)?|(?:強風|乾燥)(?:・(?:強風|乾燥))?注意報(?:発[表令]中?)?"
)


def read_particulars(scan: Scan, form: Form | None) -> None:
    if scan.mentions("市 区 町 村 丁目 地内 地先"):
        _read_place(scan)
    if form in (Form.FIRE, Form.ACCIDENT):
        _read_business(scan)
        if scan.mentions("晴 曇 くもり 雨 雪 風 気温 湿度 注意報"):
            _fill(scan, "weather", [found.span() for found in scan.find(_WEATHER)][:10], " ")
    if form is Form.FIRE or form is None:
        _read_building(scan)
    if form in (Form.ACCIDENT, Form.RESCUE) and (
        call := scan.first(r"119番?(?:通報)?(?=[でに]よ?り?覚知)")
    ):
        _fill(scan, "aware_by", [call.span()])


def _fill(scan: Scan, key: str, spans: list[Span], joint: str = "、") -> None:
    """Prose fills an empty cell. To replace a cell's text, the officer uses its label."""
    if spans and key not in scan.changes and (key not in scan.known or key == "weather"):
        scan.put(key, joint.join(scan.typed(span) for span in spans), *spans)


def _read_place(scan: Scan) -> None:
    for found in scan.find(_PLACE):
        taken_there = scan.after(
            found.end(),
            rf"の?{NEAR}{{0,10}}(?:に|へ)(?:搬送|避難|応援|要請)|(?:に|から)(?!おい|ある|て)",
        )
        if not compiled(_NOT_A_PLACE).search(found[0]) and not taken_there:
            _fill(scan, "place", [found.span()])
            return


def _read_business(scan: Scan) -> None:
    if scan.mentions("株式会社 有限会社 (株) (有)"):
        company = r"(?:株式会社|有限会社|\([株有]\))"
        letter = rf"(?:{_NAME}|[A-Za-z○〇△×])"
        found = scan.first(
            rf"(?<!{letter}){letter}{{0,16}}{company}{letter}{{0,16}}?(?: ?{letter}{{1,8}}(?:工場|事業所|製油所|支店))?(?=$|[ 、。\nのでにか])"
        )
        _fill(scan, "business_name", [found.span()] if found else [])


def _read_building(scan: Scan) -> None:
    if scan.mentions("造 鉄 耐火 防火 プレハブ") and (structure := scan.first(_STRUCTURE)):
        _fill(scan, "structure", [structure.span()])
    if not scan.mentions("階 F 平屋 平家 出火 火災 発火"):
        return
    for found in scan.find(
        r"地下(\d{1,2})階(?=建|付|[ 、・/]?地上)|(?<=\d階)[建て 、・/]{0,3}地下(\d{1,2})階(?![のでか])"
    ):
        scan.put("floors_below", int(found[1] or found[2]), found.span())
    for found in scan.find(
        r"地上(\d{1,3})階(?:建て?)?|(?:一部)?(?<![\d下])(\d{1,3})(?:階|F)(?:建て?|だて)|平[屋家](?:建て?)?|(?<=階層:) ?(\d{1,3})階?|(?<=階層=)(\d{1,3})階?"
    ):
        scan.put("floors_above", int(next(filter(None, found.groups()), 1)), found.span())
    floor = rf"(?<![\d下上])(?P<floor>\d{{1,3}})(?:階|F)(?!建|だて|層)"
    burning = scan.first(
        rf"{floor}(?=(?:(?!\d階){NEAR}){{0,14}}?(?:[ 、]?(?:出火|発火|火災|火事|ぼや)|から火|から煙|が燃え|が火元|を?焼損))"
    ) or scan.first(
        rf"(?:火元|出火階|火点|出火箇所)[はが: ]{{0,2}}{floor}|(?:火災|火事)[ 、(](?:\d{{1,3}}階建て?の?)?{floor.replace('floor', 'after')}"
    )
    if burning:
        number = burning["floor"] or burning["after"]
        if "fire_floor" not in scan.known or scan.mentions("火元 出火"):
            scan.put("fire_floor", int(number), burning.span())
    elif not scan.known and len(floors := list(scan.find(floor))) == 1:
        if scan.value("burning") and not scan.after(
            floors[0].end(), "[にへでの]|まで|から(?:飛|救|避)"
        ):
            scan.put("fire_floor", int(floors[0]["floor"]), suspected=True)
    if origin := scan.first(
        rf"(?:(?:地下)?\d{{1,3}}階の?)?(?:{_ROOMS})(?={_FROM})|(?:地下)?\d{{1,3}}階(?={_FROM})"
    ):
        _fill(scan, "origin", [origin.span()])


def read_dead_details(scan: Scan, groups: list[Group]) -> None:
    """The sex and age of the dead, where the message gives them."""
    spans: list[Span] = []
    for group in groups:
        if any(said.status == "dead" for said in group.statuses[-1:]) and not group.within:
            bracket = scan.after(
                group.span[1], r" ?\([^()\n]{0,40}(?:[歳代男女]|\d)[^()\n]{0,40}\)"
            )
            told = compiled("[男女歳代]").search(scan.text, *group.span)
            if told or (bracket and compiled("[歳代男女]").search(bracket[0])):
                start = (
                    group.span[0]
                    if told or not bracket
                    else bracket.start() + bracket[0].index("(") + 1
                )
                spans.append((start, (bracket.end() - (not told)) if bracket else group.span[1]))
    earlier = scan.known.text("dead_details")
    if spans and "dead_details" not in scan.changes:
        details = [scan.typed(span) for span in spans[:50]]
        kept = [earlier] if earlier else []
        scan.put(
            "dead_details",
            "、".join(kept + [d for d in details if d not in (earlier or "")]),
            *spans,
        )
