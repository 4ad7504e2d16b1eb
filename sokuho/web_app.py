"""The web application, built from the settings."""

from fastapi import FastAPI

from sokuho.wiring import Sokuho


def build_web_app(sokuho: Sokuho) -> FastAPI:
    app = FastAPI(openapi_url=None)

    @app.get("/healthz")
    def healthz() -> dict[str, str]:
        return {"status": "ok"}

    return app
