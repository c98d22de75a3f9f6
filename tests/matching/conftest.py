from tests.conflicts.conftest import desk  # noqa: F401
