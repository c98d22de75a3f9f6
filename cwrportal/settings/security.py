"""docs/security.md gives the reasons."""

from ipaddress import ip_network

from django.core.exceptions import ImproperlyConfigured

from cwrportal.settings.environment import env
from cwrportal.settings.mail import SITE_URL

HTTPS = env.bool("CWRPORTAL_HTTPS", SITE_URL.startswith("https:"))
try:
    TRUSTED_PROXIES = [
        ip_network(each.strip())
        for each in env.list("CWRPORTAL_TRUSTED_PROXIES", default=["127.0.0.1", "::1"] * HTTPS)
    ]
except ValueError as error:
    raise ImproperlyConfigured(
        f"CWRPORTAL_TRUSTED_PROXIES must be like 127.0.0.1,10.2.0.0/16, but {error}."
    ) from None

SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")  # web.proxies drops a stranger's.
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = HTTPS
SECURE_HSTS_SECONDS = env.int("CWRPORTAL_HSTS_SECONDS", 365 * 24 * 60 * 60) if HTTPS else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = HTTPS
CSRF_COOKIE_HTTPONLY = True

CONTENT_SECURITY_POLICY = {  # web.policy has the few pages that need more.
    "DIRECTIVES": {
        "default-src": ["'none'"],
        "script-src": ["'self'"],
        "style-src": ["'self'"],
        "img-src": ["'self'"],
        "font-src": ["'self'"],
        "connect-src": ["'self'"],
        "form-action": ["'self'"],
        "base-uri": ["'none'"],
        "frame-ancestors": ["'none'"],
    }
}
