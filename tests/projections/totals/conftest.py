import pytest

from tests.support.disasters import Storm


@pytest.fixture
def storm(world):
    return Storm(world)
