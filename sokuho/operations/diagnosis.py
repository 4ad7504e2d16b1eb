"""What `sokuho doctor` checks. It changes nothing and sends nothing."""

import asyncio
import shutil
from collections.abc import Iterator

from incidents.errors import SokuhoError
from sokuho.mailing import check_smtp
from sokuho.messengers import check_messengers
from sokuho.operations.database_checks import database_findings
from sokuho.operations.findings import Finding, Verdict
from sokuho.operations.setting_checks import check_public_url
from sokuho.settings import Settings

_LITTLE_SPACE = 1_000_000_000


def diagnose(settings: Settings) -> list[Finding]:
    return [
        *database_findings(settings),
        _disk(settings),
        _public_url(settings),
        *asyncio.run(_outside_services(settings)),
        _font(),
    ]


def _disk(settings: Settings) -> Finding:
    folder = settings.data.resolve()
    free = shutil.disk_usage(next(p for p in (folder, *folder.parents) if p.exists())).free
    verdict = Verdict.WARNING if free < _LITTLE_SPACE else Verdict.OK
    return Finding("disk", verdict, f"{folder} の空きは{free / 1e9:,.1f}GBです。")


def _public_url(settings: Settings) -> Finding:
    try:
        check_public_url(settings)
    except SokuhoError as error:
        return Finding("public_url", Verdict.FAILURE, str(error))
    url = settings.public_url.strip()
    if url.startswith("https://"):
        return Finding("public_url", Verdict.OK, url)
    detail = (
        "SOKUHO_PUBLIC_URL が https ではありません。パスワードが暗号化されずに流れます。"
        if url
        else "SOKUHO_PUBLIC_URL が未設定のため、メールに受信確認のリンクが付きません。"
    )
    return Finding("public_url", Verdict.WARNING, detail)


async def _outside_services(settings: Settings) -> list[Finding]:
    (mail_works, about_mail), messengers, jma = await asyncio.gather(
        check_smtp(settings), check_messengers(settings), _jma(settings)
    )
    no_mail = Verdict.FAILURE if settings.smtp_url else Verdict.WARNING
    smtp = Finding("smtp", Verdict.OK if mail_works else no_mail, about_mail)
    return [smtp, *_messengers(messengers), jma]


def _messengers(checked: list[tuple[str, bool, str]]) -> Iterator[Finding]:
    for name, works, detail in checked:
        named = detail if detail.startswith(name) else f"{name}: {detail}"
        yield Finding("messengers", Verdict.OK if works else Verdict.FAILURE, named)
    if not checked:
        yield Finding("messengers", Verdict.OK, "設定なし(Webチャットと端末だけを使います)。")


async def _jma(settings: Settings) -> Finding:
    from intake.jma.backlog import LONG_FEED_OF
    from intake.jma.feed import MAX_FEED_BYTES, read_feed
    from intake.jma.site import Site, checked_base

    if not settings.jma_url:
        return Finding("jma", Verdict.OK, "設定なし(電文を自動では取り込みません)。")
    try:
        site = Site(checked_base(settings.jma_url))
        try:
            for name in LONG_FEED_OF:
                read_feed((await site.fetch(name, MAX_FEED_BYTES)).data or b"")
        finally:
            await site.close()
    except SokuhoError as error:
        return Finding("jma", Verdict.FAILURE, f"気象庁のフィード: {error}")
    return Finding("jma", Verdict.OK, "気象庁のフィードを取得できます。")


def _font() -> Finding:
    from reportlab.pdfbase.ttfonts import TTFError

    from projections.forms import font

    sample = "火災・災害等即報"
    try:
        if font.printable(sample) == sample:
            return Finding("font", Verdict.OK, f"{font.FONT} で様式を作成できます。")
    except (SokuhoError, TTFError, OSError):
        pass
    detail = "PDF用のフォントを読めません。matplotlib-fontja を導入し直してください。"
    return Finding("font", Verdict.FAILURE, detail)
