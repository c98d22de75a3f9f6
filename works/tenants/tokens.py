"""API tokens."""

import hashlib
import secrets

from django_scopes import scopes_disabled

from works.tenants.models import ApiToken, Membership


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def issue_token(*, membership: Membership) -> str:
    """The secret, which cannot be shown again."""
    secret = f"cwr_{secrets.token_urlsafe(32)}"
    ApiToken.objects.create(membership=membership, digest=_digest(secret))
    return secret


def find_token(secret: str) -> ApiToken | None:
    with scopes_disabled():  # The token is what says which tenant is asking.
        tokens = ApiToken.objects.select_related("membership__tenant", "membership__user")
        return tokens.filter(digest=_digest(secret), membership__user__is_active=True).first()
