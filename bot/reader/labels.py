"""`ラベル: 値`, one to a line or several inline."""

from dataclasses import dataclass

from bot.reader.label_names import keys_by_label, label_key
from bot.reader.patterns import compiled, is_kanji
from bot.reader.people_words import is_status_word
from bot.reader.scan import Scan, Span
from bot.reader.stance import UNKNOWN
from bot.reader.values import value_at
from incidents.catalogue import CATALOGUE, FactSpec, FactType

NARRATIVE_CELLS = frozenset({"summary", "notes", "activity", "rescue_activity", "measures"})
"""Text cells whose figures are read as well."""

_LONGEST_LABEL = 40
_SPOKEN_LABEL = (
    r"(?<![^ \n、。(・])(?P<label>(?:出火|火災)原因|(?:出火|発生|災害)?場所|住所|出火箇所|用途"
    r"|事業所名|物質名|災害名|覚知方法)"
    r"等?(?:は、?| |\n)(?P<value>[^ \n、。\x00]{1,60}?(?: \d{1,3}丁目[\d番地号-]{0,12})?)(?:です)?"
    r"(?![^ \n、。])"
)
_BULLETS = " \n、,/;・■□●○◆◇▼▽*-"
# What ends a short cell although no label follows: 「出火箇所: 厨房 死者2名」.
_NEXT_FIGURE = (
    r"[ 、。,](?=(?:死者|死傷者|負傷者|けが人|[重軽][症傷]者?|中等症|心肺停止|行方不明者?|逃げ遅れ"
    r"|要救助者|覚知|鎮[圧火]|焼損(?:床?面積)?|延べ面積|[全半][焼壊]|床[上下](?:浸水)?|損害額|震度)"
    r"[ は約]{0,2}(?:\d|なし|あり|確認中)"
    r"|約?[\d.]{1,12}(?:[名人棟㎡]|ha)[がを]?(?:死亡|負傷|搬送|心肺停止|[重軽][症傷]|焼損"
    r"|[全半延]焼)"
    r"|\d{1,2}[:時]\d{0,2}分?頃? ?(?:覚知|鎮[圧火]|発生)|(?:建物|住宅|車両|林野)火災(?:$|[ \n])"
    r"|自衛隊[にへ]の?(?:災害)?派遣|(?!気温|湿度|風[向速])[^ \n、。:\d(]{2,10}:(?!/))"
)
_RUNS_TO_LINE_END = NARRATIVE_CELLS | {"sdf_details"}
_MISHAPS = {"burning": "1|火災", "explosion": "2|爆発", "leak": "3|漏えい"}


@dataclass(frozen=True)
class Cell:
    key: str
    label: Span
    value: Span


def read_labels(scan: Scan) -> list[Cell]:
    """Set each labelled fact, and hide it from the readers of prose. Returns every cell found."""
    cells = _cells(scan.text)
    for index, cell in enumerate(cells):
        spec = CATALOGUE.get(cell.key)
        label = scan.source.text[cell.label[0] : cell.label[1]].strip(" :【")
        if label == "事故種別":
            _read_mishaps(scan, cell)
        if spec is None or (
            spec.type is FactType.COUNT and is_status_word(label.removesuffix("(性別・年齢)"))
        ):
            continue  # Counts of people have more to them than a number: prose reads those.
        if spec.type is FactType.TEXT:
            cells[index] = _read_text(scan, spec, cell)
        elif written := value_at(scan, spec, *cell.value):
            span = (cell.label[0], written.end)
            if label.endswith("(覚知日時)"):
                _read_bracketed_time(scan, written.end, cell.value[1])
            scan.put_figure(spec.key, written.value, span, suspected=written.suspected)
            if (spec.key, written.value) != ("casualties_reported", False):  # That is two zeros.
                scan.hide(span)
        elif spec.type is FactType.CHOICE and spec.key not in ("intensity", "volcanic_alert"):
            scan.hide(cell.label)
    return cells + _cells_without_colon(scan)


def _read_mishaps(scan: Scan, cell: Cell) -> None:
    """Form 2's 事故種別 can be several at once, by name or by its printed number."""
    for key, words in _MISHAPS.items():
        for found in compiled(rf"(?<![^ 、,・:])(?:{words})(?![^ 、,・火爆漏])").finditer(
            scan.text, *cell.value
        ):
            scan.put(key, True, found.span(), cell.label)
    if other := compiled(r"(?:4 ?)?その他 ?\(([^()]{1,40})\)").search(scan.text, *cell.value):
        scan.put("accident_other", scan.typed(other.span(1)), other.span(), cell.label)
    if any(scan.used[slice(*cell.label)]):
        scan.hide(cell.label)


def _read_bracketed_time(scan: Scan, start: int, stop: int) -> None:
    """The forms print two times in one cell: 発生日時(覚知日時)."""
    bracket = compiled(r" ?\(").match(scan.source.text, start)
    if bracket and (written := value_at(scan, CATALOGUE["aware_at"], bracket.end(), stop)):
        scan.put_figure("aware_at", written.value, (start, written.end))
        scan.hide((start, written.end))


def _cells_without_colon(scan: Scan) -> list[Cell]:
    """「出火原因は調査中」, or a heading with its value beside or under it."""
    if not scan.mentions("原因 場所 箇所 住所 用途 名 方法"):
        return []
    cells = []
    for found in scan.find(_SPOKEN_LABEL):
        key = keys_by_label().get(found["label"], "cause")
        value = found.span("value")
        if compiled(_NEXT_FIGURE).match(scan.text, value[0] - 1) or found["value"] == "未確認":
            continue
        if key != "cause" and compiled(UNKNOWN).match(found["value"]):
            continue
        if scan.put(key, scan.typed(value), (found.start("label"), value[1])):
            cells.append(Cell(key, found.span("label"), value))
    for cell in cells:
        if cell.key == "cause":
            scan.hide(cell.value)
    return cells


def report_unread_labels(scan: Scan, cells: list[Cell]) -> None:
    """Say so when nothing at all was made of a labelled value."""
    for cell in cells:
        start, end = cell.value
        if cell.key in NARRATIVE_CELLS | {"disaster_name"} and cell.key in scan.changes:
            scan.use((cell.label[0], end))
        elif start < end and any(scan.used[start:end]):
            scan.use(cell.label)
        elif start < end and cell.key and cell.key not in scan.changes:
            scan.kept.append((cell.label[0], end))
            scan.tell(
                f"{CATALOGUE[cell.key].label}の「{scan.typed(cell.value)[:40]}」を読めませんでした。"
            )


def _cells(text: str) -> list[Cell]:
    labels: list[tuple[str, Span]] = []
    for mark in compiled(r"(?:(?<!\d):|:(?!\d\d)) ?").finditer(text):
        floor = labels[-1][1][1] if labels else 0
        if found := _label_before(text, mark.start(), floor):
            labels.append((found[0], (found[1], mark.end())))
    cells = []
    for index, (key, (start, end)) in enumerate(labels):
        stop = labels[index + 1][1][0] if index + 1 < len(labels) else len(text)
        begin = end + text.startswith("\n", end) if end < stop else end  # A value on the next line.
        line = text[begin:stop].partition("\n")[0]
        inline = begin + len(line) == stop < len(text)
        value = line.rstrip(_BULLETS + "(") if inline else line.rstrip()
        cells.append(Cell(key, (start, end), (begin, begin + len(value))))
    return cells


def _label_before(text: str, end: int, floor: int) -> tuple[str, int] | None:
    """The longest label that ends here and is not the tail of a longer word."""
    floor = max(floor, end - _LONGEST_LABEL)
    for start in range(floor, end):
        if text[start] in " の・":
            continue
        key = keys_by_label().get(label_key(text[start:end]))
        if key is None:
            continue
        before = text[start - 1] if start else " "
        if before == "【":
            return key, start - 1
        glued = is_kanji(before) or before == "の" or "ァ" <= before <= "ー"
        if not glued or (end - start > 3 and before != "の") or before in "名人分棟台円":
            return key, start
    return None


def _read_text(scan: Scan, spec: FactSpec, cell: Cell) -> Cell:
    start, end = cell.value
    text = scan.source.text
    if spec.key not in _RUNS_TO_LINE_END and (
        cut := compiled(_NEXT_FIGURE).search(text, start, end)
    ):
        end = cut.start()
    typed = scan.typed((start, end)).strip()
    if not typed:
        return cell
    earlier = scan.changes.get(spec.key)
    if earlier and earlier.value != typed:  # The same label twice: keep both.
        typed = f"{earlier.value}\n{typed}"
        del scan.changes[spec.key]
    scan.put(spec.key, None if typed == "未確認" else typed, (cell.label[0], end))
    scan.hide((cell.label[0], end))
    return Cell(cell.key, cell.label, (start, end))
