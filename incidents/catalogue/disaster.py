"""Facts of 第4号様式(その1) and its 別紙."""

from incidents.catalogue.spec import FactSpec, On
from incidents.terms import Form

on = On(Form.DISASTER, Form.DAMAGE)

DISASTER_TYPES = {
    "earthquake": "地震",
    "tsunami": "津波",
    "storm": "風水害",
    "snow": "雪害",
    "volcano": "火山災害",
    "other": "その他の災害",
}

INTENSITIES = ("1", "2", "3", "4", "5弱", "5強", "6弱", "6強", "7")

TSUNAMI_ALERTS = {
    "none": "発表なし",
    "advisory": "津波注意報",
    "warning": "津波警報",
    "major": "大津波警報",
}

VOLCANIC_ALERTS = {
    "none": "発表なし",
    "crater": "噴火警報(火口周辺)",
    "residential": "噴火警報(居住地域)",
}

HOME_DAMAGE = {
    "destroyed": "全壊",
    "half_destroyed": "半壊",
    "damaged": "一部破損",
    "flooded_above": "床上浸水",
    "flooded_below": "床下浸水",
}

EVACUATION_LEVELS = {
    "emergency": "緊急安全確保",
    "order": "避難指示",
    "elderly": "高齢者等避難",
}


def _evacuation(level: str, label: str) -> tuple[FactSpec, ...]:
    return (
        on.flag(f"evacuation_{level}", label),
        on.count(f"evacuation_{level}_households", f"{label}の対象世帯数", "世帯"),
        on.count(f"evacuation_{level}_people", f"{label}の対象人数"),
        on.time(f"evacuation_{level}_issued_at", f"{label}の発令日時"),
        on.time(f"evacuation_{level}_lifted_at", f"{label}の解除日時"),
    )


FACTS = (
    on.choice("disaster_type", "災害種別", DISASTER_TYPES),
    on.text("disaster_name", "災害名", personal=False),
    on.choice("intensity", "震度", {step: step for step in INTENSITIES}),
    on.count("related_dead", "うち災害関連死者"),
    on.count("badly_wounded", "重傷"),
    on.count("lightly_wounded", "軽傷"),
    *(on.count(f"homes_{key}", label, "棟") for key, label in HOME_DAMAGE.items()),
    on.count("homes_unclassified", "未分類", "棟"),
    on.count("emergency_calls", "119番通報の件数", "件"),
    on.text("emergency_calls_note", "119番通報の状況", personal=False),
    on.text("prefecture_headquarters", "都道府県の災害対策本部等", personal=False),
    On(*Form).text("measures", "都道府県又は市町村の応急対策"),
    *(spec for level, label in EVACUATION_LEVELS.items() for spec in _evacuation(level, label)),
    # What the criteria ask
    on.flag("homes_damage_reported", "住家被害"),
    on.count("population", "人口"),
    on.flag("compiled", "市町村報告の集計"),
    on.flag("relief_act", "災害救助法の適用基準に合致"),
    on.flag("wide_area", "2都道府県以上にまたがる大きな被害"),
    on.flag("special_warning", "特別警報"),
    on.choice("tsunami_alert", "津波警報等", TSUNAMI_ALERTS),
    on.choice("volcanic_alert", "噴火警報", VOLCANIC_ALERTS),
    on.flag("landslide", "崖崩れ・地すべり・土石流等"),
    on.flag("flood", "洪水・浸水・高潮等"),
    on.flag("wind", "強風・竜巻等"),
    on.flag("tsunami_struck", "津波による被害"),
    on.flag("isolated", "孤立集落"),
)
