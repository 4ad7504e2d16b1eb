"""The web application, built from the settings."""

from fastapi import APIRouter, FastAPI

from sokuho.wiring import Sokuho
from web.app import create_app
from web.site import Site

health = APIRouter()


@health.get("/healthz")
async def healthz() -> dict[str, str]:
    return {"status": "ok"}


def build_web_app(sokuho: Sokuho) -> FastAPI:
    settings = sokuho.settings

    async def test_mail(org: str) -> str:
        raise NotImplementedError

    site = Site(
        sokuho.db,
        test_mail,
        public_url=settings.public_url,
        has_mail_server=settings.smtp_url is not None,
        polls_jma=bool(settings.jma_url),
    )
    return create_app(site, [health])
