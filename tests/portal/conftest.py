import pytest

from tests.conflicts.desk import Desk
from tests.world import Role


@pytest.fixture
def editor(world):
    return world.browser(Role.EDITOR)


@pytest.fixture
def desk(world):
    return Desk(world)
