import pytest

from tests.conflicts.desk import Desk


@pytest.fixture
def desk(world):
    return Desk(world)
