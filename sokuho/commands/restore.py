from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from sokuho.operations.settling import Settled

app = typer.Typer(add_completion=False)


@app.command()
def restore(
    file: Annotated[Path, typer.Argument(help="Made by `sokuho backup`.")],
    allow_altered: Annotated[
        bool, typer.Option("--allow-altered", help="Even if its history fails the check.")
    ] = False,
) -> None:
    """Fill an empty database from a backup. Reports that may have gone since are held."""
    from incidents.times import full_time
    from sokuho.operations import restore as restoring
    from sokuho.settings import load_settings

    done = restoring.restore(file, load_settings(), allow_altered=allow_altered)
    print(f"{full_time(done.backed_up_at)}の状態に復元しました({done.history.events:,}件の記録)。")
    print("それより後の報告、利用者やトークンの失効、消去は残っていません。やり直してください。")
    print("ログインはすべて終了し、未使用の招待コードとパスワード設定リンクは無効にしました。")
    _print_settled(done.settled)


def _print_settled(settled: "Settled") -> None:
    from sokuho.output import print_table

    if settled.unhandled_messages:
        print(f"処理前のメッセージ{settled.unhandled_messages}件は処理せず、送信者に知らせます。")
    if settled.unsent_replies:
        print(f"送信前だったチャットの返信・通知{settled.unsent_replies}件は送りません。")
    if settled.paused_drills:
        print(f"進行中だった訓練を一時停止しました: {'、'.join(settled.paused_drills)}")
    if not settled.held:
        return
    print(f"\n次の{len(settled.held)}件は、すでに届いている可能性があるため送信を保留しました。")
    rows = [
        (
            incident.id,
            str(delivery.owed.id),
            incident.mode.label,
            f"第{delivery.owed.report}報",
            f"{delivery.owed.to_name}({delivery.owed.medium.label})",
        )
        for incident, delivery in settled.held
    ]
    print_table(("事案番号", "送信", "区分", "報", "あて先"), rows)
    print("届いていなければ: sokuho desk retry 事案番号 [送信]")
    print(
        "届いていれば:     sokuho desk record-call 事案番号 送信 --user 利用者 --received-by 氏名"
    )
