"""Encrypts what must be read again, such as a webhook's secret or an outside server's password.

The key is not in the database, so a copy of the database gives none of them away.
"""

from base64 import urlsafe_b64encode

from cryptography.fernet import Fernet, InvalidToken, MultiFernet
from django.conf import settings
from django.utils.crypto import salted_hmac


class Unreadable(Exception):
    """It was sealed with a key that the site no longer has."""


def _keys() -> MultiFernet:
    derived = (
        salted_hmac("secrets at rest", "", secret=each, algorithm="sha256").digest()
        for each in settings.ENCRYPTION_KEYS
    )
    return MultiFernet([Fernet(urlsafe_b64encode(each)) for each in derived])


def seal(secret: str) -> str:
    """ASCII, for a text column. Name the column `sealed_...`, which keeps it out of exports."""
    return _keys().encrypt(secret.encode()).decode()


def unseal(sealed: str) -> str:
    try:
        return _keys().decrypt(sealed.encode()).decode()
    except InvalidToken:
        raise Unreadable(
            "The stored secret cannot be read, since the site's encryption key has changed. "
            "Set a new secret."
        ) from None
