"""The building's structure and height, and where in it the fire began."""

from bot.reader.patterns import NEAR
from bot.reader.scan import Scan

_STRUCTURE = (
    r"木造(?:モルタル|瓦葺き?)?|(?:軽量|重量)?鉄骨(?:鉄筋コンクリート)?造り?"
    r"|鉄筋(?:コンクリート)?造り?|鉄筋コンクリート|鉄骨|(?<![A-Z])(?:SRC|RC|S)造"
    r"|(?:準?耐火|防火)(?:構造|造|建築物)|ブロック造|プレハブ"
)
_ROOMS = (
    r"厨房|台所|キッチン|調理[場室]|居間|リビング|寝室|居室|和室|客室|病室|浴室|風呂場|トイレ|廊下"
    r"|階段|玄関|ベランダ|バルコニー|屋根裏?|屋上|天井裏?|押し?入れ?"
    r"|(?:機械|電気|ボイラー|機関|事務|リネン|乾燥)室|エンジン(?:ルーム)?|荷台|売り?場|ダクト"
    r"|[配分]電盤"
)
_FROM = r"(?:付近|部分)?(?:から|より|で)の?(?:出火|発火|火[災がの事]|ぼや)"
_BELOW = (
    r"地下(\d{1,2})階(?=建|付|[ 、・/]?地上)|(?<=\d階)[建て 、・/]{0,3}地下(\d{1,2})階(?![のでか])"
)
_ABOVE = (
    r"地上(\d{1,3})階(?:建て?)?|(?:一部)?(?<![\d下])(\d{1,3})(?:階|F)(?:建て?|だて)"
    r"|平[屋家](?:建て?)?|(?<=階層:) ?(\d{1,3})階?"
)
_FLOOR = r"(?<![\d下上])(\d{1,3})(?:階|F)(?!建|だて|層)"
_BURNS = r"[ 、]?(?:出火|発火|火災|火事|ぼや)|から[火煙]|が燃え|が火元|を?焼損"
_FLOOR_THAT_BURNS = rf"{_FLOOR}(?=(?:(?!\d階){NEAR}){{0,14}}?(?:{_BURNS}))"
_WHERE_PEOPLE_ARE = (
    rf"(?:から|[にへでの]){NEAR}{{0,12}}(?:飛び降|救|避難|脱出|搬|逃げ|\d[名人]|[男女]性)"
)
_FLOOR_AFTER_FIRE = (
    rf"(?:(?:火元|出火階|火点)[はが: ]{{0,2}}|(?:火災|火事)[ 、(](?:\d{{1,3}}階建て?の?)?){_FLOOR}"
    rf"(?!{_WHERE_PEOPLE_ARE})"
)


def read_building(scan: Scan) -> None:
    if scan.mentions("造 鉄 耐火 防火 プレハブ") and (structure := scan.first(_STRUCTURE)):
        scan.fill("structure", structure.span())
    if scan.mentions("階 F 平屋 平家"):
        for key, pattern in (("floors_below", _BELOW), ("floors_above", _ABOVE)):
            for found in scan.find(pattern):
                scan.put(key, int(next(filter(None, found.groups()), 1)), found.span())
        _read_fire_floor(scan)
    if scan.mentions("火 ぼや"):
        _read_origin(scan)


def _read_fire_floor(scan: Scan) -> None:
    named = scan.first(_FLOOR_THAT_BURNS) or scan.first(_FLOOR_AFTER_FIRE)
    if named and ("fire_floor" not in scan.known or scan.mentions("火元 出火")):
        scan.put("fire_floor", int(named[1]), named.span())
    elif scan.value("floors_above") and (top := scan.first(f"最上階{NEAR}{{0,8}}?(?:{_BURNS})")):
        scan.put("fire_floor", scan.value("floors_above"), (top.start(), top.start() + 3))
    elif not scan.known and scan.value("burning"):
        floors = list(scan.find(_FLOOR))
        if len(floors) == 1 and not scan.after(
            floors[0].end(), f"[にへでの]|まで|{_WHERE_PEOPLE_ARE}"
        ):
            scan.put("fire_floor", int(floors[0][1]), suspected=True)


def _read_origin(scan: Scan) -> None:
    floor = r"(?:地下)?\d{1,3}階"
    if origin := scan.first(rf"(?:(?:{floor}の?)?(?:{_ROOMS})|{floor}|\d{{3,4}}号室)(?={_FROM})"):
        scan.fill("origin", origin.span())
    room = scan.first(rf"(?<!\d)(\d\d?)\d\d号室(?={_FROM})")
    if room and "fire_floor" not in scan.known:
        scan.put("fire_floor", int(room[1]), suspected=True)
