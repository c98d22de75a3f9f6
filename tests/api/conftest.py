import pytest

from tests.api.described import Described
from tests.conflicts.desk import A, B, Desk
from tests.world import Role


@pytest.fixture
def desk(world):
    return Desk(world)


@pytest.fixture
def first(world):
    return Described(world, A)


@pytest.fixture
def second(world):
    return Described(world, B)


@pytest.fixture
def staff(world):
    return Described(world, Role.REVIEWER)
