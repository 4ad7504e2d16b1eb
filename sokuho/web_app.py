"""The web application, built from the settings."""

from collections.abc import Sequence
from functools import partial

from fastapi import FastAPI

from sokuho.mailing import send_test_mail
from sokuho.messengers import hook_routers, responder
from sokuho.operations.health_routes import health_router
from sokuho.supervisor import Worker
from sokuho.wiring import Sokuho
from web.app import create_app
from web.site import Site


def build_web_app(sokuho: Sokuho, workers: Sequence[Worker] = ()) -> FastAPI:
    settings = sokuho.settings
    site = Site(
        sokuho.db,
        responder(settings),
        partial(send_test_mail, sokuho),
        public_url=settings.public_url.strip(),
        has_mail_server=settings.smtp_url is not None,
        polls_jma=bool(settings.jma_url),
    )
    return create_app(site, [health_router(sokuho.db, workers), *hook_routers(sokuho)])
