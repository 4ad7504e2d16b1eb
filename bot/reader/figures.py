"""Areas, buildings, money, volumes and crews: each figure joined to the word that names it."""

import re

from bot.reader import figure_words
from bot.reader.figure_words import BURNED_AREA, NOT_HOMES, Words
from bot.reader.pairing import pair
from bot.reader.runs import Run, find_runs
from bot.reader.scan import Scan
from bot.reader.stance import Stance, stance_after
from bot.reader.units import ABOUT, in_unit
from incidents.catalogue import CATALOGUE
from incidents.terms import Form
from incidents.totals import with_totals

_THINGS = (
    r"住家|住宅|民家|家屋|建物|山林|倉庫|物置|店舗|工場|空き家|隣家|隣接|周辺|周囲|下草|他|ほか"
    r"|など|等"
)
_LEAD = (
    rf"(?:{ABOUT}|[ :はがもで(]|さらに|新たに|追加|対象|現在|発令|済み?|戸数|見込み?|を|{_THINGS}"
    rf"|\d{{1,2}}隊|\x00{{1,20}}){{0,7}}"
)
_TRAIL = (
    rf"(?:以上|程度|ほど|前後|近く|超え?|を超える|相当|規模|級|[ がをにはもでのへ)]|ほぼ|対し|対象"
    rf"|区域"
    rf"|範囲|わた[りっ]て?|屋[外内]|貯蔵|地下|{_THINGS}"
    r"|[重軽灯原]油|ガソリン|危険物){0,6}"
)
_MORE = r"(さらに|新たに|追加で?)[^\n。、\d]{0,10}"
_SUMMED_UNITS = ("棟", "台", "人", "世帯")
_NEEDS_UNIT = (
    "tank_kl",
    "leaked_kl",
    "affected_m2",
    "emergency_calls",
    "homes_unclassified",
    "damage_yen",
)


def read_figures(scan: Scan, form: Form | None) -> None:
    runs = find_runs(scan)
    if not runs:
        return
    words = _words(scan, form)
    labels = _labels(scan, words)
    spans = [label.span() for label, _ in labels]

    def fits(run: int, label: int) -> bool:
        units = [CATALOGUE[key].unit for key in labels[label][1]]
        units += ["ha"] if BURNED_AREA in labels[label][1] else []
        return any(in_unit("1", one["unit"], unit) for one in runs[run].figures for unit in units)

    pairs = pair(scan.text, [run.span for run in runs], spans, lead=_LEAD, trail=_TRAIL, fits=fits)
    named_by: dict[str, set[str]] = {}
    for index, run in enumerate(runs):
        label, keys = labels[pairs[index]] if index in pairs else (None, ())
        for figure in run.figures:
            if not (label and _place(scan, figure, label, keys, run, named_by)):
                _place_unlabelled(scan, figure, form)


def _words(scan: Scan, form: Form | None) -> Words:
    words: Words = {}
    if form in (Form.DISASTER, Form.DAMAGE) or (form is None and not scan.mentions("焼 損害")):
        words |= figure_words.DISASTER
    elif form is Form.ACCIDENT or form is None:
        words |= figure_words.ACCIDENT
    if scan.mentions("焼 面積 燃え ぼや 建面"):
        words |= figure_words.FIRE
    if scan.mentions("円 損害 り災"):
        words |= figure_words.LOSSES
    if scan.mentions("消防 車 出動 出場 隊 ヘリ 組織 海保 保安 常備"):
        words |= figure_words.CREWS
    return words


def _labels(scan: Scan, words: Words) -> list[tuple[re.Match[str], tuple[str, ...]]]:
    """Where labels overlap, the one that starts first and then the longest."""
    found = [(label, keys) for pattern, keys in words.items() for label in scan.find(pattern)]
    labels: list[tuple[re.Match[str], tuple[str, ...]]] = []
    for label, keys in sorted(found, key=lambda item: (item[0].start(), -item[0].end())):
        if not labels or label.start() >= labels[-1][0].end():
            labels.append((label, keys))
    return labels


def _place(
    scan: Scan,
    figure: re.Match[str],
    label: re.Match[str],
    keys: tuple[str, ...],
    run: Run,
    named_by: dict[str, set[str]],
) -> bool:
    """Put a figure in the first of its label's facts that takes its unit."""
    follows = label.start() > figure.start()
    is_money = not follows and scan.typed(figure.span()).endswith(("万", "億"))
    if figure["unit"] is None and (follows or keys[0] in _NEEDS_UNIT) and not is_money:
        return False
    if scan.after(figure.end(), "未満|に満たな"):
        return False
    end = max(label.end(), run.span[1])
    stance, hedge_end = stance_after(scan.text, end)
    if follows and stance in (Stance.NO, Stance.UNKNOWN):
        return False
    for key in (_refined(scan, key, figure, label) for key in keys):
        unit = CATALOGUE[key].unit
        number = in_unit(figure["number"], figure["unit"], unit)
        if number is None or (figure["unit"] == "件" and key == "homes_unclassified"):
            continue
        number = _with_earlier(scan, key, number, figure, label, named_by)
        if number is None:
            return False
        loose = bool(figure["vague"] or scan.before(figure.start(), r"\d~", 2))
        scan.kept += [figure.span()] if loose else []
        spans = [figure.span(), label.span(), (end, hedge_end if stance is Stance.MAYBE else end)]
        number = round(number) if unit == "千円" else number
        scan.put_figure(key, number, *spans, suspected=loose or stance is Stance.MAYBE)
        if scan.used[figure.start()]:
            named_by.setdefault(key, set()).add(label[0])
        if key == "total_floor_m2":
            _read_whole_floor_burned(scan, figure, number)
        return True
    return False


def _with_earlier(
    scan: Scan,
    key: str,
    number: float,
    figure: re.Match[str],
    label: re.Match[str],
    named_by: dict[str, set[str]],
) -> float | None:
    """The figure, plus what it adds to. None when it is only a part of an earlier figure."""
    start, end = min(label.start(), figure.start()), max(label.end(), figure.end())
    if more := scan.before(figure.start(), _MORE) or scan.after(end, r"[をが ]?(追加|増(?!援))"):
        scan.use(more.span(1))
        scan.added.add(key)
        if key == "buildings_spread" and "buildings_burned" in scan.known:
            scan.put("buildings_burned", scan.number("buildings_burned") + number)
        number += scan.number(key) or with_totals(scan.known).number(key) or 0
    elif key not in named_by or CATALOGUE[key].unit not in _SUMMED_UNITS:
        return number
    elif scan.before(start, r"うち[^\n。、\d]{0,6}|\([^()]{0,30}"):
        return None
    elif not scan.before(figure.start(), r"(?:計|合わせて)[ 約]?"):
        # 「住宅2棟全焼、倉庫1棟全焼」 adds up; 「全焼2棟 全焼3棟」 is a conflict.
        if start == label.start() and label[0] in named_by[key] and key != "other_buildings":
            return number
        number += scan.number(key)
    scan.changes.pop(key, None)
    return round(number, 6)


def _refined(scan: Scan, key: str, figure: re.Match[str], label: re.Match[str]) -> str:
    start = min(label.start(), figure.start())
    if key == BURNED_AREA:
        built = label[0].startswith("建物") or "床" in label[0] or label[0] == "全焼"
        built = built or bool(scan.before(start, r"(?:建物|住宅|倉庫|小屋)[^\n。、 ]{0,6}"))
        wooded = scan.value("fire_type") == "forest" or figure["unit"] in ("ha", "a", "アール")
        return "forest_ha" if wooded and not built else key
    if key.startswith("homes_") and scan.before(figure.start(), NOT_HOMES, 50):
        return "other_buildings"
    if key == "buildings_spread" and scan.before(figure.start(), r"(?:含[むめ]て?|合わせて)、?計?"):
        return "buildings_burned"
    return key


def _read_whole_floor_burned(scan: Scan, figure: re.Match[str], area: float) -> None:
    """「延べ面積3,200㎡を全焼」 gives the burned area too; the floor area alone never does."""
    if burned := scan.after(figure.end(), r"\)?[をが]?(?:全焼|焼[損失])(?! ?[:約\d床面棟表])"):
        scan.put(BURNED_AREA, area, burned.span())
    elif scan.after(figure.end(), r"[^\n。\d]{0,12}全焼(?! ?[:\d])") and not scan.first(
        "焼損床?面積"
    ):
        scan.put(BURNED_AREA, area, suspected=True)


def _place_unlabelled(scan: Scan, figure: re.Match[str], form: Form | None) -> None:
    digits, unit = figure["number"], figure["unit"]
    if unit is None:
        return
    area = in_unit(digits, unit, "㎡")
    if area is not None and (whole := scan.before(figure.start(), "延べ? ?約?")):
        scan.put("total_floor_m2", area, figure.span(), whole.span())
        _read_whole_floor_burned(scan, figure, area)
    elif area is not None and scan.value("fire_type") == "forest":
        scan.put("forest_ha", in_unit(digits, unit, "ha"), figure.span())
    elif (
        area is not None
        and form is Form.ACCIDENT
        and scan.after(figure.end(), r"[^\n。\d]{0,16}(?:影響|被害|及)")
    ):
        scan.put("affected_m2", area, figure.span())
    elif (
        form is Form.FIRE
        and unit == "棟"
        and scan.after(figure.end(), "(?:以上|程度)?に(?:なる|及ぶ|達する)")
    ):
        scan.put("buildings_spread", int(float(digits)), suspected=True)
    elif form is Form.ACCIDENT and (volume := in_unit(digits, unit, "kL")) is not None:
        if scan.after(figure.end(), r"[^\n。、\d]{0,10}タンク(?!ローリー)"):
            scan.put("tank_kl", volume, figure.span())
        elif scan.after(figure.end(), r"[^\n。、\d積]{0,12}(?:漏|流出|流れ)"):
            scan.put("leaked_kl", volume, figure.span())
