"""What a desk must know about Sokuho itself before trusting a quiet board."""

from datetime import timedelta

from incidents.actors import Actor
from incidents.store.transaction import Transaction
from intake.jma.status import feed_status
from web.site import Site

_NO_MAIL_SERVER = (
    "メールサーバーが未設定です。即報はメールで送信されず、サーバー内のファイルに保存されます。"
)
_AREAS_NAMED = 5
# Some can never be mended, such as a town that has merged, and a lasting warning is not read.
_AREAS_SHOWN_FOR = timedelta(hours=72)


def service_warnings(tx: Transaction, site: Site, actor: Actor) -> list[str]:
    feed = feed_status(tx, actor, polling=site.polls_jma)
    warnings = [] if site.has_mail_server else [_NO_MAIL_SERVER]
    if feed.problem:
        consequence = "\n地震や警報があっても、報告の依頼は自動では届きません。"
        warnings.append(feed.problem + (consequence if feed.stale else ""))
    recent = (area.name for area in feed.unknown_areas if tx.now - area.at < _AREAS_SHOWN_FOR)
    if names := list(dict.fromkeys(recent)):
        rest = f"ほか{len(names) - _AREAS_NAMED}件" if len(names) > _AREAS_NAMED else ""
        warnings.append(
            "気象庁の電文に名簿にない地域があり、報告を依頼できていません: "
            f"{'、'.join(names[:_AREAS_NAMED])}{rest}"
        )
    return warnings
