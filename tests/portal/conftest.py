import pytest

from tests.world import Role


@pytest.fixture
def editor(world):
    return world.browser(Role.EDITOR)
