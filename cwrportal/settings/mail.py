from urllib.parse import urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

from cwrportal.settings.environment import HOME, Topic, read

# Links in mail start with this, and never with a request's Host header.
SITE_URL = read(
    Topic.SITE,
    "CWRPORTAL_URL",
    "http://127.0.0.1:8000",
    "The site's public address, such as `https://cwr.example.org`. Links in mail start with it",
    shown="Where `serve` listens",
).rstrip("/")
_site = urlsplit(SITE_URL)
if _site.scheme not in ("http", "https") or not _site.hostname or _site.path:
    raise ImproperlyConfigured("CWRPORTAL_URL must be like https://cwr.example.org, with no path.")
SITE_HOST = f"[{_site.hostname}]" if ":" in _site.hostname else _site.hostname

DEFAULT_FROM_EMAIL = read(
    Topic.MAIL, "CWRPORTAL_MAIL_FROM", "cwrportal <cwrportal@localhost>", "The sender of all mail"
)
EMAIL_BACKEND = "cwrportal.web.mail_files.MailFiles"
EMAIL_FILE_PATH = HOME / "mail"
EMAIL_TIMEOUT = 15
if _server := read(
    Topic.MAIL,
    "CWRPORTAL_SMTP_URL",
    "",
    "`smtp+tls://user:password@host:587` (STARTTLS), `smtp+ssl://…` or `smtp://…`",
    shown="One `.eml` file each, in `mail/` in the data folder",
):
    _PORTS = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465}
    _scheme, _smtp = urlsplit(_server).scheme, environ.Env.email_url_config(_server, backend="smtp")
    if _scheme not in _PORTS or not _smtp["EMAIL_HOST"]:
        raise ImproperlyConfigured(
            "CWRPORTAL_SMTP_URL must be like smtp+tls://user:password@host:587, "
            "or start with smtp+ssl:// or smtp://."
        )
    EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    EMAIL_HOST, EMAIL_PORT = _smtp["EMAIL_HOST"], _smtp["EMAIL_PORT"] or _PORTS[_scheme]
    EMAIL_HOST_USER = _smtp["EMAIL_HOST_USER"] or ""
    EMAIL_HOST_PASSWORD = _smtp["EMAIL_HOST_PASSWORD"] or ""
    EMAIL_USE_TLS, EMAIL_USE_SSL = _scheme == "smtp+tls", _scheme == "smtp+ssl"
