"""A member's own API tokens. An admin sees and revokes everyone's."""

from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from works.audit.services import log_change
from works.people.members import as_it_stands
from works.people.typed import name_from
from works.tenants.errors import AlreadyDecided, Invalid
from works.tenants.models import ApiToken, Membership
from works.tenants.tokens import issue_token

MOST = 50


def tokens_seen_by(member: Membership) -> QuerySet[ApiToken]:
    tokens = ApiToken.objects.select_related("membership__user")
    return tokens if member.is_admin else tokens.filter(membership=member)


@transaction.atomic
def create_token(
    *, name: str, is_read_only: bool, days: int | None, by: Membership, at: datetime
) -> str:
    """The secret, which cannot be shown again."""
    own, name = as_it_stands(by).tokens, name_from(name)
    if own.filter(name=name).exists():
        raise Invalid(name=_("You have a token of this name. Choose another, or revoke that one."))
    if own.count() >= MOST:
        raise Invalid(
            name=_("You have %(most)s tokens, which is the most. Revoke one first.")
            % {"most": MOST}
        )
    ends = None if days is None else at + timedelta(days)
    secret = issue_token(membership=by, name=name, is_read_only=is_read_only, expires_at=ends)
    after = {"is_read_only": is_read_only, "expires_at": ends and ends.isoformat()}
    log_change(own.get(name=name), action="created", tenant=by.tenant, by=by.user, after=after)
    return secret


@transaction.atomic
def revoke_token(*, token: ApiToken, by: Membership) -> None:
    if not tokens_seen_by(as_it_stands(by)).filter(pk=token.pk).delete()[0]:
        raise AlreadyDecided(_("The token has been revoked already."))
    owner = {"owner": token.membership.user.email}
    log_change(token, action="revoked", tenant=by.tenant, by=by.user, after=owner)
