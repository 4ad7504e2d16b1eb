"""Settings, all from `SOKUHO_*` environment variables."""

from pathlib import Path
from typing import Literal

from pydantic import SecretStr, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from incidents.errors import InvalidInput


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="SOKUHO_", env_ignore_empty=True, frozen=True)

    data: Path = Path("var")
    database_url: SecretStr | None = None
    public_url: str = ""
    """Where people reach the console. Mails carry acknowledgement links only when it is set."""
    log_level: Literal["debug", "info", "warning", "error"] = "info"

    smtp_url: SecretStr | None = None
    smtp_ca_file: Path | None = None
    mail_from: str = ""
    mail_subject_prefix: str = ""

    telegram_token: SecretStr | None = None
    telegram_api: str = "https://api.telegram.org"
    telegram_webhook_secret: SecretStr | None = None
    """Set it to receive by webhook instead of polling."""

    lineworks_bot_id: str = ""
    lineworks_bot_secret: SecretStr | None = None
    lineworks_client_id: str = ""
    lineworks_client_secret: SecretStr | None = None
    lineworks_service_account: str = ""
    lineworks_private_key_file: Path | None = None
    lineworks_api: str = "https://www.worksapis.com/v1.0"
    lineworks_token_url: str = "https://auth.worksmobile.com/oauth2/v2.0/token"

    jma_url: str = ""
    """The folder that holds JMA's Atom feeds. Polling is off until it is set."""

    @property
    def resolved_database_url(self) -> str:
        if self.database_url:
            return self.database_url.get_secret_value()
        return f"sqlite:///{self.data.resolve() / 'sokuho.db'}"


def load_settings() -> Settings:
    try:
        return Settings()
    except ValidationError as error:
        problem = error.errors()[0]
        raise InvalidInput(f"SOKUHO_{str(problem['loc'][0]).upper()}: {problem['msg']}") from None
