"""A natural disaster: its kind and name, warnings, and what did the damage."""

from bot.reader.figure_words import NOT_HOMES
from bot.reader.patterns import NEAR
from bot.reader.reading import Option
from bot.reader.scan import Scan
from bot.reader.signs import Claim, claim_of, first_claim, read_signs
from bot.reader.stance import Stance, stance_after
from incidents.catalogue.disaster import DISASTER_TYPES, HOME_DAMAGE, INTENSITIES
from incidents.facts import Fact

_LANDSLIDE = (
    r"崖崩れ|地すべり|土石流|土砂(?:崩れ|災害(?!警戒)|崩落|崩壊|流入|が流入)|山崩れ"
    r"|(?:斜面|法面|のり面|裏山|崖)[がの]?崩[壊落れ]"
)
_FLOOD = (
    r"洪水(?!警報|注意報)|浸水|氾濫(?!危険|警戒|注意)|溢水|越水|決壊|高潮(?!警報|注意報|特別)|冠水"
    r"|床[上下]"
)
_WIND = r"竜巻(?!注意)|突風|強風(?!注意報)|暴風(?!警報|特別|雪|域)|ダウンバースト"

_NAMED = {
    "earthquake": r"地震(?!保険)|震度|余震",
    "tsunami": r"津波(?![町区市])(?:警報|注意報)?(?:・注意報)?",
    "volcano": r"噴火(?:警[報戒])?|火山(?:災害)?|火口|火砕流|噴石|降灰",
    "snow": r"雪害|豪雪|(?<!群[衆集])雪崩",
    "storm": (
        r"風水害|水害|台風|豪雨|土石流|竜巻(?!注意)|線状降水帯|(?:大雨|暴風|高潮|波浪)特別警報"
    ),
}
_SUGGESTED = {
    "snow": (
        r"大雪|暴風雪|吹雪|雪の重み|屋根の雪|雪に埋|雪かき"
        r"|積雪|落雪|雪下ろし|除雪|降雪|凍結[^\n。]{0,20}孤立"
    ),
    "storm": rf"大雨|長雨|洪水|高潮|暴風|{_LANDSLIDE}|(?<![船内に])(?:{_FLOOD})|{_WIND}",
    "other": r"降ひょう|雹|ひょう(?=[でがに])|災害救助法|特別警報|自然災害",
}
_INTENSITY = (
    r"(?:(?:最大)?震度[はが:= ]{0,2}|(?<![\d.M])(?=[56][弱強](?![風い])))"
    r"(?P<step>[1-7])(?![\d.])(?P<half>[弱強+-])?"
)
_NAME = (
    r"(?:(?:令和|平成)(?:元|\d{1,2})年)?台風第?\d{1,2}号"
    r"|(?:令和|平成)(?:元|\d{1,2})年[^\n。、 ]{1,12}?(?:地震|豪雨|豪雪|噴火)"
)
_HOME_DAMAGE = (
    r"(?<!非)(?:住家|住宅|家屋|民家|人家)(?![地街])[^\n。、 塀道庭庫]{0,10}?(?:被害|[全半倒損]壊"
    r"|流失|流され|浸水|破損|埋[没ま]|押し[つ潰流]|巻き込|流入|直撃|飛[ばん散]|[つ潰]ぶ?れ|損傷"
    r"|傾[きい]|割れ|[は剥]がれ|水没)"
    r"|床[上下]浸水|(?:倒壊|浸水|損壊)(?:家屋|住[家宅])"
    r"|(?<![^ \n、。])[全半倒]壊(?=[ がは:]?(?:多数|複数|あり))"
)
_SIGNS = {
    "landslide": _LANDSLIDE,
    "flood": _FLOOD,
    "wind": _WIND,
    "isolated": r"孤立(?:集落|状態|地区)?",
    "relief_act": r"災害救助法(?:の適用基準に(?:合致|該当|達))?",
    "wide_area": (
        r"(?:[2-9]|\d\d|複数の?)(?:以上の)?(?:都道府県|都?府?県)(?:以上)?に(?:また|跨|わた|及)"
        r"|県を(?:また|跨)|全国的に[^\n。、 ]{0,10}被害"
    ),
    "special_warning": r"(?:大雨|大雪|暴風雪?|高潮|波浪|津波|噴火)?特別警報",
}
_CAUSES = ("landslide", "flood", "wind")
_TSUNAMI_ALERTS = {"major": r"大津波警報", "warning": r"(?<!大)津波警報", "advisory": r"津波注意報"}
_VOLCANIC_ALERTS = {
    "residential": (
        r"噴火警報 ?\(?居住地域\)?|居住地域[^\n。、 ]{0,6}噴火警報"
        r"|噴火警戒レベル[^\n。、 ]{0,6}?[45](?!から)"
    ),
    "crater": (
        r"噴火警報(?: ?\(?火口周辺\)?)?|火口周辺警報|噴火警戒レベル[^\n。、 ]{0,6}?[23](?!から)"
        r"|入山規制|火口周辺規制"
    ),
}


def disaster_type(scan: Scan) -> Claim | None:
    named = first_claim(scan, "disaster_type", _NAMED)
    if named and named.value == "earthquake" and scan.mentions("遠地地震"):
        named = claim_of(scan, "disaster_type", "tsunami", "津波") or named
    claim = named or first_claim(scan, "disaster_type", _SUGGESTED, headline=False)
    if claim is None:
        return _named_in_passing(scan)
    # A quake and its tsunami, or a typhoon and its snow, are one disaster: no question is asked.
    related = {claim.value, scan.known.text("disaster_type")} == {"earthquake", "tsunami"}
    claim = Claim(claim.key, claim.value, claim.span, claim.headline and not related)
    is_the_type = scan.text[slice(*claim.span)] in DISASTER_TYPES.values()
    return claim if is_the_type else claim.leaving_words()


def _named_in_passing(scan: Scan) -> Claim | None:
    """「台風の被害なし」 and 「大雨に備え」 deny or defer the harm, not the weather."""
    for value, words in (("earthquake", "地震"), ("storm", "台風|大雨|豪雨"), ("snow", "大雪")):
        if found := scan.first(f"(?:{words})(?=の?(?:被害|影響|警戒)|に備え)"):
            return Claim("disaster_type", value, found.span(), headline=False)
    return None


def read_disaster(scan: Scan) -> None:
    _read_intensity(scan)
    if (name := scan.first(_NAME)) and scan.value("disaster_name") is None:
        scan.put("disaster_name", scan.typed(name.span()), name.span())
        scan.hide(name.span())
    for key, words in _SIGNS.items():
        for found in scan.find(words):
            if not scan.after(found.end(), rf"{NEAR}{{0,3}}解[除消]"):
                scan.put_flag(key, found.span())
                if key in _CAUSES and found[0] not in ("浸水", "床上", "床下"):
                    scan.kept.append(found.span())  # The flag does not say which of them it was.
    _read_alert(scan, "tsunami_alert", _TSUNAMI_ALERTS)
    _read_alert(scan, "volcanic_alert", _VOLCANIC_ALERTS)
    read_signs(
        scan,
        {
            "tsunami_struck": (
                r"津波(?:に(?:より|よる|よって|流され|のまれ|巻き込)|で|が(?:到達|襲来|押し寄せ)"
                r"|到達(?!予)|被害)"
            )
        },
    )
    _read_home_damage(scan)


def _read_home_damage(scan: Scan) -> None:
    """Damage that is told without a figure, or denied."""
    for harm, label in HOME_DAMAGE.items():
        if label in scan.text and (none := scan.first(f"{label}[はも: ]?な[しい]")):
            scan.put(f"homes_{harm}", 0, none.span())
    for found in scan.find(_HOME_DAMAGE):
        stance, end = stance_after(scan.text, found.end())
        if found[0].startswith("床") and scan.before(found.start(), NOT_HOMES, 50):
            continue
        if stance is Stance.NO:
            if found[0].endswith("被害"):
                scan.put("homes_damage_reported", False, (found.start(), end))
        elif stance is not Stance.UNKNOWN and not scan.after(
            found.end(), r"[ :]{0,2}0(?![\d.])|[ :(]{1,2}[全半床一]"
        ):
            scan.changes.pop("homes_damage_reported", None)
            scan.put("homes_damage_reported", True, suspected=stance is Stance.MAYBE)
    if nothing := scan.first(
        r"(?<![^ \n、。])(?:人的・[物住][的家])?被害[はの]?(?:なし|ない|ありません)"
    ):
        for key in ("casualties_reported", "homes_damage_reported"):
            if key not in scan.known:
                scan.put(key, False, nothing.span())


def _read_intensity(scan: Scan) -> None:
    """The strongest that the message gives. An aftershock never lowers what was recorded."""
    steps = []
    for found in scan.find(_INTENSITY):
        half = {"+": "強", "-": "弱", None: ""}.get(found["half"], found["half"])
        step = found["step"] + half
        forecast = scan.after(found.end(), rf"{NEAR}{{0,8}}(?:予[想測]|想定)")
        if forecast or scan.after(found.end(), "(?:から|→|では?なく)、?震度"):
            continue
        if step in INTENSITIES:
            steps.append((INTENSITIES.index(step), found.span()))
        elif not half:
            options = (Option(f"震度{step}{h}", {"intensity": Fact(step + h)}) for h in "弱強")
            scan.ask(found.span(), f"震度{step}は弱と強のどちらですか。", *options)
    for found in list(scan.find(_INTENSITY)):
        scan.hide(found.span())
    if not steps:
        return
    local = [
        step
        for step in steps
        if scan.before(step[1][0], r"(?:[当本][市町村]|[市町村管]内)[^\n。、 ]{0,5}")
    ]
    rank, span = max(local or steps)
    earlier = scan.known.text("intensity")
    if (
        earlier
        and INTENSITIES.index(earlier) > rank
        and not scan.mentions("訂正 修正 変更 ではなく")
    ):
        scan.tell(
            f"震度は最大の{earlier}のままです。"
            f"直すときは「震度: {INTENSITIES[rank]}」と送ってください。"
        )
        return
    stance, end = stance_after(scan.text, span[1])
    scan.put("intensity", INTENSITIES[rank], (span[0], end), suspected=stance is Stance.MAYBE)


def _read_alert(scan: Scan, key: str, alerts: dict[str, str]) -> None:
    """The highest alert that was issued: lifting or lowering it does not undo that."""
    claim = first_claim(scan, key, alerts)
    earlier = scan.known.text(key)
    if claim and (
        earlier not in alerts or list(alerts).index(str(claim.value)) <= list(alerts).index(earlier)
    ):
        scan.put(key, claim.value, claim.span, suspected=claim.suspected)
    elif claim is None and earlier is None:
        for found in scan.find("|".join(alerts.values())):
            stance, end = stance_after(scan.text, found.end())
            if stance is Stance.NO:
                scan.put(key, "none", (found.start(), end))
