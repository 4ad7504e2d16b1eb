"""Delivery, wired to the settings."""

import asyncio
import secrets

from incidents.directory.addresses import addresses_for
from incidents.errors import InvalidInput, Refused
from incidents.incident.delivery import Outcome, Result
from incidents.terms import Medium, Mode
from incidents.times import full_time
from projections.catching_up import catch_up
from projections.delivery import mail_folder
from projections.delivery.config import MailConfig, Sender, SmtpServer
from projections.delivery.mime import Mail
from projections.delivery.progress import Progress
from projections.delivery.smtp import Smtp
from projections.delivery.tally import Tally
from projections.delivery.wording import mode_mark
from projections.delivery.working import deliver_until_idle
from sokuho.settings import Settings
from sokuho.wiring import Sokuho


def mail_config(settings: Settings) -> MailConfig:
    """Raises `InvalidInput`, naming the setting, if one is wrong."""
    url, public_url = settings.smtp_url, settings.public_url.strip()
    server = SmtpServer.from_url(url.get_secret_value(), settings.smtp_ca_file) if url else None
    return MailConfig(
        server=server,
        folder=settings.data / "mail",
        sender=Sender.chosen(settings.mail_from, server, public_url),
        subject_prefix=settings.mail_subject_prefix,
        public_url=public_url,
    )


def work_until_idle(sokuho: Sokuho, *, seconds: float | None = None) -> Tally:
    """Make due deliveries and fire due timers until none is left, or `seconds` have passed.

    It runs its own event loop: from async code, call it with `asyncio.to_thread`.
    """
    config = mail_config(sokuho.settings)
    catch_up(sokuho.db)
    return asyncio.run(deliver_until_idle(sokuho.db, config, seconds))


async def check_smtp(settings: Settings) -> tuple[bool, str]:
    """Whether mail could be sent, and why not. Nothing is sent."""
    try:
        config = mail_config(settings)
    except InvalidInput as error:
        return False, str(error)
    if config.server is None:
        return (
            False,
            f"SOKUHO_SMTP_URL が未設定です。メールは送信せず {config.folder} に保存します。",
        )
    return await Smtp(config.server, config.sender.address).check()


async def send_test_mail(sokuho: Sokuho, org_id: str) -> tuple[Result, ...]:
    """Mail an organisation's drill addresses. The caller checks who may ask for it."""
    config = mail_config(sokuho.settings)
    mail, progress = await asyncio.to_thread(_test_mail, sokuho, config, org_id), Progress()
    if config.server:
        smtp = Smtp(config.server, config.sender.address)
        await smtp.send(mail.to, mail.as_bytes(), progress)
        await smtp.pool.close_idle(0)
    else:
        name = mail.message_id[1:].partition("@")[0] + ".eml"
        await asyncio.to_thread(mail_folder.save, config.folder, name, mail.as_bytes())
        detail = f"メールサーバーの設定がないため、送信せず mail/{name} に保存しました。"
        progress.note(mail.to, Outcome.SAVED, detail)
    return progress.results


def _test_mail(sokuho: Sokuho, config: MailConfig, org_id: str) -> Mail:
    with sokuho.db.read() as tx:
        org = tx.directory.org(org_id)
        addresses = addresses_for(tx.directory, org.id, Mode.TEST, Medium.MAIL)
    if not addresses:
        raise Refused(f"{org.name}には、本番用とは別の訓練用メールアドレスがありません。")
    mark = mode_mark(Mode.TEST)
    return Mail(
        sender=config.sender,
        to=addresses,
        subject=f"{mark}{config.subject_prefix}即報メールの送信テスト",
        body=f"{mark}これは送信テストです。実際の火災・災害ではありません。\n対応は不要です。\n\n"
        f"あて先: {org.name}\n送信日時: {full_time(tx.now)}\n",
        date=tx.now,
        message_id=f"<TEST-{secrets.token_hex(8)}@{config.sender.domain}>",
    )
