"""Facts of 第3号様式 (救急・救助事故・武力攻撃災害等)."""

from incidents.catalogue.spec import On
from incidents.terms import Form

on = On(Form.RESCUE)

RESCUE_TYPES = {
    "ambulance": "救急事故",
    "rescue": "救助事故",
    "armed_attack": "武力攻撃災害",
    "emergency_response": "緊急対処事態における災害",
}

FACTS = (
    on.choice("rescue_type", "事故災害種別", RESCUE_TYPES),
    on.flag("rescue_needed", "救助活動の要否"),
    on.count("rescue_targets", "要救助者"),
    on.count("awaiting_rescue", "要救護者数(見込)"),
    on.count("rescued", "救助人員"),
    on.flag("rescue_finished", "救助完了"),
    on.time("rescue_finished_at", "救助完了日時"),
    on.amount("rescue_hours", "救助の所要時間", "時間"),
    # What the criteria ask
    on.flag("fleet_accident", "消防ヘリ・消防車両等の重大事故"),
    on.flag("fire_aircraft_crashed", "消防防災ヘリコプターの墜落"),
    on.flag("vehicle_wrecked", "衝突・転覆・転落等"),
    on.flag("hijack", "ハイジャック"),
    on.flag("crowded_place", "不特定多数の者が集まる場所"),
)
