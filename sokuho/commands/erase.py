"""`sokuho erase`: finding and erasing raw messages and photos."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from sokuho.acting import IncidentId, UserOrOperator

if TYPE_CHECKING:
    from sokuho.operations.erasable import Content

app = typer.Typer(add_completion=False, no_args_is_help=True)

AsJson = Annotated[bool, typer.Option("--json", help="For scripts.")]
_WHAT_STAYS = (
    "読み取った項目と概要の文は履歴に残り、消去できません。"
    "送信・保存済みのメール、メッセンジャー側の履歴、以前のバックアップにも残ります。"
)


@app.callback()
def erase() -> None:
    """Erase a raw message or photo, on the record. Facts and narrative cannot be erased."""


@app.command("list")
def list_(incident_id: IncidentId, user: UserOrOperator = None, as_json: AsJson = False) -> None:
    """An incident's raw messages and photos."""
    from sokuho.existing import open_existing
    from sokuho.operations.erasable import contents_of

    with open_existing() as sokuho:
        actor = sokuho.actor(user)
        with sokuho.db.read() as tx:
            _print(contents_of(tx, actor, incident_id), as_json=as_json)


@app.command()
def find(text: str, as_json: AsJson = False) -> None:
    """Every raw message that contains TEXT, even one that belongs to no incident."""
    from sokuho.existing import open_existing
    from sokuho.operations.erasable import messages_containing

    with open_existing() as sokuho, sokuho.db.read() as tx:
        _print(messages_containing(tx, text), as_json=as_json)


@app.command()
def content(
    digest: Annotated[str, typer.Argument(help="As `list` or `find` shows it.")],
    reason: Annotated[str, typer.Option(help="Kept for good: do not quote the content.")],
    user: UserOrOperator = None,
) -> None:
    """Erase one message or photo and its copies. It cannot be undone."""
    from incidents.errors import StorageError
    from sokuho.existing import open_existing
    from sokuho.operations.erasure import erase_content

    with open_existing() as sokuho:
        done = erase_content(sokuho.db, sokuho.actor(user), digest, reason)
    if done.content.data is None:
        print("すでに消去済みです。")
    else:
        what = "写真" if done.content.is_photo else "メッセージの原文"
        print(f"{what}と、その写し{done.copies}件を消去し、記録しました。\n{_WHAT_STAYS}")
    if done.left and user is None:
        print("同じ内容が別に送られています。必要ならこちらも消去してください。")
        _print(done.left, as_json=False)
    if done.still_in_inbox:
        print("同じ文を含む処理前のメッセージがあります。処理後に find で探してください。")
    if not done.purged:
        raise StorageError(
            "読み取り中の処理があるため、SQLiteのログ(-wal)に写しが残っています。"
            "少し待って、同じコマンドをもう一度実行してください。"
        )


def _print(found: Sequence["Content"], *, as_json: bool) -> None:
    from incidents.incident.describe import one_line
    from incidents.times import day_and_time, iso
    from sokuho.operations.erasable import SHORT_DIGEST
    from sokuho.output import print_json, print_table

    def kind(one: "Content") -> str:
        return "erased" if one.data is None else "photo" if one.is_photo else "message"

    if as_json:
        print_json(
            [
                {
                    "digest": one.digest,
                    "kind": kind(one),
                    "incidents": one.incidents,
                    "at": one.stamp and iso(one.stamp.said),
                    "by": one.stamp and one.stamp.actor,
                    "text": one.text,
                }
                for one in found
            ]
        )
    elif not found:
        print("該当するメッセージや写真はありません。")
    else:
        shown = {"erased": "(消去済み)", "photo": "[写真]"}
        rows = [
            (
                one.digest[:SHORT_DIGEST],
                "、".join(one.incidents) or "なし",
                f"{day_and_time(one.stamp.said)} {one.stamp.name}" if one.stamp else "",
                shown.get(kind(one)) or one_line(one.text, 60),
            )
            for one in found
        ]
        print_table(("識別子", "事案", "送信", "内容"), rows)
