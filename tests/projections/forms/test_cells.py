"""Facts land in the official cells, as 記入要領 says."""

import pytest

from incidents.facts import Fact, Facts
from incidents.terms import Form
from projections.forms import AnnexRow, draw
from tests.projections.forms.sheets import opened, page_texts, sheet, squeezed, text_of

LABELS = {
    Form.FIRE: """
        火災種別 出火場所 出火日時 (覚知日時) (鎮圧日時) 鎮火日時 火元の業態・用途
        事業所名 (代表者氏名) 出火箇所 出火原因 死傷者 死者(性別・年齢) 負傷者 重症
        中等症 軽症 死者の生じた理由 建物の概要 構造 階層 建築面積 延べ面積 焼損程度
        焼損棟数 全焼 半焼 部分焼 ぼや 計 焼損面積 建物焼損床面積 建物焼損表面積
        林野焼損面積 り災世帯数 気象状況 消防活動状況 消防本部(署) 消防団
        その他(消防防災ヘリコプター等) 救急・救助活動状況 災害対策本部等の設置状況
        その他参考事項
    """,
    Form.ACCIDENT: """
        事故名 事故種別 発生場所 事業所名 特別防災区域 レイアウト第一種 発生日時 発見日時
        鎮火日時 (処理完了) 消防覚知方法 気象状況 物質の区分 物質名 施設の区分
        施設の概要 危険物施設の区分 事故の概要 死傷者 負傷者等 消防防災活動状況
        警戒区域の設定 使用停止命令 出場機関 出場人員 出場資機材 事業所 自衛防災組織
        共同防災組織 消防本部(署) 消防団 消防防災ヘリコプター 海上保安庁 自衛隊
        災害対策本部等の設置状況 その他参考事項
    """,
    Form.RESCUE: """
        事故災害種別 発生場所 発生日時 覚知方法 事故等の概要 死傷者 計 不明 負傷者等
        救助活動の要否 要救護者数(見込) 救助人員 消防・救急・救助活動状況
        災害対策本部等の設置状況 その他参考事項
    """,
    Form.DISASTER: """
        災害名 災害の概況 発生場所 発生日時 被害の状況 人的被害 死者 うち災害関連死者
        不明 重傷 軽傷 住家被害 全壊 半壊 一部破損 床上浸水 床下浸水 未分類
        119番通報の件数 応急対策の状況 (都道府県) (市町村) 消防機関等の活動状況
        自衛隊派遣要請の状況 その他都道府県又は市町村が講じた応急対策
    """,
    Form.DAMAGE: """
        災害名 人的被害 住家被害 非住家 田 畑 文教施設 ブロック塀等 り災世帯数 火災発生
        公立文教施設 小計 被害総額 災害対策本部等の設置状況 災害救助法適用市町村名
        119番通報件数 災害の概況 応急対策の状況 自衛隊の災害派遣
    """,
}


def circled(drawn):
    """The text inside each ring, from the top of the page."""
    with opened(draw(drawn)) as pdf:
        page = pdf.pages[0]
        rings = [curve for curve in page.curves if any(step[0] == "c" for step in curve["path"])]
        return [
            page.within_bbox((r["x0"], r["top"], r["x1"], r["bottom"])).extract_text()
            for r in sorted(rings, key=lambda ring: (round(ring["top"]), ring["x0"]))
        ]


def lines_of(drawn):
    with opened(draw(drawn)) as pdf:
        return pdf.pages[0].extract_text()


@pytest.mark.parametrize("form", Form)
def test_an_empty_form_is_one_a4_page_with_every_label_in_order(form):
    pdf = draw(sheet(form))
    with opened(pdf) as read:
        (page,) = read.pages
        assert sorted((round(page.width), round(page.height))) == [595, 842]
    rest = squeezed(page_texts(pdf)[0])
    assert all(part in rest for part in ("2026年3月11日0時10分", "架空県", "消防庁受信者氏名"))
    for label in (form.label, *LABELS[form].split()):
        _, found, rest = rest.partition(label)
        assert found, label


def test_unknown_zero_and_suspected_are_told_apart_on_the_labels_own_line():
    text = lines_of(sheet(facts={"dead": 0, "serious": Fact(2, suspected=True)}))
    assert "死者(性別・年齢) 0人" in text
    assert "重症 2人(おそれ)" in text
    assert "軽症 未確認 人" in text


@pytest.mark.parametrize("form", [Form.ACCIDENT, Form.RESCUE])
def test_the_transported_are_in_brackets_and_totals_are_printed(form):
    facts = {"serious": 3, "minor": 8, "serious_transported": 3, "minor_transported": 2}
    expected = "負傷者等11人(5人)重症3人(3人)中等症未確認人(未確認人)軽症8人(2人)"
    assert expected in text_of(sheet(form, facts))


def test_helicopters_and_other_bodies_share_one_line_of_form_1():
    facts = {"other_vehicles": 2, "helicopters": 1, "other_people": 9, "helicopter_people": 5}
    text = text_of(sheet(facts=facts))
    assert "2台・1機14人" in text
    assert "消防防災ヘリコプターの人員:5人" in text


def test_a_time_long_before_the_report_has_its_year():
    assert "2024年1月1日16時10分" in text_of(sheet(facts={"occurred_at": "2024-01-01T16:10"}))


@pytest.mark.parametrize(
    ("form", "facts", "rings"),
    [
        (Form.FIRE, {}, []),
        (Form.FIRE, {"fire_type": "forest"}, ["2"]),
        (Form.RESCUE, {"rescue_type": "emergency_response"}, ["4"]),
        (Form.ACCIDENT, {"burning": True, "explosion": False, "leak": True}, ["1", "3"]),
        (Form.ACCIDENT, {"accident_class": "hazmat", "odour": True}, ["2", "4"]),
        (Form.ACCIDENT, {"site_class": "second"}, ["第二種"]),
        (Form.ACCIDENT, {"substance_class": "radioisotope", "facility_class": "mixed"}, ["6", "2"]),
    ],
)
def test_choices_are_circled(form, facts, rings):
    assert circled(sheet(form, facts)) == rings


def test_a_choice_says_when_it_is_unknown_or_suspected():
    assert "6その他未確認" in text_of(sheet())
    assert "6その他(おそれ)" in text_of(sheet(facts={"fire_type": Fact("ship", suspected=True)}))


def test_a_nuclear_accident_divides_the_injured():
    facts = {"accident_class": "nuclear", "burning": True, "exposed": 2, "contaminated": 0}
    text = text_of(sheet(Form.ACCIDENT, facts))
    assert "被ばく者2人汚染者0人" in text
    assert "発生のおそれ" not in text
    assert "被ばく者" not in text_of(sheet(Form.ACCIDENT, {"accident_class": "hazmat"}))


@pytest.mark.parametrize(
    "facts",
    [
        {"accident_class": Fact("nuclear", suspected=True)},
        {"accident_class": "nuclear", "radiation_leak": Fact(True, suspected=True)},
    ],
)
def test_a_feared_nuclear_accident_reads_as_feared(facts):
    text = text_of(sheet(Form.ACCIDENT, facts))
    assert "発生のおそれの場所" in text
    assert "発生のおそれの日時" in text


def test_the_damage_form_has_units_in_their_own_column():
    facts = {
        "homes_destroyed": 14,
        "people_destroyed": 41,
        "loss_schools": 1200,
        "loss_fishery": 30,
    }
    text = text_of(sheet(Form.DAMAGE, facts))
    assert "全壊棟14世帯未確認人41" in text
    assert "小計千円1,200" in text
    assert "被害総額千円1,230" in text


def test_a_headquarters_is_not_credited_to_a_municipality_by_guess():
    facts = {"headquarters_set_up": True}
    assert "(市町村)災害対策本部の設置:あり" in text_of(sheet(Form.DISASTER, facts))
    by_prefecture = text_of(sheet(Form.DISASTER, facts, municipality=""))
    assert "(市町村)未確認" in by_prefecture
    assert "災害対策本部の設置:あり" in by_prefecture


def test_evacuation_facts_bring_the_annex():
    facts = {
        "evacuation_emergency": False,
        "evacuation_order_households": 1200,
        "evacuation_order_issued_at": "2026-03-10T23:50",
    }
    front, annex = map(squeezed, page_texts(draw(sheet(Form.DISASTER, facts))))
    assert "1,200" not in front
    assert "第4号様式(その1)別紙" in annex
    assert "――発令なし―1,200世帯確認中3月10日23時50分未確認" in annex


def test_a_long_annex_continues_with_its_titles():
    rows = tuple(
        AnnexRow(f"第{n}町", Facts.of(evacuation_order_people=7000 + n)) for n in range(30)
    )
    _, *annex = map(squeezed, page_texts(draw(sheet(Form.DAMAGE, annex=rows))))
    assert len(annex) == 3
    assert all("高齢者等避難" in page for page in annex)
    assert all(f"7,{n:03}人" in "".join(annex) for n in range(30))
