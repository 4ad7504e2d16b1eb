"""状況付与一覧表: a row for each inject."""

import re
import unicodedata
from dataclasses import replace

from incidents.drills.giving import MAX_TEXT_LENGTH
from incidents.drills.script import Inject
from incidents.errors import InvalidInput, TooLarge
from incidents.facts import checked_text
from intake.scenario.expectations import is_blank, read_expectation, read_names, read_trigger
from intake.scenario.times import Days, read_time
from intake.spreadsheet import BadRows, Column, Row, narrow, read_table

MAX_INJECTS = 1_000
_MAX_ROWS = 5_000
BY_HAND = "コントローラーの判断"

COLUMNS = (
    Column("number", ("通番", "付与番号", "番号", "No", "連番", "項番", "通し番号", "カード連番")),
    Column("topic", ("検証項目",)),
    Column("handler", ("状況付与担当", "付与担当", "付与担当者", "コントローラー")),
    Column("source", ("付与元", "発信元", "情報源")),
    Column("at", ("付与時刻", "付与時間", "付与日時", "時刻", "時間", "日時"), required=True),
    Column("condition", ("付与条件", "条件")),
    Column("to", ("付与先", "宛先", "あて先", "付与対象")),
    Column("method", ("付与方法", "付与手段", "方法")),
    Column("text", ("付与内容", "状況付与内容", "付与情報", "内容"), required=True, prose=True),
    Column("attachment", ("添付資料",)),
    Column("activity", ("期待される活動", "期待する活動", "期待される行動", "期待される対応")),
    Column("reporter", ("報告者", "報告元", "報告機関")),
    Column("form", ("様式", "報告様式")),
    Column("route", ("経路", "報告経路")),
    Column("kind", ("報告区分",)),
    Column("figures", ("数値", "報告数値", "報告する数値")),
    Column("due", ("報告期限", "期限")),
)
_PLAIN = ("source", "method", "topic", "handler", "attachment", "activity")
_ON_TIME = re.compile(r"\W*(定時(付与)?|(付与)?条件(なし|無し)|特になし|無)(\W*定時(付与)?)?\W*")
_NO_TIME = re.compile(r"\(?(随時|適宜|任意|未定|条件(付き?|付与|による|成立時).{0,4})\)?")
_DITTO = ("〃", "同上", "同", "↑", '"', "″")
_NUMBER = re.compile(r"(?:no\.?|#|第|\()? ?(\d{1,6})(?:\.0*|番|\))?", re.IGNORECASE)
_BRANCH_NUMBER = re.compile(r"\d{1,6}(?:[-‐−ーの]\d{1,3}|-?[a-z])", re.IGNORECASE)
_CIRCLED = re.compile("^[①-⑳] *")


def read_injects(data: bytes) -> tuple[tuple[Inject, ...], list[str]]:
    """The injects in the table's order, and what the author should check."""
    table = read_table(data, COLUMNS)
    warnings = [f"列「{heading[:40]}」は読んでいません。" for heading in table.unknown_headings]
    rows = _whole_rows(table.rows[:_MAX_ROWS], warnings)
    if len(rows) > MAX_INJECTS or len(table.rows) > _MAX_ROWS:
        raise TooLarge(f"付与が多すぎます(上限は{MAX_INJECTS:,}件、{_MAX_ROWS:,}行)。")
    stated = {number for row in rows if (number := _stated_number(row))}
    injects: dict[int, Inject] = {}
    problems, days, number = [], Days(), 0
    for row in rows:
        try:
            if row.damage:
                raise InvalidInput(row.damage)
            number = _number(row, number, stated, set(injects))
            if _is_branch(row):
                warnings.append(f"{row.place}: 通番「{row['number']}」は {number} としました。")
            injects[number] = inject = _inject(row, number, days)
            if inject.condition == BY_HAND and not row["at"] and not row["condition"]:
                warnings.append(
                    f"{row.place}: 時刻も条件もないので、手動で付与するものとしました。"
                )
        except InvalidInput as error:
            problems.append(f"{row.place}: {error}")
    if problems:
        raise BadRows(problems)
    if not injects:
        raise InvalidInput("付与内容のある行がありません。")
    return tuple(injects.values()), warnings


def _whole_rows(rows: list[Row], warnings: list[str]) -> list[Row]:
    """Without section titles and unused lines, and with an inject's several lines joined."""
    whole: list[Row] = []
    after_title = False
    for row in rows:
        was_after_title, after_title = after_title, False
        above = whole[-1] if whole and whole[-1].sheet == row.sheet else None
        if above:
            dittos = {key: above[key] for key, cell in row.cells.items() if cell in _DITTO}
            row = replace(row, cells=row.cells | dittos)
        filled = {key for key, cell in row.cells.items() if cell}
        if row.damage:
            whole.append(row)
        elif above and ("text" in row.merged or "number" in row.merged) and _same_time(row, above):
            whole[-1] = _joined(above, row)
        elif above and above["number"] and filled == {"text"} and was_after_title:
            warnings.append(f"{row.place}: 表題か注記とみなし、読み飛ばしました。")
            after_title = True
        elif above and above["number"] and filled == {"text"}:
            warnings.append(f"{row.place}: 付与内容だけの行なので、前の行の続きとしました。")
            whole[-1] = _joined(above, row)
        elif row["text"] or (row["at"] and not (row.lone and read_time(row["at"]) is None)):
            whole.append(row)
        elif filled != {"number"} or not _stated_number(row):
            warnings.append(f"{row.place}: 付与時刻も付与内容もないので、読み飛ばしました。")
            after_title = True
    return whole


def _same_time(row: Row, above: Row) -> bool:
    return row["at"] in ("", above["at"]) and row["number"] in ("", above["number"])


def _joined(above: Row, row: Row) -> Row:
    more = {k: c for k, c in row.cells.items() if c and k not in row.merged and c != above[k]}
    return replace(
        above, cells=above.cells | {k: f"{above[k]}\n{c}".strip() for k, c in more.items()}
    )


def _stated_number(row: Row) -> int | None:
    found = _NUMBER.fullmatch(unicodedata.normalize("NFKC", row["number"]))
    return int(found[1]) if found else None


def _is_branch(row: Row) -> bool:
    """枝番, such as 2-1, for an inject that was put in later."""
    return bool(_BRANCH_NUMBER.fullmatch(narrow(row["number"])))


def _number(row: Row, last: int, stated: set[int], used: set[int]) -> int:
    if is_blank(row["number"]) or _is_branch(row):
        taken = stated | used
        return max(taken) + 1 if last + 1 in taken else last + 1
    number = _stated_number(row)
    if number is None:
        raise InvalidInput(f"通番「{row['number'][:40]}」は整数にしてください。")
    if number in used:
        raise InvalidInput(f"通番 {number} が重複しています。")
    return number


def _inject(row: Row, number: int, days: Days) -> Inject:
    checked = {c.key: checked_text(row[c.key], c.headings[0], MAX_TEXT_LENGTH) for c in COLUMNS}
    row = replace(row, cells=checked)
    at, condition = narrow(row["at"]), _plain(row["condition"])
    timeless = is_blank(at) or _NO_TIME.fullmatch("".join(at.split()))
    minute = None if timeless else days.minute_of(row["at"], "付与時刻")
    if _ON_TIME.fullmatch(condition):
        if minute is None:
            raise InvalidInput("定時付与ですが、付与時刻がありません。")
        condition = ""
    if not row["text"]:
        raise InvalidInput("付与内容がありません。")
    return Inject(
        number=number,
        minute=minute,
        text=row["text"],
        to=read_names(_CIRCLED.sub("", row["to"])),
        condition=condition or (BY_HAND if minute is None else ""),
        trigger=read_trigger(condition),
        expectation=read_expectation(row, minute),
        **{key: _plain(row[key]) for key in _PLAIN},
    )


def _plain(cell: str) -> str:
    text = _CIRCLED.sub("", cell)
    return "" if is_blank(text) else " ".join(narrow(text).split())
