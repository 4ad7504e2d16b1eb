"""The parts of a message that gave no fact, or that say more than the fact they gave."""

from bot.reader.labels import Cell
from bot.reader.patterns import compiled, is_hiragana
from bot.reader.scan import Scan, Span
from incidents.catalogue import CATALOGUE, FactType
from incidents.terms import Form

# Words that add nothing to a fact that was read from the same phrase.
_IDLE = (
    r"いずれも|全員|[市町村管]内|男女|住[人民]|居住者|発見|訂正|修正|変更|確定|増加?|減少?|発生"
    r"|確認|判明|現在|合計|合わせて|推定|程度|内訳|地内|事故|事案|状態|観測|記録|発表|発令|実施"
    r"|出動|出場|被害"
    r"|[約頃計済中等者数内及]"
)
_PHRASE = r"(?:[^ \n、。/]|(?<=\d)[、/](?=\d))++"


def keep_what_the_form_cannot_show(scan: Scan, form: Form | None, cells: list[Cell]) -> None:
    """A figure with no cell on this form stays in the narrative. A text cell is its own record."""
    for key, spans in scan.evidence.items():
        if form and form not in CATALOGUE[key].forms and not _is_disaster_cell(key, form):
            scan.kept += spans
    recorded = bytearray(len(scan.used))
    for cell in cells:
        if scan.changes.get(cell.key) and CATALOGUE[cell.key].type is FactType.TEXT:
            recorded[cell.value[0] : cell.value[1]] = b"\x01" * (cell.value[1] - cell.value[0])
    scan.kept = [span for span in scan.kept if span[0] < span[1] and not recorded[span[0]]]


def _is_disaster_cell(key: str, form: Form) -> bool:
    """A cell of その2 moves a disaster on to that form."""
    return form is Form.DISASTER and Form.DAMAGE in CATALOGUE[key].forms


def report_stray_counts(scan: Scan) -> None:
    """A count of people that went into no cell must not go unnoticed."""
    strays = [
        f"「{scan.typed(found.span())}」"
        for found in scan.find(r"(?<!\d)\d{1,7}[名人](?!暮|乗り|家族|世帯|の?うち|を含|中)")
        if not scan.used[found.start()] and not scan.before(found.start(), r"\([^()]{0,30}")
    ]
    if strays:
        scan.tell(f"{'、'.join(strays[:5])}はどの欄の人数か分からないため、文章のまま残します。")


def report_stray_measures(scan: Scan) -> None:
    """A figure left over beside one of its own unit may be more of the same fact."""
    given = {CATALOGUE[key].unit for key in scan.changes}
    asked = [ambiguity.phrase for ambiguity in scan.ambiguities]
    units = [unit for unit in ("㎡", "ha", "円", "棟") if unit in given and unit in scan.text]
    for unit in units:
        for found in scan.find(rf"(?<![\d.])[\d.]{{1,16}}{unit}(?!の|うち|中|目)"):
            aside = scan.before(
                found.start(), r"[㎡a円棟] ?\([^()]{0,30}|(?:うち|敷地|計)[^\n。、\d]{0,6}"
            )
            if not (scan.used[found.start()] or aside or scan.typed(found.span()) in asked):
                scan.tell(f"「{scan.typed(found.span())}」は数値の欄に含めず、文章のまま残します。")


def unread_parts(scan: Scan) -> tuple[str, ...]:
    text = scan.source.text
    wanting = bytearray(len(text))
    for start, end in scan.kept:
        wanting[start:end] = b"\x01" * (end - start)
    parts: list[Span] = []
    joined = False
    for phrase in compiled(_PHRASE).finditer(text):
        start, end = phrase.span()
        if not any(wanting[start:end]) and not _says_more(scan, start, end):
            joined = False
        elif joined and "\n" not in text[parts[-1][1] : start]:
            parts[-1] = (parts[-1][0], end)
        else:
            parts.append((start, end))
            joined = True
    return tuple(scan.typed(part) for part in parts)


def _says_more(scan: Scan, start: int, end: int) -> bool:
    text = scan.source.text
    if not any(scan.used[start:end]):
        return bool(text[start:end].strip("・,.:;-()■□●○◆◇*「」")) and not _is_joint(
            text[start:end]
        )
    rest = "".join(" " if scan.used[i] else text[i] for i in range(start, end))
    rest = compiled(_IDLE).sub(" ", rest)
    if compiled(r"な[しいく]|ず|ません|けが|[ぁ-ゖ]{7}").search(rest):
        return True
    return any(char.isalnum() and not is_hiragana(char) for char in rest)


def _is_joint(phrase: str) -> bool:
    return phrase in (
        "うち",
        "また",
        "なお",
        "約",
        "計",
        "内訳",
        "そのうち",
        "このうち",
        "および",
        "及び",
    )
