"""The value of one named fact, as written after its label or in reply to a question about it."""

from dataclasses import dataclass

from bot.reader.moments import MOMENT, Moment, is_future, moment_of
from bot.reader.normalise import normalise
from bot.reader.patterns import compiled
from bot.reader.premises import use_in
from bot.reader.scan import Scan
from bot.reader.stance import UNKNOWN, Stance, stance_after
from bot.reader.units import ABOUT, DOT_FOR_COMMA, FIGURE, in_unit
from incidents.catalogue import FactSpec, FactType
from incidents.facts import Value
from incidents.times import day_and_time

_ENDS = r"(?:です|でした|ます|しました)?(?=$|[ \n、。,/()!;\x00])"
_NOT_KNOWN = rf"(?:[\d年月日令和R./() 火水木金土]{{0,20}}?)(?:現在)?(?:{UNKNOWN}|\?)(?!者){_ENDS}"
_NONE = rf"(?:なし|ない|無|いない|いません|ありません|ゼロ|該当なし|いいえ){_ENDS}"
_YES = (
    r"(?:はい|あり|有|要|必要|該当(?:する|あり)?|(?:要請|設置|実施|発令|発表|完了|適用)(?:済み?"
    r"|した|中|あり|してい(?:る|ます))?"
    rf"|済み?|高い|大|そう|ある|した|います|いる|うん|[○◯〇]|[Yy](?:es)?|YES|true){_ENDS}"
)
_NO = (
    r"(?:いいえ|いえ|なし|ない|無|否|不要|低い|非該当|該当(?:なし|しない|せず)"
    r"|未(?:要請|設置|実施|発令|完了|了)?|まだ"
    rf"|ありません|いません|いない|して(?:い?ない|いません)|違う|違い|ちがう|×|[Nn]o?|NO"
    rf"|false){_ENDS}"
)
_MAYBE = rf"(?:おそれ|可能性|見込み?|疑い|予定|たぶん|多分|おそらく)(?:あり|がある)?{_ENDS}"

_OTHER_NAMES = {
    "form": {
        "1": "第1号 1号 火災",
        "2": "第2号 2号 特定の事故",
        "3": "第3号 3号 救急・救助",
        "4-1": "その1 第4号その1 4号その1 第4号 4号 4 4の1 災害概況即報",
        "4-2": "その2 第4号その2 4号その2 4の2 被害状況即報",
    },
    "fire_type": {"forest": "山林 山火事", "vehicle": "車 自動車", "building": "住宅"},
    "accident_class": {
        "complex": "コンビナート 石油コンビナート 特別防災区域",
        "hazmat": "危険物 危険物等",
        "nuclear": "原子力 原子力災害 原子力施設",
        "other": "その他",
    },
    "rescue_type": {
        "ambulance": "救急",
        "rescue": "救助",
        "armed_attack": "武力攻撃",
        "emergency_response": "緊急対処事態",
    },
    "disaster_type": {
        "storm": "台風 大雨 豪雨 洪水",
        "snow": "大雪",
        "volcano": "火山 噴火",
        "other": "その他",
    },
    "intensity": {"5弱": "5-", "5強": "5+", "6弱": "6-", "6強": "6+"},
    "tsunami_alert": {"none": "なし", "advisory": "注意報", "warning": "警報"},
    "volcanic_alert": {
        "none": "なし",
        "crater": "火口周辺 火口周辺警報",
        "residential": "居住地域",
    },
    "substance_class": {"poison": "毒物 劇物", "radioisotope": "RI"},
    "building_use": {"apartment": "マンション アパート", "department_store": "デパート"},
}
_NUMBERED_BY_VALUE = ("form", "intensity")
_LONGEST_VALUE = 100


@dataclass(frozen=True)
class Written:
    value: Value | None
    end: int
    suspected: bool = False


def value_at(scan: Scan, spec: FactSpec, start: int, stop: int) -> Written | None:
    """The value of a fact other than text that begins at `start`, or None if there is none."""
    text = scan.source.text[start : min(stop, start + _LONGEST_VALUE)]
    if unknown := compiled(_NOT_KNOWN).match(text):
        return Written(None, start + unknown.end())
    if spec.type is FactType.FLAG:
        written = _flag(text)
    elif spec.type is FactType.CHOICE:
        written = _choice(text, spec)
    elif spec.type is FactType.TIME:
        written = _time(text, scan, spec)
    else:
        written = _number(text, spec)
    if written is None:
        return None
    stance, end = stance_after(text, written.end)
    if stance is Stance.MAYBE:
        return Written(written.value, start + end, suspected=True)
    return Written(written.value, start + written.end, written.suspected)


def _flag(text: str) -> Written | None:
    for pattern, value, suspected in (
        (_MAYBE, True, True),
        (_NO, False, False),
        (_YES, True, False),
    ):
        if found := compiled(pattern).match(text):
            return Written(value, found.end(), suspected)
    return None


def _number(text: str, spec: FactSpec) -> Written | None:
    if none := compiled(_NONE).match(text):
        return Written(0, none.end())
    found = compiled(
        rf"(?:{ABOUT} ?|地[上下]){{0,2}}{FIGURE}(?:建て?|程度|ほど|くらい|です)?"
    ).match(text)
    if found is None or compiled(
        r" ?(?:→|から|では?なく)|[~\-:時月数]|[、,.]\d{1,3}[名人]|[a-zA-Z]"
    ).match(text, found.end()):
        return None
    if found["unit"] == "㎡" and compiled(DOT_FOR_COMMA).fullmatch(found["number"]):
        return None
    number = in_unit(found["number"], found["unit"], spec.unit)
    if number is None:
        return None
    if spec.unit == "千円" and found["unit"]:
        number = round(number)
    return Written(number, found.end())


def _time(text: str, scan: Scan, spec: FactSpec) -> Written | None:
    bracket = int(text.startswith("("))
    found = compiled(MOMENT).match(text, bracket)
    moment = found and moment_of(found, scan.now, scan.last_moment)
    if not found or not moment or compiled(" ?(?:→|では?なく)").match(text, found.end()):
        return None
    note_moment(scan, spec, moment)
    return Written(moment.at, found.end())


def note_moment(scan: Scan, spec: FactSpec, moment: Moment) -> None:
    scan.last_moment = moment
    if not moment.dated:
        scan.undated.add(spec.key)
    if is_future(moment, scan.now):
        scan.tell(f"{spec.label}({day_and_time(moment.at)})が未来の日時です。確認してください。")


def _choice(text: str, spec: FactSpec) -> Written | None:
    names: dict[str, str] = {}
    for position, (value, label) in enumerate(spec.choices.items(), start=1):
        plain = normalise(label).text
        names |= dict.fromkeys((*plain.split("・"), plain.partition("(")[0]), value)
        if spec.key not in _NUMBERED_BY_VALUE:
            names |= {
                str(position): value,
                f"{position} {plain}": value,
                f"{position}.{plain}": value,
            }
    for value, others in _OTHER_NAMES.get(spec.key, {}).items():
        names |= dict.fromkeys(others.split(), value)
    for value, label in spec.choices.items():
        names |= {value: value, normalise(label).text: value}
    if spec.key == "form":
        names |= {"第4号様式": "4-1", "第4号様式その1": "4-1", "第4号様式その2": "4-2"}
    names.pop("噴火警報", None)
    word = compiled(r"[^ \n、。]{0,30}").match(text)
    if spec.key == "building_use" and word and word[0] not in names and (use := use_in(word[0])):
        names[word[0]] = use
    start = 2 if text.startswith("震度") else 0
    for name in sorted(names, key=len, reverse=True):
        if text.startswith(name, start):
            end = compiled(rf"(?:火災|様式|番)?(?:{_ENDS}|(?=の))").match(text, start + len(name))
            if end:
                return Written(names[name], end.end())
    return None
