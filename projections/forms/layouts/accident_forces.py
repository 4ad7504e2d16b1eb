"""The block of 第2号様式 that says who turned out, and with what."""

from projections.forms.blank import Blank
from projections.forms.box import REST, Box
from projections.forms.layouts.common import HEADING
from projections.forms.page import Align

_NAME, _PEOPLE = 80, 104
_OF_THE_SITE = {
    "site_brigade": "自衛防災組織",
    "joint_brigade": "共同防災組織",
    "site_other": "その他",
}
# Each body, by the prefix of its facts, with the fact that counts its vehicles if there is one.
_PUBLIC = (
    ("brigade", "消防本部(署)", "brigade_vehicles"),
    ("volunteer", "消防団", "volunteer_vehicles"),
    ("helicopter", "消防防災ヘリコプター", "helicopters"),
    ("coast_guard", "海上保安庁", None),
    ("sdf", "自衛隊", None),
    ("other", "その他", None),
)


def forces(blank: Blank, row: Box) -> None:
    box = blank.titled(row, "消防防災\n活動状況\n及び\n救急・救助\n活動状況", HEADING)
    left, table = box.columns(148, REST)
    account, cordon, stop_order = left.rows(REST, 14, 15)
    blank.passage(
        account, "消防防災活動状況及び救急・救助活動状況", ["activity", "rescue_activity"]
    )
    for line, text, key in (
        (cordon, "警戒区域の設定", "cordon_at"),
        (stop_order, "使用停止命令", "stop_order_at"),
    ):
        label, value = line.columns(60, REST)
        blank.label(label, text, 7.5, Align.LEFT)
        blank.fact(value, key, Align.RIGHT)
    titles, site, public = table.rows(14, (table.height - 14) / 3, REST)
    for title, text in zip(
        titles.columns(_NAME, _PEOPLE, REST), ("出場機関", "出場人員", "出場資機材"), strict=True
    ):
        blank.heading(title, text, 8)
    side, lines = site.columns(16, REST)
    blank.side_heading(side, "事業所", 8)
    for line, (body, name) in zip(lines.equal_rows(3), _OF_THE_SITE.items(), strict=True):
        _body(blank, line.columns(_NAME - 16, _PEOPLE, REST), name, body, None)
    for line, (body, name, vehicles) in zip(public.equal_rows(6), _PUBLIC, strict=True):
        _body(blank, line.columns(_NAME, _PEOPLE, REST), name, body, vehicles)


def _body(blank: Blank, boxes: list[Box], name: str, body: str, vehicles: str | None) -> None:
    title, people, equipment = boxes
    blank.heading(title, name, 8)
    blank.frame(people)
    if vehicles:
        count, people = people.columns(REST, REST)
        blank.amount(count, vehicles)
    blank.amount(people, f"{body}_people")
    blank.frame(equipment)
    blank.fact(equipment, f"{body}_equipment")
