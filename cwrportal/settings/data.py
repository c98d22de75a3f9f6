from typing import Any
from urllib.parse import urlsplit

import environ

from cwrportal.settings.environment import HOME, Topic, read

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
_database = read(
    Topic.DATA,
    "DATABASE_URL",
    "",
    "For example `postgres://user:password@host/cwrportal`",
    shown="SQLite, in the data folder",
)
DATABASES: dict[str, dict[str, Any]] = {
    "default": environ.Env.db_url_config(_database)
    if _database
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": HOME / "cwrportal.sqlite3"}
}
DATABASES["default"] |= {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["OPTIONS"] = {
        # A transaction that reads and then writes would otherwise fail instead of waiting.
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
        # A chunk changes index pages all over, so checkpoints are put off until 64 MB have gathered.
        "init_command": "PRAGMA journal_mode = WAL; PRAGMA cache_size = -32000;"
        "PRAGMA temp_store = MEMORY; PRAGMA wal_autocheckpoint = 16000;"
        "PRAGMA journal_size_limit = 100000000",
    }
REDIS_URL = read(
    Topic.DATA,
    "REDIS_URL",
    "",
    "Broker and cache, for example `redis://host:6379/0`",
    shown="Files in the data folder",
)
REDIS_TIMEOUTS = {"socket_connect_timeout": 2, "socket_timeout": 5}  # Requests wait for it.
CACHES = {
    "default": {
        "BACKEND": "cwrportal.redis_cache.RedisCache",
        "LOCATION": REDIS_URL,
        "OPTIONS": REDIS_TIMEOUTS,
    }
    if REDIS_URL
    else {"BACKEND": "cwrportal.cache.SharedCache", "LOCATION": HOME / "cache" / "cache.sqlite3"}
}
MEDIA_ROOT = HOME / "files"
STORAGES: dict[str, dict[str, Any]] = {
    "default": {"BACKEND": "ingest.uploads.storage.AtomicFileStorage"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
_address = read(
    Topic.DATA,
    "CWRPORTAL_S3_URL",
    "",
    "`s3://BUCKET` or `s3://BUCKET/FOLDER`, with `AWS_ACCESS_KEY_ID` and `AWS_SECRET_ACCESS_KEY`. "
    "See [More than one machine](operations.md#more-than-one-machine)",
    shown="`files/` in the data folder",
)
_endpoint = read(
    Topic.DATA,
    "CWRPORTAL_S3_ENDPOINT",
    "",
    "For example `https://s3.example.org`",
    shown="Amazon's",
)
_region = read(Topic.DATA, "CWRPORTAL_S3_REGION", "", "The bucket's region", shown="Amazon's")
if _address:
    _bucket = urlsplit(_address)
    if _bucket.scheme != "s3" or not _bucket.netloc or "@" in _bucket.netloc:
        raise ValueError("CWRPORTAL_S3_URL must be s3://BUCKET or s3://BUCKET/FOLDER.")
    STORAGES["default"] = {
        "BACKEND": "ingest.uploads.s3.RangedS3Storage",
        "OPTIONS": {
            "bucket_name": _bucket.netloc,
            "location": _bucket.path.strip("/"),
            "endpoint_url": _endpoint or None,
            "region_name": _region or None,
        },
    }
FILE_UPLOAD_TEMP_DIR = HOME / "tmp"
FILE_UPLOAD_HANDLERS = ["cwrportal.web.uploads.LimitedUploadHandler"]
