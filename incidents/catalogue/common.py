"""Facts that several forms share."""

from incidents.catalogue.spec import On
from incidents.terms import Form

every = On(*Form)
scene = On(Form.FIRE, Form.ACCIDENT, Form.RESCUE)
fire_or_accident = On(Form.FIRE, Form.ACCIDENT)
accident_or_rescue = On(Form.ACCIDENT, Form.RESCUE)

BUILDING_USES = {
    "hotel": "ホテル",
    "inn": "旅館",
    "hospital": "病院",
    "clinic": "診療所",
    "cinema": "映画館",
    "department_store": "百貨店",
    "theatre": "劇場・集会場",
    "amusement": "遊技場・カラオケ等",
    "restaurant": "飲食店",
    "shop": "物品販売店舗",
    "care_home": "福祉施設",
    "nursery": "保育所・幼稚園",
    "steam_bath": "蒸気浴場",
    "mixed_specified": "特定複合用途",
    "underground_mall": "地下街・準地下街",
    "station": "駅・空港",
    "dwelling": "住宅",
    "apartment": "共同住宅",
    "school": "学校",
    "factory": "工場",
    "warehouse": "倉庫",
    "office": "事務所",
    "other": "その他",
}

VEHICLES = {
    "aircraft": "航空機",
    "tanker": "タンカー",
    "ship": "船舶",
    "train": "列車",
    "bus": "バス",
    "tank_lorry": "タンクローリー",
    "car": "自動車",
}

_UNCOUNTED_LABELS = {
    "some_dead": "死者の情報",
    "some_cardiac_arrest": "心肺停止の情報",
    "some_missing": "行方不明者の情報",
    "some_left_behind": "逃げ遅れの情報",
}
UNCOUNTED = {flag.removeprefix("some_"): flag for flag in _UNCOUNTED_LABELS}
"""For a count, the flag that says there are such people while nobody has given their number."""

FACTS = (
    every.choice("form", "様式", {form.value: form.label for form in Form}),
    every.text("place", "発生場所"),
    every.text("coordinates", "位置情報"),
    every.time("occurred_at", "発生日時"),
    every.time("aware_at", "覚知日時"),
    accident_or_rescue.text("aware_by", "覚知方法", personal=False),
    fire_or_accident.time("contained_at", "鎮圧日時"),
    fire_or_accident.time("extinguished_at", "鎮火日時"),
    fire_or_accident.text("weather", "気象状況", personal=False),
    fire_or_accident.text("business_name", "事業所名"),
    every.text("summary", "概要"),
    # People
    every.count("dead", "死者"),
    scene.text("dead_details", "死者の性別・年齢"),
    every.count("cardiac_arrest", "心肺停止"),
    every.count("missing", "行方不明者"),
    every.flag("missing_unconfirmed", "不明者は安否不明の段階"),
    every.flag("bodies_may_be_missing", "遺体は不明者の可能性"),
    every.count("left_behind", "逃げ遅れ"),
    every.count("injured", "負傷者"),
    scene.count("serious", "重症"),
    scene.count("moderate", "中等症"),
    scene.count("minor", "軽症"),
    every.count("transported", "搬送人員"),
    accident_or_rescue.count("serious_transported", "重症の搬送人員"),
    accident_or_rescue.count("moderate_transported", "中等症の搬送人員"),
    accident_or_rescue.count("minor_transported", "軽症の搬送人員"),
    scene.count("triage_black", "トリアージ黒"),
    scene.count("triage_red", "トリアージ赤"),
    scene.count("triage_yellow", "トリアージ黄"),
    scene.count("triage_green", "トリアージ緑"),
    every.flag("casualties_reported", "人的被害"),
    every.flag("many_casualties", "死傷者多数"),
    every.flag("many_dead", "死者多数"),
    every.flag("many_trapped", "要救助者多数"),
    *(every.flag(flag, label) for flag, label in _UNCOUNTED_LABELS.items()),
    every.flag("evacuated", "利用者・住民の避難"),
    every.count("evacuees", "避難者数"),
    scene.count("crew_dead", "消防職団員の死者"),
    scene.count("crew_injured", "消防職団員の負傷者"),
    # Setting
    scene.choice("building_use", "建物の用途区分", BUILDING_USES),
    scene.choice("vehicle", "交通機関の種類", VEHICLES),
    # Response
    every.count("brigade_vehicles", "消防本部(署)の台数", "台"),
    every.count("brigade_people", "消防本部(署)の人員"),
    every.count("volunteer_vehicles", "消防団の台数", "台"),
    every.count("volunteer_people", "消防団の人員"),
    every.count("helicopters", "消防防災ヘリコプターの機数", "機"),
    every.count("helicopter_people", "消防防災ヘリコプターの人員"),
    fire_or_accident.count("other_vehicles", "その他の機関の台数", "台"),
    fire_or_accident.count("other_people", "その他の機関の人員"),
    every.text("activity", "消防活動状況"),
    scene.text("rescue_activity", "救急・救助活動状況"),
    every.flag("headquarters_set_up", "災害対策本部の設置"),
    every.text("headquarters", "災害対策本部等の設置状況", personal=False),
    every.flag("sdf_requested", "自衛隊の災害派遣要請"),
    every.text("sdf_details", "自衛隊派遣要請の状況"),
    # The officer's own judgement
    every.flag("social_impact", "社会的影響"),
    scene.flag("crew_accident", "消防職団員の重大事故"),
    every.flag("calls_flooding", "119番通報の殺到"),
    every.text("notes", "その他参考事項"),
)
