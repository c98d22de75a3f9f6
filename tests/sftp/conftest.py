import pytest
from django.core.cache import cache

from tests.sftp.steps import our_server
from tests.world import World


@pytest.fixture
def world(transactional_db, settings, tmp_path):
    """Servers read it from threads of their own, so it is committed."""
    settings.MEDIA_ROOT = tmp_path / "files"
    cache.clear()
    return World()


@pytest.fixture
def server(world, settings):
    with our_server(settings) as running:
        yield running
