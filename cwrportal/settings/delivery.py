from cwrportal.settings.environment import Topic, read, read_networks
from cwrportal.settings.site import SECRET_KEY

PRIVATE_TARGETS = read_networks(
    Topic.SECURITY,
    "CWRPORTAL_PRIVATE_TARGETS",
    [],
    "Private addresses that webhooks and outgoing SFTP may reach, such as "
    "`127.0.0.1,::1,10.2.0.0/16`. Every tenant can then reach them",
)
_keys: list[str] = read(
    Topic.SECURITY,
    "CWRPORTAL_ENCRYPTION_KEYS",
    [],
    "Long random strings that encrypt stored secrets. The first encrypts; "
    "any, and the secret key, decrypts",
    shown="The secret key",
)
ENCRYPTION_KEYS = [*_keys, SECRET_KEY]

MAIL_PAUSE_SECONDS = read(
    Topic.MAIL,
    "CWRPORTAL_MAIL_PAUSE_SECONDS",
    60.0,
    "After a notification mail, what follows for this long is gathered into one",
)
MAIL_ATTACHMENT_SIZE = read(
    Topic.MAIL,
    "CWRPORTAL_MAIL_ATTACHMENT_SIZE",
    1 << 20,
    "Bytes of ACKs attached to one mail. The rest are linked",
)
DIGEST_HOUR = (
    read(Topic.MAIL, "CWRPORTAL_DIGEST_HOUR", 7, "When daily digests go, in `CWRPORTAL_TIME_ZONE`")
    % 24
)
NOTIFICATION_DAYS = read(
    Topic.MAIL,
    "CWRPORTAL_NOTIFICATION_DAYS",
    180,
    "How long notifications and the log of webhooks are kept",
)
WEBHOOK_SECONDS = read(
    Topic.MAIL,
    "CWRPORTAL_WEBHOOK_SECONDS",
    10.0,
    "For one attempt at a webhook, redirects included",
)
