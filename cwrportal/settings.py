"""Everything is set from the environment; docs/operations.md lists the names."""

import secrets
from pathlib import Path
from typing import Any

import django_stubs_ext
import environ

from cwrportal.home import data_folder, kept_secret
from ingest.formats.limits import Limits

django_stubs_ext.monkeypatch()  # Lets Django's classes take type arguments.
env = environ.Env()
HOME = data_folder()
PACKAGE = Path(__file__).parent

# The site

DEBUG = env.bool("CWRPORTAL_DEBUG", False)
SECRET_KEY = env.str("CWRPORTAL_SECRET_KEY", "") or kept_secret(
    HOME / "secret-key", lambda: secrets.token_urlsafe(50)
)
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]", *env.list("CWRPORTAL_HOSTS", default=[])]
if env.bool("CWRPORTAL_HTTPS", False):  # Behind a proxy that ends TLS and sets this header.
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
ROOT_URLCONF = "cwrportal.urls"
LANGUAGE_CODE = "en-gb"
TIME_ZONE = env.str("CWRPORTAL_TIME_ZONE", "UTC")

INSTALLED_APPS = [
    "cwrportal",
    "ingest",
    "works",
    "unfold.apps.BasicAppConfig",
    "unfold.contrib.filters",
    "django.contrib.admin.apps.SimpleAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "allauth",
    "allauth.account",
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
]
MIDDLEWARE = [
    "cwrportal.web.health.answer_health_checks",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "cwrportal.web.tenancy.enter_tenant",
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [PACKAGE / "templates", PACKAGE.parent / "templates"],  # In a wheel; in a checkout.
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True  # No collectstatic step.

# Data

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
DATABASES: dict[str, dict[str, Any]] = {
    "default": env.db_url_config(url)
    if (url := env.str("DATABASE_URL", ""))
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
        "PRAGMA wal_autocheckpoint = 16000",
    }
REDIS_URL = env.str("REDIS_URL", "")
CACHES = {
    "default": {"BACKEND": "django.core.cache.backends.redis.RedisCache", "LOCATION": REDIS_URL}
    if REDIS_URL
    else {
        "BACKEND": "django.core.cache.backends.filebased.FileBasedCache",
        "LOCATION": HOME / "cache",
    }
}
MEDIA_ROOT = HOME / "files"
STORAGES = {
    "default": {"BACKEND": "ingest.uploads.storage.AtomicFileStorage"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
FILE_UPLOAD_TEMP_DIR = HOME / "tmp"
FILE_UPLOAD_HANDLERS = ["cwrportal.web.uploads.LimitedUploadHandler"]

# The pipeline

LIMITS = Limits.from_environment()
MAX_EVIDENCE_SIZE = env.int("CWRPORTAL_MAX_EVIDENCE_SIZE", 25 << 20)
CHUNK_TRANSACTIONS = env.int("CWRPORTAL_CHUNK_TRANSACTIONS", 500)
PARALLEL_CHECKS = env.int("CWRPORTAL_PARALLEL_CHECKS", 4)
LEASE_SECONDS = env.float("CWRPORTAL_LEASE_SECONDS", 30)
PARTY_LIST_ROWS = env.int("CWRPORTAL_MAX_PARTY_LIST_ROWS", 5_000_000)
PARTY_LIST_BATCH = env.int("CWRPORTAL_PARTY_LIST_BATCH", 5000)
# A decision waits for at most one round, which leaves the rest of the time to act on it.
FOLLOW_UP_SECONDS = env.float("CWRPORTAL_LATER_ACK_SECONDS", 5) * 0.4

CELERY_BROKER_URL = REDIS_URL or "filesystem://localhost"
if not REDIS_URL:
    CELERY_BROKER_TRANSPORT = "cwrportal.broker:Transport"
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "data_folder_in": HOME / "broker",
        "data_folder_out": HOME / "broker",
        "control_folder": HOME / "broker" / "control",
        "polling_interval": 0.05,
    }
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"  # Nothing in the schedule needs remembering.
_STALE = {"expires": 30}  # Rounds that no worker took do not pile up.
CELERY_BEAT_SCHEDULE = {
    "sweep": {"task": "ingest.sweep", "schedule": min(LEASE_SECONDS / 2, 5)},
    "sweep party lists": {
        "task": "ingest.sweep_party_lists",
        "schedule": min(LEASE_SECONDS / 2, 5),
        "options": _STALE,
    },
    "remind": {"task": "ingest.remind", "schedule": 60, "options": _STALE},
    "follow up": {"task": "ingest.follow_up", "schedule": FOLLOW_UP_SECONDS, "options": _STALE},
}

# Signing in

AUTH_USER_MODEL = "works.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "/"
ACCOUNT_ADAPTER = "cwrportal.web.sign_in.SignInAdapter"
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_LOGOUT_REDIRECT_URL = LOGIN_URL

# The API

API_REQUESTS_A_MINUTE = env.int("CWRPORTAL_API_REQUESTS_A_MINUTE", 1200)
REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [],  # Routes get theirs from TokenView.
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["cwrportal.api.parsers.BoundedJson"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "cwrportal.api.errors.answer_exception",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "cwrportal API",
    "VERSION": "1",
    "DESCRIPTION": (
        "Send CWR files to collecting societies, and read what became of them.\n\n"
        "Every route takes `Authorization: Bearer TOKEN`; to try one here, choose **Authorize**. "
        "Lists are `{next, results}`: follow `next` until it is null. "
        "Errors are `{error: {code, message, fields}}`. "
        "Fields and values may be added, so ignore those that you do not know."
    ),
    "TAGS": [
        {"name": name}
        for name in (
            "Uploads",
            "Downloads",
            "Works",
            "Conflicts",
            "Duplicates",
            "Merges and splits",
            "Edit failures",
            "Agreements",
            "Interested parties",
            "Token",
        )
    ],
    "COMPONENT_SPLIT_REQUEST": True,
    "ENUM_NAME_OVERRIDES": {
        "TransactionStatus": "cwrportal.api.uploads.outputs.STATUSES",
        "ClaimStatus": "works.registry.models.Claim.Status",
        "ClaimEventKind": "works.registry.models.ClaimEvent.Kind",
        "ConflictKind": "works.conflicts.models.Conflict.Kind",
        "ConflictState": "works.conflicts.models.Conflict.State",
        "ConflictEnding": "works.conflicts.models.Conflict.Ending",
        "MessageKind": "works.conflicts.models.Entry.Kind",
        "Decision": "cwrportal.api.conflicts.inputs.DECISION_NAMES",
        "RecordedDecision": "works.conflicts.models.Ruling.Decision",
        "Right": "cwrportal.api.outputs.RIGHT_NAMES",
        "MatchReason": "cwrportal.api.works.outputs.MATCH_REASONS",
        "DuplicateState": "works.registry.models.Duplicate.State",
        "RegroupingKind": "works.registry.models.Regrouping.Kind",
        "EditFailureState": "ingest.review.models.EditFailure.State",
        "ActionKind": "ingest.review.models.Action.Kind",
        "ApprovalState": "works.agreements.models.Approval",
        "PartyListState": "works.parties.models.PartyList.State",
        "TenantKind": "works.tenants.models.Tenant.Kind",
        "UploadState": "ingest.uploads.models.Submission.State",
    },
    "ENUM_SUFFIX": "",
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "validatorUrl": None},
}

# The society admin

UNFOLD = {
    "SITE_SUBHEADER": "Society admin",
    "SITE_SYMBOL": "music_note",
    "SIDEBAR": {"navigation": "cwrportal.staff.navigation.sidebar"},
    "COLORS": {  # The portal's indigo. Unfold writes links in 600, and in 500 on a dark page.
        "primary": {
            "50": "#eeedfc",
            "100": "#e0e0fb",
            "200": "#c9cbfd",
            "300": "#b8bbff",
            "400": "#a9adff",
            "500": "#9397fa",
            "600": "#4338ca",
            "700": "#3a30ad",
            "800": "#312a8c",
            "900": "#25274a",
            "950": "#14152e",
        }
    },
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": env.str("CWRPORTAL_LOG_LEVEL", "WARNING")},
    "loggers": {"django": {"handlers": []}, "django.request": {"level": "ERROR"}},
}
