"""The words that name a figure in prose, and the facts that each can give.

The figure's unit chooses among the facts: after 全壊, 棟 are homes and 世帯 are households.
"""

from incidents.catalogue.damage import PRIVATE_LOSSES, PUBLIC_LOSSES

BURNED_AREA = "burned_floor_m2"
"""Becomes 林野焼損面積 in a forest fire."""

NOT_HOMES = (
    r"非住家(?!(?:被害)?[ :]?\d{1,6}棟(?! ?\(| うち))(?:(?!住家|住宅)[^\n。)]){0,40}"
    r"|(?:倉庫|物置|車庫|納屋|小屋|工場|店舗|ハウス"
    r"|空き家)(?: |[^\n。、 住/・]{0,6})"
)
"""What stands before damage to buildings that nobody lives in."""

Words = dict[str, tuple[str, ...]]

FIRE: Words = {
    r"(?:建物)?(?:焼損)?表面積|焼損面積\(表\)": ("burned_surface_m2",),
    r"(?:林野|山林|森林)の?焼[損失](?:面積)?": ("forest_ha",),
    r"(?:建物)?(?:焼[損失]|延焼)(?:延べ|床)?面積(?:\(床\))?": (BURNED_AREA,),
    r"建築面積|建面積?": ("footprint_m2",),
    r"延べ面積|床面積": ("total_floor_m2",),
    r"全半焼|焼[損失](?:棟数)?|焼[けいき]|燃え": ("buildings_burned", BURNED_AREA),
    r"全焼": ("burned_totally", BURNED_AREA),
    r"半焼": ("burned_half", BURNED_AREA),
    r"部分焼|一部焼損": ("burned_partly", BURNED_AREA),
    r"一部[をがも]焼[損いきけ]": ("burned_partly",),
    r"ぼや": ("burned_slightly",),
    r"(?:延焼|類焼)(?:棟数|拡大)?(?!防止|阻止)|燃え(?:移|広が)": ("buildings_spread", BURNED_AREA),
}

ACCIDENT: Words = {
    r"(?:タンク)?容量|(?<!ガス)タンク(?!ローリー|車)(?:貯蔵所)?|貯蔵量": ("tank_kl",),
    r"(?:漏えい|流出)量?|漏れ|漏油": ("leaked_kl", "affected_m2"),
    r"影響(?:範囲|区域|面積)?|被害(?:範囲|区域)|飛散": ("affected_m2",),
}


def _homes(state: str) -> tuple[str, ...]:
    return f"homes_{state}", f"households_{state}", f"people_{state}"


def _evacuation(level: str) -> tuple[str, ...]:
    return f"evacuation_{level}_households", f"evacuation_{level}_people"


_BOTH_FLOORS = r"床上(?:(?:浸水)?・|、)?床下(?:浸水|(?!浸水))"

EVACUATION: Words = {
    r"緊急安全確保": _evacuation("emergency"),
    r"避難指示": _evacuation("order"),
    r"高齢者等避難": _evacuation("elderly"),
}

DISASTER: Words = {
    (
        rf"(?<![棟戸が]){_BOTH_FLOORS}|{_BOTH_FLOORS}(?![ (:]?\d|多数)|全半壊"
        r"|(?:住家|住宅|家屋)の?(?:被害|浸水|損壊)(?![:( ]{0,2}[全半床一])|未分類"
        r"|浸水(?!想定)|損壊|破損|被害(?![額総船])"
    ): ("homes_unclassified",),
    r"全壊|倒壊|流失(?!・?埋没)|流され": _homes("destroyed"),
    r"(?:大規模|中規模)?半壊": _homes("half_destroyed"),
    r"一部破損": _homes("damaged"),
    r"床上(?:浸水)?": _homes("flooded_above"),
    r"床下(?:浸水)?": _homes("flooded_below"),
    r"(?:(?<!\d)119(?:番(?:通報)?|通報)|通報|入電)の?(?:件数)?": ("emergency_calls",),
    r"人口": ("population",),
    r"公共建物": ("public_buildings",),
    r"非住家(?:被害)?(?:の?その他)?|その他(?= ?:? ?\d{1,6}棟)": ("other_buildings",),
    r"水?田[のが ]?(?:流失・?埋没|流失|埋没)": ("paddy_lost_ha",),
    r"水?田[のが ]?冠水": ("paddy_flooded_ha",),
    r"畑[のが ]?(?:流失・?埋没|流失|埋没)": ("field_lost_ha",),
    r"畑[のが ]?冠水": ("field_flooded_ha",),
    **{label: (key,) for key, label in (PUBLIC_LOSSES | PRIVATE_LOSSES).items()},
    r"被害総額|被害額": ("loss_total",),
    **{
        rf"(?:{words})(?:の?(?:被害|損壊|破損|決壊|流失|崩落|陥没|転覆|倒壊))?": (key,)
        for key, words in {
            "schools_damaged": "文教施設|学校",
            "hospitals_damaged": "病院",
            "roads_damaged": "道路",
            "bridges_damaged": "橋りょう|橋",
            "rivers_damaged": "河川|堤防",
            "ports_damaged": "港湾",
            "erosion_works_damaged": "砂防(?:施設)?",
            "waste_plants_damaged": "清掃施設",
            "cliff_collapses": "崖崩れ|土砂崩れ",
            "railways_cut": "鉄道(?:不通)?",
            "ships_damaged": "(?:被害)?船舶|漁船",
            "walls_damaged": "ブロック塀等?",
        }.items()
    },
    r"断水|水道": ("water_cut",),
    r"停電|電気": ("power_cut",),
    r"電話(?:不通)?|通話不能": ("phones_cut",),
    r"ガスの?(?:供給)?(?:停止)?": ("gas_cut",),
    r"建物火災": ("building_fires",),
    r"危険物(?:施設)?火災": ("hazmat_fires",),
    r"その他の?火災": ("other_fires",),
}

LOSSES: Words = {
    r"損害(?:見積)?額?|被害総?額|被害(?= ?は?約?\d{1,16}円)|(?<=円の)被害": ("damage_yen",),
    r"り災(?:世帯数?)?(?!者|人員)": ("households_affected", "people_affected"),
}

# 「隊員24名」 is the turnout; 「隊員2名が進入」 is not.
_TURNED_OUT = r"(?=[ :]?(?:約|計)?\d{1,5}[名人](?:[がで]?(?:出[動場]|活動)|(?![^ \n、。/・)])))"

CREWS: Words = {
    rf"(?<![^ \n、。/・(台])隊員{_TURNED_OUT}": ("brigade_people",),
    rf"消防団員?|団員{_TURNED_OUT}": ("volunteer_vehicles", "volunteer_people"),
    (
        r"消防(?:本部|署員?|局|隊員?|職員|吏員)(?:\(署\))?|常備(?:消防)?|出[動場](?:車両|台数|人員)"
        r"|(?:消防|ポンプ|はしご|化学|救急|指揮|救助工作|水槽|タンク)(?:自動)?車両?|救[急助]隊"
    ): (
        "brigade_vehicles",
        "brigade_people",
    ),
    r"(?<!ドクター)(?<!自衛隊)(?<!自衛隊の)(?<!県警)(?<!海保)(?:消防|防災){0,2}ヘリ(?:コプター)?": (
        "helicopters",
        "helicopter_people",
    ),
    r"自衛防災組織|自衛消防隊": ("site_brigade_people",),
    r"共同防災組織": ("joint_brigade_people",),
    r"海上保安[庁部]|海保": ("coast_guard_people",),
    r"自衛隊員?": ("sdf_people",),
}
