import pytest

from tests.world import Role


@pytest.fixture
def clerk(world):
    return world.browser(Role.SOCIETY_VIEWER)
