import json
import re
import sys
from collections.abc import Callable
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.reader import MAX_MESSAGE_LENGTH, patterns, read, read_answer
from incidents.catalogue import CATALOGUE
from incidents.errors import TooLarge
from incidents.facts import Facts, checked_fact
from incidents.terms import Form
from incidents.times import JST
from tests.support.phrases import kanji

NOW = datetime(2026, 3, 10, 23, 50, tzinfo=JST)
MESSAGES = [
    json.loads(line)["text"]
    for path in sorted((Path(__file__).parents[2] / "cases").rglob("*.jsonl"))
    for line in path.read_text("utf-8").splitlines()
]
SCRAPS = sorted({scrap for text in MESSAGES for scrap in re.findall(r"\d+|\D{1,4}", text)})
jumbles = st.lists(st.sampled_from(SCRAPS) | st.text(max_size=2), max_size=25).map("".join)


@settings(max_examples=200)
@given(st.sampled_from(MESSAGES), jumbles | st.text(), st.none() | st.sampled_from(Form))
def test_any_text_gives_valid_facts_and_unread_parts_as_typed(
    first: str, text: str, form: Form | None
) -> None:
    known = Facts().updated(read(first, NOW).changes)
    reading = read(text, NOW, known, form=form)
    offered = [one.changes for ambiguity in reading.ambiguities for one in ambiguity.options]
    for changes in (reading.changes, *offered):
        for key, fact in changes.items():
            assert fact is None or fact == checked_fact(key, fact.value, fact.suspected)
    assert all(part and part in text for part in reading.unread)


@given(st.sampled_from(sorted(CATALOGUE)), jumbles)
def test_any_answer_sets_its_own_fact_or_nothing(key: str, text: str) -> None:
    assert set(read_answer(key, text, NOW, Facts()).changes) <= {key}


@given(st.sampled_from(MESSAGES), st.sampled_from(["点検口7基", "ドローン7号機", "謎の7"]))
def test_a_figure_that_fits_nowhere_is_never_dropped(message: str, stray: str) -> None:
    reading = read(f"{stray}\n{message}", NOW)
    assert stray in reading.unread


def wide(number: int) -> str:
    return f"{number:,}".translate(str.maketrans("0123456789,", "０１２３４５６７８９，"))


def with_man(number: int) -> str:
    return f"{number // 10_000}万{number % 10_000 or ''}" if number >= 10_000 else str(number)


NUMERALS: list[Callable[[int], str]] = [str, "{:,}".format, wide, kanji, with_man]
FIRE_STYLES = {
    "dead": ["死者{}名", "死者：{}人", "{}名死亡", "{}人が死亡", "死者は{}名"],
    "cardiac_arrest": ["心肺停止{}名", "CPA{}名", "{}名が心肺停止"],
    "missing": ["行方不明者{}名", "{}人が行方不明", "{}名と連絡が取れない"],
    "serious": ["重症{}名", "重症者 {}人", "{}名重症"],
    "minor": ["軽症{}名", "軽症={}", "{}人が軽症"],
    "burned_floor_m2": ["焼損床面積{}㎡", "約{}平米焼損", "{}平方メートルを焼損", "焼損面積: {}m2"],
    "total_floor_m2": ["延べ面積{}㎡", "延床面積 約{}平方メートル"],
    "burned_totally": ["全焼{}棟", "{}棟全焼", "{}棟が全焼"],
    "burned_partly": ["部分焼{}棟", "{}棟部分焼"],
    "damage_yen": ["損害額{}円", "損害額は約{}円"],
}
STORM_STYLES = {
    "dead": FIRE_STYLES["dead"],
    "badly_wounded": ["重傷{}名", "{}人が重傷"],
    "homes_destroyed": ["全壊{}棟", "住宅{}棟が全壊", "全壊: {}"],
    "homes_flooded_above": ["床上浸水{}棟", "床上{}戸", "{}棟が床上浸水"],
    "homes_flooded_below": ["床下浸水 {}棟", "{}棟床下浸水"],
    "power_cut": ["停電{}戸", "約{}戸が停電"],
    "roads_damaged": ["道路{}箇所", "道路被害{}か所"],
}


@settings(max_examples=100)
@given(st.data(), st.sampled_from([("建物火災", FIRE_STYLES), ("台風", STORM_STYLES)]))
def test_figures_written_in_any_style_read_back_the_same(
    data: st.DataObject, kind: tuple[str, dict[str, list[str]]]
) -> None:
    headline, styles = kind
    figures = data.draw(st.dictionaries(st.sampled_from(sorted(styles)), st.integers(1, 99_999)))
    phrases = [
        data.draw(st.sampled_from(styles[key])).format(data.draw(st.sampled_from(NUMERALS))(n))
        for key, n in figures.items()
    ]
    text = data.draw(st.sampled_from([" ", "　", "、", "。", "\n"])).join([headline, *phrases])
    facts = Facts().updated(read(text, NOW).changes).to_json()
    assert {key: facts[key] for key in styles if key in facts} == figures, text


TIME_STYLES: list[Callable[[datetime], str]] = [
    lambda at: f"{at:%H:%M}",
    lambda at: f"{at.hour}時{at.minute}分頃",
    lambda at: f"{wide(at.hour)}時{wide(at.minute)}分",
    lambda at: f"{'午後' if at.hour >= 12 else '午前'}{at.hour % 12}時{at.minute:02}分ごろ",
    lambda at: f"{kanji(at.day)}日{kanji(at.hour) or '零'}時{kanji(at.minute) or '零'}分",
    lambda at: f"{at:%Y年%m月%d日%H時%M分}",
    lambda at: f"令和{at.year - 2018}年{at.month}月{at.day}日 {at:%H:%M}",
    lambda at: f"R{at.year - 2018}.{at.month}.{at.day} {at:%H:%M}",
    lambda at: f"{at.month}/{at.day} {at:%H:%M}",
]


@settings(max_examples=200)
@given(
    st.sampled_from(
        [NOW, datetime(2027, 1, 1, 0, 20, tzinfo=JST), datetime(2028, 3, 1, 5, tzinfo=JST)]
    ),
    st.lists(st.integers(0, 23 * 60), min_size=2, max_size=2).map(sorted),
    st.sampled_from(TIME_STYLES),
    st.sampled_from(["{0}{1}", "{0} {1}", "{0}：{1}", "{1}{0}", "{1}に{0}", "{1} {0}"]),
)
def test_times_written_in_any_style_read_back_the_same(
    now: datetime, minutes_ago: list[int], style: Callable[[datetime], str], order: str
) -> None:
    ended, began = (now - timedelta(minutes=minutes) for minutes in minutes_ago)
    text = f"建物火災 {order.format('覚知', style(began))} {order.format('鎮火', style(ended))}"
    facts = Facts().updated(read(text, now).changes)
    assert (facts.time("aware_at"), facts.time("extinguished_at")) == (began, ended), text


def lines_run(text: str) -> int:
    """Work as the number of lines of Python that are executed, which no machine's load alters."""
    count = 0

    def trace(*_: object) -> Any:
        nonlocal count
        count += 1
        return trace

    read(text, NOW)  # Compiles the patterns.
    earlier = sys.gettrace()
    sys.settrace(trace)
    try:
        read(text, NOW)
    finally:
        sys.settrace(earlier)
    return count


@pytest.mark.parametrize(
    "repeated",
    [
        "1",
        "死者1名",
        "1名死亡 ",
        "さらに軽症1名、",
        "男性と",
        "住民5名、",
        "逃げ遅れた人1名",
        "(うち重症1名",
        "死亡",
        "覚知1:00 ",
        "全焼1棟",
        "住宅1棟と",
        "A棟1㎡焼損、",
        "1階で死者1名、",
        "備考:",
        "病院火災",
        "自衛隊要請",
    ],
)
def test_work_grows_no_faster_than_the_text(repeated: str) -> None:
    short, long = (lines_run("建物火災 1名" + repeated * times) for times in (50, 200))
    assert long < 4.5 * short


def test_no_pattern_can_backtrack_without_bound(monkeypatch: pytest.MonkeyPatch) -> None:
    seen: set[str] = set()
    compile_pattern = re.compile

    def recording(pattern: str, flags: int = 0) -> re.Pattern[str]:
        seen.add(pattern)
        return compile_pattern(pattern, flags)

    patterns.compiled.cache_clear()
    monkeypatch.setattr(re, "compile", recording)
    for message in MESSAGES:
        read(message, NOW)
    assert len(seen) > 100
    for pattern in seen:
        bare = re.sub(r"\\.|\[(?:\\.|[^\]])*\]", "x", pattern)
        # A possessive repetition never gives back what it took.
        assert not re.search(r"(?:[*+]|\{\d*,\})(?!\+)", re.sub(r"(?:[*+]|,\})\+", "", bare)), (
            pattern
        )


def test_a_message_past_the_limit_is_refused() -> None:
    assert read("あ" * MAX_MESSAGE_LENGTH, NOW).unread == ("あ" * MAX_MESSAGE_LENGTH,)
    with pytest.raises(TooLarge, match="10,000文字"):
        read("あ" * (MAX_MESSAGE_LENGTH + 1), NOW)
