"""What kind of building or vehicle it happened in, as opposed to one that is only mentioned."""

import re
from dataclasses import dataclass

from bot.reader.patterns import NEAR, compiled
from bot.reader.scan import Scan, Span

# Where several are named together (「ホテル内のレストラン」), the earlier in this table counts.
_USES = {
    "underground_mall": r"準?地下街",
    "hotel": r"(?<!ペット)(?<![廃旧])(?:ビジネス)?ホテル",
    "hospital": r"(?<!動物)(?<![廃旧])病院|医療センター",
    "cinema": r"映画館|シネコン|シネマ",
    "department_store": r"百貨店|デパート",
    "inn": r"旅館|民宿|ペンション|簡易宿[泊所]所?|宿泊施設|ゲストハウス",
    "clinic": r"診療所|クリニック|医院|助産[所院]",
    "care_home": r"老人ホーム|グループホーム|特養|老健|デイサービス|(?:福祉|介護|高齢者|障害者|老人保健|支援|養護)施設",
    "nursery": r"保育[所園]|幼稚園|こども園|託児所|特別支援学校",
    "theatre": r"劇場|集会[場所]|公会堂|公民館|(?:市民|文化)会館|(?:コンサート|市民|文化)ホール|ライブハウス|演芸場|観覧場|スタジアム|競技場|球場",
    "amusement": r"カラオケ(?:店|ボックス)?|パチンコ店?|遊技場|ゲームセンター|キャバレー|ナイトクラブ|(?:ネット|インターネット)カフェ|個室ビデオ店?|風俗店",
    "steam_bath": r"サウナ|蒸気浴場",
    "restaurant": r"飲食店|レストラン|居酒屋|(?<!社員)食堂|料理店|料亭|(?:ラーメン|焼肉|焼き肉|寿司|そば|うどん)[店屋]|喫茶店|カフェ|スナック",
    "mixed_specified": r"雑居ビル|複合(?:用途|ビル|商業施設)|店舗(?:併用|兼|付き?)(?:共同)?住宅|住宅兼店舗",
    "shop": r"物品販売店舗?|物販店舗?|スーパー(?:マーケット)?|コンビニ|ショッピング(?:センター|モール)|商業施設|ホームセンター|量販店|ドラッグストア|商店(?!街)|店舗",
    "station": r"駅(?:構内|舎|ビル|の?ホーム)|空港(?:ターミナル|ビル)|駅(?=で)",
    "apartment": r"共同住宅|集合住宅|[市県都町府公]営住宅|(?:タワー)?マンション|アパート|団地|寄宿舎|宿舎|寮",
    "school": r"[小中大]学校?|高校|高等学校|学校|校舎",
    "factory": r"工場|作業[場所]|製作所|製造所",
    "warehouse": r"倉庫|物流(?:センター|施設)",
    "office": r"事務所|オフィス(?:ビル)?|庁舎",
    "dwelling": r"(?:一般|専用)?住宅(?![街地用等])|民家|(?<!非)住家|家屋|一?戸建て?|一軒家|自宅|長屋",
    "other": r"空き?家|物置|納屋|車庫|小屋|寺院?|神社|本堂|[牛豚鶏畜]舎|動物病院|ビル|大使館|領事館",
}

_VEHICLES = {
    "tank_lorry": r"(?:タンク)?ローリー?車?|移動タンク貯蔵所",
    "aircraft": r"航空機|旅客機|飛行機|小型機|セスナ機?|貨物機|戦闘機|輸送機|自衛隊機|グライダー|ヘリ(?:コプター)?(?=[^\n。、 ]{0,8}(?:墜落|不時着|炎上|から出火|火災))",
    "tanker": r"タンカー|油槽船",
    "ship": r"船舶|[漁客]船|(?:貨物|旅客|遊覧|観光|作業|釣り|遊漁|高速|屋形|クルーズ|コンテナ|運搬)船|フェリー|ボート(?!で)|ヨット|船(?=[がのか内火])",
    "train": r"列車|電車|新幹線|地下鉄(?![^\n。、 ]{0,6}駅)|特急|気動車|機関車|モノレール|鉄道車両",
    "bus": r"バス(?!停|ターミナル|ルーム|タブ|ケ)",
    "car": r"(?<!消防)(?<!救急)車両|(?<!消防)(?<!ポンプ)自動車(?!道|工場|整備)|乗用車|トラック|トレーラー|ダンプ|ワゴン車?|バイク|タクシー|車(?=[がか]ら?(?:燃|炎上|出火))",
}

_BESIDE = (
    r"(?:[^\n。、 のでかにはが火]{1,8}(?=の))?[のから ]{0,2}(?:[東西南北]{1,2}(?:側|方|隣|へ|に| ?約?\d)|前(?![面橋原田沢])|付近|近く|近隣|周辺|そば|横(?![転浜須手山川田])|裏|隣|向か?い|手前|跡|通り|入口交差|交差点)"
    r"|[ の]?(?:屋外)?駐車場|の?(?:職員|関係者|医師|看護師|従業員)(?:から|より|[がの]通報)|に隣接|を目標|から約?\d{1,4}(?:\.\d)?(?:km|キロ|m|メートル)"
)
_ELSEWHERE = (
    r"(?:など|等)?(?:へ|に(?!て|おい|ある|指定|係る|おける|入居))(?![^\n。、 ]{0,6}(?:放火|衝突|激突|追突|突っ込|落雷))"
    r"|(?:など|等)?\d{0,3}棟?(?:まで|にも|への)|(?:で|にて)(?:死亡|治療|手当|受診|診察)|[ の]?(?:搬送|収容|選定|手配)|(?:から|より)の?連絡"
)
_LED_AWAY = r"(?:目標物?|搬送先|収容先|避難先|避難所)[:は の]{0,2}[^\n。、 ]{0,12}"
_OWN_WING = r"の?[東西南北]{1,2}側?の?(?:[病別本新]?[棟館]|[客病居]室|厨房|外壁|\d{1,3}階(?!建))"
_STARTS_THERE = r"[^\n。、 にへ]{0,8}?(?:火災|火事|から出火|より出火)"
_NEXT_DOOR = r"(?:隣接(?:する|の)|隣の|近くの|付近の|向かいの|周辺の)[^\n。、 ]{0,4}"
_HAPPENS = rf"{NEAR}{{0,16}}?[ 、]?(?:火災|火事|出火|炎上|燃え|全焼|半焼|焼損|ぼや|火が|爆発|発煙)"


@dataclass(frozen=True)
class Named:
    value: str
    span: Span
    at_the_fire: bool
    """Its own phrase says that it burns: 「ホテル火災」, 「3階から出火」, 「火元は倉庫」."""


def building_named(scan: Scan) -> Named | None:
    return _foremost(_all_named(scan, _USES), _USES)


def vehicle_named(scan: Scan) -> Named | None:
    """In 「列車と衝突した乗用車が炎上」 it is the car."""
    named = _all_named(scan, _VEHICLES)
    ablaze = [
        one
        for one in named
        if scan.after(one.span[1], "(?:が|から)(?:炎上|出火|燃え|全焼)")
        and scan.text[slice(*one.span)] != "車両"
    ]
    return _foremost(ablaze or named, _VEHICLES)


def use_in(text: str) -> str | None:
    """The building use in a labelled cell, such as 「用途: ビジネスホテル」."""
    return next((use for use, words in _USES.items() if compiled(words).search(text)), None)


def _all_named(scan: Scan, table: dict[str, str]) -> list[Named]:
    return [
        Named(found.lastgroup or "", found.span(), _burns(scan, found))
        for found in scan.find("|".join(f"(?P<{value}>{words})" for value, words in table.items()))
        if not is_only_mentioned(scan, found.span())
    ]


def _foremost(named: list[Named], table: dict[str, str]) -> Named | None:
    rank = list(table)
    return min(named, key=lambda one: (not one.at_the_fire, rank.index(one.value)), default=None)


def is_only_mentioned(scan: Scan, span: Span) -> bool:
    """A landmark, where a patient was taken, or a neighbour that the fire may reach."""
    return bool(
        (scan.after(span[1], _BESIDE) and not scan.after(span[1], _OWN_WING))
        or (scan.before(span[0], _NEXT_DOOR) and not scan.after(span[1], _STARTS_THERE))
        or scan.after(span[1], _ELSEWHERE)
        or scan.after(span[1], r"(?:の?(?:職員|従業員|社員))?の?(?:寮|宿舎)|(?:火災)?では?な[いく]")
        or scan.before(span[0], _LED_AWAY)
    )


def _burns(scan: Scan, found: re.Match[str]) -> bool:
    return bool(
        scan.after(found.end(), _HAPPENS)
        or scan.before(found.start(), rf"火元(?:建物)?[はの: ]{NEAR}{{0,12}}")
    )
