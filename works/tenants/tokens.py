"""API tokens."""

import hashlib
import secrets
from datetime import datetime, timedelta

from django.db.models import Expression, QuerySet
from django_scopes import scopes_disabled

from works.db.prepared import Prepared
from works.tenants.acting import may_act
from works.tenants.models import ApiToken, Membership


def digest_of(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def issue_token(
    *,
    membership: Membership,
    name: str = "Provisioned",
    is_read_only: bool = False,
    expires_at: datetime | None = None,
) -> str:
    """The secret, which cannot be shown again."""
    secret = f"cwr_{secrets.token_urlsafe(32)}"
    ApiToken.objects.create(
        membership=membership,
        name=name,
        digest=digest_of(secret),
        is_read_only=is_read_only,
        expires_at=expires_at,
    )
    return secret


@Prepared
def _tokens(digest: Expression) -> QuerySet[ApiToken]:
    with scopes_disabled():  # The token is what says which tenant is asking.
        tokens = ApiToken.objects.select_related("membership__tenant", "membership__user")
        return tokens.filter(digest=digest)


def find_token(secret: str) -> ApiToken | None:
    """None unless it may act now."""
    token = _tokens.first(digest_of(secret))
    return token if token and not token.has_expired and may_act(token.membership) else None


@scopes_disabled()
def note_use(token: ApiToken, at: datetime) -> None:
    """Once a minute at most, so that reading does not queue for SQLite's one writer."""
    if not token.last_used_at or at - token.last_used_at >= timedelta(minutes=1):
        ApiToken.objects.filter(pk=token.pk).update(last_used_at=at)
