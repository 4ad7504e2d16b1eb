"""Finding a wrong setting without opening the database or the network."""

from urllib.parse import urlsplit

from incidents.errors import InvalidInput
from sokuho.mailing import mail_config
from sokuho.messengers import lineworks_config, telegram_config
from sokuho.settings import Settings


def check_settings(settings: Settings) -> None:
    """Raises `InvalidInput`, naming the setting."""
    check_public_url(settings)
    mail_config(settings)
    telegram_config(settings)
    lineworks_config(settings)
    if settings.jma_url:
        from intake.jma.site import checked_base

        checked_base(settings.jma_url)


def check_public_url(settings: Settings) -> None:
    if not (url := settings.public_url.strip()):
        return
    try:
        parts = urlsplit(url)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return
    except ValueError:
        pass
    raise InvalidInput("SOKUHO_PUBLIC_URL には https:// か http:// で始まるURLを設定してください。")
