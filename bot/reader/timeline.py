"""When things happened: each time in a message, joined to its event."""

import re
from datetime import datetime, timedelta
from functools import lru_cache

from bot.reader.moments import DAY, DAY_ALONE, MOMENT, moment_of, start_of_day
from bot.reader.pairing import pair
from bot.reader.patterns import SUPERSEDED, any_named, compiled
from bot.reader.scan import Scan, Span
from bot.reader.stance import Stance, stance_after
from bot.reader.values import note_moment
from incidents.catalogue import CATALOGUE
from incidents.facts import Fact

_EVENTS = {
    "aware_at": r"(?:消防)?覚知|入電|受報|受信|受付|(?:119番?)?通報(?!者|件)|119番(?!通報)",
    "occurred_at": r"発生(?!場所)|(?<!再)出火(?![場箇原階])|発災|噴火(?!警)",
    "contained_at": r"(?:火勢)?鎮圧|ほぼ消し止め",
    "extinguished_at": r"鎮火|消し止め",
    "discovered_at": r"発見",
    "handled_at": r"(?:処理|処置|回収)(?:が|を)?(?:完了|終了)",
    "rescue_finished_at": r"救[助出](?:活動)?[がをは]?(?:完了|終了)|全員を?救[助出]",
    "cordon_at": r"警戒区域[をの]?(?:設定)?",
    "stop_order_at": r"使用停止命令",
    "evacuation": r"(?:緊急安全確保|避難指示|高齢者等避難)[をのがは ]?(?:発令|解除)?|発令|解除",
    "other": (
        r"現在|時点|延焼(?:防止|阻止)|現着|到着|出[動場]|指令|放水開始"
        r"|(?:本部[をが]?)?(?:設置|廃止)|要請|発表|死亡(?:確認)?"
        r"|搬送|収容|救[助出](?:開始)?|引き?揚げ?|帰署|通行止め?|開設|適用"
    ),
}
_LEVELS = {"緊急安全確保": "emergency", "避難指示": "order", "高齢者等避難": "elderly"}
_LEAD = r"(?:日時|時刻|時間|ともに?|推定|予定|見込み?|済み?|[ :=はを(]|約){0,5}"
_TRAIL = r"(?:[ にはで、)]|消防|火災|建物火災|地震|事故|が){0,4}"
_STARTS = ("occurred_at", "aware_at")
_ENDS = ("contained_at", "extinguished_at", "handled_at", "rescue_finished_at")


def read_heading_day(scan: Scan) -> None:
    """A day that is written once, ahead of the times: 「3月8日 覚知10:15 鎮火11:40」."""
    clock = scan.first(r"\d(?:時(?!間)|:\d\d)") if scan.mentions("日 / .") else None
    day = scan.first(DAY_ALONE) if clock else None
    if not clock or not day or day.end() >= clock.start() or scan.after(day.start(), MOMENT):
        return
    if day["relative"] not in (None, "昨日", "一昨日") or (
        day["month"] and not (day["year"] or day["era"] or compiled("[月/]").search(day[0]))
    ):
        return
    # 「昨日の山林火災は9:30鎮火」 does not say on which day it was put out.
    of_the_start = scan.after(day.end(), "の|に?発生") and scan.mentions("覚知 入電")
    if of_the_start or scan.after(day.end(), r"[ \n、](?!から|調査中|不明)"):
        scan.last_moment = start_of_day(day, scan.now)


def read_times(scan: Scan) -> None:
    if not scan.first(r"\d[時:分]|\d\d\.?\d\d|正午|たった今|ただいま"):
        return
    times = [found for found in scan.find(MOMENT) if not found["packed"] or _is_clock(scan, found)]
    events = list(scan.find(any_named(_EVENTS)))
    times, spans = _latest(scan, times)
    of_people = {
        at
        for at, event in enumerate(events)
        if scan.before(event.start(), "[名人] ?", 2) and event.lastgroup == "other"
    }
    labels = [event.span() for event in events]
    pairs = pair(scan.text, spans, labels, lead=_LEAD, trail=_TRAIL, minor=of_people)
    taken = set(pairs.values())
    free = {event.start(): event for index, event in enumerate(events) if index not in taken}
    for index, found in enumerate(times):
        stop = times[index + 1].start() if index + 1 < len(times) else len(scan.text)
        event = events[pairs[index]] if index in pairs else _told_later(scan, found, stop, free)
        if index not in pairs and scan.known and event and event.lastgroup in _STARTS:
            event = None  # In an update, 「11時頃 隣家からも出火」 is not when it all began.
        _put(scan, found, event, opens=index == 0)
        if event and (twin := _listed_before(scan, event, free)):
            _put(scan, found, twin, opens=False)
    for span in spans:
        scan.hide(span)


def _listed_before(
    scan: Scan, event: re.Match[str], free: dict[int, re.Match[str]]
) -> re.Match[str] | None:
    """The 鎮圧 of 「鎮圧・鎮火 15:05」."""
    first = scan.before(event.start(), "(?:発生|出火|鎮圧)(?:・|及び|および)")
    return free.get(first.start()) if first else None


def _latest(scan: Scan, times: list[re.Match[str]]) -> tuple[list[re.Match[str]], list[Span]]:
    """In 「覚知は10:00ではなく10:05」 the second time stands where the first did."""
    kept: list[re.Match[str]] = []
    spans: list[Span] = []
    for found in times:
        start = found.start()
        joint = kept and compiled(SUPERSEDED).fullmatch(scan.text, kept[-1].end(), start)
        if joint and ("から" not in joint[0] or scan.after(found.end(), "に(?:訂正|変更|修正)")):
            start = spans.pop()[0]
            kept.pop()
        kept.append(found)
        spans.append((start, found.end()))
    return kept, spans


def _is_clock(scan: Scan, found: re.Match[str]) -> bool:
    """Four bare digits are a time only right beside 覚知 and the like."""
    words = "覚知|入電|発生|出火|鎮圧|鎮火"
    return bool(
        scan.before(found.start(), f"(?:{words})[ :]?") or scan.after(found.end(), f" ?(?:{words})")
    )


def _told_later(
    scan: Scan, time: re.Match[str], stop: int, free: dict[int, re.Match[str]]
) -> re.Match[str] | None:
    """The event later in the sentence: 「11時40分ごろ住宅から出火し」."""
    for position in range(time.end(), min(stop, time.end() + 80)):
        if scan.text[position] in "。\n":
            break
        if position in free:
            return free[position]
    return None


def _put(scan: Scan, found: re.Match[str], event: re.Match[str] | None, *, opens: bool) -> None:
    moment = moment_of(found, scan.now, scan.last_moment)
    if moment is None:
        scan.tell(f"日時「{scan.typed(found.span())}」を読めませんでした。")
        return
    key = _key(scan, event) if event else None
    spans: list[Span] = [found.span()]
    far = event is None or event.start() - found.end() > 8
    if key is None and far and opens and _opens_a_first_report(scan, found):
        key, event = "occurred_at", None
    if key is None:
        scan.last_moment = moment
        return
    stance = Stance.YES
    if event:
        stance = stance_after(scan.text, max(event.end(), found.end()))[0]
        spans.append(event.span())
        if stance is Stance.NO or (stance is not Stance.YES and key in _ENDS):
            return  # 「15時鎮火見込み」 has not happened.
    note_moment(scan, CATALOGUE[key], moment)
    scan.put_figure(key, moment.at, *spans)


def _opens_a_first_report(scan: Scan, found: re.Match[str]) -> bool:
    told = found[0].endswith(("頃", "過ぎ", "すぎ")) or scan.after(
        found.end(), r"[ 、に]{0,2}[^\n。]{0,20}(?:地震|震度)"
    )
    return bool(told) and not scan.known and "occurred_at" not in scan.changes


def _key(scan: Scan, event: re.Match[str]) -> str | None:
    if event.lastgroup == "evacuation":
        named = scan.before(event.end(), rf"({'|'.join(_LEVELS)})[^\n。避緊]{{0,40}}", 50)
        change = (
            "lifted"
            if event[0].endswith("解除") or scan.after(event.end(), r"[\d:時分 にを]{0,10}解除")
            else "issued"
        )
        return f"evacuation_{_LEVELS[named[1]]}_{change}_at" if named else None
    if event.lastgroup == "discovered_at" and scan.before(
        event.start(), r"(?:[名人者体性])[をがで]?"
    ):
        return None
    if event.lastgroup == "aware_at" and "覚知" not in event[0]:
        passed_on = scan.before(event.start(), r"条の?|(?:警察|海保|[県市町村])[へに]")
        if passed_on or "aware_at" in scan.known or _names_awareness(scan.text):
            return None
    if event[0] in ("救出", "救助") and _is_last_rescue(scan):
        return "rescue_finished_at"
    return None if event.lastgroup == "other" else event.lastgroup


@lru_cache(maxsize=1)
def _names_awareness(text: str) -> bool:
    """Whether 覚知 has a time of its own, which a call's time must then not take."""
    return bool(compiled(r"覚知(?:日時|時[刻間])?[ :は]{0,2}\d|[\d分時]頃?[ に]?覚知").search(text))


def _is_last_rescue(scan: Scan) -> bool:
    """「13時30分に救出」 ends a rescue only when nobody else can be waiting."""
    others = scan.mentions("残 継続 捜索 うち 目 火") or scan.first(r"(?:[2-9]|\d\d)[名人]")
    return not others and scan.number("rescue_targets") <= 1 and not scan.value("burning")


def order_undated_times(scan: Scan) -> None:
    """With no day written, 「覚知23:40 鎮火0:30」 begins on the day before it ends."""
    for earlier, later in (
        *(("aware_at", end) for end in _ENDS),
        *(("occurred_at", k) for k in ("aware_at", *_ENDS)),
    ):
        first, second = scan.changes.get(earlier), scan.changes.get(later)
        if first and second and {earlier, later} <= scan.undated:
            start, end = first.value, second.value
            assert isinstance(start, datetime) and isinstance(end, datetime)
            if start - end > timedelta(hours=6):
                scan.changes[earlier] = Fact(start - DAY, first.suspected)
