"""The product's settings, in a scratch folder. DATABASE_URL and REDIS_URL are honoured."""

import atexit
import os
import shutil
import tempfile

os.environ["CWRPORTAL_HOME"] = tempfile.mkdtemp(prefix="cwrportal-test-")
atexit.register(shutil.rmtree, os.environ["CWRPORTAL_HOME"], ignore_errors=True)

from cwrportal.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
CACHES = {"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"}}
CELERY_BROKER_URL, CELERY_BROKER_TRANSPORT, CELERY_BROKER_TRANSPORT_OPTIONS = (
    "memory://localhost",
    None,
    {},
)
WHITENOISE_AUTOREFRESH = True  # Spares each test client a walk over every static file.

# Nothing here has to outlive a power cut.
os.fsync = lambda descriptor: None
_database = DATABASES["default"]  # noqa: F405
_options = _database.setdefault("OPTIONS", {})
if "sqlite" in _database["ENGINE"]:
    _database["TEST"] = {"NAME": HOME / "test.sqlite3"}  # noqa: F405  Threads share it.
    _options["init_command"] += "; PRAGMA synchronous = OFF; PRAGMA temp_store = MEMORY"
    _options["cached_statements"] = 4096
else:
    _options["options"] = f"{_options.get('options', '')} -c synchronous_commit=off"
