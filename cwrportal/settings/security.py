"""docs/security.md gives the reasons."""

from cwrportal.settings.environment import Topic, read, read_networks
from cwrportal.settings.mail import SITE_URL

HTTPS = read(
    Topic.SECURITY,
    "CWRPORTAL_HTTPS",
    SITE_URL.startswith("https:"),
    "Redirect to HTTPS, send cookies over it only, and send HSTS",
    shown="on if `CWRPORTAL_URL` is `https://`",
)
_hsts_seconds = read(
    Topic.SECURITY,
    "CWRPORTAL_HSTS_SECONDS",
    365 * 24 * 60 * 60,
    "How long browsers insist on HTTPS for this host and those under it. The default is a year",
)
TRUSTED_PROXIES = read_networks(
    Topic.SECURITY,
    "CWRPORTAL_TRUSTED_PROXIES",
    ["127.0.0.1", "::1"] * HTTPS,
    "Addresses whose `X-Forwarded-For` and `X-Forwarded-Proto` are believed, such as "
    "`10.0.0.5,10.2.0.0/16`",
    shown="Loopback with HTTPS, otherwise none",
)

SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")  # web.proxies drops a stranger's.
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = HTTPS
SECURE_HSTS_SECONDS = _hsts_seconds if HTTPS else 0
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
