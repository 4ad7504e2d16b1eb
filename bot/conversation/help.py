"""ヘルプ, for each kind of user."""

from bot.actions import TYPED_COMMANDS
from bot.conversation.dialogue import Dialogue
from bot.conversation.words import command, word_button
from bot.messages import Reply
from incidents.policy import Action
from incidents.terms import OrgKind

_REPORTING = """\
分かることをそのまま送り、「送信」で報告します。足りない項目があっても送れます。
例: 中央1丁目でホテル火災 23:40覚知 負傷者2名
続報も同じです。例: さらに負傷者1名 0:15鎮圧
欄の指定もできます。例: 出火箇所: 厨房

新規 … 別の事案を始める
訂正 死者3名→2名 重複計上のため
取消 誤報のため
最終報 … 最後の報にする
戻す … 直前の入力を戻す
項目入力 … 未入力の欄を順に入力
状況 / プレビュー / 履歴 / 一覧"""
_MORE = """\
再開 … 終了した事案を続ける
引き継ぐ … 同僚の事案の担当になる
変化なし … 続報の催促に答える
回答 内容 … 都道府県・消防庁の質問に答える
PDF 2 … 第2報のPDF
様式変更 / 市町村変更
統合 … 重複した事案をまとめる
関連付け / 関連解除 … 災害や火災に含めて報告する
移管 ○○市 理由 … 報告を他の団体に移す
訓練 / テスト / 本番 … その区分で新しい事案を始める
写真と位置情報は、送ると次の報に付きます。"""
_RECEIVING = """\
報告が届くとここでお知らせします。
受信確認 … 別の人が受けたときは「受信確認 氏名」
質問 内容 … 報告元に質問する"""
_FORWARDING = """\
転送 … 保留中の報を消防庁へ送る
転送 補足の文 … 補足を付けて送る
統合 / 関連付け / 移管 ○○市 理由
新規 内容 … 都道府県自身の報告を作り、「送信」で送る"""
_REQUESTING = """\
直接報告要請 … 続報も直接送るよう求める
様式要請 … 省略された様式を求める"""
_LOOKING = """\
一覧 / 状況 / 履歴 / PDF
事案は番号で指定できます。例: 履歴 7K3MQ"""


@command("ヘルプ", "へるぷ", "使い方", "help", "?")
def _help(turn: Dialogue, _: str) -> list[Reply]:
    reports = turn.may(Action.REPORT) and turn.org.kind is not OrgKind.FDMA
    if turn.org.receives and turn.may(Action.AUDIT) and turn.may(Action.CHASE):
        parts = [_RECEIVING, _FORWARDING if reports else _REQUESTING, _LOOKING]
    else:
        parts = [_REPORTING] if reports else ["この利用者は閲覧のみできます。", _LOOKING]
    return turn.say(None, parts, [word_button("その他の操作")])


@command("その他の操作")
def _more(turn: Dialogue, _: str) -> list[Reply]:
    reports = turn.may(Action.REPORT) and turn.org.kind is not OrgKind.FDMA
    own = [_REPORTING, _MORE] if turn.org.receives else [_MORE]
    plugged_in = [f"{word} … {one.help}" for word, one in TYPED_COMMANDS.items()]
    return turn.say(None, [*(own if reports else [_LOOKING]), *plugged_in])
