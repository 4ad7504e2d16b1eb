"""The closed vocabularies that every layer shares. Values are the outside contract's names."""

from enum import StrEnum
from typing import Self


class Term(StrEnum):
    """A stored English value with the Japanese label that people read."""

    label: str

    def __new__(cls, value: str, label: str = "") -> Self:
        term = str.__new__(cls, value)
        term._value_ = value
        term.label = label
        return term


class Form(Term):
    FIRE = "1", "第1号様式(火災)"
    ACCIDENT = "2", "第2号様式(特定の事故)"
    RESCUE = "3", "第3号様式(救急・救助事故・武力攻撃災害等)"
    DISASTER = "4-1", "第4号様式(その1)"
    DAMAGE = "4-2", "第4号様式(その2)"


class Mode(Term):
    LIVE = "live", "本番"
    DRILL = "drill", "訓練"
    TEST = "test", "テスト"


class ReportKind(Term):
    FIRST = "first", "第1報"
    UPDATE = "update", "続報"
    CORRECTION = "correction", "訂正"
    FINAL = "final", "最終報"
    WITHDRAWAL = "withdrawal", "取消"


AMENDING = (ReportKind.CORRECTION, ReportKind.WITHDRAWAL)
"""These take back something that was filed, so they need a reason and reach all who got it."""


class Route(Term):
    PREFECTURE = "prefecture", "即報"
    DIRECT = "direct", "直接即報"
    FORWARDED = "forwarded", "都道府県経由"
    FALLBACK = "fallback", "都道府県不通のため直送"


class Medium(Term):
    MAIL = "mail", "メール"
    WEBHOOK = "webhook", "Webhook"


class IncidentStatus(Term):
    DRAFT = "draft", "未報告"
    OPEN = "open", "対応中"
    CLOSED = "closed", "最終報済み"
    WITHDRAWN = "withdrawn", "取消済み"
    DISMISSED = "dismissed", "報告せず終了"
    MERGED = "merged", "統合済み"
    DRILL_OVER = "drill_over", "訓練終了"


class DeliveryStatus(Term):
    PENDING = "pending", "送信待ち"
    SENT = "sent", "送信済み"
    UNKNOWN = "unknown", "到達不明"
    FAILED = "failed", "送信失敗"
    ACKNOWLEDGED = "acknowledged", "受信確認済み"
    SAVED = "saved", "未送信(ファイルに保存)"


class OrgKind(Term):
    FDMA = "fdma", "消防庁"
    PREFECTURE = "prefecture", "都道府県"
    MUNICIPALITY = "municipality", "市町村"
    FIRE_DEPARTMENT = "fire_department", "消防本部"


class Role(Term):
    OFFICER = "officer", "報告担当"
    DESK = "desk", "受信担当"
    AUDITOR = "auditor", "監査"
    CONTROLLER = "controller", "訓練統制"
    ADMIN = "admin", "管理者"


class Channel(Term):
    TERMINAL = "terminal", "端末"
    TELEGRAM = "telegram", "Telegram"
    LINE_WORKS = "lineworks", "LINE WORKS"
    WEB_CHAT = "webchat", "Webチャット"
    CONSOLE = "console", "コンソール"
    API = "api", "API"
    COMMAND_LINE = "cli", "コマンド"
    LINK = "link", "確認リンク"
    JMA = "jma", "気象庁電文"
    SYSTEM = "system", "自動"
