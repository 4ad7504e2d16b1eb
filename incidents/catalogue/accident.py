"""Facts of 第2号様式 (特定の事故)."""

from incidents.catalogue.spec import On
from incidents.terms import Form

on = On(Form.ACCIDENT)

ACCIDENT_CLASSES = {
    "complex": "石油コンビナート等特別防災区域内の事故",
    "hazmat": "危険物等に係る事故",
    "nuclear": "原子力施設等に係る事故",
    "other": "その他特定の事故",
}

SITE_CLASSES = {
    "layout_first": "レイアウト第一種",
    "first": "第一種",
    "second": "第二種",
    "other": "その他",
}

SUBSTANCE_CLASSES = {
    "hazardous": "危険物",
    "combustible": "指定可燃物",
    "pressurised_gas": "高圧ガス",
    "flammable_gas": "可燃性ガス",
    "poison": "毒劇物",
    "radioisotope": "RI等",
    "other": "その他",
}

FACILITY_CLASSES = {
    "hazardous": "危険物施設",
    "mixed": "高危混在施設",
    "pressurised_gas": "高圧ガス施設",
    "other": "その他",
}

NUCLEAR_SITES = {
    "facility": "原子力施設",
    "transport": "放射性物質の輸送",
    "isotope_site": "放射性同位元素等取扱事業所",
}

FACTS = (
    on.choice("accident_class", "事故名", ACCIDENT_CLASSES),
    # 事故種別 can be several at once, so each is a flag; 火災 is `burning`.
    on.flag("explosion", "爆発"),
    on.flag("leak", "漏えい"),
    on.flag("odour", "異臭"),
    on.text("accident_other", "その他の事故種別", personal=False),
    on.text("complex_district", "特別防災区域", personal=False),
    on.choice("site_class", "事業所の種別", SITE_CLASSES),
    on.time("discovered_at", "発見日時"),
    on.time("handled_at", "処理完了日時"),
    on.choice("substance_class", "物質の区分", SUBSTANCE_CLASSES),
    on.text("substance_other", "その他の物質の区分", personal=False),
    on.text("substance", "物質名", personal=False),
    on.choice("facility_class", "施設の区分", FACILITY_CLASSES),
    on.text("facility_other", "その他の施設の区分", personal=False),
    on.text("facility_summary", "施設の概要"),
    on.text("hazmat_facility_kind", "危険物施設の区分", personal=False),
    on.count("exposed", "被ばく者"),
    on.count("contaminated", "汚染者"),
    on.time("cordon_at", "警戒区域の設定"),
    on.time("stop_order_at", "使用停止命令"),
    on.count("site_brigade_people", "自衛防災組織の人員"),
    on.text("site_brigade_equipment", "自衛防災組織の資機材", personal=False),
    on.count("joint_brigade_people", "共同防災組織の人員"),
    on.text("joint_brigade_equipment", "共同防災組織の資機材", personal=False),
    on.count("site_other_people", "事業所その他の人員"),
    on.text("site_other_equipment", "事業所その他の資機材", personal=False),
    on.text("brigade_equipment", "消防本部(署)の資機材", personal=False),
    on.text("volunteer_equipment", "消防団の資機材", personal=False),
    on.text("helicopter_equipment", "消防防災ヘリコプターの資機材", personal=False),
    on.count("coast_guard_people", "海上保安庁の人員"),
    on.text("coast_guard_equipment", "海上保安庁の資機材", personal=False),
    on.count("sdf_people", "自衛隊の人員"),
    on.text("sdf_equipment", "自衛隊の資機材", personal=False),
    on.text("other_equipment", "その他の機関の資機材", personal=False),
    # What the criteria ask
    on.flag("urgent_measures", "漏えいへの応急措置"),
    on.flag("deaths_by_traffic", "死者は交通事故によるもの"),
    on.flag("blast_damage", "爆発による周辺建物等の被害"),
    on.amount("tank_kl", "タンク容量", "kL"),
    on.amount("leaked_kl", "漏えい量", "kL"),
    on.flag("spill_to_water", "海上・河川への流出"),
    on.flag("recovery_needed", "防除・回収等の活動"),
    on.flag("on_highway", "高速道路上"),
    on.flag("in_urban_area", "市街地"),
    on.flag("road_closed", "道路の全面通行禁止"),
    on.amount("affected_m2", "影響区域の面積", "㎡"),
    on.choice("nuclear_site", "原子力災害等の場所", NUCLEAR_SITES),
    on.flag("radiation_leak", "放射性物質・放射線の漏えい"),
    on.flag("nuclear_transport_notice", "核燃料物質等の運搬事故の通報"),
    on.flag("article_10_notice", "原災法第10条の通報"),
    on.text("nuclear_protection", "住民の避難・屋内避難・安定ヨウ素剤服用の状況"),
)
