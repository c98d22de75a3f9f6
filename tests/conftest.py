import gc

import pytest

gc.set_threshold(50_000, 20, 100)  # Collecting as often as usual takes a tenth of the run.


def pytest_collection_finish():
    gc.freeze()  # What has been imported stays, so no collection need walk it.


def pytest_sessionfinish():
    gc.freeze()


@pytest.fixture
def world(db, settings, tmp_path):
    from django.core.cache import cache  # noqa: PLC0415  The pure tests run without Django.

    from tests.world import World  # noqa: PLC0415

    settings.MEDIA_ROOT = tmp_path / "files"
    cache.clear()
    return World()


@pytest.fixture
def unscoped():
    """Lets a test's own queries see every tenant. A request still enters its tenant's scope."""
    from django_scopes import scopes_disabled  # noqa: PLC0415

    with scopes_disabled():
        yield
