"""Facts that only 第4号様式(その2) has cells for."""

from incidents.catalogue.disaster import HOME_DAMAGE
from incidents.catalogue.spec import On
from incidents.terms import Form

on = On(Form.DAMAGE)

PUBLIC_LOSSES = {
    "loss_schools": "公立文教施設",
    "loss_farm_facilities": "農林水産業施設",
    "loss_public_works": "公共土木施設",
    "loss_other_public": "その他の公共施設",
}

PRIVATE_LOSSES = {
    "loss_farming": "農業被害",
    "loss_forestry": "林業被害",
    "loss_livestock": "畜産被害",
    "loss_fishery": "水産被害",
    "loss_commerce": "商工被害",
    "loss_other": "その他の被害額",
}

FACTS = (
    *(
        on.count(f"households_{key}", f"{name}の世帯数", "世帯")
        for key, name in HOME_DAMAGE.items()
    ),
    *(on.count(f"people_{key}", f"{name}の人数") for key, name in HOME_DAMAGE.items()),
    on.count("public_buildings", "非住家の公共建物", "棟"),
    on.count("other_buildings", "非住家のその他", "棟"),
    on.amount("paddy_lost_ha", "田の流失・埋没", "ha"),
    on.amount("paddy_flooded_ha", "田の冠水", "ha"),
    on.amount("field_lost_ha", "畑の流失・埋没", "ha"),
    on.amount("field_flooded_ha", "畑の冠水", "ha"),
    on.count("schools_damaged", "文教施設", "箇所"),
    on.count("hospitals_damaged", "病院", "箇所"),
    on.count("roads_damaged", "道路", "箇所"),
    on.count("bridges_damaged", "橋りょう", "箇所"),
    on.count("rivers_damaged", "河川", "箇所"),
    on.count("ports_damaged", "港湾", "箇所"),
    on.count("erosion_works_damaged", "砂防", "箇所"),
    on.count("waste_plants_damaged", "清掃施設", "箇所"),
    on.count("cliff_collapses", "崖くずれ", "箇所"),
    on.count("railways_cut", "鉄道不通", "箇所"),
    on.count("ships_damaged", "被害船舶", "隻"),
    on.count("water_cut", "水道", "戸"),
    on.count("phones_cut", "電話", "回線"),
    on.count("power_cut", "電気", "戸"),
    on.count("gas_cut", "ガス", "戸"),
    on.count("walls_damaged", "ブロック塀等", "箇所"),
    on.count("building_fires", "建物の火災発生件数", "件"),
    on.count("hazmat_fires", "危険物の火災発生件数", "件"),
    on.count("other_fires", "その他の火災発生件数", "件"),
    *(on.count(key, label, "千円") for key, label in PUBLIC_LOSSES.items()),
    on.count("loss_public_subtotal", "小計", "千円"),
    on.count("municipalities_with_public_loss", "公共施設被害市町村数", "団体"),
    *(on.count(key, label, "千円") for key, label in PRIVATE_LOSSES.items()),
    on.count("loss_total", "被害総額", "千円"),
    on.text("relief_act_municipalities", "災害救助法適用市町村名", personal=False),
    on.count("relief_act_count", "災害救助法適用団体数", "団体"),
)
