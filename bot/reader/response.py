"""What any kind of incident can bring: a headquarters, the Self-Defense Forces, the news."""

from bot.reader.patterns import ALONG, NEAR
from bot.reader.people_words import CREW
from bot.reader.scan import Scan, Span
from bot.reader.signs import read_signs, suspect
from bot.reader.stance import Stance, stance_after
from incidents.catalogue.disaster import EVACUATION_LEVELS

_SDF = (
    rf"(?:自衛隊|陸自|海自|空自)(?:(?!防災ヘリ|応援|警察|海保|消防){ALONG}){{0,14}}?(?:要請|要求"
    rf"|災害派遣(?!{NEAR}{{0,2}}要[請求])|派遣(?!{NEAR}{{0,2}}要[請求]))|災害派遣[をの]?要[請求]"
    rf"|自衛隊(?=[ :]?(?:なし|未要請))"
)
_SDF_AT_WORK = rf"自衛隊(?!基地|駐屯|機|車両|員){NEAR}{{0,12}}(?:出動|活動|到着|散水|消火|捜索)"
_HEADQUARTERS = r"(?:災害対策|災対)本部"
_OTHER_HEADQUARTERS = r"(?:警戒|事故対策|警防|情報連絡|現地対策|現地指揮)本部"
_ONLY_REFERRED_TO = (
    rf"[:は] ?{NEAR}{{0,4}}警戒本部|から|より|へ(?!の?(?:移行|格上|切り?替))|に(?:報告|連絡)"
)
_NATIONAL_NEWS = (
    rf"全国(?:ニュース|放送|報道|紙|版|ネット|的に報道|で報道"
    rf"|に(?:報道|速報|放送|中継)|で(?:速報|放送)|中継|メディア)(?:{NEAR}{{0,8}}?(?:報道|放送|掲載|中継))?|ニュース速報|テロップ"
    rf"|(?:報道|マスコミ|メディア|テレビ){NEAR}{{0,8}}大きく(?:取り上げ|報)|大きく報[道じ]"
    rf"|社会的(?:な|に)?(?:影響|関心|反響)度?(?![度がはの:]{{0,2}}(?:低|小))"
)
_SIGNS = {
    "social_impact": _NATIONAL_NEWS,
    "calls_flooding": rf"(?:119番?|通報|入電){NEAR}{{0,6}}(?:殺到|鳴り止ま|輻輳|ふくそう)",
    "crew_accident": rf"(?:{CREW}){ALONG}{{0,24}}重大事故",
}


def read_response(scan: Scan) -> None:
    if scan.mentions("自衛隊 陸自 海自 空自 災害派遣"):
        for found in scan.find(_SDF):
            if (
                "撤収" not in found[0]
                and scan.put_flag("sdf_requested", found.span()) is Stance.YES
            ):
                _quote(scan, "sdf_details", found.span())
        suspect(scan, "sdf_requested", _SDF_AT_WORK)
    if scan.mentions("避難 緊急安全確保"):
        _read_evacuation(scan)
    if scan.mentions("発展") and scan.first(
        r"(?:武力攻撃|緊急対処)事態[^\n。]{0,12}発展[^\n。]{0,4}(?:可能性|おそれ)(?![はも]?な)"
    ):
        scan.put("social_impact", True, suspected=True)
    if scan.mentions("本部"):
        _read_headquarters(scan)
    if scan.mentions("全国 速報 テロップ 大きく 社会的 殺到 鳴り止 輻輳 ふくそう 重大事故"):
        read_signs(scan, _SIGNS)
        if low := scan.first(r"社会的(?:な|に)?影響[度がはの:]{0,2}(?:低|小)さ?い?"):
            scan.put("social_impact", False, low.span())


def _read_evacuation(scan: Scan) -> None:
    for level, label in EVACUATION_LEVELS.items():
        for found in scan.find(label):
            if not scan.after(found.end(), rf"{NEAR}{{0,8}}解除"):
                scan.put_flag(f"evacuation_{level}", found.span())
    for found in scan.find(r"避難(?:誘導|(?P<urged>を?(?:呼び[か掛]け|促|勧告)))"):
        stance = stance_after(scan.text, found.end())[0]
        if stance in (Stance.YES, Stance.MAYBE) and not scan.known.flag("evacuated"):
            scan.put("evacuated", True, suspected=bool(found["urged"]) or stance is Stance.MAYBE)


def _read_headquarters(scan: Scan) -> None:
    for found in scan.find(f"(?P<full>{_HEADQUARTERS})|{_OTHER_HEADQUARTERS}"):
        stance = stance_after(scan.text, found.end())[0]
        set_up = not scan.after(found.end(), _ONLY_REFERRED_TO)
        if found["full"] and set_up:
            scan.put_flag("headquarters_set_up", found.span())
        if stance is Stance.YES and set_up:
            prefecture = scan.before(found.start(), r"[都道府県]庁?[はがも]?") and scan.value(
                "disaster_type"
            )
            _quote(scan, "prefecture_headquarters" if prefecture else "headquarters", found.span())


def _quote(scan: Scan, key: str, span: Span) -> None:
    """Copy the phrase, with its time, to the cell that the form has for it."""
    if key in scan.changes:
        return
    lead = scan.before(span[0], r"(?:\x00{1,20}[ 、に]{0,2})?[^\n。、 \x00]{0,12}", 34)
    trail = scan.after(
        span[1], r"[^\n。、 ]{0,24}(?: ?\(?\x00{1,20}\)?)?(?: ?(?:設置|廃止)済?み?)?"
    )
    start, end = lead.start() if lead else span[0], trail.end() if trail else span[1]
    while start < span[0] and scan.used[start]:
        start += 1
    while end > span[1] and scan.text[end - 1] == "\x00" and scan.used[end - 1]:
        end -= 1
    phrase, earlier = scan.typed((start, end)).strip(), scan.known.text(key)
    if earlier and phrase not in earlier:
        phrase = f"{earlier}\n{phrase}"
    scan.put(key, earlier if earlier and phrase in earlier else phrase, (start, end))
