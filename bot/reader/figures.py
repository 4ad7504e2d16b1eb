"""Areas, buildings, money, volumes and crews: each figure joined to the word that names it."""

import re

from bot.reader import figure_words
from bot.reader.figure_words import BURNED_AREA, NOT_HOMES, Words
from bot.reader.pairing import pair
from bot.reader.patterns import compiled
from bot.reader.qualifiers import PART
from bot.reader.reading import Option
from bot.reader.regrading import Label, read_regrading
from bot.reader.runs import Run, find_runs
from bot.reader.scan import Scan
from bot.reader.stance import Stance, stance_after
from bot.reader.tally import Tally, ask_which, share_labels
from bot.reader.units import ABOUT, DOT_FOR_COMMA, in_unit
from bot.reader.unlabelled import place_unlabelled, read_whole_floor_burned
from incidents.catalogue import CATALOGUE
from incidents.facts import Fact
from incidents.terms import Form

_THINGS = (
    r"住家|住宅|民家|家屋|建物|山林|倉庫|物置|店舗|工場|空き家|隣家|隣接|周辺|周囲|下草|他|ほか"
    r"|など|等"
)
_LEAD = (
    rf"(?:{ABOUT}|[ :はがもで(]|(?<=[算定込み])\)|当初|最大"
    r"|確定値?|速報値|最終的に|現時点|これまでに"
    rf"|さらに|新たに|追加|対象|現在|発令|済み?|戸数|見込み?|を|{_THINGS}"
    rf"|し(?:た|てい[るた])(?={_THINGS})"
    rf"|\d{{1,2}}隊|\x00{{1,20}}){{0,7}}|[ :は]{{1,2}}{PART}"
)
_TRAIL = (
    rf"(?:以上|程度|ほど|前後|近く|超え?|を超える|相当|規模|級|[ がをにはもでのへ)]|ほぼ|対し|対象"
    rf"|区域"
    rf"|範囲|わた[りっ]て?|屋[外内]|貯蔵|地下|{_THINGS}"
    r"|[とや][^\n。、 \d]{1,5}\d{1,3}台|[重軽灯原]油|ガソリン|危険物){0,6}"
)
_NEEDS_UNIT = (
    "tank_kl",
    "leaked_kl",
    "affected_m2",
    "emergency_calls",
    "homes_unclassified",
    "damage_yen",
)


def read_figures(scan: Scan, form: Form | None) -> None:
    _read_loose_loss(scan)
    if not scan.first(r"\d"):
        return
    labels = _labels(scan, _words(scan, form))
    runs = find_runs(scan, [label.span() for label, _ in labels])
    if scan.known:
        read_regrading(scan, labels)
        runs = [run for run in runs if not scan.used[run.start]]
    spans = [label.span() for label, _ in labels]

    def fits(run: int, label: int) -> bool:
        units = [CATALOGUE[key].unit for key in labels[label][1]]
        if labels[label][0][0] in ("半焼", "部分焼") and scan.before(runs[run].start, "延べ約?"):
            return runs[run].figures[0]["unit"] != "㎡"  # The whole floor did not burn.
        units += ["ha"] if BURNED_AREA in labels[label][1] else []
        return any(in_unit("1", one["unit"], unit) for one in runs[run].figures for unit in units)

    pairs = pair(scan.text, [run.span for run in runs], spans, lead=_LEAD, trail=_TRAIL, fits=fits)
    share_labels(scan, runs, spans, pairs)
    tally = Tally(scan)
    for index, run in enumerate(runs):
        label, keys = labels[pairs[index]] if index in pairs else (None, ())
        for figure in run.figures:
            if not (label and _place(scan, figure, label, keys, run, tally)):
                place_unlabelled(scan, figure, run, tally, form)
    tally.finish()


def _read_loose_loss(scan: Scan) -> None:
    """「数億円」 has no figure, but is over the threshold whatever it turns out to be."""
    if scan.mentions("数億") and scan.first(r"(?:損害|被害)[^\n。、\d]{0,6}数億"):
        scan.put("heavy_loss", True)
        scan.tell("損害額の見込みが分かれば、金額を教えてください。")


def _words(scan: Scan, form: Form | None) -> Words:
    words: Words = {}
    if form in (Form.DISASTER, Form.DAMAGE) or (form is None and not scan.mentions("焼 損害")):
        words |= figure_words.DISASTER
    elif form is Form.ACCIDENT or form is None:
        words |= figure_words.ACCIDENT
    if scan.mentions("焼 面積 燃え ぼや 建面"):
        words |= figure_words.FIRE
    if scan.mentions("避難 緊急安全確保"):
        words |= figure_words.EVACUATION
    if scan.mentions("円 損害 り災"):
        words |= figure_words.LOSSES
    if scan.mentions("消防 団員 車 出動 出場 隊 ヘリ 組織 海保 保安 常備"):
        words |= figure_words.CREWS
    return words


def _labels(scan: Scan, words: Words) -> list[Label]:
    """Where labels overlap, the one that starts first and then the longest."""
    found = [(label, keys) for pattern, keys in words.items() for label in scan.find(pattern)]
    labels: list[Label] = []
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
    tally: Tally,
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
    for key in filter(None, (_refined(scan, key, figure, label) for key in keys)):
        unit = CATALOGUE[key].unit
        number = in_unit(figure["number"], figure["unit"], unit)
        if number is None or (figure["unit"] == "件" and key == "homes_unclassified"):
            continue
        if figure["unit"] == "㎡" and compiled(DOT_FOR_COMMA).fullmatch(figure["number"]):
            ask_which(scan, key, figure.span(), number, round(number * 1000))
            return True
        if scan.after(label.end(), "し(?:た|てい)") and _is_recalled(scan, key, figure, number):
            return False
        number = tally.with_earlier(key, number, run, label)
        if number is None:
            return True
        loose = bool(figure["vague"] or scan.before(figure.start(), r"\d~", 2))
        scan.kept += [figure.span()] if loose else []
        spans = [figure.span(), label.span(), (end, hedge_end if stance is Stance.MAYBE else end)]
        number = round(number) if unit == "千円" else number
        scan.put_figure(key, number, *spans, suspected=loose or stance is Stance.MAYBE)
        if key == BURNED_AREA and not follows and figure is not run.figures[0]:
            _ask_if_floor_area(scan, figure, number)
        if key == "total_floor_m2":
            read_whole_floor_burned(scan, figure, number)
        return True
    return False


def _is_recalled(scan: Scan, key: str, figure: re.Match[str], number: float) -> bool:
    """「全壊した住宅2棟で捜索中」 picks out some of those already counted."""
    picked = scan.before(figure.start(), f"(?:{_THINGS})") and scan.after(
        figure.end(), "[はのに]|で(?![すし])|から"
    )
    return bool(picked) and number <= scan.number(key)


def _ask_if_floor_area(scan: Scan, figure: re.Match[str], area: float) -> None:
    """In 「部分焼1棟 延べ1,200㎡」 the area may be what burned or the whole building."""
    if scan.before(figure.start(), "[ 、・/]延べ約?") and scan.value(BURNED_AREA) == area:
        whole = {BURNED_AREA: scan.known.get(BURNED_AREA), "total_floor_m2": Fact(area)}
        scan.ask(
            figure.span(),
            f"「{scan.typed(figure.span())}」はどちらの面積ですか。",
            Option("焼損床面積", {BURNED_AREA: Fact(area)}),
            Option("建物の延べ面積", whole),
        )


def _refined(scan: Scan, key: str, figure: re.Match[str], label: re.Match[str]) -> str | None:
    start = min(label.start(), figure.start())
    if key == BURNED_AREA:
        built = label[0].startswith("建物") or "床" in label[0] or label[0] == "全焼"
        built = built or bool(scan.before(start, r"(?:建物|住宅|倉庫|小屋)[^\n。、 /・]{0,6}"))
        wooded = scan.value("fire_type") == "forest" or (
            figure["unit"] in ("ha", "a", "アール")
            and (scan.value("fire_type") != "building" or scan.mentions("林 山 草 野"))
        )
        if wooded and not built:
            return "forest_ha"
        in_the_open = scan.value("fire_type") == "other" and not scan.value("building_use")
        return None if in_the_open and not built else key  # Burned grass is no floor area.
    if label[0] == "隊員" and scan.before(
        start, r"(?:消防団|自衛隊|警察|海保)[^\n。、 ]{0,8}[ 、]?"
    ):
        return None
    if key.startswith("homes_") and scan.before(figure.start(), NOT_HOMES, 50):
        return "other_buildings"
    if key == "buildings_spread" and scan.before(figure.start(), r"(?:含[むめ]て?|合わせて)、?計?"):
        return "buildings_burned"
    return key
