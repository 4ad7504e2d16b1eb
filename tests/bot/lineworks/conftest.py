import pytest

from incidents.terms import Channel
from tests.support.lineworks import WorksApi, signed
from tests.support.messengers import hooks, is_idle, link, until


@pytest.fixture
def works(world, clock, tmp_path):
    """The stand-in, with `post` for a raw callback and `say` for a signed, answered message."""
    link(world.db, Channel.LINE_WORKS, {"sato": "u-sato", "suzuki": "u-suzuki"})
    with WorksApi(tmp_path, clock) as api, hooks(world.db, **api.settings) as client:

        def say(account="u-sato", **content):
            assert api.post(**signed(api.event(account, **content))).status_code == 200
            api.settle()

        api.post = lambda **request: client.post("/hooks/lineworks", **request)
        api.settle = lambda: until(lambda: is_idle(world.db))
        api.say = say
        yield api
