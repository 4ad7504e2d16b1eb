"""Facts of 第1号様式 (火災)."""

from incidents.catalogue.spec import On
from incidents.terms import Form

on = On(Form.FIRE)

FIRE_TYPES = {
    "building": "建物",
    "forest": "林野",
    "vehicle": "車両",
    "ship": "船舶",
    "aircraft": "航空機",
    "other": "その他",
}

FACTS = (
    On(Form.FIRE, Form.ACCIDENT).flag("burning", "火災の発生"),
    on.choice("fire_type", "火災種別", FIRE_TYPES),
    on.text("occupancy", "火元の業態・用途"),
    on.text("representative", "代表者氏名"),
    on.text("origin", "出火箇所"),
    on.text("cause", "出火原因"),
    on.text("death_reason", "死者の生じた理由"),
    on.text("structure", "構造", personal=False),
    on.count("floors_above", "地上階数", "階"),
    on.count("floors_below", "地下階数", "階"),
    on.count("fire_floor", "出火階", "階"),
    on.amount("footprint_m2", "建築面積", "㎡"),
    on.amount("total_floor_m2", "延べ面積", "㎡"),
    on.count("buildings_burned", "焼損棟数", "棟"),
    on.count("burned_totally", "全焼", "棟"),
    on.count("burned_half", "半焼", "棟"),
    on.count("burned_partly", "部分焼", "棟"),
    on.count("burned_slightly", "ぼや", "棟"),
    on.count("buildings_spread", "延焼棟数", "棟"),
    on.amount("burned_floor_m2", "建物焼損床面積", "㎡"),
    on.amount("burned_surface_m2", "建物焼損表面積", "㎡"),
    on.amount("forest_ha", "林野焼損面積", "ha"),
    On(Form.FIRE, Form.DAMAGE).count("households_affected", "り災世帯数", "世帯"),
    On(Form.FIRE, Form.DAMAGE).count("people_affected", "り災者数"),
    On(Form.FIRE, Form.ACCIDENT).count("damage_yen", "損害額", "円"),
    # What the criteria ask
    on.flag("specified_premises", "特定防火対象物"),
    on.flag("heavy_loss", "損害額数億円の見込み"),
    on.flag("embassy", "大使館・領事館"),
    on.flag("cultural_property", "国指定重要文化財"),
    on.flag("violating_premises", "特定違反対象物"),
    on.flag("aerial_firefighting", "空中消火の要請・実施"),
    on.flag("homes_threatened", "住宅等への延焼のおそれ"),
    on.flag("in_tunnel", "トンネル内"),
    on.flag("special_fire", "特殊な原因・態様の火災"),
    # What 記入要領 adds under その他参考事項 for some fires
    on.text("surroundings", "建物等の用途・構造・周囲の状況"),
    on.text("fire_protection", "消防用設備・防火管理・予防査察の状況"),
    on.text("discovery", "発見及び通報の状況"),
    on.text("escape", "避難の状況"),
    on.text("spread_reason", "延焼拡大の理由"),
    on.text("burned_district", "焼損地域名及び主な焼損建物"),
    on.text("victim_care", "り災者の避難保護の状況"),
    on.text("forest_situation", "火災概況"),
    on.text("vegetation", "林野の植生", personal=False),
    on.text("aerial_details", "空中消火の実施状況"),
    on.text("vehicle_details", "車両・船舶・航空機等の概要"),
    on.text("vehicle_damage", "焼損状況"),
)
