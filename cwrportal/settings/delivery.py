from ipaddress import ip_network

from django.core.exceptions import ImproperlyConfigured

from cwrportal.settings.environment import env
from cwrportal.settings.site import SECRET_KEY

try:
    PRIVATE_TARGETS = [
        ip_network(each.strip()) for each in env.list("CWRPORTAL_PRIVATE_TARGETS", default=[])
    ]
except ValueError as _fault:
    raise ImproperlyConfigured(
        f"CWRPORTAL_PRIVATE_TARGETS must be like 127.0.0.1,10.2.0.0/16, but {_fault}."
    ) from None

# The first encrypts, and any of them decrypts.
ENCRYPTION_KEYS = [*env.list("CWRPORTAL_ENCRYPTION_KEYS", default=[]), SECRET_KEY]

WEBHOOK_SECONDS = env.float("CWRPORTAL_WEBHOOK_SECONDS", 10)
MAIL_PAUSE_SECONDS = env.float("CWRPORTAL_MAIL_PAUSE_SECONDS", 60)
MAIL_ATTACHMENT_SIZE = env.int("CWRPORTAL_MAIL_ATTACHMENT_SIZE", 1 << 20)
DIGEST_HOUR = env.int("CWRPORTAL_DIGEST_HOUR", 7) % 24
NOTIFICATION_DAYS = env.int("CWRPORTAL_NOTIFICATION_DAYS", 180)
