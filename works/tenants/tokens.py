"""API tokens."""

import hashlib
import secrets

from django.db.models import Expression, QuerySet
from django_scopes import scopes_disabled

from works.db.prepared import Prepared
from works.tenants.models import ApiToken, Membership


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def issue_token(*, membership: Membership) -> str:
    """The secret, which cannot be shown again."""
    secret = f"cwr_{secrets.token_urlsafe(32)}"
    ApiToken.objects.create(membership=membership, digest=_digest(secret))
    return secret


@Prepared
def _tokens(digest: Expression) -> QuerySet[ApiToken]:
    with scopes_disabled():  # The token is what says which tenant is asking.
        tokens = ApiToken.objects.select_related("membership__tenant", "membership__user")
        return tokens.filter(digest=digest, membership__user__is_active=True)


def find_token(secret: str) -> ApiToken | None:
    return _tokens.first(_digest(secret))
