"""The web application: every feature's routes, behind the shield."""

from collections.abc import Sequence

from fastapi import APIRouter, FastAPI
from fastapi.routing import iter_route_contexts

from web import static_files
from web.failures import handle_failures
from web.features import features
from web.guards import PUBLIC, guards_of
from web.shield import Shield
from web.site import Site


def create_app(site: Site, public_routers: Sequence[APIRouter] = ()) -> FastAPI:
    """`public_routers` need no user: health checks, and webhooks that check their own signature."""
    # Without redirect_slashes, no address is ever built from the Host header.
    app = FastAPI(title="Sokuho", openapi_url=None, redirect_slashes=False)
    app.state.site = site
    app.add_middleware(Shield, secure=site.secure)
    handle_failures(app)
    for router in public_routers:
        app.include_router(router, dependencies=[PUBLIC])
    for router in (static_files.router, *(r for feature in features() for r in feature.routers)):
        # These routes are complete as they are; `include_router` would analyse each one again.
        app.router.routes.extend(router.routes)
    for route in iter_route_contexts(app.routes):
        guards_of(route)
    return app
