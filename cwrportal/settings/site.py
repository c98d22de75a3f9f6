import secrets

from cwrportal.home import kept_secret
from cwrportal.settings.environment import HOME, PACKAGE, Topic, read
from cwrportal.settings.mail import SITE_HOST

DEBUG = read(Topic.SITE, "CWRPORTAL_DEBUG", False, "Django's debug pages. Never on a public site")
_secret_key = read(
    Topic.SECURITY,
    "CWRPORTAL_SECRET_KEY",
    "",
    "Signs sessions",
    shown="Made once, and kept in the data folder",
)
SECRET_KEY_IS_GIVEN = bool(_secret_key)
SECRET_KEY = _secret_key or kept_secret(HOME / "secret-key", lambda: secrets.token_urlsafe(50))
_hosts: list[str] = read(
    Topic.SITE,
    "CWRPORTAL_HOSTS",
    [],
    "Host names to answer to, besides loopback, `--host` and that of `CWRPORTAL_URL`",
)
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]", *_hosts, SITE_HOST]
ROOT_URLCONF = "cwrportal.urls"
LANGUAGE_CODE = "en-gb"
LOCALE_PATHS = [PACKAGE / "locale"]
TIME_ZONE = read(
    Topic.SITE,
    "CWRPORTAL_TIME_ZONE",
    "UTC",
    "For deadlines, reports, and [readers](languages.md) with no zone. An ACK's times are in UTC",
)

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
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "rest_framework",
]
MIDDLEWARE = [
    "cwrportal.web.health.answer_health_checks",
    "cwrportal.monitoring.requests.observe_requests",
    "cwrportal.web.proxies.believe_trusted_proxies",
    "django.middleware.security.SecurityMiddleware",
    "cwrportal.web.policy.ContentPolicy",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "cwrportal.web.readers.follow_reader",
    "cwrportal.web.tenancy.enter_tenant",
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [PACKAGE / "templates", PACKAGE.parent / "templates"],  # In a wheel; in a checkout.
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["cwrportal.templatetags.local", "django.templatetags.i18n"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True  # No collectstatic step.
