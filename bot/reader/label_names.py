"""Every name by which a fact can be set: the catalogue's, the forms' and common synonyms."""

from functools import cache

from bot.reader.normalise import normalise
from incidents.catalogue import CATALOGUE

_SYNONYMS = {
    "form": "報告様式",
    "place": (
        "出火場所 場所 住所 所在地 現場 災害場所 事故場所 発災場所 災害住所 災害地点 災害の発生場所"
    ),
    "occurred_at": (
        "出火日時(覚知日時) 発生日時(覚知日時) 出火日時 出火時刻 出火時間 発生時刻 発生時間 発生"
        " 出火 日時 発災日時 災害の発生日時"
    ),
    "aware_at": (
        "覚知 覚知時刻 覚知時間 消防覚知 消防覚知日時 入電 入電時刻 入電日時 通報時刻 通報日時"
        " 受付時刻"
    ),
    "aware_by": "消防覚知方法",
    "contained_at": "鎮圧 鎮圧時刻 鎮圧時間",
    "extinguished_at": "鎮火 鎮火時刻 鎮火時間 鎮火日時(処理完了)",
    "discovered_at": "発見 発見時刻",
    "handled_at": "処理完了 処理完了時刻",
    "cordon_at": "警戒区域 警戒区域設定",
    "weather": "気象 天候 天気",
    "business_name": "事業所 施設名 店名 建物名 名称 事業所名(代表者氏名)",
    "representative": "代表者 代表者名",
    "summary": (
        "事故の概要 事故等の概要 事故概要 災害の概況 災害概況 災害概要 火災概要 火災の概要 概況"
        " 状況 内容 経過"
    ),
    "dead": "死者数 死亡 死亡者 死者(性別・年齢)",
    "dead_details": "性別・年齢",
    "missing": "不明 不明者 行方不明 行方不明者数",
    "injured": "負傷者等 負傷者数 けが人 傷病者",
    "related_dead": "災害関連死者 災害関連死 関連死",
    "transported": "搬送 搬送者 搬送者数",
    "evacuated": "避難",
    "evacuees": "避難者",
    "building_use": "用途区分",
    "occupancy": "用途 業態 業態・用途 建物用途 火元の用途 火元用途 火元の業態",
    "origin": "火元 出火室",
    "cause": "原因",
    "death_reason": "死者の発生理由 死亡理由",
    "structure": "建物構造 建物の構造",
    "floors_above": "階数 地上",
    "floors_below": "地下",
    "buildings_burned": "焼損棟数計",
    "buildings_spread": "延焼 類焼",
    "burned_floor_m2": "焼損床面積 建物焼損面積 焼損延べ面積 建物焼損延べ面積",
    "burned_surface_m2": "焼損表面積 表面積",
    "forest_ha": "林野焼損",
    "households_affected": "り災世帯",
    "people_affected": "り災者 り災人員",
    "damage_yen": "損害 損害見積額 推定損害額",
    "aerial_firefighting": "空中消火",
    "cultural_property": "重要文化財",
    "activity": "活動状況 消防活動 消防機関等の活動状況 消防・救急・救助活動状況 消防防災活動状況"
    " 消防防災活動状況及び救急・救助活動状況 消防防災活動状況及び救急救助活動状況",
    "rescue_activity": "救急救助活動状況 救急活動状況 救助活動状況",
    "headquarters_set_up": "災害対策本部 災対本部",
    "headquarters": "災害対策本部の設置状況 災害対策本部等 市町村の災害対策本部等",
    "sdf_requested": "自衛隊派遣要請 自衛隊要請 災害派遣要請",
    "sdf_details": "自衛隊の災害派遣",
    "measures": "その他都道府県又は市町村が講じた応急対策 応急対策 応急対策の状況",
    "social_impact": "社会的影響度",
    "crew_accident": "重大事故",
    "notes": "備考 参考事項 その他 特記事項 メモ",
    "site_class": "事業所種別",
    "substance": "物質 品名",
    "tank_kl": "容量",
    "leaked_kl": "流出量",
    "rescue_needed": "救助の要否 救助活動",
    "awaiting_rescue": "要救護者数 要救護者 要救護者数(見込み)",
    "rescue_targets": "要救助者数",
    "rescue_finished_at": "救助完了時刻",
    "intensity": "最大震度",
    "homes_flooded_above": "床上",
    "homes_flooded_below": "床下",
    "emergency_calls": "119番通報件数 119番件数 通報件数",
    "relief_act": "災害救助法",
    "public_buildings": "公共建物",
    "water_cut": "断水",
    "power_cut": "停電",
    "walls_damaged": "ブロック塀",
}

# A printed label that stands for several facts. What follows it is read as prose.
_HEADINGS = (
    "事故種別 種別 階層 建物の概要 焼損程度 焼損面積 死傷者 死傷者等 被害状況 被害の状況 被害"
    " 消防本部(署) 消防本部"
    " 消防団 消防防災ヘリコプター 自衛防災組織 共同防災組織 海上保安庁 自衛隊 延焼防止 目標"
)
_IGNORED = str.maketrans("", "", " の・")


def label_key(label: str) -> str:
    """A label as it is looked up: spacing, 「の」 and 「・」 make no difference."""
    return label.translate(_IGNORED)


@cache
def keys_by_label() -> dict[str, str]:
    """Fact keys by label; a heading that is no fact's label has an empty key."""
    pairs = [(heading, "") for heading in _HEADINGS.split()]
    pairs += [(name, key) for key, names in _SYNONYMS.items() for name in names.split()]
    pairs += [(spec.label, key) for key, spec in CATALOGUE.items()]
    labels = normalise("\n".join(label for label, _ in pairs)).text.split("\n")
    return {label_key(label): key for label, (_, key) in zip(labels, pairs, strict=True)}
